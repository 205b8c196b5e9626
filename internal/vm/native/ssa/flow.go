package ssa

import "slices"

// analyse finds the dominators and the loops. No later pass changes the edges.
func (g *Graph) analyse() {
	for _, b := range g.Blocks {
		if b.Handler != nil {
			b.Handler.covered = append(b.Handler.covered, b)
		}
	}
	g.findDominators()
	g.analysed = true
	for _, b := range slices.Backward(g.Blocks) {
		if b.IsLoopHead() {
			b.findLoop()
		}
	}
	for _, b := range g.Blocks[1:] {
		b.Cold = b.Cold || b.isRare()
	}
	g.markOverTrace()
}

// markOverTrace walks back from each Reraise that KeepsTrace to the handler that caught
// its exception.
func (g *Graph) markOverTrace() {
	for _, b := range slices.Backward(g.Blocks) {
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

// isRare reports whether b is better kept out of the way of its predecessors. The
// exit of a loop is taken seldom, but is not rare.
func (b *Block) isRare() bool {
	const rare = 0.02
	if first := b.Preds[0]; len(b.Preds) == 1 && b.Loop == first.Loop && b.Frequency < rare*first.Frequency {
		return true
	}
	return !b.hasLikelyPredecessor()
}

func (b *Block) hasLikelyPredecessor() bool {
	return slices.ContainsFunc(b.Preds, func(pred *Block) bool { return pred.Index < b.Index && !pred.Cold })
}

// IsLoopHead reports whether a later block jumps to b.
func (b *Block) IsLoopHead() bool {
	return len(b.Preds) > 1 && b.Preds[len(b.Preds)-1].Index >= b.Index
}

// findDominators needs one pass, since every loop has one entry. It then numbers
// the tree so that each subtree is a range.
func (g *Graph) findDominators() {
	for _, b := range g.Blocks {
		b.dominator, b.first, b.size = nil, 0, 1
	}
	for _, b := range g.Blocks[1:] {
		// From the last, so that a long chain of tests is climbed only once.
		for _, pred := range slices.Backward(b.Preds) {
			if pred.Index < b.Index {
				b.dominator = commonDominator(b.dominator, pred)
			}
		}
	}
	for _, b := range slices.Backward(g.Blocks[1:]) {
		b.first = b.dominator.size
		b.dominator.size += b.size
	}
	for _, b := range g.Blocks[1:] {
		b.first += b.dominator.first
	}
}

// commonDominator returns the nearest block that dominates b and, unless it is nil, a.
func commonDominator(a, b *Block) *Block {
	for a != nil && a != b {
		if a.Index > b.Index {
			a = a.dominator
		} else {
			b = b.dominator
		}
	}
	return b
}

// Dominates reports whether every path to other passes through b.
func (b *Block) Dominates(other *Block) bool { return uint32(other.first-b.first) < uint32(b.size) }

// findLoop claims the blocks from which the head b can be reached again. Its inner
// loops are already found, and are stepped over.
func (b *Block) findLoop() {
	b.Loop = b
	work := slices.Clone(b.Preds[1:])
	for len(work) > 0 {
		member := work[len(work)-1]
		work = work[:len(work)-1]
		if member.Loop == nil {
			member.Loop = b
			work = append(append(work, member.Preds...), member.covered...)
			continue
		}
		inner := member.Loop
		for inner.Outer != nil {
			inner = inner.Outer
		}
		if inner != b {
			inner.Outer = b
			work = append(work, inner.Preds[0])
		}
	}
}

// liveness follows each use back to its definition, which costs no more than the
// size of the result. What a handler needs is live in all the blocks that it covers.
func (g *Graph) liveness() {
	if len(g.Blocks) == 1 {
		return
	}
	uses := g.findUses(func(v *Value) bool { return !v.IsConstant() })
	var work []*Block
	for v := range g.all {
		liveOut := func(b *Block) {
			if !endsWith(b.LiveOut, v) {
				b.LiveOut, work = g.lists.Append(b.LiveOut, v), append(work, b)
			}
		}
		for u := range uses.of(v) {
			if u.user.Op == Phi {
				liveOut(u.block())
			} else {
				work = append(work, u.block())
			}
		}
		for len(work) > 0 {
			b := work[len(work)-1]
			if work = work[:len(work)-1]; b == v.Block || endsWith(b.LiveIn, v) {
				continue
			}
			b.LiveIn = g.lists.Append(b.LiveIn, v)
			for _, pred := range b.Preds {
				liveOut(pred)
			}
			for _, covered := range b.covered {
				liveOut(covered)
			}
		}
	}
	if len(g.Blocks[0].LiveIn) > 0 {
		panic("BUG: a value is used where it is not defined")
	}
}

func endsWith(values []*Value, v *Value) bool { return len(values) > 0 && values[len(values)-1] == v }

// A use is argument index of user.
type use struct {
	user  *Value
	index int32
	next  int32 // in useTable.uses, plus one
}

func (u use) block() *Block { return u.user.useBlock(int(u.index)) }

// A useTable lists the uses of some values, each in the order of the blocks of their users.
type useTable struct {
	first, last []int32 // by ID, plus one
	uses        []use
}

// findUses returns a table that is valid until the next call.
func (g *Graph) findUses(wanted func(*Value) bool) *useTable {
	t := &g.uses
	t.first, t.last = append(t.first[:0], make([]int32, g.count)...), append(t.last[:0], make([]int32, g.count)...)
	t.uses = t.uses[:0]
	for user := range g.all {
		for i, arg := range user.Args {
			if !wanted(arg) {
				continue
			}
			t.uses = append(t.uses, use{user: user, index: int32(i)})
			if last := t.last[arg.ID]; last == 0 {
				t.first[arg.ID] = int32(len(t.uses))
			} else {
				t.uses[last-1].next = int32(len(t.uses))
			}
			t.last[arg.ID] = int32(len(t.uses))
		}
	}
	return t
}

func (t *useTable) of(v *Value) func(yield func(use) bool) {
	return func(yield func(use) bool) {
		for i := t.first[v.ID]; i != 0 && yield(t.uses[i-1]); {
			i = t.uses[i-1].next
		}
	}
}
