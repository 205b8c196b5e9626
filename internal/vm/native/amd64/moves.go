package amd64

// This file emits parallel moves: sets of assignments that must seem to happen at once,
// as when a call's arguments or a block's phis are put in place.
//
// A move may be emitted once no other pending move reads its destination. Emitting it
// may in turn free its source. When moves are left and none may be emitted, they form
// cycles, since each location is written at most once. One source is then copied to
// a spare register, which opens its cycle, and that cycle is finished before another is
// opened. For a swap of RBX and RDI:
//
//	mov scratch, rdi
//	mov rdi, rbx
//	mov rbx, scratch
//
// A move from memory to memory needs scratch itself, so the spare is then floatScratch.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A location is a register, or from firstWord on a word of the frame.
type location int32

const (
	firstWord = location(x64.RegCount)
	nowhere   = -1 // the location of a constant
)

func inFrame(word int32) location { return firstWord + location(word) }

func (l location) isRegister() bool { return l < firstWord }

// A move gives a location a value.
type move struct {
	to, from location
	value    *ssa.Value
}

// A parallelMove is a set of moves that take effect together.
type parallelMove struct {
	pending []move
	readers []int32 // by location, the number of pending moves that read it
}

func (p *parallelMove) countReader(l location, change int32) {
	if l != nowhere {
		p.readers[l] += change
	}
}

// locate returns where v is now, preferring a register.
func (g *Generator) locate(v *ssa.Value) location {
	info := g.info(v)
	switch {
	case v.IsConstant():
		return nowhere
	case info.reg != x64.NoReg:
		return location(info.reg)
	case info.home == noHome:
		panic("BUG: a value is neither in a register nor in the frame")
	default:
		return inFrame(info.home)
	}
}

func (g *Generator) operandAt(l location) x64.Operand {
	if l.isRegister() {
		return x64.R(x64.Reg(l))
	}
	return g.frameWord(int32(l - firstWord))
}

// addMove adds to the parallel move, unless v is already at its destination.
func (g *Generator) addMove(to location, v *ssa.Value) {
	from := g.locate(v)
	if from != to {
		g.moves.pending = append(g.moves.pending, move{to, from, v})
	}
}

// flushMoves emits the parallel move. It does not update the state of the registers.
func (g *Generator) flushMoves() {
	p := &g.moves
	missing := int(inFrame(g.endOfHomes())) - len(p.readers)
	if missing > 0 {
		p.readers = append(p.readers, make([]int32, missing)...)
	}
	for _, m := range p.pending {
		p.countReader(m.from, 1)
	}
	for len(p.pending) > 0 {
		before := len(p.pending)
		g.graph.Visit(before)
		p.pending = slices.DeleteFunc(p.pending, g.tryMove)
		if len(p.pending) == before {
			g.openCycle(&p.pending[0])
		}
	}
}

// avoidsScratch reports whether a cycle with m is better opened through floatScratch.
func (m move) avoidsScratch() bool {
	return m.value.Rep == ssa.Float || !m.to.isRegister() && !m.from.isRegister()
}

// openCycle makes m read a copy of its source, so that the source may be overwritten.
func (g *Generator) openCycle(m *move) {
	spare := scratch
	if slices.ContainsFunc(g.moves.pending, move.avoidsScratch) {
		spare = floatScratch
	}
	g.Load(spare, g.operandAt(m.from))
	g.moves.countReader(m.from, -1)
	m.from = location(spare)
	g.moves.countReader(m.from, 1)
}

// tryMove emits m if nothing still reads its destination, and reports whether it did.
func (g *Generator) tryMove(m move) bool {
	if g.moves.readers[m.to] > 0 {
		return false
	}
	g.moves.countReader(m.from, -1)
	switch {
	case m.from == nowhere && m.to.isRegister():
		g.loadInto(x64.Reg(m.to), m.value)
	case m.from == nowhere:
		g.storeValue(g.operandAt(m.to), m.value)
	case m.to.isRegister():
		g.Load(x64.Reg(m.to), g.operandAt(m.from))
	case m.from.isRegister():
		g.Store(g.operandAt(m.to), x64.Reg(m.from))
	default:
		g.copyWord(g.operandAt(m.to), g.operandAt(m.from))
	}
	return true
}
