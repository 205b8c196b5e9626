package ssa

import "slices"

// A splitPhi is a phi of boxed numbers, taken apart. Its inputs need not all be
// boxes made here, nor even numbers, since the code may be polymorphic. So beside
// the contents it carries the original value, or zero if that was never allocated.
type splitPhi struct {
	box                *Value // one of the boxes that reach it
	contents, original *Value
}

// unbox keeps floats and boxed integers in registers across merges and loops. A box
// is then made only where the value is needed whole.
func (g *Graph) unbox() {
	split := map[*Value]*splitPhi{}
	var phis []*Value
	g.spread(func(_, arg *Value) bool { return arg.Op == Box && !arg.Block.Cold }, func(phi, arg *Value) bool {
		if split[phi] != nil || phi.Block.Cold || phi.Block.OverTrace {
			return false
		}
		if arg.Op == Phi {
			arg = split[arg].box
		}
		split[phi], phis = &splitPhi{box: arg}, append(phis, phi)
		return true
	})
	for _, phi := range phis {
		s := split[phi]
		s.contents = g.NewPhi(phi.Block, s.box.Args[0].Rep, phi.Args...)
		s.original = g.NewPhi(phi.Block, Tagged, phi.Args...)
	}
	for _, phi := range phis {
		g.splitInputs(phi, split)
	}
	g.settleOriginals(phis, split)
	for v := range g.all {
		if v.Op == Unbox {
			v.replacement = knownContents(v.Args[0].current(), v.Rep)
		}
	}
}

func knownContents(box *Value, rep Rep) *Value {
	if (box.Op == Box || box.Op == Rebox) && box.Args[0].Rep == rep {
		return box.Args[0]
	}
	return nil
}

func (g *Graph) splitInputs(phi *Value, split map[*Value]*splitPhi) {
	s := split[phi]
	for i, arg := range phi.Args {
		switch inner := split[arg]; {
		case inner != nil && inner.box.Aux == s.box.Aux:
			s.contents.Args[i], s.original.Args[i] = inner.contents, inner.original
		case arg.Op == Box && arg.Aux == s.box.Aux:
			s.contents.Args[i], s.original.Args[i] = arg.Args[0], g.Constant(Const, 0)
		default:
			s.contents.Args[i] = g.speculate(phi.Block.Preds[i], Unbox, s.contents.Rep, arg)
		}
	}
}

// settleOriginals replaces each phi by a Rebox, or by a Box if no original reaches it.
func (g *Graph) settleOriginals(phis []*Value, split map[*Value]*splitPhi) {
	isOriginal, reached := map[*Value]bool{}, map[*Value]bool{}
	for _, phi := range phis {
		isOriginal[split[phi].original] = true
	}
	take := func(phi, _ *Value) bool { return addNew(reached, phi) }
	// Any other phi counts as a source of originals, whatever its own inputs.
	g.spread(func(phi, arg *Value) bool { return !isOriginal[phi] || arg != g.Constant(Const, 0) }, take)
	for _, phi := range phis {
		s, b := split[phi], phi.Block
		if reached[s.original] {
			phi.replacement = g.NewValue(b, Rebox, Tagged, s.box.Aux, s.contents, s.original)
		} else {
			phi.replacement = g.NewValue(b, Box, Tagged, s.box.Aux, s.contents)
		}
		phi.replacement.Origin = s.box.Origin
		b.Values = slices.Insert(b.Values, 0, phi.replacement)
	}
}
