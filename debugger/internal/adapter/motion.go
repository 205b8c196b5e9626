package adapter

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// A motion is one that a request has asked for. It is made once that has been answered.
type motion struct {
	run func() (*session.Stop, error)
	// arrival, unless "", is the reason to give if it goes as far as it was asked to.
	arrival string

	work        *work
	isPaused    bool // by a pause request
	isAbandoned bool // for a request that ends the run
}

func (a *adapter) move(kind session.Motion, direction session.Direction, arguments dap.StepInArguments) (any, error) {
	// Only a step follows a thread, and a client may name any with the other motions.
	if kind != session.Continue {
		if err := a.selectThread(arguments.ThreadId); err != nil {
			return nil, err
		}
	}
	isByLine := kind == session.Step || kind == session.Next
	if isByLine && (arguments.Granularity == "instruction" || len(a.session.Sources()) == 0) {
		kind = session.Instruction
	}
	var body any
	if kind == session.Continue && direction == session.Forward {
		body = dap.ContinueResponseBody{AllThreadsContinued: true}
	}
	switch {
	case a.hasEnded() && direction == session.Forward:
		a.later(func() { a.reportExit(a.stop) })
	case kind == session.Step && arguments.TargetId != 0:
		return nil, a.stepInto(arguments.TargetId)
	case kind == session.Finish && a.session.CountFrames() == 1:
		a.plan(session.Continue, direction) // there is no caller to step out to
	default:
		a.plan(kind, direction)
	}
	return body, nil
}

func (a *adapter) plan(kind session.Motion, direction session.Direction) {
	a.next = &motion{run: func() (*session.Stop, error) { return a.session.Move(kind, direction, 0) }}
}

func (a *adapter) hasEnded() bool { return a.stop != nil && a.stop.Reason == session.Exited }

// stepInTargets lists the calls that the present line has yet to make. A target's id is
// its index plus one, since an absent id reads as zero.
func (a *adapter) stepInTargets(arguments dap.StepInTargetsArguments) (any, error) {
	targets := []dap.StepInTarget{}
	if arguments.FrameId > 1 {
		return dap.StepInTargetsResponseBody{Targets: targets}, nil // only the innermost frame steps
	}
	for i, call := range a.session.CallsAhead() {
		target := dap.StepInTarget{Id: i + 1, Label: call.Label}
		target.Line, target.Column = a.editor.position(call.Span.File, call.Span.From())
		target.EndLine, target.EndColumn = a.editor.position(call.Span.File, call.Span.Until())
		targets = append(targets, target)
	}
	return dap.StepInTargetsResponseBody{Targets: targets}, nil
}

func (a *adapter) stepInto(id int) error {
	calls := a.session.CallsAhead()
	if id < 1 || id > len(calls) {
		return fmt.Errorf("there is no target %d to step into at this stop", id)
	}
	a.next = &motion{run: func() (*session.Stop, error) { return a.session.StepInto(calls[id-1]), nil }}
	return nil
}

func (a *adapter) restartFrame(arguments dap.RestartFrameArguments) (any, error) {
	f, err := a.frameOrCurrent(arguments.FrameId)
	if err != nil {
		return nil, err
	}
	if f == nil {
		return nil, errors.New("the program has ended, so it has no frame to restart")
	}
	a.next = &motion{arrival: "restart", run: func() (*session.Stop, error) { return a.session.Reenter(f) }}
	return nil, nil
}

// makeMotion makes the motion that is next, and reports how it ends.
func (a *adapter) makeMotion() {
	m := a.next
	m.work = &work{session: a.session, isMotion: true, keyboard: a.keyboard(), threads: a.listThreads()}
	a.next = nil
	a.leaveStop()
	a.motion = m
	var stop *session.Stop
	err := a.inbox.during(m.work, func() (err error) {
		stop, err = m.run()
		return err
	})
	a.motion = nil
	if err != nil {
		stop = &session.Stop{Detail: explain(err), Thread: a.session.SelectedThread()}
	}
	if m.isAbandoned {
		a.abandoned = stop
		return
	}
	a.report(stop, m.arrival)
}

// leaveStop forgets what is valid only at one stop.
func (a *adapter) leaveStop() {
	a.stop = nil
	a.references = nil
	a.frames = nil
	a.watchable = nil
}

// answerDuringMotion is called by a motion that the inbox has interrupted. It answers
// the requests that wait, and reports whether the motion is to go on.
func (a *adapter) answerDuringMotion() bool {
	m := a.motion
	if m == nil {
		return false // it is a command of the console that has been interrupted
	}
	for !m.isPaused && !a.inbox.isCancelled(m.work) {
		r, endsRun := a.inbox.takeDuringMotion()
		if r == nil {
			m.isAbandoned = endsRun
			return !endsRun
		}
		a.answer(*r)
	}
	return false
}

func (a *adapter) reportProgress(p session.Progress) {
	if a.editor.showsProgress && !p.Done {
		a.inbox.reportProgress(p)
	}
}

func (a *adapter) pause(noArguments) (any, error) {
	if a.motion != nil {
		a.motion.isPaused = true
	}
	return nil, nil
}

// report tells the client how a motion has ended.
func (a *adapter) report(stop *session.Stop, arrival string) {
	a.leaveStop()
	a.stop = stop
	switch {
	case stop.Reason == session.Exited:
		a.reportEnd(stop)
	case a.launch.NoDebug:
		a.plan(session.Continue, session.Forward)
	default:
		if stop.Detail != "" {
			a.print("console", stop.Cause()+"\n")
		}
		a.event("stopped", dap.StoppedEventBody{
			Reason: reasonFor(stop, arrival), Description: stop.Cause(), Text: stop.Detail,
			HitBreakpointIds: a.idsOf(stop.Breakpoint), ThreadId: threadID(stop.Thread), AllThreadsStopped: true,
		})
	}
}

// reportEnd tells the client that the program has ended. Editors close the session when
// they are told of the exit, so with stopOnExit that waits for one more motion forward.
func (a *adapter) reportEnd(stop *session.Stop) {
	if stop.Detail != "" {
		a.print("stderr", stop.Detail+"\n")
	}
	if !a.launch.StopOnExit || a.launch.NoDebug {
		a.reportExit(stop)
		return
	}
	description := fmt.Sprintf("Exited with status %d", stop.Status)
	a.print("console", description+". Go back, or continue to finish.\n")
	a.event("stopped", dap.StoppedEventBody{
		Reason: "exit", Description: description, ThreadId: threadID(session.MainThread), AllThreadsStopped: true,
	})
}

func (a *adapter) reportExit(stop *session.Stop) {
	a.event("exited", dap.ExitedEventBody{ExitCode: stop.Status})
	a.event("terminated", nil)
}

func reasonFor(stop *session.Stop, arrival string) string {
	switch reason := stop.Reason; {
	case reason == session.AtStart, arrival == "entry" && reason == session.AtBreakpoint:
		return "entry"
	case reason == session.AtBreakpoint && stop.Breakpoint.IsOnFunction():
		return "function breakpoint"
	case reason == session.AtBreakpoint:
		return "breakpoint"
	case reason == session.AtWatch && stop.Breakpoint != nil:
		return "data breakpoint"
	case reason == session.AtCatch, reason == session.Uncaught:
		return "exception"
	case reason == session.Deadlocked:
		return "deadlock"
	case reason == session.Interrupted:
		return "pause"
	default:
		return cmp.Or(arrival, "step")
	}
}
