package vm

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The limits that stop a call. ML code cannot catch them.
var (
	ErrHeapLimit = errors.New("the heap limit is reached")
	ErrStepLimit = errors.New("the step limit is reached")
)

// ErrInternal is wrapped by the error for a bug in omlvm itself. The text of that
// error gives the place, in omlvm's source and in the program's.
var ErrInternal = machine.ErrInternal

// An ExitError says that the program called exit, even with status 0.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("the program exited with status %d", e.Status) }

// An Exception is an ML exception that nothing caught. If a host function returns
// the one from its last call, ML sees that same exception again.
type Exception struct {
	// Text is the exception as OCaml prints it, such as `Failure("hd")`.
	Text string
	// Backtrace starts where the exception was raised.
	Backtrace []Frame
	cause     error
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

// Unwrap returns the error of a host function that caused the exception, or nil.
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
}

func (m *Machine) cross(exception heap.Value, err error) {
	if m.crossing.err != nil {
		m.inner.FreeHandle(m.crossing.exception)
	}
	m.crossing = crossing{err, m.inner.NewHandle(exception)}
}

func (m *Machine) publicError(err error) error {
	switch err := err.(type) {
	case *machine.Uncaught:
		return m.publicException(err)
	case *machine.Stop:
		switch err.Kind {
		case machine.Exited:
			return &ExitError{err.Status}
		case machine.HeapLimit:
			if err.Cause != nil {
				return fmt.Errorf("%w: %w", ErrHeapLimit, err.Cause)
			}
			return ErrHeapLimit
		case machine.StepLimit:
			return ErrStepLimit
		case machine.Cancelled:
			return err.Cause
		}
	}
	return err
}

func (m *Machine) publicException(uncaught *machine.Uncaught) *Exception {
	e := &Exception{Text: uncaught.Text}
	if m.crossing.err != nil && m.inner.Handle(m.crossing.exception) == m.inner.Exception {
		e.cause = m.crossing.err
		if inner, nested := e.cause.(*Exception); nested {
			e.Backtrace, e.cause = append(e.Backtrace, inner.Backtrace...), inner.cause
		}
	}
	for _, location := range uncaught.Backtrace[:min(len(uncaught.Backtrace), machine.MaxBacktrace-len(e.Backtrace))] {
		e.Backtrace = append(e.Backtrace, Frame(location))
	}
	if m.depth > 0 {
		m.cross(m.inner.Exception, e)
	}
	return e
}
