package amd64

// This file is what the code for an operation calls to get its operands. The arguments
// come first, and then the result:
//
//	use(x)           a register that holds x
//	operand(x)       a register or memory that holds x
//	result(v)        a register for v, perhaps that of an argument that dies
//	overwrite(v, x)  a register for v that starts as x, for "op dst, src"
//
// Each may emit moves, but none changes the flags. Go evaluates the arguments of a call
// from left to right, so one expression may hold several of these.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// immediate returns v, if it is a constant that fits in an instruction.
func immediate(v *ssa.Value) (int32, bool) {
	isWord := v.Op == ssa.Const || v.Op == ssa.Static
	return int32(v.Aux), isWord && x64.Fits32(v.Aux)
}

// loadInto copies v to r from wherever it is.
func (g *Generator) loadInto(r x64.Reg, v *ssa.Value) {
	switch {
	case !v.IsConstant() || v.Op == ssa.Pooled:
		g.Load(r, g.place(v))
	case !r.IsFloat():
		g.LoadImm(r, v.Aux)
	case v.Aux == 0:
		g.Float(x64.FloatXor, r, x64.R(r))
	default:
		g.Load(r, g.Literal(v.Aux))
	}
}

// place returns the register or the memory that holds v, which is Pooled or no constant.
func (g *Generator) place(v *ssa.Value) x64.Operand {
	if v.Op == ssa.Pooled {
		return x64.At(int32(v.Aux))
	}
	return g.operandAt(g.locate(v))
}

// storeValue copies v to memory from wherever it is, through scratch if need be.
func (g *Generator) storeValue(dst x64.Operand, v *ssa.Value) {
	n, isImmediate := immediate(v)
	r := g.info(v).reg
	switch {
	case isImmediate:
		g.StoreImm(dst, n)
	case r != x64.NoReg:
		g.Store(dst, r)
	default:
		g.loadInto(scratch, v)
		g.Store(dst, scratch)
	}
}

// copyWord copies from memory to memory, through scratch.
func (g *Generator) copyWord(dst, src x64.Operand) {
	g.Load(scratch, src)
	g.Store(dst, scratch)
}

// use returns a pinned register that holds v.
func (g *Generator) use(v *ssa.Value) x64.Reg {
	r := g.info(v).reg
	if r != x64.NoReg {
		g.pin(r)
		return r
	}
	r = g.temporary(classOf(v), g.hint(v))
	g.loadInto(r, v)
	if !v.IsConstant() {
		g.assign(r, v, isClean)
	}
	return r
}

// operand is use, but leaves in memory a value that a register would not serve again.
func (g *Generator) operand(v *ssa.Value) x64.Operand {
	if v.Op == ssa.FloatConst {
		return g.Literal(v.Aux)
	}
	onlyInHome := !v.IsConstant() && g.info(v).reg == x64.NoReg
	if v.Op == ssa.Pooled || onlyInHome && !g.deservesRegister(v) {
		return g.place(v)
	}
	return x64.R(g.use(v))
}

// deservesRegister reports whether the block uses v again, and a register is free for it.
func (g *Generator) deservesRegister(v *ssa.Value) bool {
	return g.outlives(v) && g.available(classOf(v)) != 0 && g.firstUseFrom(v, g.now()+1) <= g.endTime(g.block)
}

// fresh gives v a register that is not pinned.
func (g *Generator) fresh(v *ssa.Value) x64.Reg {
	r := g.temporary(classOf(v), g.hint(v))
	return g.assign(r, v, isDirty)
}

// result gives v a register. That may be the register of an argument that dies, or of a
// constant, so it must be written only after all the arguments are read.
func (g *Generator) result(v *ssa.Value) x64.Reg {
	g.freeDeadArguments(v)
	g.pinned &= g.used
	return g.fresh(v)
}

// overwrite gives v a register that holds its argument x: the register of x if x dies,
// and otherwise a copy. Any other operand must already be chosen.
func (g *Generator) overwrite(v, x *ssa.Value) x64.Reg {
	from := g.info(x).reg
	if from != x64.NoReg {
		g.pin(from)
	}
	if g.diesInRegister(x) {
		g.free(from)
		return g.assign(from, v, isDirty)
	}
	r := g.fresh(v)
	g.loadInto(r, x)
	return r
}

// commuted returns the two arguments of v, with the better one to overwrite first.
func (g *Generator) commuted(v *ssa.Value) (x, y *ssa.Value) {
	x, y = v.Args[0], v.Args[1]
	if !g.diesInRegister(y) {
		return x, y
	}
	if !g.diesInRegister(x) || g.info(y).reg == g.hint(v) {
		return y, x
	}
	return x, y
}
