package translate

// This file translates the instructions on fibers. Any code may run before a Resume or a Yield
// ends, so each is a call for all that the translator knows.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) fiberInstruction(in code.Instr, operands []*ssa.Value) *ssa.Value {
	switch {
	case in.Op == code.CanYield:
		resumer := b.emit(ssa.LoadResumer, ssa.Word, 0)
		return b.boolean(condition{ssa.NotEqual, resumer, b.word(0)})
	case in.Op == code.Yield:
		return b.switchFibers(ssa.Yield, 0, operands[0])
	case in.A != 0:
		return b.switchFibers(ssa.Resume, ssa.Raising, operands[1], operands[0])
	default:
		return b.switchFibers(ssa.Resume, 0, operands[1], operands[0])
	}
}

func (b *unitBuilder) switchFibers(op ssa.Op, aux int64, args ...*ssa.Value) *ssa.Value {
	b.callsML = true // a recursion through new fibers must pass safe points too
	b.sample(workBeforeCall)
	result := b.emit(op, ssa.Tagged, aux, args...)
	b.keepSlots()
	b.forgetAtCall()
	return result
}

// newFiber is the shortcut of fiber_new, for when a fiber has lately ended.
func (s *shortcut) newFiber([]*ssa.Value) *ssa.Value {
	owner := s.newFilled(s.word(int64(heap.MakeHeader(code.TagFiber, 1))), s.word(heap.WordSize), s.word(0))
	number := s.nonzero(s.emit(ssa.TakeSpareFiber, ssa.Word, 0, owner))
	s.emit(ssa.Store, ssa.Nothing, heap.WordSize, owner, number)
	return owner
}
