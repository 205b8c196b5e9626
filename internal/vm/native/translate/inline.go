package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The limits of inlining. Sizes count instructions of bytecode.
const (
	tinySize      = 14 // no larger than the call that it replaces
	ordinarySize  = 130
	promisingSize = 250 // in a loop, or given a known function
	recursiveSize = 40  // inlined into itself, once
	unitSize      = 1000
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
	expanded := b.expandedSize(callee)
	switch {
	case s.inCells, s.tries != nil, nesting > maxNesting, recursions > 1:
		return false
	case expanded <= tinySize && !s.callsItself && recursions == 0:
		return true
	case b.unprofiled, b.block.Frequency < rarely && size > 2*tinySize, b.inlined+size > unitSize && size > 2*tinySize:
		return false
	case s.callsItself:
		return size <= recursiveSize && nesting == 1 && recursions == 1
	case b.block.Frequency >= often:
		return expanded <= promisingSize || b.knownSlots(s, slots)[0].aux != 0
	default:
		return expanded <= ordinarySize || b.knownSlots(s, slots)[0].aux != 0
	}
}

// expandedSize estimates the size of an instance with what would be inlined in it.
func (b *builder) expandedSize(instance *dispatch.Instance) int {
	if p := b.profiles[instance]; p != nil && p.expanded != 0 {
		return p.expanded
	}
	return len(instance.Function.Code)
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
