package adapter

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A client is the writing end of the connection. Any goroutine may use it.
type client struct {
	mutex  sync.Mutex
	writer io.Writer
	sent   int
	err    error // the first

	isMidLine atomic.Bool // the last output did not end its line
}

func (c *client) failure() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.err
}

// send numbers a message through its header, and writes it.
func (c *client) send(header *dap.ProtocolMessage, message any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.err != nil {
		return
	}
	c.sent++
	header.Seq = c.sent
	var data []byte
	data, c.err = json.Marshal(message)
	if c.err == nil {
		c.err = dap.WriteBaseMessage(c.writer, data)
	}
}

func (c *client) event(name string, body any) {
	message := &struct {
		dap.Event
		Body any `json:"body,omitempty"`
	}{Body: body}
	message.Type, message.Event.Event = "event", name
	c.send(&message.ProtocolMessage, message)
}

func (c *client) respond(r dap.Request, body any, err error) {
	message := &struct {
		dap.Response
		Body any `json:"body,omitempty"`
	}{dap.Response{RequestSeq: r.Seq, Command: r.Command, Success: err == nil}, body}
	message.Type = "response"
	if err != nil {
		// A client expands braces in a format, so the text goes in a variable.
		text := explain(err)
		message.Message, message.Body = text, dap.ErrorResponseBody{Error: &dap.ErrorMessage{
			Id: 1, Format: "{cause}", Variables: map[string]string{"cause": text},
			ShowUser: r.Command == "launch" || r.Command == "restart",
		}}
	}
	c.send(&message.ProtocolMessage, message)
}

func explain(err error) string {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return session.Explain(d)
	}
	return err.Error()
}

func (c *client) print(category, text string) {
	c.output(dap.OutputEventBody{Category: category, Output: text})
}

// output starts a line for what the adapter says, even after a prompt of the program's.
func (c *client) output(body dap.OutputEventBody) {
	wasMidLine := c.isMidLine.Swap(!strings.HasSuffix(body.Output, "\n"))
	if wasMidLine && body.Category == "console" {
		body.Output = "\n" + body.Output
	}
	c.event("output", body)
}

// A stream turns what the program writes into output events.
type stream struct {
	*client
	category string
	partial  []byte // the start of a character, which JSON cannot hold alone
}

func (s *stream) Write(data []byte) (int, error) {
	text := append(s.partial, data...)
	end := len(text)
	for i := max(0, end-utf8.UTFMax+1); i < end; i++ {
		if !utf8.FullRune(text[i:]) {
			end = i
		}
	}
	if end > 0 {
		s.print(s.category, string(text[:end]))
	}
	s.partial = text[end:]
	return len(data), nil
}
