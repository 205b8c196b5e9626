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
	e.top = e.running.Index(s.SP)
	result := m.AfterPrimitive(primitive(m, e.stack[e.top+1:][:s.Operands]))
	s.Result = result
	if result == heap.Raised {
		e.unwindFrom(e.siteOf(e.stack[e.top]))
	}
}

// serveSite serves an exit whose site says what is wanted.
func (e *engine) serveSite() {
	s := e.state
	e.top = e.running.Index(s.SP)
	site := e.siteOf(e.stack[e.top])

	var result heap.Value
	if site.Kind.SavesRegisters() {
		e.holdsRegisters = true
		result = e.serveInterruption(site)
		e.holdsRegisters = false
	} else {
		result = e.serveOperation(site, operandsOf(e.stack[e.top:], site))
	}
	s.SP = e.running.Address(e.top) // the stack may have moved
	s.Result = result
	if result == heap.Raised {
		e.unwindFrom(site)
	}
}

// unwindFrom has generated code raise the machine's exception, at the site being served.
func (e *engine) unwindFrom(site *amd64.Site) {
	e.state.Result = e.m.Exception
	e.state.Continue = e.region.address(e.stubs.Unwind)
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

// serveInterruption serves an exit that has saved the registers. It returns unit, or
// heap.Raised.
func (e *engine) serveInterruption(site *amd64.Site) heap.Value {
	switch site.Kind {
	case amd64.Refill:
		e.m.Refill(int(site.Detail))
	case amd64.EntryPoll, amd64.LoopPoll:
		return e.poll(site)
	case amd64.Sample:
		e.m.Sample()
	case amd64.Observe:
		e.translator.Observe(site.Origin.Frame, e.state.Saved[amd64.SavedScratch])
	case amd64.Spend:
		e.compile(e.translator.UnitAt(site.Detail))
	case amd64.Adapt:
		e.adapt()
	case amd64.Grow:
		e.makeRoom(int(site.Detail))
	}
	return heap.Unit
}

// adapt finds the adaptor for a function that was given the wrong number of arguments.
func (e *engine) adapt() {
	arity, closed := e.state.Mismatched()
	count := uint64(e.state.Saved[amd64.SavedCount])
	adaptor := e.translator.Adaptor(translate.Mismatch{Arity: arity, Count: int32(count), Closed: closed})
	e.state.SetAdaptor(count, e.entryOf(adaptor))
}

// poll is the slow path of a safe point, on entry to a function or in a loop. Either the
// fuel has run out, or the stack has reached its limit. It returns unit, or heap.Raised.
func (e *engine) poll(site *amd64.Site) heap.Value {
	onEntry := site.Kind == amd64.EntryPoll
	isDue := e.m.Fuel < 0
	switch {
	case isDue && site.IsPinned():
		e.m.PollPinned()
	case isDue:
		e.m.Poll()
	}
	if !onEntry {
		e.m.Sample()
	}
	if onEntry && e.overflows(e.top) {
		return e.m.RaiseConstant(code.StackOverflow)
	}
	if onEntry {
		e.makeRoom(0)
	}
	if isDue && site.Detail != ssa.BeforeHandlers && !site.IsPinned() {
		return e.m.RunAsync()
	}
	return heap.Unit
}
