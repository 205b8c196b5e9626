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
	if ref.Arity == 1 {
		if v := b.expandUnary(ref.Name, args[0]); v != nil {
			return v
		}
	}
	// A CPU profile names each primitive, which takes the general path.
	if b.m.Math(in.A) != nil && !b.m.SamplesCPU {
		first := b.unbox(args[0], ssa.Float)
		last := b.unbox(args[len(args)-1], ssa.Float)
		return b.boxFloat(b.emit(ssa.Math, ssa.Float, int64(in.A), first, last))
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

// expandUnary expands a primitive of one argument, or returns nil.
func (b *unitBuilder) expandUnary(name string, x *ssa.Value) *ssa.Value {
	switch name {
	case "wide_to_float":
		return b.boxFloat(b.emit(ssa.FloatOfWord, ssa.Float, 0, b.unbox(x, ssa.Word)))
	case "int64_of_float":
		return b.box(code.TagInt64, b.emit(ssa.WordOfFloat, ssa.Word, 0, b.unbox(x, ssa.Float)))
	case "int64_bits_of_float":
		return b.box(code.TagInt64, b.emit(ssa.Bits, ssa.Word, 0, b.unbox(x, ssa.Float)))
	case "int64_float_of_bits":
		return b.boxFloat(b.emit(ssa.Bits, ssa.Float, 0, b.unbox(x, ssa.Word)))
	case "int32_bits_of_float":
		return b.boxWide(code.TagInt32, b.singleOfFloat(x))
	case "int32_float_of_bits":
		return b.floatOfSingle(b.unbox(x, ssa.Word))
	case "nativeint_of_float":
		return b.box(code.TagNativeint, b.emit(ssa.WordOfFloat, ssa.Word, 0, b.unbox(x, ssa.Float)))
	default:
		return nil
	}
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
