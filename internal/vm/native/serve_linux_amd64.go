package native

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

// serve does what generated code has left for, and says how it is to go on.
func (e *engine) serve() {
	s := e.state
	if s.Math != 0 {
		s.X, s.Math = e.m.Math(int32(s.Math-1))(s.X, s.Y), 0
		return
	}
	sp, resume := s.SP, s.Continue // a nested call overwrites them
	top := e.indexAt(sp)
	site := e.siteOf(e.stack[top])
	e.top = top
	e.settle()
	result := heap.Unit
	if !site.Kind.SavesRegisters() {
		result = e.operate(site, e.stack[top+1:top+1+int(site.Operands)])
	} else if !e.attend(site) {
		result = heap.Raised
	}
	if result == heap.Raised {
		result, resume = e.m.Exception, e.region.address(e.stubs.Unwind)
		e.startTrace(site, result)
	}
	s.SP, s.Continue, s.Result = sp, resume, result
	e.grant(top)
}

// operate serves an exit that has operands and a result.
func (e *engine) operate(site *amd64.Site, operands machine.Args) heap.Value {
	m := e.m
	switch site.Kind {
	case amd64.Fail:
		if code.Exception(site.Detail) == code.InvalidArgument {
			return m.RaiseBounds()
		}
		return m.RaiseConstant(code.Exception(site.Detail))
	case amd64.Reraise:
		return m.Raise(operands.At(0))
	case amd64.CountSend:
		m.CountSend(site.Origin.Frame, operands.At(0))
		return heap.Unit
	}
	switch in := site.Origin.Instance.Function.Code[site.Origin.PC]; in.Op {
	case code.Primitive:
		return m.CallPrimitive(in.A, operands)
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

// attend serves an exit that has saved the registers. It returns false if that raises.
func (e *engine) attend(site *amd64.Site) bool {
	m, s := e.m, e.state
	switch saved := e.stack[e.top-amd64.SavedScratch]; site.Kind {
	case amd64.Refill:
		m.Refill(int(site.Detail))
	case amd64.EntryPoll, amd64.LoopPoll:
		return e.poll(site.Kind == amd64.EntryPoll)
	case amd64.Sample:
		m.Sample()
	case amd64.Observe:
		e.translator.Observe(site.Origin.Frame, saved)
	case amd64.Capture:
		e.capture(e.stack[e.top-amd64.SavedResult], e.indexAt(uint64(saved)))
	case amd64.Spend:
		e.compile(e.translator.UnitAt(site.Detail))
	case amd64.Compile:
		s.Jump = e.entryOf(e.translator.UnitAt(int32(saved)))
	case amd64.CompileApplied:
		e.compileApplied(int32(saved / 2))
	case amd64.Adapt:
		arity, closed := s.Mismatched()
		count := uint64(e.stack[e.top-amd64.SavedCount])
		s.SetAdaptor(count, e.entryOf(e.translator.Adaptor(translate.Mismatch{Arity: arity, Count: int32(count), Closed: closed})))
	}
	return true
}

// poll is the slow path of a safe point. It returns false if the stack has overflowed.
func (e *engine) poll(entering bool) bool {
	if e.m.Fuel < 0 {
		e.m.Poll()
	}
	if !entering {
		e.m.Sample()
	}
	if entering && e.overflows(e.top) {
		e.m.RaiseConstant(code.StackOverflow)
		return false
	}
	e.mapAhead()
	return true
}
