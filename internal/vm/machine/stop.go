package machine

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Stop is an end of the run that ML cannot catch.
type Stop struct {
	Kind   StopKind
	Status int   // of Exited
	Cause  error // of Cancelled and Faulted
}

// A StopKind says why a run stopped.
type StopKind uint8

// The kinds of stop.
const (
	Exited      StopKind = iota // the program called exit
	HeapLimit                   // Limits.Heap
	StepLimit                   // Limits.Steps
	OutOfMemory                 // the system refused memory
	Cancelled                   // the Context is done
	Interrupted                 // Interrupt was called
	Faulted                     // a value was used at the wrong type
)

func (s *Stop) Error() string {
	switch s.Kind {
	case Exited:
		return fmt.Sprintf("the program exited with status %d", s.Status)
	case HeapLimit:
		return heap.ErrLimit.Error()
	case StepLimit:
		return "the step limit is reached"
	case OutOfMemory:
		return heap.ErrNoMemory.Error()
	case Cancelled:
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

// Interrupt stops the run at one of its next safe points. Any goroutine may call it.
func (m *Machine) Interrupt() { m.interrupted.Store(true) }

// Protect runs f, and returns the *Stop that ended it, if any. The outermost call
// starts a new allowance of steps.
func (m *Machine) Protect(f func()) (err error) {
	defer m.leave(m.enter(), &err)
	f()
	return nil
}

func (m *Machine) enter() heap.Root {
	if m.depth == 0 {
		m.lastStep = math.MaxInt64
		if steps := m.Steps(); m.Limits.Steps != 0 {
			m.lastStep = steps + min(m.Limits.Steps, math.MaxInt64-steps)
			m.refuel()
		}
	}
	m.depth++
	return m.NextRoot()
}

// leave must be deferred directly, in order to recover.
func (m *Machine) leave(roots heap.Root, err *error) {
	m.depth--
	if cause := recover(); cause != nil {
		*err = AsStop(cause)
		m.Release(min(roots, m.NextRoot()))
	}
}

// AsStop classifies the value of a panic that came from within a machine.
func AsStop(cause any) *Stop {
	if stop, ok := cause.(*Stop); ok {
		return stop
	}
	err, ok := cause.(error)
	switch {
	case !ok:
		err = fmt.Errorf("%v", cause)
	case errors.Is(err, heap.ErrLimit), errors.Is(err, dispatch.ErrTooLarge):
		return &Stop{Kind: HeapLimit, Cause: err}
	case errors.Is(err, heap.ErrNoMemory):
		return &Stop{Kind: OutOfMemory}
	}
	return &Stop{Kind: Faulted, Cause: err}
}

// pollInterval is the number of steps between polls: tens of microseconds of
// native code, so that neither Go's collector nor a cancellation waits long.
const pollInterval = 1 << 14

// Steps returns the number of safe points passed, and of steps charged.
func (m *Machine) Steps() int64 { return m.granted - m.Fuel }

func (m *Machine) refuel() {
	steps := m.Steps()
	m.Fuel = min(pollInterval, m.lastStep-steps)
	m.granted = steps + m.Fuel
}

// Poll is the slow path of a safe point. It may collect, or stop the run.
func (m *Machine) Poll() {
	m.checkStops()
	m.Tend()
	m.refuel()
	if m.SamplesCPU {
		m.observer.Polled()
	}
	if m.OnPoll != nil {
		m.OnPoll()
	}
}

// Charge counts the work of a primitive as steps. It may stop the run, but never
// collects.
func (m *Machine) Charge(steps int) {
	if m.Fuel -= int64(steps); m.Fuel < 0 {
		m.checkStops()
		m.Fuel, m.granted = 0, m.Steps()
	}
}

func (m *Machine) checkStops() {
	if m.Steps() > m.lastStep {
		m.halt(&Stop{Kind: StepLimit})
	}
	m.CheckCancelled()
}

// CheckCancelled stops the run if it has been interrupted or its Context is done.
func (m *Machine) CheckCancelled() {
	if m.interrupted.Load() {
		m.interrupted.Store(false)
		m.halt(&Stop{Kind: Interrupted})
	}
	if m.Context != nil && m.Context.Err() != nil {
		m.halt(&Stop{Kind: Cancelled, Cause: context.Cause(m.Context)})
	}
}
