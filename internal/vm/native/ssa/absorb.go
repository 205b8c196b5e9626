package ssa

// This file has the pass absorb, which folds the stores that initialise an object into
// its allocation. An object is made empty, and its class then fills it:
//
//	before                            after
//
//	v1 = alloc class id unit unit
//	store [24] v1 x
//	store [32] v1 y                   v2 = alloc class id x y
//
// The allocation moves to the place of the last store. The object then needs no write
// barriers, and prune drops it if nothing else uses it. This is right only if nothing can
// see the object before the last store, and no path makes some stores without the others:
//   - each store dominates the next, and every other use of the object;
//   - no store is in a loop that the allocation is not in.

import "slices"

const wordSize = 8

// awaitsStores reports whether v is an allocation whose fields are yet to be stored.
func awaitsStores(v *Value) bool { return v.Op == Alloc && v.Flags&Initial != 0 }

func (g *Graph) absorb() {
	uses := g.findUses(awaitsStores)
	if len(uses.uses) == 0 {
		return
	}
	rank := make([]int32, g.count) // by ID, the place of each value in the order of the graph
	var allocs []*Value
	var count int32
	for v := range g.all {
		count++
		rank[v.ID] = count
		if awaitsStores(v) {
			allocs = append(allocs, v)
		}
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
		g.Visit((1 + len(stores)) * (1 + len(others)))
		if canAbsorb(stores, others, rank) {
			g.absorbStores(alloc, stores)
		}
	}
}

// initialises reports whether a user of alloc is a store that may be absorbed.
func initialises(user, alloc *Value) bool {
	isInitialStore := user.Op == Store && user.Flags&Initial != 0
	isWithinObject := user.Aux <= int64(len(alloc.Args))*wordSize
	return isInitialStore && isWithinObject && user.Block.Loop == alloc.Block.Loop
}

// canAbsorb checks the order of an object's initialising stores and its other uses.
func canAbsorb(stores []*Value, others []use, rank []int32) bool {
	if len(stores) == 0 || stores[len(stores)-1].Block.OverTrace {
		return false
	}
	for i, store := range stores {
		if i > 0 && !stores[i-1].Block.Dominates(store.Block) {
			return false
		}
		for _, u := range others {
			// A phi uses its argument at the end of a predecessor, whatever its own rank.
			comesFirst := u.user.Op == Phi || rank[store.ID] < rank[u.user.ID]
			if !comesFirst || !store.Block.Dominates(u.block()) {
				return false
			}
		}
	}
	return true
}

func (g *Graph) absorbStores(alloc *Value, stores []*Value) {
	last := stores[len(stores)-1]
	whole := g.NewValue(last.Block, Alloc, Tagged, alloc.Aux, alloc.Args...)
	whole.Origin = alloc.Origin
	alloc.replacement = whole
	for _, store := range stores {
		field := store.Aux/wordSize - 1 // the header is at offset 0
		whole.Args[field] = store.Args[1]
		store.replacement = whole // which makes prune drop the store
	}
	g.Meter.Work(len(last.Block.Values))
	last.Block.Values[slices.Index(last.Block.Values, last)] = whole
}
