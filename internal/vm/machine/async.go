package machine

// This file runs the ML functions that no code calls: finalisers and signal handlers.
//
// They run on top of the code that they interrupt, and an exception from one is raised in
// that code. They run only where an engine expects any function to have been called:
//   - at a safe point, after a Poll. A major collection makes the next safe point poll;
//   - as a primitive returns that has asked the host for something, or for a collection.
//
// Both moments follow from the count of steps, and a signal is the reply to a request, so a
// run that is replayed is interrupted at the same places.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
)

// async is the state of this file.
type async struct {
	// onSignal is the closure that is given each signal's number. It is unit until the
	// program has to do with signals, and the host is not asked for any until then.
	onSignal heap.Value
	// asked says that a primitive has made a request since the host was asked for signals.
	asked bool
	// handling has the signals whose handlers are running, and finalising says that a
	// finaliser is. Those wait their turn.
	handling   host.SignalSet
	finalising bool
	// hasLentFinaliser is finalising, for one that the scheduler of threads runs.
	hasLentFinaliser bool
}

// killedStatus, plus a signal's number, is the status that shells give to a command that
// died of that signal.
const killedStatus = 128

// ListenForSignals has each signal passed to f, of type int -> unit, with OCaml's number.
func (m *Machine) ListenForSignals(f heap.Value) { m.async.onSignal = f }

// RunAsync runs the handlers of the signals that have come, and the finalisers that are due.
// It returns unit, or heap.Raised. An engine calls it after Poll.
func (m *Machine) RunAsync() heap.Value {
	if m.RunSignalHandlers() == heap.Raised {
		return heap.Raised
	}
	if m.schedulerRunsFinalisers() {
		return heap.Unit
	}
	return m.RunFinalisers()
}

// schedulerRunsFinalisers reports whether finalisers are left to the library's Omlvm_finaliser,
// which says why.
func (m *Machine) schedulerRunsFinalisers() bool {
	return m.preemption.scheduler != heap.Unit && m.RunningThread() != 0
}

// mayFinalise reports whether a finaliser is due, and may start.
func (m *Machine) mayFinalise() bool {
	isOneRunning := m.async.finalising || m.async.hasLentFinaliser
	return m.FinaliserIsDue() && !isOneRunning && !m.Undisturbed && !m.isScheduling()
}

// LendFinaliser takes the next finaliser for the scheduler to run, if one may start. It counts as
// running until ReleaseFinalisers.
func (m *Machine) LendFinaliser() (function, argument heap.Value, ok bool) {
	if !m.mayFinalise() {
		return heap.Unit, heap.Unit, false
	}
	m.async.hasLentFinaliser = true
	function, argument = m.TakeFinaliser()
	return function, argument, true
}

// RunFinalisers runs the finalisers that are due, until one raises. It returns unit, or
// heap.Raised.
func (m *Machine) RunFinalisers() heap.Value {
	for m.mayFinalise() {
		if m.runFinaliser() == heap.Raised {
			return heap.Raised
		}
	}
	return heap.Unit
}

func (m *Machine) runFinaliser() heap.Value {
	m.async.finalising = true
	defer m.ReleaseFinalisers()
	return m.interruptWith(m.TakeFinaliser())
}

// ReleaseFinalisers lets the next finaliser start before the running one has ended.
func (m *Machine) ReleaseFinalisers() {
	m.async.finalising = false
	m.async.hasLentFinaliser = false
}

// RunSignalHandlers runs the handlers of the signals that have come, until one raises. It
// returns unit, or heap.Raised.
func (m *Machine) RunSignalHandlers() heap.Value {
	if m.async.onSignal == heap.Unit || m.Undisturbed || m.isScheduling() {
		return heap.Unit
	}
	for {
		m.async.asked = false
		number := int(m.Host.Do(host.Request{Op: host.TakeSignal, Number: int64(m.async.handling)}).Number)
		if number == 0 {
			return heap.Unit
		}
		if number < 0 {
			m.Exit(killedStatus - number)
		}
		if m.runSignalHandler(number) == heap.Raised {
			m.Host.Do(host.Request{Op: host.EndSignal, Number: int64(m.async.handling)})
			return heap.Raised
		}
	}
}

func (m *Machine) runSignalHandler(number int) heap.Value {
	before := m.async.handling
	m.async.handling |= host.Only(number)
	defer func() { m.async.handling = before }()
	return m.interruptWith(m.async.onSignal, heap.Int(int64(host.OCamlSignal(number))))
}

// isInterrupted reports whether a signal handler or a finaliser is running.
func (m *Machine) isInterrupted() bool { return m.async.handling != 0 || m.async.finalising }

// interruptWith applies f. Each level of interruption takes Go's stack, so it counts as nesting.
func (m *Machine) interruptWith(f, argument heap.Value) heap.Value {
	m.depth++
	defer func() { m.depth-- }()
	return m.Apply(f, argument)
}

// afterRequest ends a primitive that has asked the host. It returns the primitive's result,
// unless a signal handler raises.
func (m *Machine) afterRequest(result heap.Value) heap.Value {
	heldResult, heldException := m.Hold(result), m.Hold(m.Exception)
	defer m.Release(heldResult)
	if m.RunSignalHandlers() == heap.Raised {
		return heap.Raised
	}
	m.Exception = m.Held(heldException)
	return m.Held(heldResult)
}
