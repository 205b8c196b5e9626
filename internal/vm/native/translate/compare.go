package translate

// This file translates comparisons: code.Test, which gives a boolean, and code.Compare,
// which gives -1, 0 or 1.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) comparison(f *frame, in code.Instr, x, y *ssa.Value) {
	switch b.operandKind(in.A, x, y) {
	case code.IntOperands:
		b.push(b.compareWords(in, x, y))
	case code.WideOperands:
		b.push(b.compareWords(in, b.unbox(x, ssa.Word), b.unbox(y, ssa.Word)))
	case code.FloatOperands:
		b.push(b.compareFloats(in, b.unbox(x, ssa.Float), b.unbox(y, ssa.Float)))
	case code.StringOperands:
		b.push(b.compareStructures(in, x, y))
	default:
		b.withDestination(f, func(d *destination) { b.compareAny(f, in, x, y, d) })
	}
}

// compareAny translates a polymorphic comparison, which is often of integers. Each of its two
// ways has its own result, so that a branch on that of integers needs no boolean.
func (b *unitBuilder) compareAny(f *frame, in code.Instr, x, y *ssa.Value, d *destination) {
	ints, others := b.splitCounted(f, f.pc, b.bothInts(x, y))
	if b.resume(ints) {
		b.deliver(d, b.compareWords(in, x, y))
	}
	if b.resume(others) {
		b.deliver(d, b.compareStructures(in, x, y))
	}
}

// operandKind narrows a polymorphic comparison by what inlining has shown.
func (b *unitBuilder) operandKind(kind int32, x, y *ssa.Value) int32 {
	if kind != code.AnyOperands {
		return kind
	}
	tag, known := b.knownTag(x)
	sameTag := known && b.hasTag(y, tag)
	switch {
	case sameTag && tag == code.TagFloat:
		return code.FloatOperands
	case sameTag && tag.IsWide():
		return code.WideOperands
	default:
		return code.AnyOperands
	}
}

// bothInts returns the condition that two ML values are integers.
func (b *unitBuilder) bothInts(x, y *ssa.Value) condition {
	switch {
	case x.Rep == ssa.Word, b.isBlock(y):
		return condition{ssa.Odd, y, nil}
	case y.Rep == ssa.Word, b.isBlock(x):
		return condition{ssa.Odd, x, nil}
	default:
		// Tagged, so that it is not taken for an integer. It is dead before any collection.
		return condition{ssa.Odd, b.emit(ssa.And, ssa.Tagged, 0, x, y), nil}
	}
}

func (b *unitBuilder) compareWords(in code.Instr, x, y *ssa.Value) *ssa.Value {
	if in.Op == code.Compare {
		return b.emit(ssa.Order, ssa.Word, 0, x, y)
	}
	cond := ssa.TestCond(in.B)
	// An instruction can hold only its second operand as a constant.
	if x.IsConstant() && y.Op != ssa.Const {
		x, y = y, x
		cond = mirrored(cond)
	}
	if cond == ssa.Equal || cond == ssa.NotEqual {
		x, y = b.testsLowBits(x, y)
	}
	// compare u v < 0 is u < v, and likewise for the other conditions.
	if x.Op == ssa.Order && y == b.integer(0) {
		x, y = x.Args[0], x.Args[1]
	}
	return b.boolean(condition{cond, x, y})
}

// mirrored returns the condition that a code.Test has when its operands change places.
func mirrored(cond ssa.Cond) ssa.Cond {
	switch cond {
	case ssa.Less:
		return ssa.Greater
	case ssa.Greater:
		return ssa.Less
	case ssa.LessEqual:
		return ssa.GreaterEqual
	case ssa.GreaterEqual:
		return ssa.LessEqual
	default:
		return cond
	}
}

func (b *unitBuilder) compareFloats(in code.Instr, x, y *ssa.Value) *ssa.Value {
	if in.Op == code.Compare {
		return b.orderFloats(x, y)
	}
	conditions := [...]condition{
		code.Equal:        {ssa.FloatEqual, x, y},
		code.NotEqual:     {ssa.FloatNotEqual, x, y},
		code.Less:         {ssa.FloatLess, x, y},
		code.GreaterEqual: {ssa.FloatLessEqual, y, x},
		code.Greater:      {ssa.FloatLess, y, x},
		code.LessEqual:    {ssa.FloatLessEqual, x, y},
	}
	return b.boolean(conditions[in.B])
}

// orderFloats is the total order, in which a NaN is the least float. With booleans taken as
// 0 and 1, that is (x > y) - (x < y), or if that is zero, (x = x) - (y = y): only a NaN differs
// from itself.
func (b *unitBuilder) orderFloats(x, y *ssa.Value) *ssa.Value {
	const usually = 0.9
	difference := func(c, d condition) *ssa.Value { return b.subtractIntegers(b.boolean(c), b.boolean(d)) }
	ofNumbers := difference(condition{ssa.FloatLess, y, x}, condition{ssa.FloatLess, x, y})
	differ, tie := b.split(condition{ssa.NotEqual, ofNumbers, b.integer(0)}, usually)
	return b.choose(differ, tie,
		func() *ssa.Value { return ofNumbers },
		func() *ssa.Value { return difference(condition{ssa.FloatEqual, x, x}, condition{ssa.FloatEqual, y, y}) })
}
