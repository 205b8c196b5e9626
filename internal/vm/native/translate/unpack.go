package translate

// This file passes the fields of a tuple in its place, to a function that only takes it apart:
//
//	let rec gcd (a, b) = if b = 0 then a else gcd (b, a mod b)
//
// The caller passes the fields to a variant, which starts by making a tuple of them. Nothing
// but reads of its fields use either tuple, so neither is made in the end. The bytecode, and
// so the debugger, still has the tuple.
//
// No program can tell the two tuples apart. The caller's must be private, so nothing can write
// it during the call. The callee must only read fields, so it never compares or keeps its own.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxUnpacked is the most fields that are passed for one tuple.
const maxUnpacked = 16

// An unpacking is a set of entry slots, with a bit for each.
type unpacking uint64

func (u unpacking) has(slot int) bool { return u>>slot&1 != 0 }

// findFieldsRead sets fieldsRead for each parameter that is only taken apart.
func (s *summary) findFieldsRead(p *code.Program, f *code.Function) {
	entryDepth := f.EntryDepth()
	var usedWhole unpacking
	for pc, in := range f.Code {
		if f.Depths[pc]-p.Pops(in) < entryDepth {
			usedWhole = ^unpacking(0) // the instruction takes the slots themselves
		}
		if in.Op != code.Local && in.Op != code.SetLocal || in.A >= f.Arity {
			continue
		}
		next := f.Code[pc+1]
		if in.Op == code.Local && (next.Op == code.Field || next.Op == code.MutableField) {
			s.parameters[in.A].fieldsRead = max(s.parameters[in.A].fieldsRead, int(next.A)+1)
		} else {
			usedWhole |= 1 << in.A
		}
	}
	for slot := range s.parameters {
		if f.Arity > wordBits || usedWhole.has(slot) || s.parameters[slot].fieldsRead > maxUnpacked {
			s.parameters[slot].fieldsRead = 0
		}
	}
}

// findUnpacking returns the entry slots of a callee whose fields can be passed in their place.
func (b *unitBuilder) findUnpacking(callee *summary, slots []*ssa.Value) (u unpacking) {
	for slot, v := range slots {
		fields := callee.parameters[slot].fieldsRead
		if fields > 0 && b.isPrivate(v) && madeWith(v, int32(fields-1), ssa.Tagged) != nil {
			u |= 1 << slot
		}
	}
	if u == 0 {
		return 0
	}
	// The other arguments, and the fields, may lead to one of the tuples.
	private := b.private
	for slot, v := range slots {
		passed := []*ssa.Value{v}
		if u.has(slot) {
			passed = v.Args
		}
		for _, part := range passed {
			b.expose(part)
		}
	}
	for slot, v := range slots {
		if !b.isPrivate(v) {
			u &^= 1 << slot
		}
	}
	b.private = private
	return u
}

// unpack returns the arguments that a unit takes for some arguments of its instance.
func (b *unitBuilder) unpack(u *Unit, args []*ssa.Value) []*ssa.Value {
	if u.unpacked == 0 {
		return args
	}
	parameters := b.summary(u.instance.Function).parameters
	var passed []*ssa.Value
	for i, arg := range args {
		slot := len(args) - 1 - i
		if u.unpacked.has(slot) {
			passed = append(passed, arg.Args[:parameters[slot].fieldsRead]...)
		} else {
			passed = append(passed, arg)
		}
	}
	return passed
}

// unpacksMore reports whether a tail call of f itself passes a new tuple where its loop began
// with an old one. That loop would have to make each tuple, so a variant is called instead.
func (b *unitBuilder) unpacksMore(f *frame, slots []*ssa.Value) bool {
	canCallVariant := !b.unprofiled && f.profile.variants < maxVariants
	return canCallVariant && b.findUnpacking(f.summary, slots)&^f.unpacked != 0
}

// passedCount returns the number of arguments that the unit takes for the function f.
func (b *unitBuilder) passedCount(f *frame) int32 {
	count := f.Arity
	for slot, p := range f.summary.parameters {
		if b.unit.unpacked.has(slot) {
			count += int32(p.fieldsRead) - 1
		}
	}
	return count
}

// repack undoes unpack, at the start of a variant.
func (b *unitBuilder) repack(f *frame, passed []*ssa.Value) []*ssa.Value {
	if b.unit.unpacked == 0 {
		return passed
	}
	var args []*ssa.Value
	for slot := int(f.Arity) - 1; slot >= 0; slot-- {
		arg, size := passed[0], 1
		if b.unit.unpacked.has(slot) {
			size = f.summary.parameters[slot].fieldsRead
			arg = b.alloc(0, passed[:size]...)
		}
		args = append(args, arg)
		passed = passed[size:]
	}
	return args
}
