package translate

// This file translates the instructions on arrays and strings.
//
// An array of floats is flat: it holds them unboxed, under a tag of its own. An access whose
// type does not say which kind of array it has tests the tag.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxMadeTwice is the length of the longest array that gets code for each of the two kinds.
const maxMadeTwice = 16

func (b *unitBuilder) arrayInstruction(f *frame, in code.Instr, operands []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.Array:
		return b.array(operands)
	case code.ArrayLength, code.StringLength:
		return b.offset(b.bound(operands[0]), 1)
	}
	block, index := operands[0], b.sameIndex(operands[1])
	switch in.Op {
	case code.ArrayGet:
		b.checkIndex(block, index, in.B)
		return b.arrayGet(f, in.A, block, index)
	case code.ArraySet:
		b.checkIndex(block, index, in.B)
		return b.arraySet(f, in.A, block, index, operands[2])
	case code.StringGet:
		b.checkIndex(block, index, in.A)
		return b.numberGet(code.FormatUint8, block, b.toWord(index))
	default:
		b.checkIndex(block, index, in.A)
		return b.numberSet(code.FormatUint8, block, b.toWord(index), operands[2])
	}
}

// array makes an array, which is flat if its first element is a float.
func (b *unitBuilder) array(elements []*ssa.Value) *ssa.Value {
	first := elements[0]
	kindIsKnown := b.isBlock(first) || first.Rep == ssa.Word
	worthTesting := !b.unprofiled && len(elements) <= maxMadeTwice
	if !kindIsKnown && !worthTesting {
		return b.runtime(elements...)
	}
	return b.arrayOfEitherKind(elements)
}

func (b *unitBuilder) arrayOfEitherKind(elements []*ssa.Value) *ssa.Value {
	isFloat, isOther := b.splitOnTag(elements[0], code.TagFloat, 0.5)
	return b.choose(isFloat, isOther,
		func() *ssa.Value { return b.floats(elements) },
		func() *ssa.Value { return b.alloc(0, elements...) })
}

// bound returns twice the length of a block. An ML integer i is the word 2i+1, so it is
// a valid index just when it is below the bound, without sign.
func (b *unitBuilder) bound(block *ssa.Value) *ssa.Value {
	if header, known := b.header(block); known {
		return b.g.ConstantBound(block, int64(header>>heap.LengthShift))
	}
	return b.reuse(operation{op: ssa.LoadBound, rep: ssa.Word, a: block}, forever)
}

// checkIndex checks an index, unless the instruction's operand says that it is unsafe.
func (b *unitBuilder) checkIndex(block, index *ssa.Value, unsafe int32) {
	if unsafe != 0 {
		return
	}
	bound := b.bound(block)
	if !b.hasPassedGreater(index, bound) {
		b.check(condition{ssa.Below, index, bound}, code.InvalidArgument)
	}
}

func (b *unitBuilder) arrayGet(f *frame, kind int32, array, index *ssa.Value) *ssa.Value {
	return b.byElements(f, kind, array,
		func() *ssa.Value { return b.boxFloat(b.element(array, index, ssa.Float)) },
		func() *ssa.Value { return b.element(array, index, elementRep(kind)) })
}

func (b *unitBuilder) arraySet(f *frame, kind int32, array, index, v *ssa.Value) *ssa.Value {
	if kind == code.AnyElements && v.Rep == ssa.Word {
		kind = code.IntElements
	}
	return b.byElements(f, kind, array,
		func() *ssa.Value { return b.setElement(array, index, b.unbox(v, ssa.Float), ssa.Float) },
		func() *ssa.Value { return b.setElement(array, index, v, elementRep(kind)) })
}

// elementRep returns how the elements of an array that is not flat are held.
func elementRep(kind int32) ssa.Rep {
	if kind == code.IntElements {
		return ssa.Word
	}
	return ssa.Tagged
}

// byElements translates an access to a flat array or to another, testing if need be.
func (b *unitBuilder) byElements(f *frame, kind int32, array *ssa.Value, flat, other func() *ssa.Value) *ssa.Value {
	switch kind {
	case code.FloatElements:
		return flat()
	case code.AnyElements:
		isFlat, isNot := b.splitCounted(f, f.pc, b.tagIs(array, code.TagFloats))
		return b.choose(isFlat, isNot, flat, other)
	default:
		return other()
	}
}

// constantIndex returns the field that an index names, if it is a small constant.
func constantIndex(index *ssa.Value) (int32, bool) {
	field := index.Aux >> 1
	return int32(field), index.Op == ssa.Const && uint64(field) < code.MaxFields
}

func elementLoad(array, index *ssa.Value, rep ssa.Rep) operation {
	if i, ok := constantIndex(index); ok {
		return fieldLoad(array, i, rep)
	}
	return operation{op: ssa.LoadElement, rep: rep, a: array, b: index}
}

func (b *unitBuilder) element(array, index *ssa.Value, rep ssa.Rep) *ssa.Value {
	if i, ok := constantIndex(index); ok {
		return b.dataField(array, i, rep)
	}
	return b.reuse(elementLoad(array, index, rep), untilStore)
}

// setElement writes an element, and returns unit.
func (b *unitBuilder) setElement(array, index, v *ssa.Value, rep ssa.Rep) *ssa.Value {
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
	return b.constant(heap.Unit)
}
