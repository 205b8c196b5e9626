package translate

// This file defines conditions, and decides those whose outcome a path already knows.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A condition is a test on a, and on b unless that is nil.
type condition struct {
	cond ssa.Cond
	a, b *ssa.Value
}

func (c condition) not() condition { return condition{c.cond.Not(), c.a, c.b} }

// asFact returns the fact that c holds, as an operation and its result. A condition and its
// opposite have the same operation, so one fact decides both.
func (c condition) asFact() (operation, heap.Value) {
	representative := min(c.cond, c.cond.Not())
	return operation{op: ssa.Test, aux: int64(representative), a: c.a, b: c.b}, heap.Bool(c.cond == representative)
}

// assumeHolds records that a condition holds on the current path.
func (b *unitBuilder) assumeHolds(c condition) {
	if b.optimising {
		test, result := c.asFact()
		b.learn(test, b.constant(result), forever)
	}
}

// outcome returns whether a condition holds, if that is known.
func (b *unitBuilder) outcome(c condition) (holds, known bool) {
	if holds, known := b.fold(c); known {
		return holds, true
	}
	test, resultIfHolds := c.asFact()
	result := b.facts.find(test)
	if result == nil {
		return false, false
	}
	return result.Aux == int64(resultIfHolds), true
}

// fold decides a condition from the nature of its operands, if it can.
func (b *unitBuilder) fold(c condition) (holds, known bool) {
	if c.cond.IsFloat() {
		return false, false // even x = x depends on whether x is a NaN
	}
	if c.cond.IsUnary() {
		isBlock := b.isBlock(c.a)
		return isBlock == (c.cond == ssa.Even), isBlock || c.a.Rep == ssa.Word
	}
	bothWords := c.a.Op == ssa.Const && c.b.Op == ssa.Const
	if c.a == c.b || bothWords {
		return c.cond.Holds(c.a.Aux, c.b.Aux), true
	}
	isEquality := c.cond == ssa.Equal || c.cond == ssa.NotEqual
	blockAndWord := b.isBlock(c.a) && c.b.Op == ssa.Const
	twoConstants := c.a.IsConstant() && c.b.IsConstant()
	return c.cond == ssa.NotEqual, isEquality && (blockAndWord || twoConstants)
}

// emitCondition emits an operation whose arguments are those of a condition.
func (b *unitBuilder) emitCondition(op ssa.Op, rep ssa.Rep, aux int64, c condition) (v *ssa.Value) {
	if c.b == nil {
		v = b.emit(op, rep, aux, c.a)
	} else {
		v = b.emit(op, rep, aux, c.a, c.b)
	}
	v.Cond = c.cond
	return v
}

// boolean returns whether a condition holds, as an ML value.
func (b *unitBuilder) boolean(c condition) *ssa.Value {
	if holds, known := b.outcome(c); known {
		return b.constant(heap.Bool(holds))
	}
	return b.emitCondition(ssa.Test, ssa.Word, 0, c)
}

// truth returns the condition that v is not false. It undoes boolean.
func (b *unitBuilder) truth(v *ssa.Value) condition {
	switch {
	case v.Op != ssa.Test:
		return condition{ssa.NotEqual, v, b.integer(0)}
	case v.Cond.IsUnary():
		return condition{v.Cond, v.Args[0], nil}
	default:
		return condition{v.Cond, v.Args[0], v.Args[1]}
	}
}

// check raises a predefined exception unless a condition holds.
func (b *unitBuilder) check(c condition, otherwise code.Exception) {
	if holds, known := b.outcome(c); known && holds {
		return
	}
	if b.frame.retriesHere() {
		b.checkOrRetry(b.frame, c)
		return
	}
	b.emitCondition(ssa.Check, ssa.Nothing, int64(otherwise), c)
	b.assumeHolds(c)
}
