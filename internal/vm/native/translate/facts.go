package translate

// This file remembers the results of recent operations, so that a path need not repeat
// them: value numbering, along each path. The operations are loads and tests.
//
// A path's facts are an immutable list, the newest first, so a fork costs nothing. A merge
// keeps the facts that are in every list. Those were learnt before the paths forked, so
// their results dominate the merge. memory.go says when a fact stops being true.

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// maxFacts bounds the facts of a path. The oldest are given up first.
const maxFacts = 40

// facts are the first count cells of a list.
type facts struct {
	first *factCell
	count int
}

type factCell struct {
	*fact
	next *factCell
}

// A fact says that an operation would give a result that is already computed.
type fact struct {
	operation
	result *ssa.Value
	lasts  lifetime
	stamp  int // see keepCommon
}

// An operation identifies a computation on a, and on b unless that is nil.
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

func (known facts) all(yield func(*factCell) bool) {
	cell := known.first
	for range known.count {
		if !yield(cell) {
			return
		}
		cell = cell.next
	}
}

// find returns the result of an operation, or nil.
func (known facts) find(o operation) *ssa.Value {
	for cell := range known.all {
		// The first comparison is only a quick way to fail the second.
		if cell.a == o.a && cell.operation == o {
			return cell.result
		}
	}
	return nil
}

// prepend returns a list with one more fact.
func (b *unitBuilder) prepend(f *fact, rest facts) facts {
	cell := b.factCells.New(factCell{f, rest.first})
	return facts{cell, min(rest.count+1, maxFacts)}
}

func (b *unitBuilder) learn(o operation, result *ssa.Value, lasts lifetime) {
	if b.optimising {
		learnt := b.allFacts.New(fact{operation: o, result: result, lasts: lasts})
		b.facts = b.prepend(learnt, b.facts)
	}
}

// forget drops some facts. The part of the list after the last that is dropped stays
// shared, and the facts kept before that are copied onto it.
func (b *unitBuilder) forget(drop func(*fact) bool) {
	var kept [maxFacts]*fact
	keptCount, copiedCount := 0, 0
	shared := b.facts
	remaining := b.facts.count
	for cell := range b.facts.all {
		remaining--
		if drop(cell.fact) {
			shared = facts{cell.next, remaining}
			copiedCount = keptCount
		} else {
			kept[keptCount] = cell.fact
			keptCount++
		}
	}
	b.facts = shared
	for i := copiedCount - 1; i >= 0; i-- {
		b.facts = b.prepend(kept[i], b.facts)
	}
}

// keepCommon drops the facts that another path lacks. It first marks the other path's facts
// with a new stamp, which makes the intersection take linear time.
func (b *unitBuilder) keepCommon(other facts) {
	b.lastStamp++
	for cell := range other.all {
		cell.stamp = b.lastStamp
	}
	b.forget(func(f *fact) bool { return f.stamp != b.lastStamp })
}

// reuse emits an operation, unless its result is known.
func (b *unitBuilder) reuse(o operation, lasts lifetime) *ssa.Value {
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
