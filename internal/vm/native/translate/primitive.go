package translate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// primitive translates a call of a primitive. The names and arities of those that are
// expanded here are fixed by the bytecode format.
func (b *builder) primitive(in code.Instr, x []*ssa.Value) *ssa.Value {
	ref := b.m.Program.Primitives[in.A]
	if ref.Arity == 1 {
		if v := b.conversion(ref.Name, x[0]); v != nil {
			return v
		}
	}
	// A CPU profile names each primitive, which takes the general path.
	if b.m.Math(in.A) != nil && !b.m.SamplesCPU {
		first, last := b.unbox(x[0], ssa.Float), b.unbox(x[len(x)-1], ssa.Float)
		return b.boxFloat(b.emit(ssa.Math, ssa.Float, int64(in.A), first, last))
	}
	if ref == (code.PrimitiveRef{Name: "obj_set_tag", Arity: 2}) && x[1] == b.integer(int64(code.TagForward)) {
		return b.markForced(x[0], x[1])
	}
	routine := routineFor(ref)
	v := b.runtime(routine, x...)
	if routine == ssa.Hash {
		v.Rep = ssa.Word
	}
	return v
}

func routineFor(ref code.PrimitiveRef) ssa.Routine {
	switch ref {
	case code.PrimitiveRef{Name: "value_hash", Arity: 4}:
		return ssa.Hash
	case code.PrimitiveRef{Name: "bytes_create", Arity: 1}:
		return ssa.CreateBytes
	case code.PrimitiveRef{Name: "bytes_sub", Arity: 3}:
		return ssa.SubBytes
	case code.PrimitiveRef{Name: "bytes_concat", Arity: 2}:
		return ssa.ConcatBytes
	case code.PrimitiveRef{Name: "bytes_blit", Arity: 5}:
		return ssa.BlitBytes
	case code.PrimitiveRef{Name: "array_make", Arity: 2}:
		return ssa.MakeArray
	case code.PrimitiveRef{Name: "array_sub", Arity: 3}:
		return ssa.SubArray
	default:
		return ssa.NoRoutine
	}
}

// conversion expands a primitive of one argument, or returns nil.
func (b *builder) conversion(name string, x *ssa.Value) *ssa.Value {
	switch name {
	case "wide_to_float":
		return b.boxFloat(b.emit(ssa.FloatOfWord, ssa.Float, 0, b.unbox(x, ssa.Word)))
	case "int64_of_float":
		return b.box(code.TagInt64, b.emit(ssa.WordOfFloat, ssa.Word, 0, b.unbox(x, ssa.Float)))
	case "int64_bits_of_float":
		return b.box(code.TagInt64, b.emit(ssa.Bits, ssa.Word, 0, b.unbox(x, ssa.Float)))
	case "int64_float_of_bits":
		return b.boxFloat(b.emit(ssa.Bits, ssa.Float, 0, b.unbox(x, ssa.Word)))
	case "obj_tag":
		return b.objTag(x)
	default:
		return nil
	}
}

// objTag expands Obj.tag for the tags of lazy values, which are forced through it.
func (b *builder) objTag(x *ssa.Value) *ssa.Value {
	isForced, isOther := b.splitOnTag(x, code.TagForward, 0.5)
	return b.choose(isForced, isOther, func() *ssa.Value { return b.integer(int64(code.TagForward)) }, func() *ssa.Value {
		isLazy, isNeither := b.splitOnTag(x, code.TagLazy, 1)
		return b.choose(isLazy, isNeither,
			func() *ssa.Value { return b.integer(int64(code.TagLazy)) },
			func() *ssa.Value { return b.runtime(ssa.NoRoutine, x) })
	})
}

// markForced expands the Obj.set_tag that ends the forcing of a lazy value.
func (b *builder) markForced(x, tag *ssa.Value) *ssa.Value {
	isLazy, isOther := b.splitOnTag(x, code.TagLazy, 1)
	return b.choose(isLazy, isOther, func() *ssa.Value {
		header := b.offset(b.emit(ssa.Load, ssa.Word, 0, x), int64(code.TagForward-code.TagLazy))
		b.emit(ssa.Store, ssa.Nothing, 0, x, header)
		b.forgetData()
		return b.integer(0)
	}, func() *ssa.Value { return b.runtime(ssa.NoRoutine, x, tag) })
}
