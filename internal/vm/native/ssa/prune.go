package ssa

import "slices"

// prune drops the phis that merge one value and the operations whose results are
// not needed, and finds the phis that hold only integers.
func (g *Graph) prune() {
	g.dropTrivialPhis()
	needed := g.findNeeded()
	unneeded := func(v *Value) bool { return !needed[v.ID] }
	for _, b := range g.Blocks {
		b.Phis, b.Values = slices.DeleteFunc(b.Phis, unneeded), slices.DeleteFunc(b.Values, unneeded)
	}
	g.narrowPhis()
}

// maxRounds bounds the search for trivial phis, since leaving some does no harm.
const maxRounds = 4

func (g *Graph) dropTrivialPhis() {
	for round, changed := 0, true; changed && round < maxRounds; round++ {
		changed = false
		for _, b := range g.Blocks {
			for _, phi := range b.Phis {
				if only := phi.onlyInput(); only != nil && phi.replacement == nil {
					phi.replacement, changed = only, true
				}
			}
		}
	}
}

// onlyInput returns the argument of a phi that has just one besides itself.
func (v *Value) onlyInput() (only *Value) {
	for _, arg := range v.Args {
		if arg = arg.current(); arg != v && arg != only {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}

// findNeeded marks the effects and all that they use, applying the replacements.
func (g *Graph) findNeeded() []bool {
	needed := make([]bool, g.count)
	var work []*Value
	need := func(v *Value) {
		if !needed[v.ID] && v.replacement == nil {
			needed[v.ID], work = true, append(work, v)
		}
	}
	for v := range g.all {
		if !v.Op.IsPure() {
			need(v)
		}
	}
	// A loop that only piles up blocks must still meet the heap's limit.
	carries := map[*Value]bool{}
	g.spread(func(_, arg *Value) bool { return arg.Op == Alloc }, func(phi, _ *Value) bool {
		if phi.Block.IsLoopHead() {
			need(phi)
		}
		return addNew(carries, phi)
	})
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		for i, arg := range v.Args {
			v.Args[i] = arg.current()
			need(v.Args[i])
		}
	}
	return needed
}

// addNew adds v to a set, and reports whether it was absent.
func addNew(set map[*Value]bool, v *Value) bool {
	absent := !set[v]
	set[v] = true
	return absent
}

// narrowPhis makes a Word of each Tagged phi that no block can reach.
func (g *Graph) narrowPhis() {
	for _, b := range g.Blocks {
		for _, phi := range b.Phis {
			if phi.Rep == Tagged {
				phi.Rep = Word
			}
		}
	}
	g.spread(func(_, arg *Value) bool { return arg.Rep == Tagged }, func(phi, _ *Value) bool {
		widened := phi.Rep == Word
		if widened {
			phi.Rep = Tagged
		}
		return widened
	})
}

// spread carries a property from the arguments that start it through the phis that
// they reach. take gives it to a phi from an argument, and says whether that is new.
func (g *Graph) spread(starts, take func(phi, arg *Value) bool) {
	var users map[*Value][]*Value
	var work []*Value
	for _, b := range g.Blocks {
		for _, phi := range b.Phis {
			for _, arg := range phi.Args {
				if arg.Op == Phi {
					if users == nil {
						users = map[*Value][]*Value{}
					}
					users[arg] = append(users[arg], phi)
				} else if starts(phi, arg) && take(phi, arg) {
					work = append(work, phi)
				}
			}
		}
	}
	for len(work) > 0 {
		arg := work[len(work)-1]
		work = work[:len(work)-1]
		for _, phi := range users[arg] {
			if take(phi, arg) {
				work = append(work, phi)
			}
		}
	}
}
