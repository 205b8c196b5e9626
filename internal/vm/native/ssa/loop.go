package ssa

// This file sums up what each loop does, for the passes that move work out of loops.

import "slices"

// A loop describes the blocks of one head, and the effects of those and of its inner loops.
type loop struct {
	head   *Block
	outer  *loop
	blocks []*Block // those in no inner loop, in order

	makesCalls bool // in its own blocks, on a good part of its turns
	mayCollect bool // other than at its safe points
	// blockStores may put a block in a field, and wordStores put only integers, floats or bytes.
	blockStores, wordStores storeSet
}

// before returns the block from which the loop is entered.
func (l *loop) before() *Block { return l.head.Preds[0] }

// isInvariant reports whether v, which the loop uses, is computed outside it.
func (l *loop) isInvariant(v *Value) bool { return v.IsConstant() || v.Block.Dominates(l.before()) }

// repeats reports whether b is expected to run several times whenever the loop is entered.
func (l *loop) repeats(b *Block) bool {
	const several = 5
	return !b.Cold && b.Frequency >= several*l.before().Frequency
}

// add puts values just before the loop.
func (l *loop) add(values ...*Value) {
	b := l.before()
	for _, v := range values {
		v.Block = b
	}
	b.Values = slices.Insert(b.Values, len(b.Values)-1, values...)
}

// findLoops returns the loops, each before the one around it.
func (g *Graph) findLoops() (loops []*loop) {
	var byHead map[*Block]*loop
	for _, b := range g.Blocks {
		if b.Loop == b {
			if byHead == nil {
				byHead = map[*Block]*loop{}
			}
			byHead[b] = &loop{head: b, outer: byHead[b.Outer]}
			loops = append(loops, byHead[b])
		}
		g.visitBlock(b)
		if b.Loop != nil {
			byHead[b.Loop].addBlock(b)
		}
	}
	slices.Reverse(loops)
	for _, l := range loops {
		if g.Interruptible {
			l.mayDoAnything()
		}
		if l.outer != nil {
			l.outer.mayCollect = l.outer.mayCollect || l.mayCollect
			l.outer.blockStores.addAll(l.blockStores)
			l.outer.wordStores.addAll(l.wordStores)
		}
	}
	return loops
}

func (l *loop) mayDoAnything() {
	l.mayCollect = true
	l.blockStores.isEverything = true
}

func (l *loop) addBlock(b *Block) {
	l.blocks = append(l.blocks, b)
	const goodPart = 0.25
	runsOften := !b.Cold && b.Frequency >= goodPart*l.head.Frequency
	l.makesCalls = l.makesCalls || runsOften && b.HasCall()
	for _, v := range b.Values {
		l.mayCollect = l.mayCollect || v.mayCollect()
		switch {
		case v.mayStoreBlock():
			l.blockStores.add(v)
			l.mayCollect = true // the barrier fills a set, which a safe point may have to empty
		case v.Op == Store, v.Op == StoreElement, v.Op == StoreBytes:
			l.wordStores.add(v)
		case v.mayWriteAnything():
			l.mayDoAnything()
		}
	}
}

func (v *Value) mayStoreBlock() bool {
	return v.Flags&Barrier != 0 && v.Args[len(v.Args)-1].current().Rep == Tagged
}

// mayWriteAnything reports whether v may change blocks other than as a simple store does.
func (v *Value) mayWriteAnything() bool {
	switch v.Op.Family() {
	case Calls, Services:
		return v.Op != Math && v.Flags&Steady == 0
	case Bulk:
		return v.Op == Fill || v.Op == Copy
	default:
		return false
	}
}

// mayCollect reports whether blocks may move during v, for code that runs after it. A Check
// that fails goes on at a Caught.
func (v *Value) mayCollect() bool {
	switch v.Op {
	case Check, ImpliedCheck, Spend, Observe, Sample, Math:
		return false
	default:
		return v.Op == Caught || v.Op.MayExit()
	}
}

// A storeSet holds a few stores, or stands for every possible one.
type storeSet struct {
	stores       []*Value
	isEverything bool
}

func (s *storeSet) add(store *Value) {
	const mostStores = 24
	if len(s.stores) == mostStores {
		s.isEverything = true
	} else {
		s.stores = append(s.stores, store)
	}
}

func (s *storeSet) addAll(other storeSet) {
	s.isEverything = s.isEverything || other.isEverything
	for _, store := range other.stores {
		s.add(store)
	}
}

// mayChange reports whether a store of the set may write what a load reads.
func (s *storeSet) mayChange(load *Value) bool {
	return s.isEverything || slices.ContainsFunc(s.stores, func(store *Value) bool { return mayOverlap(store, load) })
}

func mayOverlap(store, load *Value) bool {
	written, read := store.Args[0].current(), load.Args[0].current()
	storesHeader := store.Op == Store && store.Aux == 0
	switch {
	case written.IsConstant() && read.IsConstant() && written != read:
		return false
	case load.Op == LoadTag:
		return storesHeader
	case load.Op == Load && store.Op == Store:
		return load.Aux == store.Aux
	default:
		return true
	}
}
