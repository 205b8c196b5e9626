package amd64

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) integerOperation(v *ssa.Value) {
	switch x := v.Args[0]; v.Op {
	case ssa.Offset:
		from := g.use(x)
		if r := g.result(v); r == from {
			g.OpImm(x64.Add, x64.R(r), int32(v.Aux))
		} else {
			g.Lea(r, x64.Mem(from, int32(v.Aux)))
		}
	case ssa.Add:
		sum := x64.Indexed(g.use(x), g.use(v.Args[1]), 0, int32(v.Aux))
		g.Lea(g.result(v), sum)
	case ssa.Tag:
		n := g.use(x)
		g.Lea(g.result(v), x64.Indexed(n, n, 0, 1))
	case ssa.Signed:
		n := g.operand(x)
		g.LoadSigned32(g.result(v), n)
	case ssa.Sub:
		g.twoOperands(x64.Sub, v, x, v.Args[1])
	case ssa.And, ssa.Or, ssa.Xor:
		x, y := g.commuted(v)
		g.twoOperands([...]x64.Arith{x64.And, x64.Or, x64.Xor}[v.Op-ssa.And], v, x, y)
	case ssa.Mul:
		g.multiply(v)
	case ssa.MulHigh:
		g.vacate(x64.RDX)
		n := g.operand(x)
		g.loadInto(scratch, v.Args[1])
		g.MulWide(n)
		g.assign(x64.RDX, v, true)
	case ssa.Div, ssa.Mod:
		g.divide(v)
	case ssa.Shl, ssa.Shr, ssa.Sar:
		g.shift([...]x64.Shift{x64.Shl, x64.Shr, x64.Sar}[v.Op-ssa.Shl], v)
	case ssa.Test:
		g.Set8(g.compare(v), scratch)
		g.Load8(scratch, x64.R(scratch))
		g.Lea(g.result(v), x64.Indexed(scratch, scratch, 0, 1))
	case ssa.Order:
		g.compareWords(x, v.Args[1])
		r := g.result(v)
		g.LoadImm(r, -1)
		g.Set8(x64.Greater, scratch)
		g.Load8(scratch, x64.R(scratch))
		g.Lea(scratch, x64.Indexed(scratch, scratch, 0, 1))
		g.LoadIf(x64.GreaterEqual, r, x64.R(scratch))
	}
}

func (g *Generator) twoOperands(op x64.Arith, v, x, y *ssa.Value) {
	if n, ok := immediate(y); ok {
		g.OpImm(op, x64.R(g.overwrite(v, x)), n)
		return
	}
	source := g.operand(y)
	g.Op(op, g.overwrite(v, x), source)
}

func (g *Generator) multiply(v *ssa.Value) {
	if n, ok := immediate(v.Args[1]); ok {
		x := g.operand(v.Args[0])
		g.MulImm(g.result(v), x, n)
		return
	}
	x, y := g.commuted(v)
	source := g.operand(y)
	g.Mul(g.overwrite(v, x), source)
}

// divide keeps the divisors 0 and -1, which may trap, from the processor.
func (g *Generator) divide(v *ssa.Value) {
	g.vacate(x64.RDX)
	divisor, done := g.use(v.Args[1]), g.NewLabel()
	g.loadInto(scratch, v.Args[0])
	g.Lea(x64.RDX, x64.Mem(divisor, 1))
	g.OpImm(x64.Cmp, x64.R(x64.RDX), 1)
	g.JumpIf(x64.BelowEqual, g.outOfLine(func() {
		g.Negate(scratch)
		g.LoadImm(x64.RDX, 0)
		g.Jump(done)
	}))
	g.Divide(x64.R(divisor))
	g.Bind(done)
	if v.Op == ssa.Div {
		g.Load(x64.RDX, x64.R(scratch))
	}
	g.assign(x64.RDX, v, true)
}

func (g *Generator) shift(op x64.Shift, v *ssa.Value) {
	if count := v.Args[1]; count.Op == ssa.Const {
		g.ShiftImm(op, g.overwrite(v, v.Args[0]), byte(count.Aux&63))
		return
	}
	g.vacate(x64.RCX)
	g.loadInto(x64.RCX, v.Args[1])
	g.ShiftCL(op, g.overwrite(v, v.Args[0]))
}

func (g *Generator) floatOperation(v *ssa.Value) {
	switch x := v.Args[0]; v.Op {
	case ssa.FloatAdd, ssa.FloatSub, ssa.FloatMul, ssa.FloatDiv:
		// The operands keep their order, which decides the sign of a NaN.
		op, y := [...]x64.FloatOp{x64.FloatAdd, x64.FloatSub, x64.FloatMul, x64.FloatDiv}[v.Op-ssa.FloatAdd], g.operand(v.Args[1])
		g.Float(op, g.overwrite(v, x), y)
	case ssa.FloatNegate:
		g.maskFloat(x64.FloatXor, v, math.MinInt64)
	case ssa.FloatAbs:
		g.maskFloat(x64.FloatAnd, v, math.MaxInt64)
	case ssa.FloatSqrt:
		r := g.overwrite(v, x)
		g.Float(x64.FloatSqrt, r, x64.R(r))
	case ssa.FloatOfWord:
		n, r := g.operand(x), g.result(v)
		g.Float(x64.FloatXor, r, x64.R(r)) // or the conversion waits for the register's last value
		g.Float(x64.FloatOfInt, r, n)
	case ssa.WordOfFloat:
		source := g.operand(x)
		g.Float(x64.IntOfFloat, g.result(v), source)
	case ssa.Bits:
		source := g.operand(x)
		g.Load(g.result(v), source)
	}
}

func (g *Generator) maskFloat(op x64.FloatOp, v *ssa.Value, mask int64) {
	r := g.overwrite(v, v.Args[0])
	g.LoadImm(scratch, mask)
	g.Load(floatScratch, x64.R(scratch))
	g.Float(op, r, x64.R(floatScratch))
}

func wordCond(c ssa.Cond) x64.Cond {
	return [...]x64.Cond{
		x64.Equal, x64.NotEqual, x64.Less, x64.GreaterEqual, x64.Greater, x64.LessEqual,
		x64.Below, x64.AboveEqual, x64.NotEqual, x64.Equal,
	}[c]
}

// compare sets the flags for the condition of v, and returns the code for its holding.
func (g *Generator) compare(v *ssa.Value) x64.Cond {
	switch x := v.Args[0]; {
	case v.Cond < ssa.Odd:
		g.compareWords(x, v.Args[1])
	case v.Cond <= ssa.Even:
		g.Test8(g.operand(x), 1)
	default:
		return g.compareFloats(v.Cond, x, v.Args[1])
	}
	return wordCond(v.Cond)
}

func (g *Generator) compareWords(x, y *ssa.Value) {
	if n, ok := immediate(y); ok {
		g.OpImm(x64.Cmp, g.operand(x), n)
	} else {
		g.Op(x64.Cmp, g.use(x), g.operand(y))
	}
}

// compareFloats compares y with x, so that a NaN, which sets the flags of "below" and
// of "equal", makes "above" false.
func (g *Generator) compareFloats(c ssa.Cond, x, y *ssa.Value) x64.Cond {
	g.Float(x64.FloatCompare, g.use(y), g.operand(x))
	if c <= ssa.FloatNotEqual {
		g.detourIf(x64.Parity, func() { g.Test(x64.RSP, x64.R(x64.RSP)) }) // which is not zero
	}
	return [...]x64.Cond{x64.Equal, x64.NotEqual, x64.Above, x64.BelowEqual, x64.AboveEqual, x64.Below}[c-ssa.FloatEqual]
}
