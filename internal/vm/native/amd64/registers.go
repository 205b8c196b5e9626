package amd64

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// registers says where the values are at one point of the code. A live value that is
// in no register, or in one that is not dirty, is in its home.
type registers struct {
	holds       [x64.RegCount]*ssa.Value
	used, dirty regSet
	// confined has the registers that are known to be unchanged by the heap's mask.
	confined regSet
	// depth is the number of words between the stack pointer and the return address.
	depth int32
}

func bit(r x64.Reg) regSet { return 1 << r }

func (s regSet) has(r x64.Reg) bool { return r < x64.RegCount && s&bit(r) != 0 }

func (s regSet) all(yield func(x64.Reg) bool) {
	for ; s != 0 && yield(x64.Reg(bits.TrailingZeros32(uint32(s)))); s &= s - 1 {
	}
}

func (s regSet) count() int { return bits.OnesCount32(uint32(s)) }

// pick chooses from a set that is not empty. The high registers come first, since
// arguments, shifts and divisions want the low ones.
func (s regSet) pick(hint x64.Reg) x64.Reg {
	if s.has(hint) {
		return hint
	}
	return x64.Reg(bits.Len32(uint32(s)) - 1)
}

func classOf(v *ssa.Value) regSet {
	if v.Rep == ssa.Float {
		return floatRegs
	}
	return generalRegs
}

func (s *registers) put(r x64.Reg, v *ssa.Value, dirty bool) {
	s.holds[r], s.used = v, s.used|bit(r)
	if dirty {
		s.dirty |= bit(r)
	}
}

func (s *registers) remove(r x64.Reg) {
	s.holds[r] = nil
	s.used, s.dirty, s.confined = s.used&^bit(r), s.dirty&^bit(r), s.confined&^bit(r)
}

func (g *Generator) assign(r x64.Reg, v *ssa.Value, dirty bool) x64.Reg {
	g.put(r, v, dirty)
	g.info(v).reg = r
	return r
}

func (g *Generator) free(r x64.Reg) {
	g.info(g.holds[r]).reg = x64.NoReg
	g.remove(r)
}

func (g *Generator) releaseIfDead(v *ssa.Value) {
	if info := g.info(v); info.reg != x64.NoReg && info.dies <= g.index {
		g.free(info.reg)
	}
}

// release frees the registers of the arguments that v is the last to use.
func (g *Generator) release(v *ssa.Value) {
	for _, arg := range v.Args {
		g.releaseIfDead(arg)
	}
}

// firstHome is the word of the frame after the cells and the handlers' records.
func (g *Generator) firstHome() int32 { return g.graph.Cells + 2*g.graph.Handlers }

// homeOf gives v a word of the frame that no other value needs during its life.
func (g *Generator) homeOf(v *ssa.Value) int32 {
	const mostTried = 300
	info := g.info(v)
	if info.home != noHome {
		return info.home
	}
	i := 0
	for i < len(g.homes) && g.homes[i].overlaps(info.extent) {
		if i++; i == mostTried {
			i = len(g.homes)
		}
	}
	if i == len(g.homes) {
		g.homes = append(g.homes, info.extent)
	}
	g.homes[i], info.home = g.homes[i].union(info.extent), g.firstHome()+int32(i)
	return info.home
}

// frameWord addresses a word of the frame, counted from the top.
func (g *Generator) frameWord(i int32) x64.Operand { return x64.Mem(x64.RSP, (g.depth-1-i)*wordSize) }

// save makes sure that the value in r is also in its home.
func (g *Generator) save(r x64.Reg) {
	if g.dirty.has(r) {
		g.Store(g.frameWord(g.homeOf(g.holds[r])), r)
		g.dirty &^= bit(r)
	}
}

// temporary returns a free register of a class, and pins it. If need be, it evicts
// the value that is needed last.
func (g *Generator) temporary(class regSet, hint x64.Reg) x64.Reg {
	if class&^g.used&^g.pinned == 0 {
		victim, latest := x64.NoReg, int32(-1)
		for r := range (class &^ g.pinned).all {
			if next := g.nextUse(g.holds[r]); next > latest {
				victim, latest = r, next
			}
		}
		g.save(victim)
		g.free(victim)
	}
	r := (class &^ g.used &^ g.pinned).pick(hint)
	g.pinned |= bit(r)
	return r
}

