package translate

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// facts are the results of recent operations that hold on a path: the first count of a
// list, the newest first. Paths share their lists, which are never changed.
type facts struct {
	first *factCell
	count int
}

type factCell struct {
	*fact
	next *factCell
}

type fact struct {
	operation
	result *ssa.Value
	lasts  lifetime
	seen   int // the last stamp given to it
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
	untilStore          // or a call
)

const maxFacts = 40

func (known facts) all(yield func(*factCell) bool) {
	for cell, n := known.first, known.count; n > 0 && yield(cell); n-- {
		cell = cell.next
	}
}

func (known facts) find(o operation) *ssa.Value {
	for cell := range known.all {
		if cell.a == o.a && cell.operation == o {
			return cell.result
		}
	}
	return nil
}

func (b *builder) learn(o operation, result *ssa.Value, lasts lifetime) {
	if b.optimising {
		cell := b.factCells.New(factCell{b.allFacts.New(fact{operation: o, result: result, lasts: lasts}), b.facts.first})
		b.facts = facts{cell, min(b.facts.count+1, maxFacts)}
	}
}

// forget drops some facts. Those older than any that is dropped stay shared.
func (b *builder) forget(drop func(*fact) bool) {
	var kept [maxFacts]*fact
	n, copied, rest, left := 0, 0, b.facts, b.facts.count
	for cell := range b.facts.all {
		if left--; drop(cell.fact) {
			copied, rest = n, facts{cell.next, left}
		} else {
			kept[n] = cell.fact
			n++
		}
	}
	for i := copied - 1; i >= 0; i-- {
		rest = facts{b.factCells.New(factCell{kept[i], rest.first}), rest.count + 1}
	}
	b.facts = rest
}

// keepCommon drops the facts that another path lacks.
func (b *builder) keepCommon(other facts) {
	b.stamp++
	for cell := range other.all {
		cell.seen = b.stamp
	}
	b.forget(func(f *fact) bool { return f.seen != b.stamp })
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
