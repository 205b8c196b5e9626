package translate

// This file keeps variables alive to the end of their scope, in programs that can tell.
//
// Generated code forgets a value after its last use, and the interpreter only when its slot
// is popped. A program sees the difference if it asks for a collection and then looks at a
// weak pointer, or waits for a finaliser:
//
//	let x = ref 0 in Weak.set w 0 (Some x); Gc.full_major (); Weak.check w 0
//
// So in a program that does both, each call and each collection is followed by a Keep of the
// slots that the interpreter would have. Other programs pay nothing.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func collects(p code.PrimitiveRef) bool { return p.Name == "gc_minor" || p.Name == "gc_major" }

func watches(p code.PrimitiveRef) bool {
	return p.Name == "ephemeron_create" || p.Name == "gc_finalise" || p.Name == "gc_finalise_last"
}

// seesLifetimes reports whether the program can tell exactly when a value dies. A toplevel's
// program grows, so the answer is kept only for as long as the program is the same.
func (t *Translator) seesLifetimes() bool {
	if t.examined != t.m.Program {
		t.examined = t.m.Program
		primitives := t.examined.Primitives
		t.keepsSlots = slices.ContainsFunc(primitives, collects) && slices.ContainsFunc(primitives, watches)
	}
	return t.keepsSlots
}

// keepSlots follows an operation during which the program may ask for a collection.
func (b *unitBuilder) keepSlots() {
	if !b.seesLifetimes() {
		return
	}
	var kept []*ssa.Value
	for f := b.frame; f != nil; f = f.outer {
		hasLeft := f.Code[f.pc].Op.Info().Flags&code.Leaves != 0 // by a tail call
		if hasLeft {
			continue
		}
		for _, v := range f.slots[f.stored:] {
			if v.Rep == ssa.Tagged && !v.IsConstant() {
				kept = append(kept, v)
			}
		}
	}
	if len(kept) > 0 {
		b.emit(ssa.Keep, ssa.Nothing, 0, kept...)
	}
}
