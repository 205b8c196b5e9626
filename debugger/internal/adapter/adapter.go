// Package adapter serves the Debug Adapter Protocol for one client.
//
// One goroutine has the session and the adapter's state to itself: it answers requests
// in order, and makes the motions that they ask for. Another reads requests into an
// inbox, which interrupts the first when they should not wait. An interrupted motion
// answers the requests that have come, and goes on unless one of them ends it.
//
// Frame and variable numbers are valid until the next motion.
package adapter

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/debugger/internal/terminal"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Loader gives the program that a launch request names. An error that comes with a
// program holds its warnings.
type Loader func(path string) (*code.Program, error)

// An adapter is the state of a connection.
type adapter struct {
	*client
	inbox  *inbox
	load   Loader
	editor editor

	session      *session.Session // nil before launch
	console      *terminal.Console
	launch       launchArguments
	input        io.ReadCloser // the program's
	surroundings surroundings  // as they were before any launch
	isConfigured bool
	// afterReply is what must wait until the present request has been answered.
	afterReply []func()
	isOver     bool

	next      *motion       // to be made before the next request is taken, or nil
	motion    *motion       // in progress, or nil
	abandoned *session.Stop // where a restart has found the program, if it was running
	stop      *session.Stop // nil unless the program is stopped
	breakpointSets
	references []reference
	frames     []frameName // what the ids from firstOtherFrame on stand for
	paths      map[*source.File]*dap.Source
}

// A request is one of the client's, with its arguments not yet decoded.
type request struct {
	dap.Request
	Arguments json.RawMessage `json:"arguments"`
}

// Serve answers requests until the client disconnects or in ends.
func Serve(in io.Reader, out io.Writer, load Loader) error {
	c := &client{writer: out}
	a := &adapter{client: c, inbox: newInbox(c), load: load, editor: editor{firstLine: 1, firstColumn: 1}}
	defer a.endRun()
	go a.inbox.fill(bufio.NewReader(in))
	for !a.isOver && a.failure() == nil {
		if a.next != nil {
			a.makeMotion()
			continue
		}
		r, err := a.inbox.take()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		a.answer(r)
	}
	return a.failure()
}

// A handler answers one kind of request with a body, which may be nil.
type handler struct {
	needs  need
	answer func(arguments json.RawMessage) (any, error)
}

// A need is the state in which a request makes sense. Each implies those before it.
type need uint8

const (
	anyTime need = iota
	launched
	stopped
)

func handle[A any](needs need, answer func(A) (any, error)) handler {
	return handler{needs, func(raw json.RawMessage) (any, error) {
		arguments, err := decode[A](raw)
		if err != nil {
			return nil, err
		}
		return answer(arguments)
	}}
}

func decode[A any](raw json.RawMessage) (arguments A, err error) {
	if len(raw) == 0 {
		return arguments, nil
	}
	if err := json.Unmarshal(raw, &arguments); err != nil {
		return arguments, fmt.Errorf("the arguments are malformed: %w", err)
	}
	return arguments, nil
}

type noArguments struct{}

// handlers has all the requests but cancel, which the inbox answers.
func (a *adapter) handlers() map[string]handler {
	move := func(m session.Motion, d session.Direction) handler {
		return handle(stopped, func(arguments dap.StepInArguments) (any, error) { return a.move(m, d, arguments) })
	}
	return map[string]handler{
		"initialize":              handle(anyTime, a.initialize),
		"launch":                  handle(anyTime, a.launchProgram),
		"configurationDone":       handle(anyTime, a.configurationDone),
		"restart":                 handle(launched, a.restart),
		"terminate":               handle(launched, a.terminate),
		"disconnect":              handle(anyTime, a.disconnect),
		"threads":                 handle(anyTime, a.threads),
		"setBreakpoints":          handle(anyTime, a.setSourceBreakpoints),
		"breakpointLocations":     handle(anyTime, a.breakpointLocations),
		"setFunctionBreakpoints":  handle(anyTime, a.setFunctionBreakpoints),
		"setExceptionBreakpoints": handle(anyTime, a.setExceptionBreakpoints),
		"setDataBreakpoints":      handle(anyTime, a.setDataBreakpoints),
		"dataBreakpointInfo":      handle(stopped, a.dataBreakpointInfo),
		"pause":                   handle(launched, a.pause),
		"continue":                move(session.Continue, session.Forward),
		"next":                    move(session.Next, session.Forward),
		"stepIn":                  move(session.Step, session.Forward),
		"stepOut":                 move(session.Finish, session.Forward),
		"stepBack":                move(session.Next, session.Backward),
		"reverseContinue":         move(session.Continue, session.Backward),
		"stepInTargets":           handle(stopped, a.stepInTargets),
		"restartFrame":            handle(stopped, a.restartFrame),
		"stackTrace":              handle(stopped, a.stackTrace),
		"scopes":                  handle(stopped, a.scopes),
		"variables":               handle(stopped, a.variables),
		"setVariable":             handle(stopped, a.setVariable),
		"evaluate":                handle(launched, a.evaluate),
		"completions":             handle(launched, a.completions),
		"exceptionInfo":           handle(stopped, a.exceptionInfo),
		"source":                  handle(launched, a.source),
	}
}

func (a *adapter) answer(r request) {
	var body any
	job := &work{request: r.Seq, session: a.session}
	err := a.inbox.during(job, func() (err error) {
		body, err = a.dispatch(r)
		return err
	})
	if err != nil && a.inbox.isCancelled(job) {
		err = errCancelled
	}
	a.respond(r.Request, body, err)
	for len(a.afterReply) > 0 {
		next := a.afterReply[0]
		a.afterReply = a.afterReply[1:]
		next()
	}
}

func (a *adapter) later(f func()) { a.afterReply = append(a.afterReply, f) }

func (a *adapter) dispatch(r request) (any, error) {
	switch h, known := a.handlers()[r.Command]; {
	case !known:
		return nil, fmt.Errorf("the request %q is not supported", r.Command)
	case h.needs >= launched && a.session == nil:
		return nil, errors.New("no program has been launched")
	case h.needs == stopped && a.stop == nil:
		return nil, errNotStopped
	default:
		return h.answer(r.Arguments)
	}
}

var errNotStopped = errors.New("the program is not stopped")
