package ssa

// This file has the pass hoist, which moves invariant reads out of loops. It moves only
// the length of a block and the contents of a box, since no store changes those. Here, the
// bounds check then compares with a register:
//
//	for i = 0 to n do sum := !sum + a.(i) done
//
// A read goes to the end of the block that dominates the loop's head, so it runs even if
// the loop would not have made it, and perhaps on a value that is not a block. That is
// safe because the read is masked, and because the collector ignores its result.

import "slices"

// An invariantRead identifies the reads in one loop that give the same result.
type invariantRead struct {
	op    Op
	rep   Rep
	block *Value
	loop  *Block
}

func (g *Graph) hoist() {
	// A call spills every register, so a loop that makes calls would gain nothing.
	loopsWithCalls := map[*Block]bool{}
	for _, b := range g.Blocks {
		if b.Loop != nil && !b.Cold && b.HasCall() {
			loopsWithCalls[b.Loop] = true
		}
	}
	hoisted := map[invariantRead]*Value{}
	for _, b := range g.Blocks {
		if b.Loop != nil && !loopsWithCalls[b.Loop] && b.runsOnMostTurns() {
			g.hoistFrom(b, hoisted)
		}
	}
}

// runsOnMostTurns reports whether b is expected in at least half the turns of its loop.
func (b *Block) runsOnMostTurns() bool { return !b.Cold && 2*b.Frequency >= b.Loop.Frequency }

func (g *Graph) hoistFrom(b *Block, hoisted map[invariantRead]*Value) {
	beforeLoop := b.Loop.dominator
	for _, v := range b.Values {
		neverChanges := v.Op == LoadBound || v.Op == Unbox
		if !neverChanges || v.replacement != nil {
			continue
		}
		block := v.Args[0].current()
		if block.IsConstant() || !block.Block.Dominates(beforeLoop) {
			continue
		}
		read := invariantRead{v.Op, v.Rep, block, b.Loop}
		if hoisted[read] == nil {
			hoisted[read] = g.speculate(beforeLoop, v.Op, v.Rep, block)
		}
		v.replacement = hoisted[read]
	}
}

// speculate adds, just before the terminator of b, a read from a value that may not be a block.
func (g *Graph) speculate(b *Block, op Op, rep Rep, from *Value) *Value {
	read := g.NewValue(b, op, rep, 0, from)
	read.Flags = Speculative
	b.Values = slices.Insert(b.Values, len(b.Values)-1, read)
	return read
}
