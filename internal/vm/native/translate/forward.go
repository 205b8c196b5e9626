package translate

// This file has what the engine needs to do without a unit that it could not compile.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// Forwarder returns the unit that takes the arguments of a variant, and passes them on to the
// general unit. It is small however large the function is.
func (t *Translator) Forwarder(variant *Unit) *Unit {
	return t.unitFor(unitKey{instance: variant.instance, unpacked: variant.unpacked, forwards: true})
}

func (b *unitBuilder) buildForwarder() {
	instance := b.unit.instance
	f := b.newFrame(instance, &destination{})
	b.frame = f
	slots := b.entrySlots(f)
	b.emit(ssa.Poll, ssa.Nothing, 0)
	var closure *ssa.Value
	if f.Captures > 0 {
		closure = slots[f.Arity]
	}
	args := slots[:f.Arity]
	slices.Reverse(args)
	b.callUnit(b.Unit(instance), args, closure, f.result)
}

// Postpone lets the code of a unit run so many more probes before it asks to be replaced.
func (t *Translator) Postpone(u *Unit, probes int64) {
	if u.budget != 0 {
		*t.store.Word(u.budget) = uint64(probes)
	}
}
