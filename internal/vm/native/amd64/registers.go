package amd64

// This file allocates registers within a block. The allocator is greedy, and runs as the
// code is emitted. For each operation:
//
//  1. Each argument is brought into a register, if the instruction needs it there. That
//     register is pinned, so that nothing else in the operation takes it.
//  2. The result gets a register: its hint if that is free, and otherwise any free one.
//  3. If none is free, the value whose next use is furthest off is evicted, as in Belady's
//     algorithm for paging. If it is dirty, it is first stored in its home.
//  4. The registers of the values that are now dead are freed, and all are unpinned.
//
// A register is dirty if its value is not known to be in its home too. A value never
// changes, so once it is stored it stays clean, and evicting it again costs nothing.
// A constant has no home and keeps no register: it is built afresh at each use.
//
// A call preserves no register, so the dirty values that outlive it are stored before it.
//
// Steps 1 and 2 are in operands.go. edges.go carries the state from block to block.

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A registerState says where the values are at one point of the code. A live value that
// is in no register, or in one that is not dirty, is in its home.
type registerState struct {
	holds       [x64.RegCount]*ssa.Value
	used, dirty regSet
	// confined has the registers that the heap's mask is known to leave unchanged.
	confined regSet
	// depth is the number of words between the stack pointer and the return address.
	depth int32
}

// The values for the parameter dirty of put and assign.
const (
	isDirty = true
	isClean = false
)

func (s *registerState) put(r x64.Reg, v *ssa.Value, dirty bool) {
	s.holds[r] = v
	s.used |= bit(r)
	if dirty {
		s.dirty |= bit(r)
	}
}

func (s *registerState) remove(r x64.Reg) {
	s.holds[r] = nil
	s.used &^= bit(r)
	s.dirty &^= bit(r)
	s.confined &^= bit(r)
}

// find returns the register that holds v, or NoReg.
func (s *registerState) find(v *ssa.Value) x64.Reg {
	for r := range s.used.all {
		if s.holds[r] == v {
			return r
		}
	}
	return x64.NoReg
}

// classOf returns the registers that can hold v.
func classOf(v *ssa.Value) regSet {
	if v.Rep == ssa.Float {
		return floatRegs
	}
	return generalRegs
}

// assign notes that the free register r now holds v, and returns r.
func (g *Generator) assign(r x64.Reg, v *ssa.Value, dirty bool) x64.Reg {
	g.put(r, v, dirty)
	g.info(v).reg = r
	return r
}

// free forgets the value in r, which must be dead or clean.
func (g *Generator) free(r x64.Reg) {
	g.info(g.holds[r]).reg = x64.NoReg
	g.remove(r)
}

func (g *Generator) freeAll() {
	for r := range g.used.all {
		g.free(r)
	}
}

// adoptState replaces the current state, without emitting any code.
func (g *Generator) adoptState(state *registerState) {
	for r := range g.used.all {
		g.info(g.holds[r]).reg = x64.NoReg
	}
	g.registerState = *state
	for r := range g.used.all {
		g.info(g.holds[r]).reg = r
	}
}

// The values of valueInfo.lastUse that are not an index.
const (
	deadOnEntry = -1
	usedLater   = math.MaxInt32 // live at the end of the block
)

// enterBlock adopts the state that b is entered with, and finds the last use in b of
// each value.
func (g *Generator) enterBlock(b *ssa.Block) {
	g.adoptState(g.blocks[b.Index].entry)
	g.block = b
	g.cells = 0
	if b.CellsOpen {
		g.cells = g.graph.Cells
	}
	g.index = 0
	g.resetLive(b)
	// Each loop overrides what those before it have set.
	for r := range g.used.all {
		g.info(g.holds[r]).lastUse = deadOnEntry
	}
	for _, v := range g.live {
		g.info(v).lastUse = 0
	}
	for i, v := range b.Values {
		g.info(v).lastUse = int32(i)
		for _, arg := range v.Args {
			g.info(arg).lastUse = int32(i)
		}
	}
	for _, v := range b.LiveOut {
		g.info(v).lastUse = usedLater
	}
	// The successors of a branch share a state, which holds what any of them needs.
	for r := range g.used.all {
		if g.info(g.holds[r]).lastUse == deadOnEntry {
			g.free(r)
		}
	}
}

