package machine

// This file has what the machine knows of threads. Their scheduler is written in ML, and gives the
// machine its record, Omlvm_threads.shared. Like any value, that record is not trusted.

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
)

// The fields of Omlvm_threads.shared.
const (
	busyField = iota
	stoppedField
	currentField
	mainField
	countField
	catchUpField
	sharedFields
)

// The first fields of Omlvm_threads.thread. That of a domain is its number.
const (
	idField = iota
	domainField
	stateField
	waitsForField
	fiberField
	withinField
	youngerField
)

// ErrDeadlock is wrapped by the cause of a Stop of the kind Deadlocked.
var ErrDeadlock = errors.New("deadlock")

// Deadlock ends a run whose threads all wait for each other.
func (m *Machine) Deadlock(report string) {
	m.halt(&Stop{Kind: Deadlocked, Cause: fmt.Errorf("%w: %s", ErrDeadlock, report)})
}

// SetThreads registers the scheduler's record.
func (m *Machine) SetThreads(shared heap.Value) {
	if !m.Is(shared, 0) || m.Length(shared) != sharedFields {
		m.Fault("the record of the threads has the wrong shape")
	}
	m.preemption.threads = shared
}

func (m *Machine) hasThreads() bool { return m.preemption.threads != heap.Unit }

func (m *Machine) ofThreads(field int) heap.Value { return m.Field(m.preemption.threads, field) }

// isScheduling reports whether the scheduler is at work, when nothing may interrupt it.
func (m *Machine) isScheduling() bool { return m.hasThreads() && m.ofThreads(busyField) != heap.False }

// RunningThread returns the number of the thread that runs. The main one is 0.
func (m *Machine) RunningThread() int {
	if !m.hasThreads() {
		return 0
	}
	return int(m.Field(m.ofThreads(currentField), idField).Int())
}

// Caller describes the running thread, for a request that the library repeats if it must wait.
func (m *Machine) Caller() host.Caller {
	if !m.hasThreads() {
		return host.Caller{}
	}
	hasCompany := m.ofThreads(countField).Int() > 1
	return host.Caller{Thread: m.RunningThread(), Impatient: hasCompany && !m.Undisturbed}
}

// CheckSchedulerStack raises Stack_overflow unless the running stack has room for the scheduler,
// which an overflow in the middle of its work would leave with threads that are lost. Otherwise it
// returns unit.
func (m *Machine) CheckSchedulerStack() heap.Value {
	const ample = 16 << 10
	if m.Engine.StackLeft() < min(ample, m.Limits.Stack/4) {
		return m.RaiseConstant(code.StackOverflow)
	}
	return heap.Unit
}

// HasLeftThread reports whether the run is no longer in the own code of a thread, given its
// number. That tells whether a Stop has cut the scheduler short.
func (m *Machine) HasLeftThread(thread int) bool {
	return m.isScheduling() || m.RunningThread() != thread
}

// RecoverThreads must follow a Stop of a call that the main thread has made, if the machine is to
// be used again. That thread runs next, starting with CatchUpThreads.
func (m *Machine) RecoverThreads() {
	if !m.hasThreads() {
		return
	}
	m.async.hasLentFinaliser = false // its thread may be one that is lost
	shared := m.preemption.threads
	m.SetField(shared, busyField, heap.False)
	m.SetField(shared, stoppedField, heap.True)
	m.SetField(shared, currentField, m.ofThreads(mainField))
}

// ThreadsAreBehind reports whether CatchUpThreads has anything to do.
func (m *Machine) ThreadsAreBehind() bool {
	return m.hasThreads() && m.ofThreads(stoppedField) != heap.False
}

// CatchUpThreads has the scheduler end the threads whose stacks a Stop has taken, and bring back the
// state of the main domain. It must be called within Protect. If it is cut short, it stays due.
func (m *Machine) CatchUpThreads() {
	if m.ThreadsAreBehind() {
		m.Apply(m.ofThreads(catchUpField), heap.Unit)
	}
}

// A Thread describes a thread that has not ended.
type Thread struct {
	ID, Domain int
	State      ThreadState
	WaitsFor   string // such as "a mutex", if the thread is waiting
	// Fiber is the thread's outermost fiber. The main thread has none, and gives unit.
	Fiber heap.Value
	// Within is the list of the fibers that wait within that one, while the thread does not run.
	Within heap.Value
}

// A ThreadState is a constructor of Omlvm_threads.state.
type ThreadState int

// The states.
const (
	ThreadRunning ThreadState = iota
	ThreadReady
	ThreadWaiting
	threadEnded
)

// Threads lists the threads, oldest first, or none if the program has had nothing to schedule.
func (m *Machine) Threads() []Thread {
	if !m.hasThreads() {
		return nil
	}
	var threads []Thread
	seen := map[heap.Value]bool{} // a forged list may be cyclic
	for record := m.ofThreads(mainField); !record.IsInt() && !seen[record]; record = m.optionIn(record, youngerField) {
		seen[record] = true
		thread := m.describeThread(record)
		if thread.State != threadEnded { // the main thread stays in the list
			threads = append(threads, thread)
		}
	}
	return threads
}

func (m *Machine) describeThread(record heap.Value) Thread {
	t := Thread{
		ID:     int(m.Field(record, idField).Int()),
		Domain: int(m.Field(m.Field(record, domainField), 0).Int()),
		State:  ThreadState(m.Field(record, stateField).Int()),
		Fiber:  m.optionIn(record, fiberField),
		Within: m.Field(record, withinField),
	}
	waitsFor := m.Field(record, waitsForField)
	if t.State == ThreadWaiting && m.Is(waitsFor, code.TagString) {
		t.WaitsFor = m.String(waitsFor)
	}
	return t
}

// optionIn returns what an optional field holds, or unit.
func (m *Machine) optionIn(record heap.Value, field int) heap.Value {
	option := m.Field(record, field)
	if option.IsInt() {
		return heap.Unit
	}
	return m.Field(option, 0)
}
