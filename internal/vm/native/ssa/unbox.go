package ssa

// This file has the pass unbox, which keeps floats and boxed integers in registers across
// merges and loops. Without it, this would allocate at every turn:
//
//	let rec sum i s = if i = 0 then s else sum (i - 1) (s +. 1.)
//
// Each phi that a Box reaches is split in two. One phi carries the contents. The other
// arguments of the phi need not be boxes made here, nor even numbers, since the code may
// be polymorphic. So a second phi carries the original value, or zero where that is a Box
// which is no longer made:
//
//	before                          after
//	                                f4 = unbox v0      (speculative, in the predecessor)
//	v1 = phi v0 v3                  f5 = phi f4 f2     (the contents)
//	                                v6 = phi v0 0      (the original)
//	                                v7 = rebox f5 v6   (stands for v1)
//	f1 = unbox v1
//	f2 = float_add f1 1.0           f2 = float_add f5 1.0
//	v3 = box f2
//
// The Rebox gives back the original if there is one, and otherwise allocates. The pass
// sink then moves it to where the value is needed whole, and prune drops it if that is
// nowhere.

import "slices"

// A splitPhi is a phi of boxed numbers, taken apart.
type splitPhi struct {
	box                *Value // the first Box found to reach it, whose header it takes
	contents, original *Value
}

func (g *Graph) unbox() {
	phis, split := g.findBoxedPhis()
	for _, phi := range phis {
		s := split[phi]
		s.contents = g.NewPhi(phi.Block, s.box.Args[0].Rep, phi.Args...)
		s.original = g.NewPhi(phi.Block, Tagged, phi.Args...)
	}
	for _, phi := range phis {
		g.splitArguments(phi, split)
	}
	g.replaceByBoxes(phis, split)
	for v := range g.all {
		if v.Op == Unbox {
			v.replacement = knownContents(v.Args[0].current(), v.Rep)
		}
	}
}

// findBoxedPhis returns the phis to split, in a fixed order, and a splitPhi for each.
func (g *Graph) findBoxedPhis() (phis []*Value, split map[*Value]*splitPhi) {
	split = map[*Value]*splitPhi{}
	isLikelyBox := func(_, arg *Value) bool { return arg.Op == Box && !arg.Block.Cold }
	g.spread(isLikelyBox, func(phi, arg *Value) bool {
		if split[phi] != nil || phi.Block.Cold || phi.Block.OverTrace {
			return false
		}
		box := arg
		if arg.Op == Phi {
			box = split[arg].box
		}
		split[phi] = &splitPhi{box: box}
		phis = append(phis, phi)
		return true
	})
	return phis, split
}

// splitArguments sets the arguments of the two halves of a phi. A box with another header,
// such as an int64 among floats, is treated like any unknown value.
func (g *Graph) splitArguments(phi *Value, split map[*Value]*splitPhi) {
	s := split[phi]
	header := s.box.Aux
	for i, arg := range phi.Args {
		g.Meter.Work(MakeWork)
		inner := split[arg]
		switch {
		case inner != nil && inner.box.Aux == header:
			s.contents.Args[i] = inner.contents
			s.original.Args[i] = inner.original
		case arg.Op == Box && arg.Aux == header:
			s.contents.Args[i] = arg.Args[0]
			s.original.Args[i] = g.Constant(Const, 0)
		default:
			s.contents.Args[i] = g.speculate(phi.Block.Preds[i], Unbox, s.contents.Rep, arg)
			s.original.Args[i] = arg
		}
	}
}

// speculate adds, just before the terminator of b, a read from a value that may not be a block.
func (g *Graph) speculate(b *Block, op Op, rep Rep, from *Value) *Value {
	read := g.NewValue(b, op, rep, 0, from)
	read.Flags = Speculative
	b.Values = slices.Insert(b.Values, len(b.Values)-1, read)
	return read
}

// replaceByBoxes replaces each split phi by a Rebox, or by a Box if it never has an original.
func (g *Graph) replaceByBoxes(phis []*Value, split map[*Value]*splitPhi) {
	mayBeNonzero := g.findNonzeroOriginals(phis, split)
	for _, phi := range phis {
		s, b := split[phi], phi.Block
		if mayBeNonzero[s.original] {
			phi.replacement = g.NewValue(b, Rebox, Tagged, s.box.Aux, s.contents, s.original)
		} else {
			phi.replacement = g.NewValue(b, Box, Tagged, s.box.Aux, s.contents)
		}
		phi.replacement.Origin = s.box.Origin
		g.Meter.Work(len(b.Values))
		b.Values = slices.Insert(b.Values, 0, phi.replacement)
	}
}

// findNonzeroOriginals returns a set that has each phi of originals which is not always zero.
func (g *Graph) findNonzeroOriginals(phis []*Value, split map[*Value]*splitPhi) map[*Value]bool {
	carriesOriginals := map[*Value]bool{}
	for _, phi := range phis {
		carriesOriginals[split[phi].original] = true
	}
	// In any other phi, zero is an ordinary word, and does not stand for a missing box.
	isOriginal := func(phi, arg *Value) bool { return !carriesOriginals[phi] || arg != g.Constant(Const, 0) }
	reached := map[*Value]bool{}
	g.spread(isOriginal, func(phi, _ *Value) bool { return addNew(reached, phi) })
	return reached
}

// knownContents returns what a box holds, if this graph makes it from a value with that
// representation. Otherwise it returns nil.
func knownContents(box *Value, rep Rep) *Value {
	if box.isBox() && box.Args[0].Rep == rep {
		return box.Args[0]
	}
	return nil
}

func (v *Value) isBox() bool { return v.Op == Box || v.Op == Rebox }
