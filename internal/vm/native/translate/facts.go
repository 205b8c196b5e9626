package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// facts are the results of recent operations that hold on a path, the newest last.
// Paths share them, so they are never changed in place.
type facts []fact

type fact struct {
	operation
	result *ssa.Value
	lasts  lifetime
}

// An operation identifies a computation.
type operation struct {
	op   ssa.Op
	rep  ssa.Rep
	aux  int64
	a, b *ssa.Value
}

// A lifetime says what makes a fact false.
type lifetime uint8

const (
	forever    lifetime = iota
	untilCall           // the value of an immutable field in an object being built
	untilStore          // or a call
)

const maxFacts = 48

func (known facts) with(f fact) facts {
	if len(known) >= maxFacts {
		known = known[len(known)-maxFacts+1:]
	}
	return append(known, f)
}

func (known facts) find(o operation) *ssa.Value {
	for i := len(known) - 1; i >= 0; i-- {
		if known[i].a == o.a && known[i].operation == o {
			return known[i].result
		}
	}
	return nil
}

func (known facts) without(drop func(fact) bool) facts {
	if !slices.ContainsFunc(known, drop) {
		return known
	}
	return slices.DeleteFunc(slices.Clone(known), drop)
}

func (known facts) common(other facts) facts {
	return known.without(func(f fact) bool { return !slices.Contains(other, f) })
}

func (b *builder) learn(o operation, result *ssa.Value, lasts lifetime) {
	if b.optimising {
		b.facts = b.facts.with(fact{o, result, lasts})
	}
}

// reuse emits an operation, unless its result is known.
func (b *builder) reuse(o operation, lasts lifetime) *ssa.Value {
	v := b.facts.find(o)
	if v != nil {
		return v
	}
	if o.b == nil {
		v = b.emit(o.op, o.rep, o.aux, o.a)
	} else {
		v = b.emit(o.op, o.rep, o.aux, o.a, o.b)
	}
	b.learn(o, v, lasts)
	return v
}

// forgetAtCall drops what a call may change. If the call is likely, it also drops the
// results that are cheaper to compute again than to keep on the stack.
func (b *builder) forgetAtCall() {
	b.facts = b.facts.without(func(f fact) bool { return f.lasts != forever || !b.block.Cold && !f.result.IsConstant() })
}

// forgetMutable drops what any store may change.
func (b *builder) forgetMutable() {
	b.facts = b.facts.without(func(f fact) bool { return f.lasts != forever })
}

// forgetField drops what a store at an offset into some block may change.
func (b *builder) forgetField(offset int64) {
	b.facts = b.facts.without(func(f fact) bool {
		return f.lasts != forever && (f.op == ssa.LoadElement || f.op == ssa.Load && f.aux == offset)
	})
}

// forgetElements drops what a store into some array may change.
func (b *builder) forgetElements() {
	b.facts = b.facts.without(func(f fact) bool { return f.lasts == untilStore && f.op != ssa.LoadTag })
}
