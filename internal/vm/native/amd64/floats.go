package amd64

// This file generates the operations on floats.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) floatOperation(v *ssa.Value) {
	if v.Op == ssa.Tables {
		g.Lea(g.result(v), x64.At(0))
		return
	}
	x := v.Args[0]
	switch v.Op {
	case ssa.FloatAdd:
		g.twoFloats(x64.FloatAdd, v)
	case ssa.FloatSub:
		g.twoFloats(x64.FloatSub, v)
	case ssa.FloatMul:
		g.twoFloats(x64.FloatMul, v)
	case ssa.FloatDiv:
		g.twoFloats(x64.FloatDiv, v)
	case ssa.FloatNegate:
		g.maskFloat(x64.FloatXor, v, math.MinInt64)
	case ssa.FloatAbs:
		g.maskFloat(x64.FloatAnd, v, math.MaxInt64)
	case ssa.FloatSqrt:
		r := g.overwrite(v, x)
		g.Float(x64.FloatSqrt, r, x64.R(r))
	case ssa.FloatCopySign:
		g.copySign(v)
	case ssa.FloatMulAdd:
		g.mulAdd(v)
	case ssa.FloatRound:
		source := g.use(x)
		g.Round(roundings[v.Aux], g.result(v), source)
	case ssa.TableEntry:
		entry := x64.Indexed(g.use(x), g.use(v.Args[1]), 3, int32(v.Aux))
		g.Load(g.result(v), entry)
	case ssa.FloatOfWord:
		n := g.operand(x)
		r := g.result(v)
		g.Float(x64.FloatXor, r, x64.R(r)) // or the conversion waits for the register's last value
		g.Float(x64.FloatOfInt, r, n)
	case ssa.WordOfFloat:
		source := g.operand(x)
		g.Float(x64.IntOfFloat, g.result(v), source)
	case ssa.FloatOfSingle:
		bits := g.operand(x)
		r := g.result(v)
		g.Load(r, bits)
		g.Float(x64.FloatOfSingle, r, x64.R(r))
	case ssa.SingleOfFloat:
		g.Load(floatScratch, g.operand(x))
		g.Float(x64.SingleOfFloat, floatScratch, x64.R(floatScratch))
		g.Load(g.result(v), x64.R(floatScratch))
	case ssa.Bits:
		source := g.operand(x)
		g.Load(g.result(v), source)
	default:
		unhandled(v)
	}
}

var roundings = [...]x64.Rounding{ssa.RoundDown: x64.Down, ssa.RoundUp: x64.Up, ssa.RoundToZero: x64.ToZero}

// twoFloats never swaps the operands, since their order decides the sign of a NaN.
func (g *Generator) twoFloats(op x64.FloatOp, v *ssa.Value) {
	g.applyFloat(op, v, v.Args[0], g.operand(v.Args[1]))
}

// applyFloat computes v = x op y.
func (g *Generator) applyFloat(op x64.FloatOp, v, x *ssa.Value, y x64.Operand) {
	if g.AVX {
		source := g.use(x)
		g.Float3(op, g.result(v), source, y)
	} else {
		g.Float(op, g.overwrite(v, x), y)
	}
}

// maskFloat changes the sign bit by a bitwise operation with a mask.
func (g *Generator) maskFloat(op x64.FloatOp, v *ssa.Value, mask int64) {
	g.Load(floatScratch, g.Literal(mask))
	g.applyFloat(op, v, v.Args[0], x64.R(floatScratch))
}

func (g *Generator) copySign(v *ssa.Value) {
	signed := g.use(v.Args[1])
	sign := g.temporary(floatRegs, x64.NoReg)
	g.Load(sign, g.Literal(math.MinInt64))
	g.Float(x64.FloatAnd, sign, x64.R(signed))
	r := g.overwrite(v, v.Args[0])
	g.Load(floatScratch, g.Literal(math.MaxInt64))
	g.Float(x64.FloatAnd, r, x64.R(floatScratch))
	g.Float(x64.FloatOr, r, x64.R(sign))
}

// A fusedForm gives each argument of a FloatMulAdd its place in the instruction.
type fusedForm struct {
	op                                x64.Fused
	overwritten, inRegister, anywhere *ssa.Value
}

// chooseFusedForm overwrites a value that dies, if there is one, and reads a constant from memory.
func (g *Generator) chooseFusedForm(a, b, addend *ssa.Value) fusedForm {
	if a.IsConstant() || g.diesInRegister(b) {
		a, b = b, a
	}
	switch {
	case g.diesInRegister(addend) || !g.diesInRegister(a):
		return fusedForm{x64.XTimesYPlusDst, addend, a, b}
	case b.IsConstant():
		return fusedForm{x64.DstTimesYPlusX, a, addend, b}
	default:
		return fusedForm{x64.DstTimesXPlusY, a, b, addend}
	}
}

func (g *Generator) mulAdd(v *ssa.Value) {
	form := g.chooseFusedForm(v.Args[0], v.Args[1], v.Args[2])
	if v.Aux&ssa.NegateAddend != 0 {
		form.op += x64.NegatedAddend
	}
	if v.Aux&ssa.NegateProduct != 0 {
		form.op += x64.NegatedProduct
	}
	x := g.use(form.inRegister)
	y := g.operand(form.anywhere)
	g.MulAdd(form.op, g.overwrite(v, form.overwritten), x, y)
}
