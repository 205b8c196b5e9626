package amd64

// This file generates the operations on floats.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) floatOperation(v *ssa.Value) {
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

// twoFloats never swaps the operands, since their order decides the sign of a NaN.
func (g *Generator) twoFloats(op x64.FloatOp, v *ssa.Value) {
	source := g.operand(v.Args[1])
	g.Float(op, g.overwrite(v, v.Args[0]), source)
}

// maskFloat changes the sign bit by a bitwise operation with a mask.
func (g *Generator) maskFloat(op x64.FloatOp, v *ssa.Value, mask int64) {
	r := g.overwrite(v, v.Args[0])
	g.LoadImm(scratch, mask)
	g.Load(floatScratch, x64.R(scratch))
	g.Float(op, r, x64.R(floatScratch))
}
