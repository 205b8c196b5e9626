package vm

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// The limits that stop a call. ML code cannot catch them.
var (
	ErrHeapLimit = errors.New("the heap limit is reached")
	ErrStepLimit = errors.New("the step limit is reached")
)

// ErrDeadlock is wrapped by the error of a call in which every thread waits for another. The text
// of that error says where each one waits, and for what.
var ErrDeadlock = machine.ErrDeadlock

// ErrInternal is wrapped by the error for a bug in omlvm itself. The text of that
// error gives the place, in omlvm's source and in the program's.
var ErrInternal = machine.ErrInternal

// An ExitError says that the program called exit, even with status 0.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("the program exited with status %d", e.Status) }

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
		case machine.OutOfMemory:
			return outOfMemory{err}
		}
	}
	return err
}
