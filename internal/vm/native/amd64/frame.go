package amd64

// This file lays out the frame. Its words are numbered from the top, so a word keeps its
// number however the stack pointer moves:
//
//	          | the caller's frame     |     higher addresses
//	          | return address         |
//	  word 0  | cells                  |     Graph.Cells of them
//	          | handler records        |     two words for each level of Try
//	firstHome | homes                  |     as many as values come to need
//	          | operands of an exit    |     the first is the highest
//	   RSP -> | word depth-1           |
//	          | homes, too             |     lower addresses
//
// A cell is a variable that the translator keeps in memory and not in SSA form. It always
// holds an ML value.
//
// There is no prologue and no frame pointer. The generator knows the depth, which is the
// number of words between the return address and the stack pointer, at each point of
// the code. It starts at zero, and homes below the stack pointer are used like any other.
// Only before something is pushed, as by a call, does the stack pointer move below the
// words that are still needed.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// HandlerWords is the size of a handler's record.
const HandlerWords = 2

// firstHome is the word of the frame after the cells and the handlers' records.
func (g *Generator) firstHome() int32 { return g.graph.Cells + HandlerWords*g.graph.Handlers }

// endOfHomes is the word of the frame after all the homes given out so far.
func (g *Generator) endOfHomes() int32 { return g.firstHome() + int32(len(g.homes)) }

// frameWord addresses a word of the frame.
func (g *Generator) frameWord(i int32) x64.Operand { return x64.Mem(x64.RSP, (g.depth-1-i)*wordSize) }

// homeOf returns the home of v, which is chosen when first asked for and never changes.
// Values share a home if their lifetimes do not overlap.
func (g *Generator) homeOf(v *ssa.Value) int32 {
	info := g.info(v)
	if info.home == noHome {
		info.home = g.firstHome() + int32(g.claimHome(info.lifetime))
	}
	return info.home
}

// claimHome returns the index of the first home that is free for a lifetime, or of a new one.
func (g *Generator) claimHome(lifetime span) int {
	const mostTried = 300 // so that a huge function does not take quadratic time
	g.graph.Meter.Work(min(len(g.homes), mostTried))
	for i, taken := range g.homes[:min(len(g.homes), mostTried)] {
		if !taken.overlaps(lifetime) {
			g.homes[i] = taken.union(lifetime)
			return i
		}
	}
	g.homes = append(g.homes, lifetime)
	return len(g.homes) - 1
}

// moveStack moves the stack pointer from one depth to another. It leaves g.depth alone,
// for code that will move it back.
func (g *Generator) moveStack(from, to int32) {
	g.stack.deepest = max(g.stack.deepest, to)
	if from != to {
		g.OpImm(x64.Add, x64.R(x64.RSP), (from-to)*wordSize)
	}
}

func (g *Generator) setDepth(depth int32) {
	g.moveStack(g.depth, depth)
	g.depth = depth
}

// openCells fills the cells with unit, since from here on the collector scans them.
// It counts scratch up from minus their number, so the loop needs no comparison.
func (g *Generator) openCells() {
	g.cells = g.graph.Cells
	g.LoadImm(scratch, -int64(g.cells))
	next := g.Here()
	g.StoreImm(x64.Indexed(x64.RSP, scratch, 3, g.depth*wordSize), int32(heap.Unit))
	g.OpImm(x64.Add, x64.R(scratch), 1)
	g.JumpIf(x64.NotEqual, next)
}

// copyCells copies between the cells and Arrays.Arguments, one way or the other. The cells
// run down the stack, so a pointer to each side steps in its own direction.
func (g *Generator) copyCells(v *ssa.Value) {
	cell := g.temporary(generalRegs, x64.NoReg)
	argument := g.temporary(generalRegs, x64.NoReg)
	g.Lea(cell, g.frameWord(registerArguments))
	g.Lea(argument, argumentInState(registerArguments))
	next := g.Here()
	if v.Op == ssa.PassCells {
		g.copyWord(x64.Mem(argument, 0), x64.Mem(cell, 0))
	} else {
		g.copyWord(x64.Mem(cell, 0), x64.Mem(argument, 0))
	}
	g.OpImm(x64.Sub, x64.R(cell), wordSize)
	g.OpImm(x64.Add, x64.R(argument), wordSize)
	g.Lea(scratch, argumentInState(int(v.Aux)))
	g.Op(x64.Cmp, argument, x64.R(scratch))
	g.JumpIf(x64.Below, next)
}