// finishValue is step 4, after the code for v.
func (g *Generator) finishValue(v *ssa.Value) {
	g.freeDeadArguments(v)
	g.pinned = 0
	if v.Rep != ssa.Nothing {
		g.live = append(g.live, v)
		g.freeIfDead(v)
	}
}

// outlives reports whether v is needed after the current operation.
func (g *Generator) outlives(v *ssa.Value) bool { return g.info(v).lastUse > g.index }

// diesInRegister reports whether v is in a register that the current operation may take over.
func (g *Generator) diesInRegister(v *ssa.Value) bool {
	return g.info(v).reg != x64.NoReg && !g.outlives(v)
}

func (g *Generator) freeIfDead(v *ssa.Value) {
	if g.diesInRegister(v) {
		g.free(g.info(v).reg)
	}
}

func (g *Generator) freeDeadArguments(v *ssa.Value) {
	for _, arg := range v.Args {
		g.freeIfDead(arg)
	}
}

// resetLive makes the live values those at the start of b.
func (g *Generator) resetLive(b *ssa.Block) {
	g.live = append(g.live[:0], b.LiveIn...)
	g.live = append(g.live, b.Phis...)
}

// liveBefore returns the values that the current operation or a later one needs. Only
// sites ask, so dead values are left in g.live until then.
func (g *Generator) liveBefore() []*ssa.Value {
	g.graph.Visit(len(g.live))
	g.live = slices.DeleteFunc(g.live, func(v *ssa.Value) bool { return g.info(v).lastUse < g.index })
	return g.live
}

// liveAfter returns the values that outlive the current operation, without its result.
// After it, liveBefore is of no use for this operation.
func (g *Generator) liveAfter() []*ssa.Value {
	g.graph.Visit(len(g.live))
	g.live = slices.DeleteFunc(g.live, func(v *ssa.Value) bool { return !g.outlives(v) })
	return g.live
}

// save makes sure that the value in r is also in its home. It does nothing for NoReg.
func (g *Generator) save(r x64.Reg) {
	if g.dirty.has(r) {
		home := g.homeOf(g.holds[r])
		g.Store(g.frameWord(home), r)
		g.dirty &^= bit(r)
	}
}

// saveLive stores the values that outlive the current operation, which is a call.
func (g *Generator) saveLive() {
	for r := range g.dirty.all {
		if g.outlives(g.holds[r]) {
			g.save(r)
		}
	}
}

func (g *Generator) evict(r x64.Reg) {
	g.save(r)
	g.free(r)
}

func (g *Generator) pin(r x64.Reg) { g.pinned |= bit(r) }

// available returns the registers of a class that are neither used nor pinned.
func (g *Generator) available(class regSet) regSet { return class &^ g.used &^ g.pinned }

// temporary returns a free register of a class, and pins it. This is step 3.
func (g *Generator) temporary(class regSet, hint x64.Reg) x64.Reg {
	if g.available(class) == 0 {
		g.evict(g.neededLatest(class &^ g.pinned))
	}
	r := g.available(class).pick(hint)
	g.pin(r)
	return r
}

// neededLatest returns the one of some used registers whose value is needed last.
func (g *Generator) neededLatest(candidates regSet) x64.Reg {
	victim := x64.NoReg
	latest := int32(-1)
	for r := range candidates.all {
		next := g.nextUse(g.holds[r])
		if next > latest {
			victim, latest = r, next
		}
	}
	return victim
}

// vacate moves any value out of r, and pins r, for an instruction that needs that very
// register. It must come before any operand is chosen.
func (g *Generator) vacate(r x64.Reg) {
	g.pin(r)
	v := g.holds[r]
	if v == nil {
		return
	}
	spare := g.available(generalRegs)
	if spare == 0 {
		g.evict(r)
		return
	}
	other := spare.pick(x64.NoReg)
	dirty := g.dirty.has(r)
	g.Load(other, x64.R(r))
	g.free(r)
	g.assign(other, v, dirty)
}

// hint returns the register that would spare v a later move, or NoReg.
func (g *Generator) hint(v *ssa.Value) x64.Reg {
	info := g.info(v)
	if info.phi == nil {
		return info.hint
	}
	if entry := g.blocks[info.phi.Block.Index].entry; entry != nil {
		if r := entry.find(info.phi); r != x64.NoReg {
			return r
		}
	}
	return g.info(info.phi).hint
}
