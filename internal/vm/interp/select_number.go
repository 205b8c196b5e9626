package interp

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// directOps has the instructions that take one or two slots, and nothing else.
var directOps = [code.OpCount]opcode{
	code.Add: opAdd, code.Sub: opSub, code.Mul: opMul, code.Div: opDiv, code.Mod: opMod,
	code.And: opAnd, code.Or: opOr, code.Xor: opXor,
	code.ShiftLeft: opShiftLeft, code.ShiftRight: opShiftRight, code.ShiftRightLogical: opShiftLogical,
	code.FloatAdd: opFloatAdd, code.FloatSub: opFloatSub, code.FloatMul: opFloatMul, code.FloatDiv: opFloatDiv,
	code.FloatNegate: opFloatNegate, code.FloatAbs: opFloatAbs, code.FloatSqrt: opFloatSqrt,
	code.FloatOfInt: opFloatOfInt, code.IntOfFloat: opIntOfFloat,
	code.Wide: opWide, code.WideOfInt: opWideOfInt, code.IntOfWide: opIntOfWide, code.WideConvert: opWideConvert,
}

func (t *translator) arithmetic() {
	op := t.in.Op
	switch {
	case op == code.Negate:
		t.produce(instr{op: opSubFromK, b: t.slot(0), k: 2 * heap.Int(0)})
		return
	case op == code.Not:
		t.produce(instr{op: opSubFromK, b: t.slot(0), k: heap.True + heap.False})
		return
	case op == code.Wide && (t.in.B == code.WideDiv || t.in.B == code.WideMod):
		t.assisted()
		return
	case op <= code.ShiftRightLogical && (t.withConstant(1) || t.withConstant(0)):
		return
	}
	in := instr{op: directOps[op], b: t.slot(0)}
	if t.program.Pops(t.in) == 2 {
		in.c = t.slot(1)
	}
	if op.Info().A == code.OperandWideTag {
		in.n, in.k = uint16(t.in.B), heap.MakeHeader(code.Tag(t.in.A), 1)
		if code.Tag(t.in.A) == code.TagInt32 {
			in.d = 32
		}
	}
	t.produce(in)
}

// withConstant emits an integer operation with operand i in the instruction, if
// that is a constant and there is such an instruction.
func (t *translator) withConstant(i int32) bool {
	o := t.operand(i)
	if !o.isConstant() {
		return false
	}
	in := instr{k: value(o.constant.Int())}
	switch op, isSecond := t.in.Op, i == 1; {
	case op == code.Add:
		in.op, in.k = opAddK, o.constant-1
	case op == code.Sub && isSecond:
		in.op, in.k = opAddK, 1-o.constant
	case op == code.Sub:
		in.op, in.k = opSubFromK, o.constant+1
	case op == code.Mul:
		in.op = opMulK
	case op == code.And:
		in.op, in.k = opAndK, o.constant
	case !isSecond:
		return false
	case op == code.Div && o.constant.Int() > 0:
		in.op = opDivK
	case op == code.Mod && o.constant.Int() > 0:
		in.op = opModK
	case op == code.ShiftLeft:
		in.op = opShiftLeftK
	case op == code.ShiftRight:
		in.op = opShiftRightK
	case op == code.ShiftRightLogical:
		in.op = opShiftLogicalK
	default:
		return false
	}
	in.b = t.slot(1 - i)
	t.produce(in)
	return true
}

// outcomes packs the results of a comparison for less, equal and greater operands.
func outcomes(less, equal, greater value) value {
	return less&0xff<<whenLess | equal&0xff<<whenEqual | greater&0xff<<whenGreater
}

func conditionOutcomes(condition int32) value {
	holds := [...][3]bool{
		code.Equal: {false, true, false}, code.NotEqual: {true, false, true},
		code.Less: {true, false, false}, code.GreaterEqual: {false, true, true},
		code.Greater: {false, false, true}, code.LessEqual: {true, true, false},
	}[condition]
	return outcomes(heap.Bool(holds[0]), heap.Bool(holds[1]), heap.Bool(holds[2]))
}

func (t *translator) comparison() {
	in := instr{d: 2, k: outcomes(heap.Int(-1), heap.Int(0), heap.Int(1))}
	isTest := t.in.Op == code.Test
	if isTest {
		if t.countedLoop() || t.testAndBranch() {
			return
		}
		in.k = conditionOutcomes(t.in.B)
	}
	switch t.in.A {
	case code.AnyOperands:
		in.op = opOrderAny
	case code.IntOperands:
		in.op = opOrderInts
	case code.FloatOperands:
		in.op = opOrderFloats
	case code.WideOperands:
		in.op = opOrderWides
	case code.StringOperands:
		if !isTest || t.in.B > code.NotEqual {
			t.assisted()
			return
		}
		in.op = opEqualStrings
	}
	in.b, in.c = t.slot(0), t.slot(1)
	t.produce(in)
}
