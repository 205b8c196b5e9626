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
	case ssa.And:
		g.commutative(x64.And, v)
	case ssa.Or:
		g.commutative(x64.Or, v)
	case ssa.Xor:
		g.commutative(x64.Xor, v)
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
	case ssa.Shl:
		g.shift(x64.Shl, v)
	case ssa.Shr:
		g.shift(x64.Shr, v)
	case ssa.Sar:
		g.shift(x64.Sar, v)
	case ssa.Opaque:
		g.overwrite(v, x)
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
	default:
		unhandled(v)
	}
}

func (g *Generator) commutative(op x64.Arith, v *ssa.Value) {
	x, y := g.commuted(v)
	g.twoOperands(op, v, x, y)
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
		n, r := g.operand(x), g.result(v)
		g.Float(x64.FloatXor, r, x64.R(r)) // or the conversion waits for the register's last value
		g.Float(x64.FloatOfInt, r, n)
	case ssa.WordOfFloat:
		source := g.operand(x)
		g.Float(x64.IntOfFloat, g.result(v), source)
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

func (g *Generator) maskFloat(op x64.FloatOp, v *ssa.Value, mask int64) {
	r := g.overwrite(v, v.Args[0])
	g.LoadImm(scratch, mask)
	g.Load(floatScratch, x64.R(scratch))
	g.Float(op, r, x64.R(floatScratch))
}

// condCodes has, for each condition, the flags that say it holds once compare has run.
var condCodes = [ssa.CondCount]x64.Cond{
	ssa.Equal: x64.Equal, ssa.NotEqual: x64.NotEqual,
	ssa.Less: x64.Less, ssa.GreaterEqual: x64.GreaterEqual,
	ssa.Greater: x64.Greater, ssa.LessEqual: x64.LessEqual,
	ssa.Below: x64.Below, ssa.NotBelow: x64.AboveEqual,
	ssa.Odd: x64.NotEqual, ssa.Even: x64.Equal,
	// Floats are compared the other way round: see compareFloats.
	ssa.FloatEqual: x64.Equal, ssa.FloatNotEqual: x64.NotEqual,
	ssa.FloatLess: x64.Above, ssa.FloatNotLess: x64.BelowEqual,
	ssa.FloatLessEqual: x64.AboveEqual, ssa.FloatNotLessEqual: x64.Below,
}

// compare sets the flags for the condition of v, and returns the code for its holding.
func (g *Generator) compare(v *ssa.Value) x64.Cond {
	switch {
	case v.Cond.IsUnary():
		g.Test8(g.operand(v.Args[0]), 1)
	case v.Cond.IsFloat():
		g.compareFloats(v.Cond, v.Args[0], v.Args[1])
	default:
		g.compareWords(v.Args[0], v.Args[1])
	}
	return condCodes[v.Cond]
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
func (g *Generator) compareFloats(c ssa.Cond, x, y *ssa.Value) {
	g.Float(x64.FloatCompare, g.use(y), g.operand(x))
	if c == ssa.FloatEqual || c == ssa.FloatNotEqual {
		// A NaN also sets the parity flag. Testing the stack pointer, which is never
		// zero, then clears the flag for "equal".
		g.detourIf(x64.Parity, func() { g.Test(x64.RSP, x64.R(x64.RSP)) })
	}
}
