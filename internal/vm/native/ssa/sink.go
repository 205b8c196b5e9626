package ssa

// This file has the pass sink, which moves allocations from where they are written to
// where they are needed. Here, the pair is made only on the way to the raise:
//
//	let p = (x, y) in if x < 0 then raise (Bad p) else x + y
//
// An Alloc has an identity, which == can see, so it must still run at most once for each
// time that it did. It moves to the nearest block that dominates all its uses and is in no
// further loop, if that block is rarer. A box has no identity, so each path that needs it
// may make its own copy, and a cold path may do so even in a loop.

import "slices"

func (g *Graph) sink() {
	uses := g.findUses(func(v *Value) bool { return v.Op.Allocates() })
	// Backward, so that an allocation can follow a later one that has it as a field.
	for _, b := range slices.Backward(g.Blocks) {
		for i := len(b.Values) - 1; i >= 0; i-- {
			g.Visit(1)
			v := b.Values[i]
			moved := false
			switch {
			case v.Op == Alloc:
				moved = g.sinkAlloc(v, uses)
			case v.isBox():
				moved = g.sinkBox(v, uses)
			}
			if moved {
				g.Meter.Work(len(b.Values))
				b.Values = slices.Delete(b.Values, i, i+1)
			}
		}
	}
}

// sinkAlloc adds v to a better block, if there is one, and reports whether it did.
func (g *Graph) sinkAlloc(v *Value, uses *useTable) bool {
	var target *Block
	for u := range uses.of(v) {
		target = g.commonDominator(target, u.block())
	}
	target = g.outsideLoops(target, v.Block)
	if !rarer(target, v.Block) || target.OverTrace {
		return false
	}
	v.Block = target
	g.prepend(target, v)
	return true
}

// outsideLoops returns the nearest dominator of b that runs at most once for each
// run of source, which dominates b.
func (g *Graph) outsideLoops(b, source *Block) *Block {
	for b.Loop != nil && !b.Loop.Dominates(source) {
		g.Visit(1)
		b = b.Loop.dominator
	}
	return b
}

func rarer(b, than *Block) bool {
	const margin = 0.9
	isColder := b.Cold && !than.Cold
	return b != than && (isColder || b.Frequency < margin*than.Frequency)
}

// sinkBox gives the uses of v copies of it in other blocks, and reports whether it could.
func (g *Graph) sinkBox(v *Value, uses *useTable) bool {
	targets, ok := g.boxTargets(v, uses)
	if !ok {
		return false
	}
	var copies []*Value
	copyFor := func(b *Block) int {
		return slices.IndexFunc(copies, func(c *Value) bool { return c.Block.Dominates(b) })
	}
	for _, target := range targets {
		if copyFor(target) < 0 {
			box := g.NewValue(target, v.Op, v.Rep, v.Aux, v.Args...)
			box.Origin = v.Origin
			g.prepend(target, box)
			copies = append(copies, box)
		}
	}
	for u := range uses.of(v) {
		u.user.Args[u.index] = copies[copyFor(u.block())]
	}
	return true
}

// boxTargets returns the block in which each use would have the box v made, with
// dominators first. It returns false if v is to stay where it is.
func (g *Graph) boxTargets(v *Value, uses *useTable) (targets []*Block, ok bool) {
	const mostCopies = 16
	for u := range uses.of(v) {
		// A Rebox may have been copied already, and the table does not list its copies.
		if u.user.Op == Rebox {
			return nil, false
		}
		target := u.block()
		if !target.Cold {
			target = g.outsideLoops(target, v.Block)
		}
		if target == v.Block || target.OverTrace || len(targets) == mostCopies {
			return nil, false
		}
		targets = append(targets, target)
	}
	slices.SortFunc(targets, func(a, b *Block) int { return int(a.Index - b.Index) })
	return targets, true
}

// prepend puts v as early in b as an operation can go.
func (g *Graph) prepend(b *Block, v *Value) {
	g.Meter.Work(len(b.Values))
	i := 0
	if b.Values[0].Op == Caught {
		i++
	}
	b.Values = slices.Insert(b.Values, i, v)
}
