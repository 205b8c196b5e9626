package translate

// This file translates the instructions on numbers that are packed in a string, as the
// elements of a bigarray are.
//
// No fact is kept about such a number, so each read is a load. Two views may share their
// bytes at any distance, and a write of one format may overlap a read of another.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) packedInstruction(in code.Instr, operands []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.CheckIndex:
		// For the words 2i+1 and 2n+1, with n >= 0, this is 0 <= i < n.
		b.check(condition{ssa.Below, operands[0], operands[1]}, code.InvalidArgument)
		return operands[0]
	case code.NumberGet:
		return b.numberGet(in.A, operands[0], b.bytePosition(operands[1]))
	default:
		return b.numberSet(in.A, operands[0], b.bytePosition(operands[1]), operands[2])
	}
}

// numberGet reads the number at a position, which is a word.
func (b *unitBuilder) numberGet(format int32, bytes, position *ssa.Value) *ssa.Value {
	size := int64(code.FormatSize(format))
	if format == code.FormatFloat64 {
		return b.boxFloat(b.emit(ssa.LoadBytes, ssa.Float, size, bytes, position))
	}
	bits := b.emit(ssa.LoadBytes, ssa.Word, size, bytes, position)
	tag, isBoxed := code.FormatTag(format)
	switch {
	case format == code.FormatFloat32:
		return b.floatOfSingle(bits)
	case isBoxed:
		return b.boxWide(tag, bits)
	case format == code.FormatInt8, format == code.FormatInt16:
		unused := b.word(64 - 8*size)
		return b.toInteger(b.binary(ssa.Sar, b.binary(ssa.Shl, bits, unused), unused))
	default:
		return b.toInteger(bits)
	}
}

func (b *unitBuilder) numberSet(format int32, bytes, position, v *ssa.Value) *ssa.Value {
	var bits *ssa.Value
	switch _, isBoxed := code.FormatTag(format); {
	case format == code.FormatFloat64:
		bits = b.unbox(v, ssa.Float)
	case format == code.FormatFloat32:
		bits = b.singleOfFloat(v)
	case isBoxed:
		bits = b.unbox(v, ssa.Word)
	default:
		bits = b.toWord(v)
	}
	b.forgetElements(bytes) // a cast can pass any block as a string
	return b.emit(ssa.StoreBytes, ssa.Nothing, int64(code.FormatSize(format)), bytes, position, bits)
}

// floatOfSingle boxes the single-precision float whose bits are the low half of a word.
func (b *unitBuilder) floatOfSingle(bits *ssa.Value) *ssa.Value {
	return b.boxFloat(b.emit(ssa.FloatOfSingle, ssa.Float, 0, bits))
}

// singleOfFloat rounds a boxed float to single precision, and returns its bits as a word.
func (b *unitBuilder) singleOfFloat(x *ssa.Value) *ssa.Value {
	return b.emit(ssa.SingleOfFloat, ssa.Word, 0, b.unbox(x, ssa.Float))
}
