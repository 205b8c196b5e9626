package machine

import (
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// Predefined returns the constructor of a predefined exception. It never moves.
func (m *Machine) Predefined(e code.Exception) heap.Value { return m.predefined[e] }

// Raise makes exn the pending exception, and returns heap.Raised.
func (m *Machine) Raise(exn heap.Value) heap.Value {
	m.Exception = exn
	return heap.Raised
}

// RaiseConstant raises a predefined exception that has no argument.
func (m *Machine) RaiseConstant(e code.Exception) heap.Value { return m.Raise(m.predefined[e]) }

// RaiseMessage raises a predefined exception whose argument is a string.
func (m *Machine) RaiseMessage(e code.Exception, message string) heap.Value {
	return m.Raise(m.NewBlockOf(0, m.predefined[e], m.NewString(message)))
}

// RaiseBounds raises the exception for an index out of bounds.
func (m *Machine) RaiseBounds() heap.Value { return m.Raise(m.OutOfBounds) }

// SetExceptionPrinter registers the function, of type exn -> string, that words
// uncaught exceptions.
func (m *Machine) SetExceptionPrinter(f heap.Value) { m.exceptionPrinter = f }

// An Uncaught is an exception that reached Go.
type Uncaught struct {
	Text      string
	Backtrace []Location
}

func (u *Uncaught) Error() string { return "exception " + u.Text }

// Uncaught describes m.Exception, just raised out of the engine. It may run the
// program's exception printer, so it must be called within Protect.
func (m *Machine) Uncaught() *Uncaught {
	u := &Uncaught{m.DescribeException(m.Exception), m.Locate(m.Backtrace())}
	if m.exceptionPrinter != heap.Unit {
		exn := m.Hold(m.Exception)
		if text := m.Apply(m.exceptionPrinter, m.Exception); m.Is(text, code.TagString) {
			u.Text = m.String(text)
		}
		m.Exception = m.Held(exn)
		m.Release(exn)
	}
	return u
}

// maxDescription bounds the text of an exception, which may repeat a long string
// any number of times.
const maxDescription = 1 << 20

// DescribeException words an exception as OCaml's runtime does, from its shape alone.
func (m *Machine) DescribeException(exn heap.Value) string {
	if !m.Is(exn, 0) || m.Length(exn) == 0 {
		return m.constructorName(exn)
	}
	constructor, args := m.Field(exn, 0), m.Fields(exn)[1:]
	switch constructor {
	case m.predefined[code.MatchFailure], m.predefined[code.AssertFailure], m.predefined[code.UndefinedRecursiveModule]:
		if len(args) == 1 && m.Is(args[0], 0) {
			args = m.Fields(args[0])
		}
	}
	var text strings.Builder
	text.WriteString(m.constructorName(constructor) + "(")
	for i, arg := range args {
		if i > 0 {
			text.WriteString(", ")
		}
		switch {
		case text.Len() > maxDescription:
			return text.String() + "...)"
		case arg.IsInt():
			text.WriteString(strconv.FormatInt(arg.Int(), 10))
		case m.Tag(arg) == code.TagString:
			bytes := m.Bytes(arg)
			text.WriteString(`"` + string(bytes[:min(len(bytes), maxDescription)]) + `"`)
		default:
			text.WriteString("_")
		}
	}
	return text.String() + ")"
}

// ConstructorOf returns the constructor of an exception, which is all of one with no argument.
func (m *Machine) ConstructorOf(exn heap.Value) heap.Value {
	if !m.Is(exn, 0) || m.Length(exn) == 0 {
		return exn
	}
	return m.Field(exn, 0)
}

// ExceptionName returns the name of an exception's constructor.
func (m *Machine) ExceptionName(exn heap.Value) string {
	return m.constructorName(m.ConstructorOf(exn))
}

func (m *Machine) constructorName(constructor heap.Value) string {
	if !m.Is(constructor, code.TagExtension) || !m.Is(m.Field(constructor, 0), code.TagString) {
		return "<not an exception>"
	}
	return m.String(m.Field(constructor, 0))
}
