package amd64

// This file carries the state of the registers from block to block.
//
// Each block has one entry state. The successors of a block that has several have no
// other predecessor, so they simply start in the state in which it ends. Only a Jump can
// lead to a merge or to the head of a loop, and there:
//
//   - The first predecessor to be emitted, which is usually the likeliest, chooses the
//     entry state. It chooses one near its own, so that it needs few moves or none.
//   - Every predecessor ends with a parallel move that turns its state into that one. The
//     move loads the registers, gives the phis their values, and stores each dirty value
//     that the entry state expects in its home.
//   - It then masks the registers that the entry state says are confined, and moves the
//     stack pointer to the entry state's depth.
//
// The head of a loop is reached from outside before its body is seen, so its state is
// chosen from the plan. If the loop makes calls, which would spill everything at every turn,
// it keeps only its phis in registers. For any other loop, see loops.go.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// fork lets each successor of the current block start in the current state.
func (g *Generator) fork() {
	shared := g.states.New(g.registerState)
	for _, b := range g.block.Succs {
		g.blocks[b.Index].entry = shared
	}
}

// jumpTo ends the current block with the edge to its only successor.
func (g *Generator) jumpTo(jump *ssa.Value, b *ssa.Block) {
	entry := g.entryState(b)
	g.addEdgeMoves(b, entry)
	g.flushMoves()
	for r := range g.unconfinedAt(entry).all {
		g.Op(x64.And, r, x64.At(maskAt))
	}
	g.setDepth(entry.depth)
	if g.closesLoop(b) && jump.Aux != ssa.Bounded {
		g.loopSafePoint(jump, b)
	}
	g.goTo(b)
}

// closesLoop reports whether the edge from the current block to b goes backward.
func (g *Generator) closesLoop(b *ssa.Block) bool { return b.Index <= g.block.Index }

// edgeNeedsNoCode reports whether jumpTo would emit nothing but the jump.
func (g *Generator) edgeNeedsNoCode(b *ssa.Block) bool {
	if g.closesLoop(b) {
		return false
	}
	entry := g.entryState(b)
	g.addEdgeMoves(b, entry)
	needsMoves := len(g.moves.pending) > 0
	g.moves.pending = g.moves.pending[:0]
	return !needsMoves && g.unconfinedAt(entry) == 0 && entry.depth == g.depth
}

// entryState returns the entry state of the current block's successor, and chooses it if
// this is the first path to get there.
func (g *Generator) entryState(b *ssa.Block) *registerState {
	info := &g.blocks[b.Index]
	if info.entry != nil {
		return info.entry
	}
	entry := g.states.New(registerState{depth: g.depth})
	switch {
	case b.Loop != b:
		g.chooseForMerge(b, entry)
	case info.loopCalls:
		g.chooseForLoopWithCalls(b, entry)
	default:
		g.chooseForLoop(b, entry)
	}
	info.entry = entry
	return entry
}

// chooseForMerge leaves every live value where it is.
func (g *Generator) chooseForMerge(b *ssa.Block, entry *registerState) {
	for _, v := range b.LiveIn {
		if r := g.info(v).reg; r != x64.NoReg {
			g.keepInRegister(b, entry, r, g.dirty.has(r))
		}
	}
	g.placePhis(b, entry)
}

// chooseForLoopWithCalls leaves all but the phis in their homes. It lowers the stack
// pointer past those homes, so that the calls need not do so at every turn.
func (g *Generator) chooseForLoopWithCalls(head *ssa.Block, entry *registerState) {
	g.placePhis(head, entry)
	for _, v := range head.LiveIn {
		entry.depth = max(entry.depth, g.homeOf(v)+1)
	}
	for _, phi := range head.Phis {
		entry.depth = max(entry.depth, g.homeOf(phi)+1)
	}
}

// keepInRegister has the entry state of b hold in r the value that is there now.
func (g *Generator) keepInRegister(b *ssa.Block, entry *registerState, r x64.Reg, dirty bool) {
	v := g.holds[r]
	entry.put(r, v, dirty)
	// If r is called confined, the other predecessors will mask it, which would damage an
	// integer. So v must have been used as a block on every path to b.
	dereferenced := g.info(v).dereferenced
	isBlockOnEveryPath := dereferenced != nil && dereferenced.Dominates(b)
	if g.confined.has(r) && isBlockOnEveryPath {
		entry.confined |= bit(r)
	}
}

// placePhis gives each phi of b the register of its argument, if that is free in the
// entry state, and otherwise any free register. The rest live in their homes.
func (g *Generator) placePhis(b *ssa.Block, entry *registerState) {
	var others []*ssa.Value
	for _, phi := range b.Phis {
		r := g.info(phi.Args[g.block.Edge]).reg
		if r != x64.NoReg && !entry.used.has(r) {
			entry.put(r, phi, isDirty)
		} else {
			others = append(others, phi)
		}
	}
	for _, phi := range others {
		spare := classOf(phi) &^ entry.used
		if spare != 0 {
			entry.put(spare.pick(g.hint(phi)), phi, isDirty)
		}
	}
}

// addEdgeMoves adds the moves that turn the current state into the entry state of b.
func (g *Generator) addEdgeMoves(b *ssa.Block, entry *registerState) {
	g.graph.Visit(len(b.LiveIn) + len(b.Phis))
	var toStore regSet // the dirty registers whose values b expects in their homes
	for _, v := range b.LiveIn {
		if r := g.info(v).reg; g.dirty.has(r) {
			toStore |= bit(r)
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
			toStore &^= bit(now)
		}
	}
	for r := range toStore.all {
		v := g.holds[r]
		g.addMove(inFrame(g.homeOf(v)), v)
	}
	for _, phi := range b.Phis {
		if entry.find(phi) == x64.NoReg {
			g.addMove(inFrame(g.homeOf(phi)), phi.Args[g.block.Edge])
		}
	}
}

// unconfinedAt returns the registers that an entry state says are confined, but whose
// values are not so now.
func (g *Generator) unconfinedAt(entry *registerState) regSet {
	var unconfined regSet
	for r := range entry.confined.all {
		now := g.info(entry.holds[r]).reg
		if !g.confined.has(now) {
			unconfined |= bit(r)
		}
	}
	return unconfined
}
