package native

// This file serves the exits of generated code. The site of the return address on top of
// the ML stack says what is wanted. Serving it may collect, compile, or call ML again.
// Generated code is then resumed where it left off, or at the innermost handler.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

// serve does what generated code has left for, and sets the state with which it goes on.
// The exits that are made most often are served here, without a search for their site.
func serve(e *engine) {
	s, m := e.state, e.m
	if s.Math != 0 {
		function := m.Math(int32(s.Math - 1))
		s.Math = 0
		s.X = function(s.X, s.Y)
		e.arrive()
		m.Work(machine.PrimitiveWork)
		return
	}
	if s.Event != amd64.NoEvent {
		e.serveEvaluation()
		return
	}
	if s.Primitive == 0 {
		e.serveSite()
		return
	}
	primitive := m.PrimitiveAt(int32(s.Primitive - 1))
	s.Primitive = 0
	e.arrive()
	m.Work(machine.PrimitiveWork)
	result := m.AfterPrimitive(primitive(m, e.stack[e.top+1:][:s.Operands]))
	s.Result = result
	if result == heap.Raised {
		e.unwindFrom(e.siteOf(e.stack[e.top]))
	}
}

// serveSite serves an exit whose site says what is wanted.
func (e *engine) serveSite() {
	s := e.state
	e.arrive()
	site := e.siteOf(e.stack[e.top])

	switch {
	case site.Kind == amd64.EntryPoll, site.Kind == amd64.LoopPoll:
		e.serveSafePoint(site)
	case site.Kind.SavesRegisters():
		e.serveDetour(site)
		s.SP = e.running.Address(e.top) // the stack may have moved
	default:
		s.Result = e.serveOperation(site, operandsOf(e.stack[e.top:], site))
		if s.Result == heap.Raised {
			e.unwindFrom(site)
		}
	}
}

// unwindFrom has generated code raise the machine's exception, at the site being served.
func (e *engine) unwindFrom(site *amd64.Site) {
	e.state.Result = e.m.Exception
	e.resumeAt(e.stubs.Unwind, e.top)
	e.noteRaise(site.At, false)
}

// serveOperation serves an exit that has operands. It returns the result, or heap.Raised.
func (e *engine) serveOperation(site *amd64.Site, operands machine.Args) heap.Value {
	m := e.m
	switch site.Kind {
	case amd64.Capture:
		e.capture(e.state.Result, e.handlerIndex())
		return e.state.Result
	case amd64.CountSend:
		m.CountSend(site.Origin.Frame, operands.At(0))
		return heap.Unit
	}
	in := site.Origin.Instance.Function.Code[site.Origin.PC]
	switch in.Op {
	case code.Test:
		return m.Test(in.B, operands.At(0), operands.At(1))
	case code.Compare:
		return m.Compare(operands.At(0), operands.At(1))
	case code.CopyObject, code.CopySelf:
		return m.CopyObject(operands.At(0))
	default:
		return m.Runtime(in, operands)
	}
}

// serveDetour serves an exit that has saved the registers, and that runs no ML code.
func (e *engine) serveDetour(site *amd64.Site) {
	switch site.Kind {
	case amd64.Refill:
		e.m.Refill(int(site.Detail))
	case amd64.Sample:
		e.m.Sample()
	case amd64.Observe:
		e.translator.Observe(site.Origin.Frame, e.state.Saved[amd64.SavedScratch])
	case amd64.Spend:
		e.recompile(e.translator.UnitAt(site.Detail))
	case amd64.Adapt:
		e.adapt()
	case amd64.Grow:
		e.descend(site, int(site.Detail))
		e.limitDescent()
	}
}

// adapt finds the adaptor for a function that was given the wrong number of arguments.
func (e *engine) adapt() {
	arity, closed := e.state.Mismatched()
	count := uint64(e.state.Saved[amd64.SavedCount])
	adaptor := e.translator.Adaptor(translate.Mismatch{Arity: arity, Count: int32(count), Closed: closed})
	e.state.SetAdaptor(e.arrays, count, e.entryOf(adaptor))
}

// serveSafePoint is the slow path of a safe point, on entry to a function or in a loop. Either
// the fuel has run out, or the stack has reached its limit.
func (e *engine) serveSafePoint(site *amd64.Site) {
	e.holdsRegisters = true
	scheduler := e.poll(site)
	e.holdsRegisters = false
	switch scheduler {
	case heap.Raised:
		e.unwindFrom(site)
	case heap.Unit:
		e.resumeAt(e.stubs.Restore, e.top) // the stack may have moved
	default:
		e.evaluateAll(e.preempt(scheduler, inGeneratedCode))
	}
}

// poll does what is due at a safe point. It returns heap.Raised, or the scheduler if that is to be
// called, or else unit.
func (e *engine) poll(site *amd64.Site) heap.Value {
	onEntry := site.Kind == amd64.EntryPoll
	isDue := e.m.PollIsDue()
	switch {
	case isDue && site.IsPinned():
		e.m.PollPinned()
	case isDue:
		e.m.Poll()
	}
	if !site.IsPinned() {
		e.scanInTime()
	}
	if !onEntry {
		e.m.Sample()
	}
	if onEntry && e.overflows(e.top) {
		return e.m.RaiseConstant(code.StackOverflow)
	}
	if onEntry {
		e.descend(site, 0)
	}
	e.limitDescent()
	if !isDue || site.Detail == ssa.BeforeHandlers || site.IsPinned() {
		return heap.Unit
	}
	if e.m.RunAsync() == heap.Raised {
		return heap.Raised
	}
	return e.m.Preemption()
}
