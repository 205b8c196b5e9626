package adapter

import (
	"time"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// A motion is one that is running on its own goroutine.
type motion struct {
	kind      session.Motion
	direction session.Direction
	isEntry   bool // it leads to the first line
	done      chan outcome
}

type outcome struct {
	*motion
	stop *session.Stop
	err  error
}

// outcomes gives the end of a motion. For nil it gives nothing, ever.
func (m *motion) outcomes() <-chan outcome {
	if m == nil {
		return nil
	}
	return m.done
}

func (a *adapter) start(m *motion, run func() (*session.Stop, error)) {
	m.done = make(chan outcome, 1)
	a.motion, a.stop, a.references, a.watchable = m, nil, nil, nil
	go func() {
		o := outcome{motion: m}
		o.err = session.Guard(func() (err error) {
			o.stop, err = run()
			return err
		})
		m.done <- o
	}()
}

func (a *adapter) resume(kind session.Motion, direction session.Direction) {
	a.start(&motion{kind: kind, direction: direction}, func() (*session.Stop, error) { return a.session.Move(kind, direction, 0) })
}

func (a *adapter) move(kind session.Motion, direction session.Direction, granularity dap.SteppingGranularity) (any, error) {
	if (kind == session.Step || kind == session.Next) && (granularity == "instruction" || len(a.session.Sources()) == 0) {
		kind = session.Instruction
	}
	if kind == session.Finish && a.session.CountFrames() == 1 {
		kind = session.Continue // there is no caller to step out to
	}
	a.later(func() { a.resume(kind, direction) })
	if kind == session.Continue && direction == session.Forward {
		return dap.ContinueResponseBody{AllThreadsContinued: true}, nil
	}
	return nil, nil
}

// halt ends the motion in progress, if there is one, and says how it ended.
func (a *adapter) halt() (ended outcome) {
	// An interrupt does nothing until the motion has begun, so it is repeated.
	const retry = 5 * time.Millisecond
	for a.motion != nil {
		a.session.Interrupt()
		select {
		case ended = <-a.motion.done:
			a.motion = nil
		case <-time.After(retry):
		}
	}
	return ended
}

func (a *adapter) pause(noArguments) (any, error) {
	if ended := a.halt(); ended.motion != nil {
		a.later(func() { a.report(ended) })
	}
	return nil, nil
}

// suspend frees the session for one request. A continue then goes on unnoticed, but
// any other motion is reported as paused.
func (a *adapter) suspend() {
	switch ended := a.halt(); {
	case ended.motion == nil:
	case ended.err == nil && ended.stop.Reason == session.Interrupted && ended.kind == session.Continue:
		a.later(func() { a.resume(ended.kind, ended.direction) })
	default:
		a.later(func() { a.report(ended) })
	}
}

// report tells the client how a motion has ended.
func (a *adapter) report(o outcome) {
	if o.err != nil {
		o.stop = &session.Stop{Detail: explain(o.err)}
	}
	if o.stop.Reason == session.Exited {
		if o.stop.Detail != "" {
			a.print("stderr", o.stop.Detail+"\n")
		}
		a.event("exited", dap.ExitedEventBody{ExitCode: o.stop.Status})
		a.event("terminated", nil)
		return
	}
	if a.launch.NoDebug {
		a.resume(session.Continue, session.Forward)
		return
	}
	a.stop = o.stop
	body := dap.StoppedEventBody{
		Reason: a.reason(o), Description: o.stop.Cause(), Text: o.stop.Detail, ThreadId: threadID, AllThreadsStopped: true,
	}
	if id, isKnown := a.ids[o.stop.Breakpoint]; isKnown {
		body.HitBreakpointIds = []int{id}
	}
	if o.stop.Detail != "" {
		a.print("console", o.stop.Cause()+"\n")
	}
	a.event("stopped", body)
}

func (a *adapter) reason(o outcome) string {
	switch reason := o.stop.Reason; {
	case reason == session.AtStart, o.isEntry && reason <= session.AtBreakpoint:
		return "entry"
	case reason == session.AtBreakpoint && o.stop.Breakpoint.IsOnFunction():
		return "function breakpoint"
	case reason == session.AtBreakpoint:
		return "breakpoint"
	case reason == session.AtWatch:
		return "data breakpoint"
	case reason == session.AtCatch, reason == session.Uncaught:
		return "exception"
	case reason == session.Interrupted:
		return "pause"
	default:
		return "step"
	}
}
