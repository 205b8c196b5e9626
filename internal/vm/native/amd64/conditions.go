package amd64

// This file turns the conditions of the graph into the processor's flags.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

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
	case v.Cond == ssa.Below && v.Args[0].Op == ssa.Const:
		// An instruction can hold only its second operand as a constant.
		g.compareWords(v.Args[1], v.Args[0])
		return x64.Above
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

// jumpIfInt jumps if the ML value in x is an integer, whose low bit is set.
func (g *Generator) jumpIfInt(x x64.Reg, to x64.Label) {
	g.Test8(x64.R(x), 1)
	g.JumpIf(x64.NotEqual, to)
}
