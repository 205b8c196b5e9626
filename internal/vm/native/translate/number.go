package translate

// This file translates arithmetic on boxed numbers: floats, and the wide integers int32,
// int64 and nativeint. Each operation unboxes its operands and boxes its result. An unbox of
// a box folds away, so a box that only feeds another operation is left with no use.

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

var floatOps = [...]ssa.Op{
	code.FloatAdd:    ssa.FloatAdd,
	code.FloatSub:    ssa.FloatSub,
	code.FloatMul:    ssa.FloatMul,
	code.FloatDiv:    ssa.FloatDiv,
	code.FloatNegate: ssa.FloatNegate,
	code.FloatAbs:    ssa.FloatAbs,
	code.FloatSqrt:   ssa.FloatSqrt,
}

// wideOps has the operations on wide integers that binary emits.
var wideOps = [...]ssa.Op{
	code.WideSub:               ssa.Sub,
	code.WideMul:               ssa.Mul,
	code.WideAnd:               ssa.And,
	code.WideOr:                ssa.Or,
	code.WideXor:               ssa.Xor,
	code.WideShiftLeft:         ssa.Shl,
	code.WideShiftRight:        ssa.Sar,
	code.WideShiftRightLogical: ssa.Shr,
}

func (b *unitBuilder) floatInstruction(op code.Op, operands []*ssa.Value) *ssa.Value {
	switch op {
	case code.FloatOfInt:
		return b.boxFloat(b.floatOperation(ssa.FloatOfWord, 0, b.toWord(operands[0])))
	case code.IntOfFloat:
		// Two equal conversions give one value, so an index that is written twice is checked once.
		n := b.reuse(operation{op: ssa.WordOfFloat, rep: ssa.Word, a: b.unbox(operands[0], ssa.Float)}, forever)
		return b.reuse(operation{op: ssa.Tag, rep: ssa.Word, a: n}, forever)
	}
	for i, x := range operands {
		operands[i] = b.unbox(x, ssa.Float)
	}
	return b.boxFloat(b.floatOperation(floatOps[op], 0, operands...))
}

func (b *unitBuilder) wideInstruction(in code.Instr, operands []*ssa.Value) *ssa.Value {
	tag := code.Tag(in.A)
	switch in.Op {
	case code.IntOfWide:
		return b.toInteger(b.unbox(operands[0], ssa.Word))
	case code.WideOfInt:
		return b.boxWide(tag, b.toWord(operands[0]))
	case code.WideConvert:
		return b.boxWide(tag, b.unbox(operands[0], ssa.Word))
	default:
		return b.boxWide(tag, b.wideOperation(in.B, tag, operands))
	}
}

// boxWide boxes a word. An int32 is held with its sign extended to 64 bits.
func (b *unitBuilder) boxWide(tag code.Tag, n *ssa.Value) *ssa.Value {
	switch {
	case tag != code.TagInt32:
		return b.box(tag, n)
	case n.Op == ssa.Const:
		return b.box(tag, b.word(int64(int32(n.Aux))))
	default:
		return b.box(tag, b.emit(ssa.Signed, ssa.Word, 0, n))
	}
}

func (b *unitBuilder) wideOperation(op int32, tag code.Tag, operands []*ssa.Value) *ssa.Value {
	x := b.unbox(operands[0], ssa.Word)
	switch op {
	case code.WideShiftLeft, code.WideShiftRight, code.WideShiftRightLogical:
		return b.wideShift(wideOps[op], tag, x, b.toWord(operands[1]))
	}
	y := b.unbox(operands[1], ssa.Word)
	w := upTo64Bits
	if tag == code.TagInt32 {
		w = upTo63Bits
	}
	switch op {
	case code.WideAdd:
		return b.add(x, y, 0)
	case code.WideDiv:
		return b.quotient(x, y, w)
	case code.WideMod:
		return b.remainder(x, y, w)
	default:
		return b.binary(wideOps[op], x, y)
	}
}

func (b *unitBuilder) wideShift(op ssa.Op, tag code.Tag, x, count *ssa.Value) *ssa.Value {
	const int32ShiftMask = 31
	if tag == code.TagInt32 {
		count = b.binary(ssa.And, count, b.word(int32ShiftMask))
		if op == ssa.Shr {
			x = b.binary(ssa.And, x, b.word(math.MaxUint32)) // or the sign would be shifted in
		}
	}
	return b.binary(op, x, count)
}
