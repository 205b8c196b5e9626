package amd64

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A location is a register, or from firstWord on a word of the frame.
type location int32

const (
	firstWord = location(x64.RegCount)
	nowhere   = -1
)

// A move gives a location a value, which is at from unless it is a constant.
type move struct {
	to, from location
	value    *ssa.Value
}

// moves are assignments that take effect together.
type moves struct {
	pending []move
	readers []int32 // by location, the pending moves that read it
}

func (g *Generator) locate(v *ssa.Value) location {
	switch info := g.info(v); {
	case v.IsConstant():
		return nowhere
	case info.reg != x64.NoReg:
		return location(info.reg)
	case info.home == noHome:
		panic("BUG: a value is neither in a register nor in the frame")
	default:
		return firstWord + location(info.home)
	}
}

func (g *Generator) operandAt(l location) x64.Operand {
	if l < firstWord {
		return x64.R(x64.Reg(l))
	}
	return g.frameWord(int32(l - firstWord))
}

func (g *Generator) addMove(to location, v *ssa.Value) {
	if from := g.locate(v); from != to {
		g.moves.pending = append(g.moves.pending, move{to, from, v})
	}
}

// flushMoves emits the moves, each once nothing more reads its destination. A cycle is
// broken through floatScratch.
func (g *Generator) flushMoves() {
	m := &g.moves
	if more := int(firstWord) + int(g.firstHome()) + len(g.homes) - len(m.readers); more > 0 {
		m.readers = append(m.readers, make([]int32, more)...)
	}
	for _, mv := range m.pending {
		m.read(mv.from, 1)
	}
	for len(m.pending) > 0 {
		before := len(m.pending)
		m.pending = slices.DeleteFunc(m.pending, g.tryMove)
		if len(m.pending) == before {
			first := &m.pending[0]
			g.Load(floatScratch, g.operandAt(first.from))
			m.read(first.from, -1)
			first.from = location(floatScratch)
			m.read(first.from, 1)
		}
	}
}

func (m *moves) read(l location, change int32) {
	if l != nowhere {
		m.readers[l] += change
	}
}

func (g *Generator) tryMove(mv move) bool {
	if g.moves.readers[mv.to] > 0 {
		return false
	}
	g.moves.read(mv.from, -1)
	switch {
	case mv.from == nowhere && mv.to < firstWord:
		g.loadInto(x64.Reg(mv.to), mv.value)
	case mv.from == nowhere:
		g.storeValue(g.operandAt(mv.to), mv.value)
	case mv.to < firstWord:
		g.Load(x64.Reg(mv.to), g.operandAt(mv.from))
	case mv.from < firstWord:
		g.Store(g.operandAt(mv.to), x64.Reg(mv.from))
	default:
		g.copyWord(g.operandAt(mv.to), g.operandAt(mv.from))
	}
	return true
}

// entryOf returns the registers with which a successor of the current block is
// entered. The first path to get there chooses them.
func (g *Generator) entryOf(b *ssa.Block) *registers {
	info := &g.blocks[b.Index]
	if info.entry != nil {
		return info.entry
	}
	entry, isLoop := g.states.New(registers{depth: g.depth}), b.Loop == b
	const longLoop = 60 // so long that it may well need the register
	for _, v := range b.LiveIn {
		if r := g.info(v).reg; r != x64.NoReg && (!isLoop || !info.calls && g.usedIn(v, b)) {
			entry.put(r, v, g.dirty.has(r) && (!isLoop || info.end-info.start < longLoop))
			// Only what every path has used as a block may be masked on the others.
			if used := g.info(v).dereferenced; g.confined.has(r) && used != nil && used.Dominates(b) {
				entry.confined |= bit(r)
			}
		}
	}
	g.placePhis(b, entry)
	if isLoop && !info.calls {
		g.preload(b, entry)
	} else if isLoop {
		for _, v := range b.LiveIn {
			entry.depth = max(entry.depth, g.homeOf(v)+1)
		}
		for _, phi := range b.Phis {
			entry.depth = max(entry.depth, g.homeOf(phi)+1)
		}
	}
	info.entry = entry
	return entry
}

