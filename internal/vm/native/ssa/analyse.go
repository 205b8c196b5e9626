package ssa

// This file has the pass analyse, which finds the shape of the control flow: dominators,
// loops and cold blocks. No later pass changes the edges, so its results stay true.
//
// Both algorithms rely on the order of Blocks, in which only the jump that closes a loop
// goes backward, and on each loop's having one entry.

import "slices"

func (g *Graph) analyse() {
	for _, b := range g.Blocks {
		if b.Handler != nil {
			b.Handler.covered = append(b.Handler.covered, b)
		}
	}
	g.findDominators()
	g.analysed = true
	// Backward, so that inner loops are found first.
	for _, b := range slices.Backward(g.Blocks) {
		if b.IsLoopHead() {
			g.findLoop(b)
		}
	}
	for _, b := range g.Blocks[1:] {
		g.Visit(1)
		b.Cold = b.Cold || b.isRare()
	}
	g.markOverTrace()
}

// findDominators builds the dominator tree, by the method of Cooper, Harvey and Kennedy,
// "A Simple, Fast Dominance Algorithm": a block's parent is the nearest common ancestor of
// its predecessors. A backward edge comes from a block that its target dominates, and so
// changes nothing. One pass is therefore enough.
func (g *Graph) findDominators() {
	for _, b := range g.Blocks {
		b.dominator = nil
	}
	for _, b := range g.Blocks[1:] {
		// From the last, so that a long chain of tests is climbed only once.
		for _, pred := range slices.Backward(b.Preds) {
			if pred.Index < b.Index {
				b.dominator = g.commonDominator(b.dominator, pred)
			}
		}
	}
	g.numberDominatorTree()
}

// commonDominator returns the nearest block that dominates b and, unless it is nil, a.
// A block comes after its dominators, so it is always the later of the two that climbs.
func (g *Graph) commonDominator(a, b *Block) *Block {
	g.Visit(1)
	for a != nil && a != b {
		g.Visit(1)
		if a.Index > b.Index {
			a = a.dominator
		} else {
			b = b.dominator
		}
	}
	return b
}

// numberDominatorTree numbers the blocks in preorder, so that each subtree is a range.
func (g *Graph) numberDominatorTree() {
	for _, b := range g.Blocks {
		g.Visit(1)
		b.preorder = 0
		b.subtreeSize = 1
	}
	// From the leaves up, find the sizes, and each block's distance from its parent.
	for _, b := range slices.Backward(g.Blocks[1:]) {
		b.preorder = b.dominator.subtreeSize
		b.dominator.subtreeSize += b.subtreeSize
	}
	// From the root down, add up the distances.
	for _, b := range g.Blocks[1:] {
		b.preorder += b.dominator.preorder
	}
}

// Dominates reports whether every path to other passes through b. A block dominates itself.
func (b *Block) Dominates(other *Block) bool {
	return b.preorder <= other.preorder && other.preorder < b.preorder+b.subtreeSize
}

// IsLoopHead reports whether b, or a later block, jumps to b.
func (b *Block) IsLoopHead() bool {
	return len(b.Preds) > 1 && b.Preds[len(b.Preds)-1].Index >= b.Index
}

// findLoop finds the natural loop of the head b, by walking backward from the jumps that
// close it. Any block that a handler covers leads to that handler. An inner loop is
// already found, so the walk steps over it, to the block from which it is entered.
func (g *Graph) findLoop(b *Block) {
	b.Loop = b
	work := slices.Clone(b.Preds[1:])
	for len(work) > 0 {
		g.Visit(1)
		member := pop(&work)
		if member.Loop == nil {
			member.Loop = b
			work = append(work, member.Preds...)
			work = append(work, member.covered...)
			continue
		}
		inner := member.Loop
		for inner.Outer != nil {
			g.Visit(1)
			inner = inner.Outer
		}
		if inner != b {
			inner.Outer = b
			work = append(work, inner.Preds[0])
		}
	}
}

// pop removes and returns the last element of a stack.
func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// isRare reports whether b is better kept out of the way of its predecessors. The
// exit of a loop is taken seldom, but is not rare.
func (b *Block) isRare() bool {
	const rare = 0.02 // runs for each run of the predecessor
	pred := b.Preds[0]
	isBranchWithinLoop := len(b.Preds) == 1 && b.Loop == pred.Loop
	if isBranchWithinLoop && b.Frequency < rare*pred.Frequency {
		return true
	}
	return !b.hasLikelyPredecessor()
}

func (b *Block) hasLikelyPredecessor() bool {
	return slices.ContainsFunc(b.Preds, func(pred *Block) bool { return pred.Index < b.Index && !pred.Cold })
}

// markOverTrace walks back from each Reraise that KeepsTrace to the handler that caught
// its exception.
func (g *Graph) markOverTrace() {
	for _, b := range slices.Backward(g.Blocks) {
		g.Visit(1)
		end := b.End()
		if end.Op == Reraise && end.Flags&KeepsTrace != 0 {
			b.OverTrace = true
		}
		if b.OverTrace && !b.isHandler() {
			for _, pred := range b.Preds {
				pred.OverTrace = true
			}
		}
	}
}
