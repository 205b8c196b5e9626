package ssa

// This file has the pass lookouts, which keeps code from running long with no look at its
// deadline. A safe point cannot be added for that, since it is a step that limits count.
//
// The pass finds the most work on any path since the last safe point or Lookout, in the order of
// the blocks. Where that would pass lookout.Stretch, it adds a Lookout. Ordinary loops and
// functions are shorter, and get none. Two kinds of repetition have no safe point at all:
//   - An exception may go from handler to handler, so each starts with a Lookout.
//   - A Bounded loop has one before it, which counts for all its turns.
//
// A third is the returns of a deep recursion, which the engine sees to.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// The work of what is not a simple operation.
const (
	// callWork keeps few calls in a stretch, since a function that calls nothing has no safe point.
	callWork     = lookout.Stretch / 8
	bulkWork     = lookout.Stretch / 8
	divisionWork = 8
	// chasingWork is that of a load that may wait for another, and miss the cache in its turn.
	chasingWork = 8
	boundedWork = 4 * lookout.Stretch
)

func (g *Graph) lookouts() {
	workAtEnd := make([]int32, len(g.Blocks))
	for _, b := range g.Blocks {
		g.visitBlock(b)
		var work int32
		for _, pred := range b.Preds {
			if pred.Index < b.Index {
				work = max(work, workAtEnd[pred.Index])
			}
		}
		workAtEnd[b.Index] = int32(g.addLookouts(b, int(work)+len(b.Phis)))
	}
}

// addLookouts takes the uncounted work at the start of b, and returns that at its end.
func (g *Graph) addLookouts(b *Block, work int) int {
	var values []*Value // nil until a Lookout is added
	for i, v := range b.Values {
		g.Visit(1)
		own := g.workOf(v)
		counted := 0
		switch {
		case v.Op.Family() == Inputs, v.Op == Poll:
		case b.isHandler() && i == 1:
			counted = lookout.Stretch + own
		case v.entersBoundedLoop():
			counted = boundedWork + work
		case work+own > lookout.Stretch, v.entersLoop() && work > lookout.Stretch/2:
			counted = work + own // in the second case, so that the loop itself may need none
		}
		work += own
		if counted > 0 {
			if values == nil {
				values = slices.Clone(b.Values[:i])
			}
			values = append(values, g.NewValue(b, Lookout, Nothing, int64(counted)))
			work = 0
		}
		if values != nil {
			values = append(values, v)
		}
	}
	if values != nil {
		b.Values = values
	}
	return work
}

func (g *Graph) workOf(v *Value) int {
	switch {
	case v.Op == OpenCells, v.Op == PassCells, v.Op == ReceiveCells:
		return int(g.Cells)
	case v.Op == Div, v.Op == Mod, v.Op == FloatDiv, v.Op == FloatSqrt:
		return divisionWork
	case v.Op == LoadElement, v.Op == LoadBytes, v.Op == Load && v.Args[0].Op.Family() == Loads:
		return chasingWork
	case v.Op.Family() == Bulk:
		return bulkWork
	case v.Op.Family() == Calls:
		return callWork + len(v.Args)
	default:
		return 1 + len(v.Args)/4
	}
}

// entersLoop reports whether v is the jump from outside a loop to its head.
func (v *Value) entersLoop() bool {
	if v.Op != Jump {
		return false
	}
	head := v.Block.Succs[0]
	return head.Index > v.Block.Index && head.IsLoopHead()
}

func (v *Value) entersBoundedLoop() bool {
	return v.entersLoop() && v.Block.Succs[0].Preds[1].End().Aux == Bounded
}
