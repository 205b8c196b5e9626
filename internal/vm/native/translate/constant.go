package translate

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *builder) word(n int64) *ssa.Value { return b.g.Constant(ssa.Const, n) }

func (b *builder) integer(n int64) *ssa.Value { return b.word(int64(heap.Int(n))) }

// constant returns the graph's name for a value of the heap.
func (b *builder) constant(v heap.Value) *ssa.Value {
	switch {
	case v.IsInt():
		return b.word(int64(v))
	case b.m.IsStatic(v) && v < math.MaxInt32/2:
		return b.g.Constant(ssa.Static, int64(v))
	default:
		return b.g.Constant(ssa.Pooled, int64(b.store.Root(v)))
	}
}

// constantBlock returns the block that v is, if it is a constant one.
func (b *builder) constantBlock(v *ssa.Value) (heap.Value, bool) {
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
func (b *builder) foldable(v heap.Value) bool {
	return v != heap.Unset && (b.optimising || b.m.IsStatic(v))
}

func (b *builder) global(index int32) *ssa.Value {
	if v := b.m.Globals[index]; b.foldable(v) {
		return b.constant(v)
	}
	return b.emit(ssa.LoadGlobal, ssa.Tagged, int64(index))
}

// header returns the header of v as it was made, if v is a block that is known.
func (b *builder) header(v *ssa.Value) (heap.Header, bool) {
	if block, ok := b.constantBlock(v); ok {
		return heap.MakeHeader(b.m.Tag(block), b.m.Length(block)), true
	}
	return heap.Header(v.Aux), v.Op.Allocates()
}

// isClosure reports whether v is a closure of a known instance.
func (b *builder) isClosure(v *ssa.Value) bool {
	if word := b.firstFields[v]; word != nil {
		return v != b.self
	}
	return b.hasTag(v, code.TagClosure) && b.knownFirstField(v) != nil
}

// knownFirstField returns the constant that names the class or instance of v, or nil.
func (b *builder) knownFirstField(v *ssa.Value) *ssa.Value {
	if word := b.knownFixedField(v, 0); word != nil && word.Op == ssa.Const {
		return word
	}
	return nil
}
