package translate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A test is a condition on one or two values.
type test struct {
	cond ssa.Cond
	a, b *ssa.Value
}

func (t test) not() test { return test{t.cond.Not(), t.a, t.b} }

func (t test) operation() operation {
	return operation{op: ssa.Test, aux: int64(t.cond &^ 1), a: t.a, b: t.b}
}

// assumeHolds records that a test holds on the current path.
func (b *builder) assumeHolds(t test) {
	if b.optimising {
		b.learn(t.operation(), b.constant(heap.Bool(t.cond&1 == 0)), forever)
	}
}

// outcome returns the result of a test, if it is known.
func (b *builder) outcome(t test) (holds, known bool) {
	_, isBlock := b.header(t.a)
	switch {
	case t.cond >= ssa.FloatEqual:
	case t.b == nil && (isBlock || t.a.Rep == ssa.Word):
		return isBlock == (t.cond == ssa.Even), true
	case t.b == nil:
	case t.a == t.b, t.a.Op == ssa.Const && t.b.Op == ssa.Const:
		return t.cond.Holds(t.a.Aux, t.b.Aux), true
	case t.cond <= ssa.NotEqual && (isBlock && t.b.Op == ssa.Const || t.a.IsConstant() && t.b.IsConstant()):
		return t.cond == ssa.NotEqual, true
	}
	result := b.facts.find(t.operation())
	return result != nil && (result.Aux == int64(heap.True)) == (t.cond&1 == 0), result != nil
}

func (b *builder) emitTest(op ssa.Op, rep ssa.Rep, aux int64, t test) (v *ssa.Value) {
	if t.b == nil {
		v = b.emit(op, rep, aux, t.a)
	} else {
		v = b.emit(op, rep, aux, t.a, t.b)
	}
	v.Cond = t.cond
	return v
}

// boolean returns the result of a test as an ML value.
func (b *builder) boolean(t test) *ssa.Value {
	if holds, known := b.outcome(t); known {
		return b.constant(heap.Bool(holds))
	}
	return b.emitTest(ssa.Test, ssa.Word, 0, t)
}

// truth returns the test that v is not the integer 0.
func (b *builder) truth(v *ssa.Value) test {
	switch {
	case v.Op != ssa.Test:
		return test{ssa.NotEqual, v, b.integer(0)}
	case len(v.Args) == 1:
		return test{v.Cond, v.Args[0], nil}
	default:
		return test{v.Cond, v.Args[0], v.Args[1]}
	}
}

// check raises a predefined exception unless a test holds.
func (b *builder) check(t test, otherwise code.Exception) {
	if holds, known := b.outcome(t); !holds || !known {
		b.emitTest(ssa.Check, ssa.Nothing, int64(otherwise), t)
		b.assumeHolds(t)
	}
}

func (b *builder) comparison(f *frame, in code.Instr, x, y *ssa.Value) *ssa.Value {
	kind := b.operandKind(in.A, x, y)
	routine := ssa.CompareTotal
	if in.Op == code.Test {
		routine = ssa.TestEqual + ssa.Routine(in.B)
	}
	switch kind {
	case code.IntOperands:
		return b.compareWords(in, x, y)
	case code.WideOperands:
		return b.compareWords(in, b.unbox(x, ssa.Word), b.unbox(y, ssa.Word))
	case code.FloatOperands:
		return b.compareFloats(in, b.unbox(x, ssa.Float), b.unbox(y, ssa.Float))
	}
	general := func() *ssa.Value {
		v := b.runtime(routine, x, y)
		v.Rep = ssa.Word
		return v
	}
	if kind == code.StringOperands || !b.optimising && b.budget == 0 {
		return general()
	}
	ints, others := b.splitCounted(f, f.pc, b.bothInts(x, y))
	return b.choose(ints, others, func() *ssa.Value { return b.compareWords(in, x, y) }, general)
}

func (b *builder) bothInts(x, y *ssa.Value) test {
	_, xIsBlock := b.header(x)
	_, yIsBlock := b.header(y)
	switch {
	case x.Rep == ssa.Word, yIsBlock:
		return test{ssa.Odd, y, nil}
	case y.Rep == ssa.Word, xIsBlock:
		return test{ssa.Odd, x, nil}
	default:
		// Tagged, so that it is not taken for an integer. It is dead before any collection.
		return test{ssa.Odd, b.emit(ssa.And, ssa.Tagged, 0, x, y), nil}
	}
}

// operandKind narrows a polymorphic comparison by what inlining has shown.
func (b *builder) operandKind(kind int32, x, y *ssa.Value) int32 {
	tag, known := b.knownTag(x)
	switch {
	case kind != code.AnyOperands:
		return kind
	case known && tag == code.TagFloat && b.hasTag(y, tag):
		return code.FloatOperands
	case known && tag.IsWide() && b.hasTag(y, tag):
		return code.WideOperands
	default:
		return kind
	}
}

func (b *builder) compareWords(in code.Instr, x, y *ssa.Value) *ssa.Value {
	if in.Op == code.Compare {
		return b.emit(ssa.Order, ssa.Word, 0, x, y)
	}
	cond := ssa.Cond(in.B)
	if x.IsConstant() && y.Op != ssa.Const {
		x, y = y, x
		cond = [...]ssa.Cond{ssa.Equal, ssa.NotEqual, ssa.Greater, ssa.LessEqual, ssa.Less, ssa.GreaterEqual}[cond]
	}
	if x.Op == ssa.Order && y == b.integer(0) {
		x, y = x.Args[0], x.Args[1]
	}
	return b.boolean(test{cond, x, y})
}

func (b *builder) compareFloats(in code.Instr, x, y *ssa.Value) *ssa.Value {
	if in.Op == code.Compare {
		// A NaN is the only float that differs from itself, and is the least.
		order := b.subtract(b.boolean(test{ssa.FloatLess, y, x}), b.boolean(test{ssa.FloatLess, x, y}))
		return b.add(order, b.subtract(b.boolean(test{ssa.FloatEqual, x, x}), b.boolean(test{ssa.FloatEqual, y, y})), -1)
	}
	return b.boolean([...]test{
		code.Equal: {ssa.FloatEqual, x, y}, code.NotEqual: {ssa.FloatNotEqual, x, y},
		code.Less: {ssa.FloatLess, x, y}, code.GreaterEqual: {ssa.FloatLessEqual, y, x},
		code.Greater: {ssa.FloatLess, y, x}, code.LessEqual: {ssa.FloatLessEqual, x, y},
	}[in.B])
}
