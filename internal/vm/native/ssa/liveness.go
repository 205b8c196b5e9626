package ssa

// This file has the pass liveness, which fills LiveIn and LiveOut for the register
// allocator and the stack maps.
//
// It takes one value at a time, and walks backward from each use until it reaches the
// definition. The value is live in every block on the way. That needs no iteration to a
// fixed point, and costs no more than the size of the result. Two kinds of edge are special:
//   - A phi uses its argument at the end of the predecessor, not in its own block.
//   - An exception may be raised anywhere, so what a handler needs is live to the end of
//     each block that the handler covers.

func (g *Graph) liveness() {
	if len(g.Blocks) == 1 {
		return
	}
	uses := g.findUses(func(v *Value) bool { return !v.IsConstant() })
	var work []*Block // the blocks that need the value at some point
	for v := range g.all {
		markLiveOut := func(b *Block) {
			g.Visit(1)
			if !endsWith(b.LiveOut, v) {
				b.LiveOut = g.addLive(b.LiveOut, v)
				work = append(work, b)
			}
		}
		for u := range uses.of(v) {
			if u.user.Op == Phi {
				markLiveOut(u.block())
			} else {
				work = append(work, u.block())
			}
		}
		for len(work) > 0 {
			b := pop(&work)
			if b == v.Block || endsWith(b.LiveIn, v) {
				continue
			}
			b.LiveIn = g.addLive(b.LiveIn, v)
			for _, pred := range b.Preds {
				markLiveOut(pred)
			}
			for _, covered := range b.covered {
				markLiveOut(covered)
			}
		}
	}
	if len(g.Blocks[0].LiveIn) > 0 {
		panic("BUG: a value is used where it is not defined")
	}
}

// addLive counts the copying of a full list, since those of thousands of blocks may fill up together.
func (g *Graph) addLive(values []*Value, v *Value) []*Value {
	if len(values) == cap(values) {
		g.Visit(len(values) / 4)
	}
	return g.lists.Append(values, v)
}

// endsWith reports whether a list of live values has v, the value being walked. That can
// only be the last one added.
func endsWith(values []*Value, v *Value) bool { return len(values) > 0 && values[len(values)-1] == v }
