package amd64

// This file generates the operations on words. Many use lea, which adds without
// overwriting an operand or changing the flags.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) integerOperation(v *ssa.Value) {
	x := v.Args[0]
	switch v.Op {
	case ssa.Offset:
		g.addConstant(v)
	case ssa.Add:
		sum := x64.Indexed(g.use(x), g.use(v.Args[1]), 0, int32(v.Aux))
		g.Lea(g.result(v), sum)
	case ssa.AddScaled:
		sum := x64.Indexed(g.use(x), g.use(v.Args[1]), uint8(v.Aux), 0)
		g.Lea(g.result(v), sum)
	case ssa.Tag:
		n := g.use(x)
		g.tag(g.result(v), n)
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
		g.multiplyHigh(v)
	case ssa.Div, ssa.Mod:
		g.divide(v)
	case ssa.Shl:
		g.shift(x64.Shl, v)
	case ssa.Shr:
		g.shift(x64.Shr, v)
	case ssa.Sar:
		g.shift(x64.Sar, v)
	case ssa.SwapBytes:
		g.SwapBytes(g.overwrite(v, x))
	case ssa.RotateHalf:
		g.ShiftImm32(x64.Rol, g.overwrite(v, x), byte(v.Aux))
	case ssa.TrailingZeros:
		n := g.operand(x)
		g.TrailingZeros(g.result(v), n)
	case ssa.Opaque:
		g.overwrite(v, x)
	case ssa.Test:
		g.flagToScratch(g.compare(v))
		g.tag(g.result(v), scratch)
	case ssa.Order:
		g.threeWayCompare(v)
	default:
		unhandled(v)
	}
}

// tag makes an ML integer: lea dst, [n + n + 1].
func (g *Generator) tag(dst, n x64.Reg) { g.Lea(dst, x64.Indexed(n, n, 0, 1)) }

// flagToScratch puts 1 in scratch if c holds, and otherwise 0. It leaves the flags alone.
func (g *Generator) flagToScratch(c x64.Cond) {
	g.LoadImm(scratch, 0) // or setting its low byte waits for its last value
	g.Set8(c, scratch)
}

func (g *Generator) addConstant(v *ssa.Value) {
	from := g.use(v.Args[0])
	r := g.result(v)
	if r == from {
		g.OpImm(x64.Add, x64.R(r), int32(v.Aux))
	} else {
		g.Lea(r, x64.Mem(from, int32(v.Aux)))
	}
}

// threeWayCompare gives the ML integer -1, 0 or 1, without a branch. As words, those
// are -1, 1 and 3.
func (g *Generator) threeWayCompare(v *ssa.Value) {
	g.compareWords(v.Args[0], v.Args[1])
	r := g.result(v)
	g.LoadImm(r, -1)
	g.flagToScratch(x64.Greater)
	g.tag(scratch, scratch)
	g.LoadIf(x64.GreaterEqual, r, x64.R(scratch))
}

func (g *Generator) commutative(op x64.Arith, v *ssa.Value) {
	x, y := g.commuted(v)
	g.twoOperands(op, v, x, y)
}

// twoOperands computes v = x op y.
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

// multiplyHigh uses the imul that multiplies RAX, which is scratch, into RDX and RAX.
func (g *Generator) multiplyHigh(v *ssa.Value) {
	g.vacate(x64.RDX)
	x := g.operand(v.Args[0])
	g.loadInto(scratch, v.Args[1])
	g.MulWide(x)
	g.assign(x64.RDX, v, isDirty)
}

// divide uses idiv, which leaves the quotient in RAX, which is scratch, and the remainder
// in RDX. It traps on a divisor of 0, and on the least word divided by -1. One unsigned
// comparison of divisor+1 finds both divisors, and they get the answer for -1. The graph
// raises Division_by_zero with a Check of its own.
func (g *Generator) divide(v *ssa.Value) {
	g.vacate(x64.RDX)
	divisor := g.use(v.Args[1])
	done := g.NewLabel()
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
	g.assign(x64.RDX, v, isDirty)
}

// shift puts a count that is not constant in RCX, where the processor wants it.
func (g *Generator) shift(op x64.Shift, v *ssa.Value) {
	x, count := v.Args[0], v.Args[1]
	if count.Op == ssa.Const {
		g.ShiftImm(op, g.overwrite(v, x), byte(count.Aux&63))
		return
	}
	g.vacate(x64.RCX)
	g.loadInto(x64.RCX, count)
	g.ShiftCL(op, g.overwrite(v, x))
}
