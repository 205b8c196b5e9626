package ssa

// This file has the pass prune, which cleans the graph in three steps:
//
//  1. A phi whose arguments are all one value, or the phi itself, is replaced by that value.
//  2. Dead code is removed by mark and sweep. The roots are the operations with effects.
//     Marking also applies the replacements that passes have left.
//  3. A Tagged phi that only Words reach becomes a Word, so that the collector need not
//     scan it, and storing it needs no write barrier.

import "slices"

func (g *Graph) prune() {
	g.replaceTrivialPhis()
	needed := g.findNeeded()
	unneeded := func(v *Value) bool { return !needed[v.ID] }
	for _, b := range g.Blocks {
		g.visitBlock(b)
		b.Phis = slices.DeleteFunc(b.Phis, unneeded)
		b.Values = slices.DeleteFunc(b.Values, unneeded)
	}
	g.narrowPhis()
}

// replaceTrivialPhis repeats, since replacing one phi can make another trivial. The
// rounds are bounded, since leaving some does no harm.
func (g *Graph) replaceTrivialPhis() {
	const mostRounds = 4
	for range mostRounds {
		changed := false
		for _, b := range g.Blocks {
			for _, phi := range b.Phis {
				g.Visit(len(phi.Args))
				only := phi.onlyInput()
				if only != nil && phi.replacement == nil {
					phi.replacement = only
					changed = true
				}
			}
		}
		if !changed {
			return
		}
	}
}

// onlyInput returns the argument of a phi that has just one besides itself, or nil.
func (v *Value) onlyInput() *Value {
	var only *Value
	for _, arg := range v.Args {
		input := arg.current()
		if input == v || input == only {
			continue
		}
		if only != nil {
			return nil
		}
		only = input
	}
	return only
}

// findNeeded marks, by ID, the effects and all that they use.
func (g *Graph) findNeeded() []bool {
	needed := make([]bool, g.count)
	var work []*Value
	need := func(v *Value) {
		if !needed[v.ID] && v.replacement == nil {
			needed[v.ID] = true
			work = append(work, v)
		}
	}
	for v := range g.all {
		if !v.Op.IsPure() {
			need(v)
		}
	}
	g.eachLoopPhiOfAllocations(need)
	for len(work) > 0 {
		v := pop(&work)
		g.Visit(1 + len(v.Args))
		for i, arg := range v.Args {
			v.Args[i] = arg.current()
			need(v.Args[i])
		}
	}
	return needed
}

// eachLoopPhiOfAllocations visits the phis that carry a new block round a loop. Such a phi
// is kept even if nothing reads it, so that this still meets the heap's limit:
//
//	let rec grow l = grow (0 :: l)
func (g *Graph) eachLoopPhiOfAllocations(visit func(*Value)) {
	reached := map[*Value]bool{}
	isAllocation := func(_, arg *Value) bool { return arg.Op == Alloc }
	g.spread(isAllocation, func(phi, _ *Value) bool {
		if phi.Block.IsLoopHead() {
			visit(phi)
		}
		return addNew(reached, phi)
	})
}

// narrowPhis first supposes that no phi is Tagged, and then makes Tagged again each that a
// Tagged value reaches. Starting from that side also settles the cycles of phis in loops.
func (g *Graph) narrowPhis() {
	for _, b := range g.Blocks {
		g.Visit(1 + len(b.Phis))
		for _, phi := range b.Phis {
			if phi.Rep == Tagged {
				phi.Rep = Word
			}
		}
	}
	isTagged := func(_, arg *Value) bool { return arg.Rep == Tagged }
	g.spread(isTagged, func(phi, _ *Value) bool {
		widened := phi.Rep == Word
		if widened {
			phi.Rep = Tagged
		}
		return widened
	})
}
