package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The limits of inlining. Sizes count instructions of bytecode.
const (
	tinySize      = 14 // no larger than the call that it replaces
	ordinarySize  = 100
	promisingSize = 250 // in a loop, or given a known function
	recursiveSize = 40  // inlined into itself, once
	unitSize      = 1500
	maxNesting    = 12
	// Frequencies, for each run of the unit.
	rarely = 0.03
	often  = 2
)

// worthInlining decides on a call from the current path, with the callee's entry slots.
func (b *builder) worthInlining(callee *dispatch.Instance, slots []*ssa.Value) bool {
	size := len(callee.Function.Code)
	if !b.optimising || size > promisingSize || b.inlined > 2*unitSize {
		return false
	}
	nesting, recursions := 0, 0
	for f := b.frame; f != nil; f = f.outer {
		if nesting++; f.instance == callee {
			recursions++
		}
	}
	s := b.summary(callee.Function)
	switch {
	case s.inCells, s.tries != nil, nesting > maxNesting, recursions > 1:
		return false
	case size <= tinySize && !s.callsItself && recursions == 0:
		return true
	case b.unprofiled, b.block.Frequency < rarely, b.inlined+size > unitSize:
		return false
	case s.callsItself:
		return size <= recursiveSize && nesting == 1 && recursions == 1
	default:
		return size <= ordinarySize || b.block.Frequency >= often || b.knownSlots(s, slots)[0].aux != 0
	}
}

func (b *builder) inline(callee *dispatch.Instance, slots []*ssa.Value, d *destination) {
	b.sample(workBeforeInline)
	b.inlined += len(callee.Function.Code)
	f := b.newFrame(callee, d)
	f.slots = append(f.slots, slots...)
	b.frame = f
	b.enter(f)
	b.walk(f)
	b.frame = f.outer
}

// A knownSlot says that an entry slot holds a constant closure, if op is Static or
// Pooled, or a closure whose first field is aux, if op is Const.
type knownSlot struct {
	slot int
	op   ssa.Op
	aux  int64
}

const (
	maxKnown    = 3
	maxVariants = 24 // for each instance
)

// knownSlots lists the known functions among the entry slots that a callee applies,
// and its own closure if that is a constant.
func (b *builder) knownSlots(s *summary, slots []*ssa.Value) (known [maxKnown]knownSlot) {
	n := 0
	for slot, v := range slices.Backward(slots) {
		if n == maxKnown || s.varying.has(slot) || !s.applied.has(slot) && slot != s.closureSlot || !b.isClosure(v) {
			continue
		}
		if !v.IsConstant() {
			if v = b.knownFirstField(v); slot == s.closureSlot {
				continue
			}
		}
		known[n] = knownSlot{slot, v.Op, v.Aux}
		n++
	}
	return known
}

// variant returns the unit for a call that is not inlined. It is specialised if some
// functions that it will call are known, as in the body of a functor or in List.map.
func (b *builder) variant(callee *dispatch.Instance, slots []*ssa.Value) *Unit {
	key := unitKey{instance: callee}
	if !b.optimising || len(callee.Function.Code) > maxOptimised {
		return b.unitFor(key)
	}
	s, p := b.summary(callee.Function), b.profile(callee)
	if !s.inCells {
		key.known = b.knownSlots(s, slots)
	}
	if b.units[key] == nil && !key.isGeneral() {
		if b.unprofiled || p.variants == maxVariants {
			return b.Unit(callee)
		}
		p.variants++
	}
	return b.unitFor(key)
}

// A dispatcher is a call whose target depends on the first field of a closure or a receiver.
type dispatcher struct {
	subject *ssa.Value
	resolve func(word heap.Value) *dispatch.Instance
	call    func(*dispatch.Instance)
	general func()
}

const (
	maxGuards = 4
	// leastShare is the part of the remaining calls that makes a guard worth its cost.
	leastShare = 0.25
)

// dispatch calls the known target, or guards the likely ones. If f is not nil, the
// call is its current instruction, and so has a profile.
func (b *builder) dispatch(f *frame, d dispatcher) {
	if word := b.knownFirstField(d.subject); word != nil {
		d.call(d.resolve(heap.Value(word.Aux)))
		return
	}
	if f == nil || b.budget == 0 && !b.optimising {
		d.general()
		return
	}
	seen := f.profile.targets[f.pc]
	if seen == nil || b.unprofiled {
		b.leaveProfile()
	} else {
		b.guard(seen, d)
	}
	if b.block != nil {
		if b.unprofiled {
			b.observe(b.field(d.subject, 0))
		}
		d.general()
	}
}

// guard tests for the likely targets, and leaves the path on which none was found.
func (b *builder) guard(seen *tally, d dispatcher) {
	word, remaining := b.field(d.subject, 0), seen.total
	for _, t := range seen.seen[:min(len(seen.seen), maxGuards)] {
		probability := float32(t.count) / float32(remaining)
		if probability < leastShare {
			return
		}
		expected := b.word(int64(t.word))
		found, other := b.split(test{ssa.Equal, word, expected}, probability)
		if b.resume(found) {
			b.learn(fieldLoad(d.subject, 0, ssa.Tagged), expected, forever)
			d.call(d.resolve(t.word))
		}
		if remaining -= t.count; !b.resume(other) {
			return
		}
	}
	if remaining == 0 {
		b.leaveProfile()
	}
}
