package ssa

import "slices"

const wordSize = 8

// absorb folds the stores that initialise a new object into its allocation, which
// moves to the last of them. The object then needs no barriers, and disappears if
// nothing else uses it.
func (g *Graph) absorb() {
	uses := g.findUses(func(v *Value) bool { return v.Op == Alloc && v.Flags&Initial != 0 })
	if len(uses.uses) == 0 {
		return
	}
	order := make([]int32, g.count)
	var allocs []*Value
	var position int32
	for v := range g.all {
		if position++; v.Op == Alloc && v.Flags&Initial != 0 {
			allocs = append(allocs, v)
		}
		order[v.ID] = position
	}
	precedes := func(store *Value, u use) bool {
		return store.Block.Dominates(u.block()) && (u.user.Op == Phi || order[store.ID] < order[u.user.ID])
	}
	for _, alloc := range allocs {
		var stores []*Value
		var others []use
		for u := range uses.of(alloc) {
			if u.index == 0 && initialises(u.user, alloc) {
				stores = append(stores, u.user)
			} else {
				others = append(others, u)
			}
		}
		for i, store := range stores {
			if i+1 < len(stores) && !store.Block.Dominates(stores[i+1].Block) ||
				slices.ContainsFunc(others, func(u use) bool { return !precedes(store, u) }) {
				stores = nil
				break
			}
		}
		if len(stores) > 0 && !stores[len(stores)-1].Block.OverTrace {
			g.absorbStores(alloc, stores)
		}
	}
}

func initialises(store, alloc *Value) bool {
	return store.Op == Store && store.Flags&Initial != 0 &&
		store.Aux <= int64(len(alloc.Args))*wordSize && store.Block.Loop == alloc.Block.Loop
}

func (g *Graph) absorbStores(alloc *Value, stores []*Value) {
	last := stores[len(stores)-1]
	whole := g.NewValue(last.Block, Alloc, Tagged, alloc.Aux, alloc.Args...)
	whole.Origin, alloc.replacement = alloc.Origin, whole
	for _, store := range stores {
		whole.Args[store.Aux/wordSize-1], store.replacement = store.Args[1], whole
	}
	last.Block.Values[slices.Index(last.Block.Values, last)] = whole
}

// sink moves each allocation to where it is needed, if that runs less often. A box
// has no identity, so it may be made separately on each path that needs it.
func (g *Graph) sink() {
	uses := g.findUses(func(v *Value) bool { return v.Op.Allocates() })
	// From the last, so that a block follows those that hold it.
	for _, b := range slices.Backward(g.Blocks) {
		for i := len(b.Values) - 1; i >= 0; i-- {
			v := b.Values[i]
			if v.Op == Alloc && g.sinkBlock(v, uses) || (v.Op == Box || v.Op == Rebox) && g.sinkBox(v, uses) {
				b.Values = slices.Delete(b.Values, i, i+1)
			}
		}
	}
}

// outsideLoops returns the nearest dominator of b that runs at most once for each
// run of home, which dominates b.
func outsideLoops(b, home *Block) *Block {
	for b.Loop != nil && !b.Loop.Dominates(home) {
		b = b.Loop.dominator
	}
	return b
}

func rarer(b, than *Block) bool {
	const margin = 0.9
	return b != than && (b.Cold && !than.Cold || b.Frequency < margin*than.Frequency)
}

func (g *Graph) sinkBlock(v *Value, uses *useTable) bool {
	var target *Block
	for u := range uses.of(v) {
		target = commonDominator(target, u.block())
	}
	if target = outsideLoops(target, v.Block); !rarer(target, v.Block) || target.OverTrace {
		return false
	}
	v.Block = target
	target.prepend(v)
	return true
}

func (g *Graph) sinkBox(v *Value, uses *useTable) bool {
	const mostCopies = 16
	var targets []*Block
	for u := range uses.of(v) {
		target := u.block()
		if !target.Cold {
			target = outsideLoops(target, v.Block)
		}
		if targets = append(targets, target); target == v.Block || len(targets) > mostCopies || u.user.Op == Rebox || target.OverTrace {
			return false
		}
	}
	slices.SortFunc(targets, func(a, b *Block) int { return int(a.Index - b.Index) })
	var copies []*Value
	copyFor := func(b *Block) int {
		return slices.IndexFunc(copies, func(c *Value) bool { return c.Block.Dominates(b) })
	}
	for _, target := range targets {
		if copyFor(target) < 0 {
			box := g.NewValue(target, v.Op, v.Rep, v.Aux, v.Args...)
			box.Origin, copies = v.Origin, append(copies, box)
			target.prepend(box)
		}
	}
	for u := range uses.of(v) {
		u.user.Args[u.index] = copies[copyFor(u.block())]
	}
	return true
}

// prepend puts v as early in b as an operation can go.
func (b *Block) prepend(v *Value) {
	i := 0
	if b.Values[0].Op == Caught {
		i++
	}
	b.Values = slices.Insert(b.Values, i, v)
}
