package vm

// This file carries ML's exceptions to Go, and raise.go carries Go's errors to ML.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// An Exception is an ML exception that nothing caught. If a host function returns
// the one from its last call, ML sees that same exception again.
type Exception struct {
	// Text is the exception as OCaml prints it, such as `Failure("hd")`.
	Text string
	// Name is its constructor, such as "Failure" or "Host.Refused".
	Name string
	// Args are copies of its arguments, converted as into an interface value. One that
	// would be a *Value there is nil, and so is what exceeds 1 MiB. If neither Host nor
	// an exported file defines the exception, only ints, floats and strings are told.
	Args []any
	// Backtrace starts where the exception was raised.
	Backtrace []Frame

	cause error
	// requested marks one that Raise has made.
	requested bool
}

// A Frame is a place in an ML function.
type Frame struct {
	Function string // "f", "M.f" or "class#method"
	File     string // "" if the program was stripped
	Line     int
	// Start and End are columns, counted from the start of Line.
	Start, End int
}

func (e *Exception) Error() string { return "exception " + e.Text }

// Unwrap returns the error of a host function that caused the exception, or else the
// error that Config.Functions gives the exception, or nil.
func (e *Exception) Unwrap() error { return e.cause }

// Trace returns the backtrace as OCaml prints it.
func (e *Exception) Trace() string {
	locations := make([]machine.Location, len(e.Backtrace))
	for i, frame := range e.Backtrace {
		locations[i] = machine.Location(frame)
	}
	return machine.FormatBacktrace(locations)
}

// A crossing is the last ML exception that became a Go error or came from one, kept
// so that it can cross back as itself.
type crossing struct {
	err       error
	exception heap.Handle
	// isOld says that the outermost call in which it crossed has ended.
	isOld bool
}

// hasCrossed reports whether an exception is that of the crossing. All exceptions of a constant
// constructor are one value, so a later call is taken to have raised its own.
func (m *Machine) hasCrossed(exception heap.Value) bool {
	if m.crossing.err == nil || m.inner.Handle(m.crossing.exception) != exception {
		return false
	}
	hasArguments := m.inner.Is(exception, 0)
	return hasArguments || !m.crossing.isOld
}

func (m *Machine) cross(exception heap.Value, err error) {
	if m.crossing.err != nil {
		m.inner.FreeHandle(m.crossing.exception)
	}
	m.crossing = crossing{err: err, exception: m.inner.NewHandle(exception)}
}

func (m *Machine) publicException(uncaught *machine.Uncaught) *Exception {
	e := &Exception{Text: uncaught.Text}
	if m.inner.Exception == m.inner.Predefined(code.OutOfMemory) {
		e.cause = ErrOutOfMemory
	}
	if m.hasCrossed(m.inner.Exception) {
		e.cause = m.crossing.err
		if inner, nested := e.cause.(*Exception); nested {
			e.Backtrace, e.cause = append(e.Backtrace, inner.Backtrace...), inner.cause
		}
	}
	m.readException(e, m.inner.Exception)
	for _, location := range uncaught.Backtrace[:min(len(uncaught.Backtrace), machine.MaxBacktrace-len(e.Backtrace))] {
		e.Backtrace = append(e.Backtrace, Frame(location))
	}
	if m.depth > 0 {
		m.cross(m.inner.Exception, e)
	}
	return e
}

// readException gives e the name and the arguments of v, and a cause if it has none.
func (m *Machine) readException(e *Exception, v heap.Value) {
	// A limit that is reached here leaves e without its arguments, and stops any call
	// around this one at its next safe point.
	_ = m.inner.Protect(func() {
		e.Name = m.inner.ExceptionName(v)
		known := m.converter.ExceptionOf(v)
		e.Args = m.converter.Arguments(known, v)
		for _, binding := range m.errors {
			if e.cause == nil && known != nil && binding.Exception.Name == known.Name {
				e.cause = m.converter.ErrorFor(binding, v)
			}
		}
	})
}
