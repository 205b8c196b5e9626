// Package adapter serves the Debug Adapter Protocol for one launch of one program.
//
// One goroutine answers requests, in order. A motion runs on another, and has the
// session to itself until it ends; a request that needs the session meanwhile
// interrupts it. Frame and variable numbers are valid until the next motion.
package adapter

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// threadID is that of the only thread.
const threadID = 1

// An adapter is the state of a connection.
type adapter struct {
	*client
	load func(path string) (*code.Program, error)
	// firstLine and firstColumn are the numbers that the client starts counting from.
	firstLine, firstColumn int

	session      *session.Session // nil before launch
	launch       launchArguments
	closers      []io.Closer
	isConfigured bool
	// afterReply is what must wait until the present request has been answered.
	afterReply []func()
	isOver     bool

	motion *motion // in progress, or nil
	stop   *session.Stop
	breakpointSets
	references []reference
	paths      map[*source.File]*dap.Source
}

// A request is one of the client's, with its arguments not yet decoded.
type request struct {
	dap.Request
	Arguments json.RawMessage `json:"arguments"`
}

// Serve answers requests until the client disconnects or in ends.
func Serve(in io.Reader, out io.Writer, load func(path string) (*code.Program, error)) error {
	a := &adapter{client: &client{writer: out}, load: load, firstLine: 1, firstColumn: 1}
	defer a.close()
	requests, failed, done := make(chan request), make(chan error, 1), make(chan struct{})
	defer close(done)
	go func() { failed <- receive(bufio.NewReader(in), requests, done) }()
	for !a.isOver && a.failure() == nil {
		select {
		case r := <-requests:
			a.answer(r)
		case outcome := <-a.motion.outcomes():
			a.motion = nil
			a.report(outcome)
		case err := <-failed:
			return err
		}
	}
	return a.failure()
}

func receive(in *bufio.Reader, requests chan<- request, done <-chan struct{}) error {
	for {
		var r request
		data, err := dap.ReadBaseMessage(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = json.Unmarshal(data, &r)
		}
		if err != nil {
			return fmt.Errorf("the client sent something that is not a message of the protocol: %w", err)
		}
		if r.Type != "request" {
			continue
		}
		select {
		case requests <- r:
		case <-done:
			return nil
		}
	}
}

func (a *adapter) close() {
	if a.session != nil {
		a.halt()
		a.session.Close()
	}
	for _, c := range a.closers {
		_ = c.Close() // it was only read
	}
}

// A handler answers one kind of request with a body, which may be nil.
type handler struct {
	needs  need
	answer func(arguments json.RawMessage) (any, error)
}

// A need is the state in which a request makes sense.
type need uint8

const (
	anyTime   need = iota
	notMoving      // a motion is suspended meanwhile
	launched
	stopped
)

func handle[A any](needs need, answer func(A) (any, error)) handler {
	return handler{needs, func(raw json.RawMessage) (any, error) {
		var arguments A
		if len(raw) > 0 {
			if err := json.Unmarshal(raw, &arguments); err != nil {
				return nil, fmt.Errorf("the arguments are malformed: %w", err)
			}
		}
		return answer(arguments)
	}}
}

type noArguments struct{}

func (a *adapter) handlers() map[string]handler {
	move := func(m session.Motion, d session.Direction) handler {
		return handle(stopped, func(arguments dap.NextArguments) (any, error) { return a.move(m, d, arguments.Granularity) })
	}
	return map[string]handler{
		"initialize":              handle(anyTime, a.initialize),
		"launch":                  handle(anyTime, a.launchProgram),
		"configurationDone":       handle(anyTime, a.configurationDone),
		"disconnect":              handle(anyTime, a.disconnect),
		"terminate":               handle(launched, a.terminate),
		"threads":                 handle(anyTime, threads),
		"setBreakpoints":          handle(notMoving, a.setSourceBreakpoints),
		"setFunctionBreakpoints":  handle(notMoving, a.setFunctionBreakpoints),
		"setExceptionBreakpoints": handle(notMoving, a.setExceptionBreakpoints),
		"setDataBreakpoints":      handle(notMoving, a.setDataBreakpoints),
		"dataBreakpointInfo":      handle(stopped, a.dataBreakpointInfo),
		"pause":                   handle(launched, a.pause),
		"continue":                move(session.Continue, session.Forward),
		"next":                    move(session.Next, session.Forward),
		"stepIn":                  move(session.Step, session.Forward),
		"stepOut":                 move(session.Finish, session.Forward),
		"stepBack":                move(session.Next, session.Backward),
		"reverseContinue":         move(session.Continue, session.Backward),
		"stackTrace":              handle(stopped, a.stackTrace),
		"scopes":                  handle(stopped, a.scopes),
		"variables":               handle(stopped, a.variables),
		"evaluate":                handle(stopped, a.evaluate),
		"exceptionInfo":           handle(stopped, a.exceptionInfo),
		"source":                  handle(launched, a.source),
	}
}

func (a *adapter) answer(r request) {
	var body any
	err := session.Guard(func() (err error) {
		body, err = a.dispatch(r)
		return err
	})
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
		if h.needs == notMoving {
			a.suspend()
		}
		return h.answer(r.Arguments)
	}
}

var errNotStopped = errors.New("the program is not stopped")

func threads(noArguments) (any, error) {
	return dap.ThreadsResponseBody{Threads: []dap.Thread{{Id: threadID, Name: "main"}}}, nil
}
