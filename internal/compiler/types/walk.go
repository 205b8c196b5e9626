package types

// This file traverses types and declarations.

// EachChild calls f on the nodes directly below t.
// It counts the work and the depth of the traversal that f may continue.
func (c *Ctx) EachChild(t *Type, f func(*Type)) {
	c.deepen(lightLevel, 1)
	switch d := t.Desc().(type) {
	case *Arrow:
		f(d.Param)
		f(d.Result)
	case *Tuple:
		c.spendOnSearch(len(d.Elems))
		each(d.Elems, f)
	case *Constr:
		c.spendOnSearch(len(d.Args))
		each(d.Args, f)
	case *Poly:
		f(d.Body)
		each(d.Vars, f)
	case *Package:
		each(d.Types, f)
	case *Object:
		f(d.Row)
		if d.Name != nil {
			each(d.Name.Args, f)
		}
	case *Fields:
		c.spendOnSearch(len(d.Fields))
		for _, field := range d.Fields {
			if field.visibility() != dropped {
				f(field.Type)
			}
		}
		f(d.Rest)
	case *Variant:
		row := d.Row()
		c.spendOnSearch(len(row.Tags))
		row.eachArg(f)
		f(row.Rest)
	case *Record:
		f(d.Row)
	case *Presence:
		if d.Type != nil {
			f(d.Type)
		}
	}
	c.depth -= lightLevel
}

// eachArg calls f on the arguments of a whole row's tags and of its name.
func (v *Variant) eachArg(f func(*Type)) {
	for _, tag := range v.Tags {
		each(tag.State.Args, f)
	}
	if v.Name != nil {
		each(v.Name.Args, f)
	}
}

// Walk calls visit once on each node reachable from the roots, parents first,
// and goes below a node only if visit returns true. Visit may do anything.
func (c *Ctx) Walk(visit func(*Type) bool, roots ...*Type) {
	seen := map[*Type]bool{}
	var walk func(*Type)
	walk = func(t *Type) {
		t = c.find(t)
		if seen[t] {
			return
		}
		c.Budget.Spend(VisitSteps)
		seen[t] = true
		goBelow := visit(t)
		if goBelow {
			c.EachChild(t, walk)
		}
	}
	each(roots, walk)
}

// eachNode is [Ctx.Walk] without a table. It marks the nodes, so visit may not start
// another traversal.
func (c *Ctx) eachNode(roots []*Type, visit func(*Type) bool) {
	epoch := c.newEpoch()
	var walk func(*Type)
	walk = func(t *Type) {
		t = c.find(t)
		if t.mark == epoch {
			return
		}
		t.setMark(epoch)
		goBelow := visit(t)
		if goBelow {
			c.EachChild(t, walk)
		}
	}
	each(roots, walk)
}

// setMark records that a traversal has met t. It lets go of an old copy of t.
func (t *Type) setMark(epoch uint64) {
	t.mark = epoch
	t.image = nil
}

// EachInDecl calls f on the types that a declaration holds.
func EachInDecl(d *TypeDecl, f func(*Type)) {
	each(d.Params, f)
	if d.Manifest != nil {
		f(d.Manifest)
	}
	for _, k := range d.Constructors {
		k.Each(f)
	}
	for _, field := range d.Fields {
		f(field.Type)
	}
}

// Each calls f on the types of the constructor's arguments and result.
func (k *ConstructorDecl) Each(f func(*Type)) {
	each(k.Args, f)
	for _, field := range k.Fields {
		f(field.Type)
	}
	if k.Result != nil {
		f(k.Result)
	}
}

// mapTypeDecl returns a copy of d with f applied to the types that it holds.
func mapTypeDecl(d *TypeDecl, f func(*Type) *Type) *TypeDecl {
	e := *d
	e.Params = mapSlice(d.Params, f)
	e.Manifest = mapOptional(d.Manifest, f)
	e.Constructors = mapSlice(d.Constructors, func(k *ConstructorDecl) *ConstructorDecl { return k.Map(f) })
	e.Fields = mapFieldDecls(d.Fields, f)
	return &e
}

// Map returns a copy of k with f applied to the types that it holds.
func (k *ConstructorDecl) Map(f func(*Type) *Type) *ConstructorDecl {
	return &ConstructorDecl{k.Name, mapSlice(k.Args, f), mapFieldDecls(k.Fields, f), mapOptional(k.Result, f), k.Span}
}

func mapFieldDecls(fields []*FieldDecl, f func(*Type) *Type) []*FieldDecl {
	return mapSlice(fields, func(d *FieldDecl) *FieldDecl {
		return &FieldDecl{d.Name, d.Mutable, f(d.Type), d.Span}
	})
}

func mapOptional(t *Type, f func(*Type) *Type) *Type {
	if t == nil {
		return nil
	}
	return f(t)
}

func each(ts []*Type, f func(*Type)) {
	for _, t := range ts {
		f(t)
	}
}

func mapSlice[A, B any](as []A, f func(A) B) []B {
	if len(as) == 0 {
		return nil
	}
	bs := make([]B, len(as))
	for i, a := range as {
		bs[i] = f(a)
	}
	return bs
}
