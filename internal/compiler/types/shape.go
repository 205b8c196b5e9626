package types

import "slices"

// This file compares nodes as they are written, without expanding abbreviations.

// spellingDepth is how far down it pays to look for a repeated type.
const spellingDepth = 4

// sameSpelling reports whether two lists are plainly equal, looking only so deep.
func (c *Ctx) sameSpelling(as, bs []*Type, depth int) bool {
	c.Budget.Spend(1 + len(as)/linksPerStep)
	return slices.EqualFunc(as, bs, func(a, b *Type) bool {
		a, b = a.Repr(), b.Repr()
		if a == b {
			return true
		}
		if depth == 0 {
			return false
		}
		xs, ys, ok := sameShape(a, b)
		return ok && c.sameSpelling(xs, ys, depth-1)
	})
}

// sameShape returns the parts of two nodes of one form that is not a row or a binder.
func sameShape(a, b *Type) (xs, ys []*Type, ok bool) {
	switch x := a.desc.(type) {
	case *Arrow:
		if y, ok := b.desc.(*Arrow); ok && x.Label == y.Label {
			return []*Type{x.Param, x.Result}, []*Type{y.Param, y.Result}, true
		}
	case *Tuple:
		if y, ok := b.desc.(*Tuple); ok {
			return x.Elems, y.Elems, len(x.Elems) == len(y.Elems)
		}
	case *Constr:
		if y, ok := b.desc.(*Constr); ok {
			return x.Args, y.Args, x.Path == y.Path && len(x.Args) == len(y.Args)
		}
	case *Presence:
		y, ok := b.desc.(*Presence)
		if ok && x.Type != nil && y.Type != nil {
			return []*Type{x.Type}, []*Type{y.Type}, true
		}
		bothAbsent := ok && x.Type == y.Type
		return nil, nil, bothAbsent
	case *Nil:
		return nil, nil, is[*Nil](b)
	}
	return nil, nil, false
}
