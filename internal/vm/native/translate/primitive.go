package translate

// This file translates calls of primitives. Most exit to Go. Some have a shortcut for their
// common cases, and a few are expanded whole. The names and arities used here are fixed by the
// bytecode format.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) primitive(in code.Instr, args []*ssa.Value) *ssa.Value {
	ref := b.m.Program.Primitives[in.A]
	if v := b.floatPrimitive(in.A, args); v != nil {
		return v
	}
	setsTag := ref == code.PrimitiveRef{Name: "obj_set_tag", Arity: 2}
	if setsTag && args[1] == b.integer(int64(code.TagForward)) {
		return b.markForced(in.A, args[0], args[1])
	}
	if ref == (code.PrimitiveRef{Name: "obj_tag", Arity: 1}) {
		return b.objTag(in.A, args[0])
	}
	return b.primitiveWithShortcut(in.A, args)
}

// callPrimitive leaves a primitive to the machine.
func (b *unitBuilder) callPrimitive(index int32, args []*ssa.Value) *ssa.Value {
	result := b.service(ssa.Primitive, int64(index), args...)
	b.forgetAtCall()
	if collects(b.m.Program.Primitives[index]) {
		b.keepSlots()
	}
	return result
}

// objTag expands Obj.tag for the tags of lazy values, which are forced through it.
func (b *unitBuilder) objTag(index int32, x *ssa.Value) *ssa.Value {
	forwardTag := func() *ssa.Value { return b.integer(int64(code.TagForward)) }
	lazyTag := func() *ssa.Value { return b.integer(int64(code.TagLazy)) }
	anyTag := func() *ssa.Value { return b.primitiveWithShortcut(index, []*ssa.Value{x}) }

	isForced, isOther := b.splitOnTag(x, code.TagForward, 0.5)
	return b.choose(isForced, isOther, forwardTag, func() *ssa.Value {
		isLazy, isNeither := b.splitOnTag(x, code.TagLazy, 1)
		return b.choose(isLazy, isNeither, lazyTag, anyTag)
	})
}

// markForced expands the Obj.set_tag that ends the forcing of a lazy value.
func (b *unitBuilder) markForced(index int32, x, tag *ssa.Value) *ssa.Value {
	const headerOffset = 0
	rewriteHeader := func() *ssa.Value {
		lazyHeader := b.emit(ssa.Load, ssa.Word, headerOffset, x)
		forcedHeader := b.offset(lazyHeader, int64(code.TagForward-code.TagLazy))
		b.emit(ssa.Store, ssa.Nothing, headerOffset, x, forcedHeader)
		b.forgetData()
		return b.integer(0)
	}
	isLazy, isOther := b.splitOnTag(x, code.TagLazy, 1)
	return b.choose(isLazy, isOther, rewriteHeader, func() *ssa.Value { return b.callPrimitive(index, []*ssa.Value{x, tag}) })
}
