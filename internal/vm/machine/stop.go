package machine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Stop is an end of the run that ML cannot catch.
type Stop struct {
	Kind   StopKind
	Status int   // of Exited
	Cause  error // of Cancelled, Faulted, Panicked, Invalid and Deadlocked; it may also explain a lack of memory

	place []Location // of Faulted and Panicked: what the program was running, innermost first
}

// A StopKind says why a run stopped.
type StopKind uint8

// The kinds of stop.
const (
	Exited      StopKind = iota // the program called exit
	HeapLimit                   // Limits.Heap
	StepLimit                   // Limits.Steps
	OutOfMemory                 // the system refused memory, or the heap is at its ceiling
	Cancelled                   // the Context is done
	Interrupted                 // Interrupt was called
	Faulted                     // a value was used at the wrong type
	Panicked                    // Go code failed, whatever the program did; the Cause is a *Panic
	Invalid                     // a part of the program failed the verifier when it was first needed
	Deadlocked                  // every thread waits for another
)

func (s *Stop) Error() string {
	var text strings.Builder
	text.WriteString(s.reason())
	for _, location := range s.place {
		fmt.Fprintf(&text, "\nwhile running %v", location)
	}
	return text.String()
}

func (s *Stop) reason() string {
	switch s.Kind {
	case Exited:
		return fmt.Sprintf("the program exited with status %d", s.Status)
	case HeapLimit:
		if s.Cause != nil {
			return fmt.Sprintf("%v: %v", heap.ErrLimit, s.Cause)
		}
		return heap.ErrLimit.Error()
	case StepLimit:
		return "the step limit is reached"
	case OutOfMemory:
		return cmp.Or(s.Cause, heap.ErrNoMemory).Error()
	case Cancelled, Panicked, Invalid, Deadlocked:
		return s.Cause.Error()
	case Interrupted:
		return "interrupted"
	default:
		return fmt.Sprintf("the program used a value at the wrong type, through Obj, an unsafe function or damaged bytecode: %v", s.Cause)
	}
}

func (s *Stop) Unwrap() error { return s.Cause }

// Exit ends the run with a status. It does not run the at_exit functions.
func (m *Machine) Exit(status int) { m.halt(&Stop{Kind: Exited, Status: status}) }

func (m *Machine) halt(stop *Stop) {
	if m.observer != nil {
		m.observer.Stopping()
	}
	panic(stop)
}

// Fault ends a run that has done something no well-typed program can.
func (m *Machine) Fault(what string) { panic(&Stop{Kind: Faulted, Cause: errors.New(what)}) }

// CheckRange calls Fault unless a string or an array of some length has n elements from start.
func (m *Machine) CheckRange(length, start, n int) {
	if start < 0 || n < 0 || n > length-start {
		m.Fault("a range lies outside its string or array")
	}
}

// Interrupt stops the run at one of its next safe points. Any goroutine may call it.
func (m *Machine) Interrupt() { m.interrupted.Store(true) }

// Protect runs f, and returns the *Stop that ended it, if any. The outermost call
// starts a new allowance of steps.
func (m *Machine) Protect(f func()) (err error) {
	defer m.leave(m.Enter(), &err)
	f()
	return nil
}

// Enter and Leave are the two halves of Protect.
func (m *Machine) Enter() heap.Root {
	if m.depth == 0 {
		m.lastStep = math.MaxInt64
		if steps := m.Steps(); m.Limits.Steps != 0 {
			m.lastStep = steps + min(m.Limits.Steps, math.MaxInt64-steps)
			m.refuel()
		}
	}
	m.rationFuel()
	m.depth++
	return m.NextRoot()
}

// leave must be deferred directly, in order to recover.
func (m *Machine) leave(roots heap.Root, err *error) { m.Leave(roots, recover(), err) }

// Leave is called by a deferred function, with what that has recovered. It sets *err to the *Stop
// of a panic.
func (m *Machine) Leave(roots heap.Root, cause any, err *error) {
	m.depth--
	if cause != nil {
		m.stopWith(roots, cause, err)
	}
}

func (m *Machine) stopWith(roots heap.Root, cause any, err *error) {
	*err = m.stopFor(cause)
	m.Release(min(roots, m.NextRoot()))
}
