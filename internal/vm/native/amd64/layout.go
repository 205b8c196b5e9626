package amd64

// This file chooses the order of the blocks in the code.
//
// The order is topological, ignoring the jumps that close loops: a block is ready once
// all its forward predecessors that are not cold have been placed. The ready blocks wait
// on a stack, with the likeliest successor of the last block on top, so that the likely
// path falls through. The cold blocks all go last, in the order of the graph.
//
// Register allocation relies on two consequences. Every block but the entry comes after
// one of its predecessors, and the likely paths are the first to choose registers.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (g *Generator) layOut() []*ssa.Block {
	blocks := g.graph.Blocks
	for _, b := range blocks {
		g.graph.Visit(len(b.Preds))
		for _, pred := range b.Preds {
			if !pred.Cold && pred.Index < b.Index {
				g.blocks[b.Index].unplacedPreds++
			}
		}
	}
	order := make([]*ssa.Block, 0, len(blocks))
	ready := []*ssa.Block{blocks[0]}
	for len(ready) > 0 {
		b := ready[len(ready)-1]
		order = append(order, b)
		ready = g.pushSuccessors(ready[:len(ready)-1], b)
	}
	for _, b := range blocks {
		if b.Cold {
			order = append(order, b)
		}
	}
	return order
}

// pushSuccessors adds to the stack the successors that the placing of b makes ready.
func (g *Generator) pushSuccessors(ready []*ssa.Block, b *ssa.Block) []*ssa.Block {
	g.graph.Visit(len(b.Succs))
	first := len(ready)
	for _, next := range slices.Backward(b.Succs) {
		info := &g.blocks[next.Index]
		info.unplacedPreds--
		if info.unplacedPreds == 0 && !next.Cold {
			ready = append(ready, next)
		}
	}
	slices.SortStableFunc(ready[first:], func(x, y *ssa.Block) int { return cmp.Compare(urgency(b, x), urgency(b, y)) })
	return ready
}

// urgency ranks the successors of a block. One in another loop comes last, which keeps
// each loop in one piece.
func urgency(from, to *ssa.Block) float32 {
	if to.Loop != from.Loop {
		return 0
	}
	return to.Frequency
}