// vacate moves any value out of r, and pins it. It comes before any operand is chosen.
func (g *Generator) vacate(r x64.Reg) {
	g.pinned |= bit(r)
	v := g.holds[r]
	if v == nil {
		return
	}
	if spare := generalRegs &^ g.used &^ g.pinned; spare != 0 {
		other, dirty := spare.pick(x64.NoReg), g.dirty.has(r)
		g.Load(other, x64.R(r))
		g.free(r)
		g.assign(other, v, dirty)
		return
	}
	g.save(r)
	g.free(r)
}

// hint returns the register that would spare v a later move.
func (g *Generator) hint(v *ssa.Value) x64.Reg {
	info := g.info(v)
	if info.phi == nil {
		return info.hint
	}
	if entry := g.blocks[info.phi.Block.Index].entry; entry != nil {
		for r := range entry.used.all {
			if entry.holds[r] == info.phi {
				return r
			}
		}
	}
	return g.info(info.phi).hint
}

// immediate returns v, if it is a constant that fits in an instruction.
func immediate(v *ssa.Value) (int32, bool) {
	return int32(v.Aux), (v.Op == ssa.Const || v.Op == ssa.Static) && x64.Fits32(v.Aux)
}

// loadInto copies v to r from wherever it is. It leaves the flags alone.
func (g *Generator) loadInto(r x64.Reg, v *ssa.Value) {
	switch {
	case !v.IsConstant() || v.Op == ssa.Pooled:
		g.Load(r, g.place(v))
	case !r.IsFloat():
		g.LoadImm(r, v.Aux)
	case v.Aux == 0:
		g.Float(x64.FloatXor, r, x64.R(r))
	default:
		g.LoadImm(scratch, v.Aux)
		g.Load(r, x64.R(scratch))
	}
}

// place returns the register or the memory that holds v, which is no immediate.
func (g *Generator) place(v *ssa.Value) x64.Operand {
	switch info := g.info(v); {
	case v.Op == ssa.Pooled:
		return x64.At(int32(v.Aux))
	case info.reg != x64.NoReg:
		return x64.R(info.reg)
	case info.home == noHome:
		panic("BUG: a value is neither in a register nor in the frame")
	default:
		return g.frameWord(info.home)
	}
}

// storeValue copies v to memory from wherever it is, through scratch if need be.
func (g *Generator) storeValue(dst x64.Operand, v *ssa.Value) {
	if n, ok := immediate(v); ok {
		g.StoreImm(dst, n)
	} else if r := g.info(v).reg; r != x64.NoReg {
		g.Store(dst, r)
	} else {
		g.loadInto(scratch, v)
		g.Store(dst, scratch)
	}
}

// use returns a pinned register that holds v.
func (g *Generator) use(v *ssa.Value) x64.Reg {
	r := g.info(v).reg
	if r != x64.NoReg {
		g.pinned |= bit(r)
		return r
	}
	r = g.temporary(classOf(v), g.hint(v))
	if g.loadInto(r, v); !v.IsConstant() {
		g.assign(r, v, false)
	}
	return r
}

// operand is use, but leaves in memory a value that is not needed again.
func (g *Generator) operand(v *ssa.Value) x64.Operand {
	if info := g.info(v); v.Op == ssa.Pooled || !v.IsConstant() && info.reg == x64.NoReg && info.dies <= g.index {
		return g.place(v)
	}
	return x64.R(g.use(v))
}

// fresh gives v a register that none of the pinned operands is in.
func (g *Generator) fresh(v *ssa.Value) x64.Reg {
	return g.assign(g.temporary(classOf(v), g.hint(v)), v, true)
}

// result gives v a register, which may be that of an operand that dies. It must be
// written only after they are all read.
func (g *Generator) result(v *ssa.Value) x64.Reg {
	g.release(v)
	g.pinned &= g.used
	return g.fresh(v)
}

// overwrite gives v a register that holds its argument x, for an instruction with two
// operands. Any other must already be chosen.
func (g *Generator) overwrite(v, x *ssa.Value) x64.Reg {
	if r := g.info(x).reg; r != x64.NoReg && g.info(x).dies <= g.index {
		g.free(r)
		g.pinned |= bit(r)
		return g.assign(r, v, true)
	} else if r != x64.NoReg {
		g.pinned |= bit(r)
	}
	r := g.fresh(v)
	g.loadInto(r, x)
	return r
}

// commuted returns the arguments of v with the better one to overwrite first.
func (g *Generator) commuted(v *ssa.Value) (x, y *ssa.Value) {
	x, y = v.Args[0], v.Args[1]
	dies := func(arg *ssa.Value) bool { return g.info(arg).reg != x64.NoReg && g.info(arg).dies <= g.index }
	if dies(y) && (!dies(x) || g.info(y).reg == g.hint(v)) {
		return y, x
	}
	return x, y
}
