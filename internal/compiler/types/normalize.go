package types

import "slices"

// This file tidies the types of a finished signature.

// Normalize tidies finished types: a conjunction keeps one of each type, a
// private row takes its name, and an object loses one that mentions the object itself.
func (c *Ctx) Normalize(ts ...*Type) {
	var rows []*Type
	c.eachNode(ts, func(t *Type) bool {
		if is[*Variant](t) || is[*Object](t) {
			rows = append(rows, t)
		}
		return true
	})
	for _, t := range rows {
		if named := foldPrivateRow(t); named != nil {
			c.SetDesc(t, named)
		}
		switch d := t.desc.(type) {
		case *Variant:
			for _, tag := range d.Row().Tags {
				c.dropRepeatedConjuncts(tag.State)
			}
		case *Object:
			if d.Name != nil && c.reaches(t, d.Name.Args...) {
				c.SetDesc(t, &Object{Row: d.Row})
			}
		}
	}
}

func (c *Ctx) dropRepeatedConjuncts(s *TagState) {
	if len(s.Args) < 2 {
		return
	}
	var distinct []*Type
	for _, arg := range s.Args {
		isSame := func(t *Type) bool { return c.initial.Equal([]*Type{t}, []*Type{arg}, false) == nil }
		if !slices.ContainsFunc(distinct, isSame) {
			distinct = append(distinct, arg)
		}
	}
	assign(c, &s.Args, distinct)
}
