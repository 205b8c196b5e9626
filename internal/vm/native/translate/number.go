package translate

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *builder) floatInstruction(op code.Op, operands []*ssa.Value) *ssa.Value {
	if op == code.FloatOfInt {
		n := b.untag(operands[0])
		if n.Op == ssa.Const {
			return b.boxFloat(b.g.Constant(ssa.FloatConst, int64(math.Float64bits(float64(n.Aux)))))
		}
		return b.boxFloat(b.emit(ssa.FloatOfWord, ssa.Float, 0, n))
	}
	for i, x := range operands {
		operands[i] = b.unbox(x, ssa.Float)
	}
	if op == code.IntOfFloat {
		return b.tag(b.emit(ssa.WordOfFloat, ssa.Word, 0, operands[0]))
	}
	// The two lists of operations have the same order.
	return b.boxFloat(b.emit(ssa.FloatAdd+ssa.Op(op-code.FloatAdd), ssa.Float, 0, operands...))
}

func (b *builder) wideInstruction(in code.Instr, operands []*ssa.Value) *ssa.Value {
	tag := code.Tag(in.A)
	var n *ssa.Value
	switch in.Op {
	case code.IntOfWide:
		return b.tag(b.unbox(operands[0], ssa.Word))
	case code.WideOfInt:
		n = b.untag(operands[0])
	case code.WideConvert:
		n = b.unbox(operands[0], ssa.Word)
	default:
		n = b.wideOperation(in.B, tag == code.TagInt32, b.unbox(operands[0], ssa.Word), operands[1])
	}
	switch {
	case tag != code.TagInt32:
	case n.Op == ssa.Const:
		n = b.word(int64(int32(n.Aux)))
	default:
		n = b.emit(ssa.Signed, ssa.Word, 0, n)
	}
	return b.box(tag, n)
}

func (b *builder) wideOperation(op int32, narrow bool, x, second *ssa.Value) *ssa.Value {
	if op >= code.WideShiftLeft {
		count := b.untag(second)
		if narrow {
			count = b.binary(ssa.And, count, b.word(31))
		}
		if narrow && op == code.WideShiftRightLogical {
			x = b.binary(ssa.And, x, b.word(math.MaxUint32))
		}
		return b.binary([...]ssa.Op{ssa.Shl, ssa.Sar, ssa.Shr}[op-code.WideShiftLeft], x, count)
	}
	y := b.unbox(second, ssa.Word)
	switch op {
	case code.WideAdd:
		return b.add(x, y, 0)
	case code.WideDiv:
		return b.quotient(x, y, !narrow)
	case code.WideMod:
		return b.remainder(x, y, !narrow)
	default:
		ops := [...]ssa.Op{code.WideSub: ssa.Sub, code.WideMul: ssa.Mul, code.WideAnd: ssa.And, code.WideOr: ssa.Or, code.WideXor: ssa.Xor}
		return b.binary(ops[op], x, y)
	}
}
