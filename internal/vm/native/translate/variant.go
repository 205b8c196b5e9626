package translate

// This file specialises a function that is not inlined, for the closures that it is given.
//
//	List.map (fun x -> x + k) l
//
// calls a variant of List.map that knows the instance of its first argument, and so can
// inline it. A function of a functor's body likewise gets a variant for its own closure,
// in which the functor's argument is a constant. Only a caller that knows the closures calls
// a variant, so the variant needs no guard.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

const (
	maxKnown    = 3
	maxVariants = 24 // for each instance
)

// A knownSlot describes the closure in an entry slot by the op and aux of a constant. A
// Static or a Pooled is the closure itself, and a Const is the closure's first field.
type knownSlot struct {
	slot int
	op   ssa.Op
	aux  int64
}

// knownSlots is a list whose unused elements are zero.
type knownSlots [maxKnown]knownSlot

// unitToCall returns the unit for a call that is not inlined, with the callee's entry slots.
func (b *unitBuilder) unitToCall(callee *dispatch.Instance, slots []*ssa.Value) *Unit {
	key := unitKey{instance: callee}
	if !b.optimising {
		return b.unitFor(key)
	}
	s := b.summary(callee.Function)
	p := b.profile(callee)
	key.known = b.findKnownSlots(s, slots)
	key.unpacked = b.findUnpacking(s, slots)
	isNewVariant := b.units[key] == nil && !key.isGeneral()
	if isNewVariant {
		if b.unprofiled || p.variants == maxVariants {
			return b.Unit(callee)
		}
		p.variants++
	}
	return b.unitFor(key)
}

// findKnownSlots lists the known closures among the entry slots that a callee applies, and
// the callee's own closure if that is a constant.
func (b *unitBuilder) findKnownSlots(callee *summary, slots []*ssa.Value) knownSlots {
	var known knownSlots
	count := 0
	for slot, v := range slices.Backward(slots) {
		if count == maxKnown {
			break
		}
		isOwnClosure := slot == callee.closureSlot
		use := callee.parameters[slot]
		isWorthKnowing := (isOwnClosure || use.isApplied) && !use.isVarying
		if !isWorthKnowing || !b.isKnownClosure(v) {
			continue
		}
		if !v.IsConstant() {
			if isOwnClosure {
				continue // a function already knows its own instance
			}
			v = b.knownFirstField(v)
		}
		known[count] = knownSlot{slot, v.Op, v.Aux}
		count++
	}
	return known
}

// isKnownClosure reports whether v is a closure of a known instance.
func (b *unitBuilder) isKnownClosure(v *ssa.Value) bool {
	if b.firstFields[v] != nil {
		return v != b.self
	}
	return b.hasTag(v, code.TagClosure) && b.knownFirstField(v) != nil
}

// assumeKnownSlots gives a variant what its callers know of its entry slots.
func (b *unitBuilder) assumeKnownSlots(slots []*ssa.Value) {
	for _, known := range b.unit.known {
		switch {
		case known == knownSlot{}:
		case known.op == ssa.Const:
			b.firstFields[slots[known.slot]] = b.word(known.aux)
		default:
			slots[known.slot] = b.g.Constant(known.op, known.aux)
		}
	}
}
