package machine

// This file lets the library's scheduler interrupt a thread that has had its turn. Turns are
// counted in steps, so a run that is replayed switches at the same places.

import "github.com/omlvm/omlvm/internal/vm/heap"

type preemption struct {
	scheduler heap.Value // a closure of type unit -> unit, or unit
	// A turn lasts so many steps. The present one is over at the first poll from step turnEnd.
	turn, turnEnd int64
}

// SetScheduler starts a turn, and has a closure called at the end of each. Unit stops that.
func (m *Machine) SetScheduler(scheduler heap.Value, turn int64) {
	m.preemption = preemption{scheduler: scheduler, turn: turn, turnEnd: m.Steps() + turn}
}

// Preemption returns the scheduler if a turn is over, and otherwise unit. An engine asks at a
// safe point, after RunAsync. It applies the scheduler to unit on the running stack, and not by
// a call from Go, so that the scheduler can yield. The result is dropped, and an exception is
// raised at the safe point.
func (m *Machine) Preemption() heap.Value {
	p := &m.preemption
	if p.scheduler == heap.Unit || m.Steps() < p.turnEnd || m.Undisturbed {
		return heap.Unit
	}
	p.turnEnd = m.Steps() + p.turn
	return p.scheduler
}
