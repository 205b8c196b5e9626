package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-dap"
)

// An editor is a client of omlvm dap.
type editor struct {
	t        *testing.T
	command  *exec.Cmd
	in       io.WriteCloser
	out      *bufio.Reader
	sent     int
	received int
	events   []dap.EventMessage // not yet waited for
	printed  map[string]string  // by category
}

type object = map[string]any

func openEditor(t *testing.T) *editor {
	e := &editor{t: t, command: exec.Command("omlvm", "dap"), printed: map[string]string{}}
	var err error
	var out io.Reader
	if e.in, err = e.command.StdinPipe(); err == nil {
		out, err = e.command.StdoutPipe()
	}
	if err == nil {
		err = e.command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	e.out = bufio.NewReader(out)
	kill := func() { _ = e.command.Process.Kill() }
	watchdog := time.AfterFunc(time.Minute, kill)
	t.Cleanup(func() {
		watchdog.Stop()
		kill()
	})
	return e
}

// receive reads a message, and keeps it if it is an event.
func (e *editor) receive() dap.Message {
	e.t.Helper()
	message, err := dap.ReadProtocolMessage(e.out)
	if e.received++; err != nil || message.GetSeq() != e.received {
		e.t.Fatalf("message %d is %v: %v", e.received, message, err)
	}
	if output, ok := message.(*dap.OutputEvent); ok {
		e.printed[output.Body.Category] += output.Body.Output
	} else if _, ok := message.(*dap.ProgressUpdateEvent); ok {
		return message // how many there are depends on the machine's speed
	} else if event, ok := message.(dap.EventMessage); ok {
		e.events = append(e.events, event)
	}
	return message
}

// send sends a request, and returns its number.
func (e *editor) send(command string, arguments object) int {
	e.t.Helper()
	e.sent++
	data, err := json.Marshal(object{"seq": e.sent, "type": "request", "command": command, "arguments": arguments})
	if err == nil {
		err = dap.WriteBaseMessage(e.in, data)
	}
	if err != nil {
		e.t.Fatal(err)
	}
	return e.sent
}

// answerTo returns the next response, which must be an R, and answer a certain request.
func answerTo[R dap.ResponseMessage](e *editor, number int, command string) R {
	e.t.Helper()
	for {
		if response, ok := e.receive().(dap.ResponseMessage); ok {
			typed, ok := response.(R)
			if r := response.GetResponse(); !ok || r.RequestSeq != number || r.Command != command {
				e.t.Fatalf("%s is answered by %+v", command, response)
			}
			return typed
		}
	}
}

// ask sends a request, and returns its response, which must be an R.
func ask[R dap.ResponseMessage](e *editor, command string, arguments object) R {
	e.t.Helper()
	return answerTo[R](e, e.send(command, arguments), command)
}

// prints waits until some text has been printed in a category.
func (e *editor) prints(category, text string) {
	e.t.Helper()
	for !strings.Contains(e.printed[category], text) {
		e.receive()
	}
}

// types enters a line in the debug console.
func (e *editor) types(line string) string {
	e.t.Helper()
	return ask[*dap.EvaluateResponse](e, "evaluate", object{"expression": line, "context": "repl"}).Body.Result
}

func (e *editor) children(reference int) []dap.Variable {
	e.t.Helper()
	return ask[*dap.VariablesResponse](e, "variables", object{"variablesReference": reference}).Body.Variables
}

// await returns the next event, which must be an E.
func await[E dap.EventMessage](e *editor) E {
	e.t.Helper()
	for len(e.events) == 0 {
		e.receive()
	}
	event, ok := e.events[0].(E)
	if !ok {
		e.t.Fatalf("want a %T, got %+v", event, e.events[0])
	}
	e.events = e.events[1:]
	return event
}

func (e *editor) isRefused(command string, arguments object, why string) {
	e.t.Helper()
	if message := ask[*dap.ErrorResponse](e, command, arguments).Message; !strings.Contains(message, why) {
		e.t.Errorf("%s is refused with %q, not %q", command, message, why)
	}
}

// stops waits for a stop, and checks its reason, function and line.
func (e *editor) stops(reason, name string, line int) (dap.StoppedEventBody, []dap.StackFrame) {
	e.t.Helper()
	stop := await[*dap.StoppedEvent](e).Body
	frames := ask[*dap.StackTraceResponse](e, "stackTrace", object{"threadId": stop.ThreadId}).Body.StackFrames
	if stop.Reason != reason || frames[0].Name != name || line != 0 && frames[0].Line != line {
		e.t.Fatalf("want %q in %s at %d, got %+v in %+v", reason, name, line, stop, frames[0])
	}
	return stop, frames
}

// moves makes a motion, whose response must come before its stop.
func (e *editor) moves(command, reason, name string, line int) (dap.StoppedEventBody, []dap.StackFrame) {
	e.t.Helper()
	if r := ask[dap.ResponseMessage](e, command, object{"threadId": 1}).GetResponse(); !r.Success || len(e.events) > 0 {
		e.t.Fatalf("%s is answered by %+v after %v", command, r, e.events)
	}
	return e.stops(reason, name, line)
}

func (e *editor) child(reference int, name string) dap.Variable {
	e.t.Helper()
	children := e.children(reference)
	i := slices.IndexFunc(children, func(v dap.Variable) bool { return v.Name == name })
	if i < 0 {
		e.t.Fatalf("want %s among %+v", name, children)
	}
	return children[i]
}

func (e *editor) local(frame dap.StackFrame, name string) dap.Variable {
	e.t.Helper()
	return e.child(ask[*dap.ScopesResponse](e, "scopes", object{"frameId": frame.Id}).Body.Scopes[0].VariablesReference, name)
}

func (e *editor) disconnects() {
	e.t.Helper()
	ask[*dap.DisconnectResponse](e, "disconnect", nil)
	if err := e.command.Wait(); err != nil {
		e.t.Error(err)
	}
}