// placePhis leaves each phi where its argument is, if it can, and otherwise gives it a
// free register. The rest stay in their homes.
func (g *Generator) placePhis(b *ssa.Block, entry *registers) {
	var others []*ssa.Value
	for _, phi := range b.Phis {
		if r := g.info(phi.Args[g.block.Edge]).reg; r != x64.NoReg && !entry.used.has(r) {
			entry.put(r, phi, true)
		} else {
			others = append(others, phi)
		}
	}
	for _, phi := range others {
		if spare := classOf(phi) &^ entry.used; spare != 0 {
			entry.put(spare.pick(g.hint(phi)), phi, true)
		}
	}
}

// preload brings into registers the values that a loop uses, as far as there is room.
func (g *Generator) preload(head *ssa.Block, entry *registers) {
	const keptFree = 3
	for _, v := range head.LiveIn {
		if spare := classOf(v) &^ entry.used; g.info(v).reg == x64.NoReg && spare.count() > keptFree && g.usedIn(v, head) {
			entry.put(spare.pick(x64.NoReg), v, false)
		}
	}
}

// planEdge prepares the moves that take the current block to its successor. It returns
// the registers that must then be masked.
func (g *Generator) planEdge(b *ssa.Block) (unconfined regSet) {
	entry := g.entryOf(b)
	var unsaved regSet // the registers whose values b expects in their homes
	for _, v := range b.LiveIn {
		if r := g.info(v).reg; g.dirty.has(r) {
			unsaved |= bit(r)
		}
	}
	for r := range entry.used.all {
		v := entry.holds[r]
		if v.Op == ssa.Phi && v.Block == b {
			g.addMove(location(r), v.Args[g.block.Edge])
			continue
		}
		g.addMove(location(r), v)
		now := g.info(v).reg
		if entry.dirty.has(r) && now != x64.NoReg {
			unsaved &^= bit(now)
		}
		if entry.confined.has(r) && !g.confined.has(now) {
			unconfined |= bit(r)
		}
	}
	for r := range unsaved.all {
		g.addMove(firstWord+location(g.homeOf(g.holds[r])), g.holds[r])
	}
	for _, phi := range b.Phis {
		if !slices.Contains(entry.holds[:], phi) {
			g.addMove(firstWord+location(g.homeOf(phi)), phi.Args[g.block.Edge])
		}
	}
	return unconfined
}

// passesThrough reports whether going on to b takes no code but a jump.
func (g *Generator) passesThrough(b *ssa.Block) bool {
	if b.Index <= g.block.Index {
		return false
	}
	trivial := g.planEdge(b) == 0 && len(g.moves.pending) == 0 && g.entryOf(b).depth == g.depth
	g.moves.pending = g.moves.pending[:0]
	return trivial
}

func (g *Generator) jumpTo(v *ssa.Value, b *ssa.Block) {
	unconfined, entry := g.planEdge(b), g.entryOf(b)
	g.flushMoves()
	for r := range unconfined.all {
		g.Op(x64.And, r, x64.At(maskAt))
	}
	g.setDepth(entry.depth)
	if b.Index <= g.block.Index {
		g.OpImm(x64.Sub, x64.R(fuelReg), 1)
		g.JumpIf(x64.GreaterEqual, g.blocks[b.Index].label)
		g.takeUp(entry)
		g.exitSaving(g.depth, g.describe(LoopPoll, v.Origin, append(append(g.live[:0], b.LiveIn...), b.Phis...)))
	}
	g.goTo(b)
}

// takeUp makes entry the state of the registers.
func (g *Generator) takeUp(entry *registers) {
	for r := range g.used.all {
		g.info(g.holds[r]).reg = x64.NoReg
	}
	g.registers = *entry
	for r := range g.used.all {
		g.info(g.holds[r]).reg = r
	}
}

// fork lets the successors of a block that has several start as it ends.
func (g *Generator) fork() {
	shared := g.states.New(g.registers)
	for _, b := range g.block.Succs {
		g.blocks[b.Index].entry = shared
	}
}
