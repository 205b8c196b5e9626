package translate

// This file makes the graph's constants. A block has one constant, so two constants that
// differ are different blocks.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxStatic keeps the offset of a Static, with that of any field, within 32 bits.
const maxStatic = math.MaxInt32 / 2

// word returns a constant machine word.
func (b *unitBuilder) word(n int64) *ssa.Value { return b.g.Constant(ssa.Const, n) }

// integer returns a constant ML integer.
func (b *unitBuilder) integer(n int64) *ssa.Value { return b.word(int64(heap.Int(n))) }

// constant returns the graph's name for a value of the heap.
func (b *unitBuilder) constant(v heap.Value) *ssa.Value {
	switch {
	case v.IsInt():
		return b.word(int64(v))
	case b.m.IsStatic(v) && v < maxStatic:
		return b.g.Constant(ssa.Static, int64(v))
	default:
		return b.g.Constant(ssa.Pooled, int64(b.store.Root(v)))
	}
}

// constantBlock returns the block that v is, if it is a constant one.
func (b *unitBuilder) constantBlock(v *ssa.Value) (heap.Value, bool) {
	switch v.Op {
	case ssa.Static:
		return heap.Value(v.Aux), true
	case ssa.Pooled:
		return heap.Value(*b.store.Word(int32(v.Aux))), true
	default:
		return 0, false
	}
}

// foldable reports whether a value found in the heap should become a constant. Code
// that may run only once is not worth a root.
func (b *unitBuilder) foldable(v heap.Value) bool {
	return v != heap.Unset && (b.optimising || b.m.IsStatic(v))
}

// global reads a global, which never changes once it is set.
func (b *unitBuilder) global(index int32) *ssa.Value {
	v := b.m.Globals[index]
	if b.foldable(v) {
		return b.constant(v)
	}
	return b.emit(ssa.LoadGlobal, ssa.Tagged, int64(index))
}
