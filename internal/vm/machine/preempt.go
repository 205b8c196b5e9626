package machine

// This file lets the library's scheduler interrupt a thread that has had its turn. Turns are
// counted in steps, so a run that is replayed switches at the same places.
//
// A turn goes on a little longer if it would end in the library's code. OCaml switches threads so
// rarely that many programs share a Queue or a Hashtbl with no lock, and get away with it.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

type preemption struct {
	scheduler heap.Value // a closure of type unit -> unit, or unit
	threads   heap.Value // the scheduler's record, or unit
	// A turn lasts so many steps. The present one is over at the first poll from step turnEnd.
	turn, turnEnd int64
}

// maxOvertime is how many steps a turn may go on in the library, which may loop for ever.
const maxOvertime = 1 << 22

// SetScheduler starts a turn, and has a closure called at the end of each. Unit stops that.
func (m *Machine) SetScheduler(scheduler heap.Value, turn int64) {
	p := &m.preemption
	p.scheduler = scheduler
	p.turn = turn
	p.turnEnd = m.Steps() + turn
}

// Preemption returns the scheduler if a turn is over, and otherwise unit. An engine asks at a
// safe point, after RunAsync. It applies the scheduler to unit on the running stack, and not by
// a call from Go, so that the scheduler can yield. The result is dropped, and an exception is
// raised at the safe point.
func (m *Machine) Preemption() heap.Value {
	p := &m.preemption
	overtime := m.Steps() - p.turnEnd
	isOver := p.scheduler != heap.Unit && overtime >= 0
	if !isOver || m.Undisturbed || m.isInterrupted() {
		return heap.Unit
	}
	if m.isScheduling() || overtime < maxOvertime && m.isInLibrary() {
		m.pollAgainShortly(overtime)
		return heap.Unit
	}
	p.turnEnd = m.Steps() + p.turn
	return p.scheduler
}

// shortenTurn accounts for a request to the host, which takes far longer than a step. The limit
// on steps is not affected.
func (m *Machine) shortenTurn() {
	const stepsPerRequest = 512
	p := &m.preemption
	if p.scheduler == heap.Unit || m.Steps() >= p.turnEnd {
		return
	}
	p.turnEnd -= stepsPerRequest
	if m.Steps() >= p.turnEnd && m.Fuel+m.withheld > 0 {
		m.pollSoon()
	}
}

// pollAgainShortly brings the next poll forward. The distance varies, so that the polls do not
// keep falling at the same place of a loop.
func (m *Machine) pollAgainShortly(overtime int64) {
	const least, spread = 128, 509
	scrambled := uint32(overtime) * 2654435761 >> 16 // multiplicative hashing
	steps := m.Steps()
	m.Fuel = min(m.Fuel+m.withheld, least+int64(scrambled%spread))
	m.withheld = 0
	m.granted = steps + m.Fuel
}

// isInLibrary reports whether the innermost function is the library's. A stripped program cannot tell.
func (m *Machine) isInLibrary() bool {
	frames := m.Callstack(1)
	if len(frames) == 0 {
		return false
	}
	f := frames[0].Instance.Function
	hasFile := f.LoadDebug() && f.Debug.File != code.None && int(f.Debug.File) < len(m.Program.Files)
	return hasFile && m.Program.Files[f.Debug.File].Library
}
