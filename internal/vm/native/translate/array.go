package translate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *builder) arrayInstruction(f *frame, in code.Instr, x []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.Array:
		return b.array(x)
	case code.ArrayLength, code.StringLength:
		return b.offset(b.bound(x[0]), 1)
	case code.ArrayGet:
		b.checkIndex(x[0], x[1], in.B)
		return b.byElements(f, in.A, x[0],
			func() *ssa.Value { return b.boxFloat(b.element(x[0], x[1], ssa.Float)) },
			func() *ssa.Value { return b.element(x[0], x[1], elementRep(in.A)) })
	case code.ArraySet:
		b.checkIndex(x[0], x[1], in.B)
		kind := in.A
		if kind == code.AnyElements && x[2].Rep == ssa.Word {
			kind = code.IntElements
		}
		return b.byElements(f, kind, x[0],
			func() *ssa.Value { return b.setElement(x[0], x[1], b.unbox(x[2], ssa.Float), ssa.Float) },
			func() *ssa.Value { return b.setElement(x[0], x[1], x[2], elementRep(kind)) })
	case code.StringGet:
		b.checkIndex(x[0], x[1], in.A)
		return b.tag(b.emit(ssa.LoadByte, ssa.Word, 0, x[0], b.untag(x[1])))
	default:
		b.checkIndex(x[0], x[1], in.A)
		b.forgetElements(x[0])
		return b.emit(ssa.StoreByte, ssa.Nothing, 0, x[0], b.untag(x[1]), b.untag(x[2]))
	}
}

func elementRep(kind int32) ssa.Rep {
	if kind == code.IntElements {
		return ssa.Word
	}
	return ssa.Tagged
}

// byElements translates an access to a flat array or to another, testing if need be.
func (b *builder) byElements(f *frame, kind int32, array *ssa.Value, flat, other func() *ssa.Value) *ssa.Value {
	switch kind {
	case code.FloatElements:
		return flat()
	case code.AnyElements:
		isFlat, isNot := b.splitCounted(f, f.pc, b.tagTest(array, code.TagFloats))
		return b.choose(isFlat, isNot, flat, other)
	default:
		return other()
	}
}

// array makes an array, which is flat if its first element is a float.
func (b *builder) array(elements []*ssa.Value) *ssa.Value {
	const mostTested = 16
	first := elements[0]
	if _, known := b.header(first); !known && first.Rep != ssa.Word && (b.unprofiled || len(elements) > mostTested) {
		return b.runtime(ssa.NoRoutine, elements...)
	}
	isFloat, isOther := b.splitOnTag(first, code.TagFloat, 0.5)
	return b.choose(isFloat, isOther, func() *ssa.Value { return b.floats(elements) }, func() *ssa.Value { return b.alloc(0, elements...) })
}

// bound returns twice the length of a block, which is above just the valid indices.
func (b *builder) bound(block *ssa.Value) *ssa.Value {
	if header, known := b.header(block); known {
		return b.word(2 * int64(header>>heap.LengthShift))
	}
	return b.reuse(operation{op: ssa.LoadBound, rep: ssa.Word, a: block}, forever)
}

func (b *builder) checkIndex(block, index *ssa.Value, unsafe int32) {
	if unsafe == 0 {
		b.check(test{ssa.Below, index, b.bound(block)}, code.InvalidArgument)
	}
}

// constantIndex returns the field that an index names, if it is a small constant.
func constantIndex(index *ssa.Value) (int32, bool) {
	return int32(index.Aux >> 1), index.Op == ssa.Const && uint64(index.Aux>>1) < code.MaxFields
}

func elementLoad(array, index *ssa.Value, rep ssa.Rep) operation {
	if i, ok := constantIndex(index); ok {
		return fieldLoad(array, i, rep)
	}
	return operation{op: ssa.LoadElement, rep: rep, a: array, b: index}
}

func (b *builder) element(array, index *ssa.Value, rep ssa.Rep) *ssa.Value {
	if i, ok := constantIndex(index); ok {
		return b.dataField(array, i, rep)
	}
	return b.reuse(elementLoad(array, index, rep), untilStore)
}

func (b *builder) setElement(array, index, v *ssa.Value, rep ssa.Rep) *ssa.Value {
	var store *ssa.Value
	if i, ok := constantIndex(index); ok {
		store = b.emit(ssa.Store, ssa.Nothing, fieldOffset(i), array, v)
	} else {
		store = b.emit(ssa.StoreElement, ssa.Nothing, 0, array, index, v)
	}
	if rep == ssa.Tagged {
		store.Flags = ssa.Barrier
	}
	b.forgetElements(array)
	b.learn(elementLoad(array, index, rep), v, untilStore)
	return b.integer(0)
}
