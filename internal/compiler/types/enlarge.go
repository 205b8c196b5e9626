package types

// An enlarger guesses the domain of (e :> t): a scheme whose instances are all
// subtypes of t. It opens the objects and bounds the variants in covariant
// position (Rémy and Vouillon, section 8), but looks through only two nested
// abbreviations of rows, or the result could be exponential.
type enlarger struct {
	operation
	// selves maps the self type of each class being opened to its enlargement.
	selves  map[*Type]*Type
	changes int // how many nodes have been enlarged, other than through selves
	partial bool
}

// A position says where the enlarger stands.
type position struct {
	covariant bool
	// names is how many abbreviations of rows it may still expand; inName is
	// set from such an expansion down to the row.
	names  int
	inName bool
	above  *ancestor
}

type ancestor struct {
	node  *Type
	outer *ancestor
}

func (at position) flip() position {
	at.covariant = !at.covariant
	return at
}

// Enlarge returns the domain of a coercion to t, and whether it had to stop
// short, so that a coercion that names its domain might succeed where this fails.
func (env *Env) Enlarge(t *Type) (*Type, bool) {
	e := enlarger{operation: *env.operation(), selves: map[*Type]*Type{}}
	return e.enlarge(t, position{covariant: true, names: 2}), e.partial
}

// enlarge returns t's representative if it leaves t unchanged.
func (e *enlarger) enlarge(t *Type, at position) *Type {
	t = t.Repr()
	e.descend()
	defer func() { e.depth-- }()
	if self := e.selves[t]; self != nil && at.covariant {
		e.partial = true
		return self
	}
	if d, ok := t.desc.(*Constr); ok {
		if expansion := e.settled(t); expansion != nil && !hasAbstractRow(expansion) {
			if at.inName || at.names > 0 {
				return e.enlargeAbbreviation(t, d, expansion, at)
			}
			e.partial = true
		}
	}
	for a := at.above; a != nil; a = a.outer {
		if a.node == t {
			e.partial = true
			return t
		}
	}
	at.above = &ancestor{t, at.above}
	if d := e.enlargeShape(t, at); d != nil {
		return e.ctx.New(d)
	}
	return t
}

// enlargeAll reports whether it changed any of the types.
func (e *enlarger) enlargeAll(ts []*Type, at func(int) position) (results []*Type, changed bool) {
	for i, t := range ts {
		results = append(results, e.enlarge(t, at(i)))
		changed = changed || results[i] != t.Repr()
	}
	return results, changed
}

// enlargeShape returns nil if the node stays as it is.
func (e *enlarger) enlargeShape(t *Type, at position) Desc {
	switch d := t.desc.(type) {
	case *Arrow:
		sides := [...]position{at.flip(), at}
		if ts, changed := e.enlargeAll([]*Type{d.Param, d.Result}, func(i int) position { return sides[i] }); changed {
			return &Arrow{Label: d.Label, Param: ts[0], Result: ts[1]}
		}
	case *Tuple:
		if ts, changed := e.enlargeAll(d.Elems, func(int) position { return at }); changed {
			return &Tuple{ts}
		}
	case *Poly:
		if body := e.enlarge(d.Body, at); body != d.Body.Repr() {
			return &Poly{d.Vars, body}
		}
	case *Constr:
		return e.enlargeArguments(d, at)
	case *Object:
		if is[*Nil](RowEnd(t)) {
			return e.enlargeObject(t, at)
		}
	case *Variant:
		if row := d.Row(); row.IsStatic() {
			return e.enlargeVariant(t, row, at)
		}
	}
	return nil
}

func (e *enlarger) enlargeArguments(d *Constr, at position) Desc {
	args, changed := make([]*Type, len(d.Args)), false
	for i, arg := range d.Args {
		v := e.declaration(d.Path).VarianceOf(i)
		switch co, contra := v.Has(MayBePositive), v.Has(MayBeNegative); {
		case co && contra:
			args[i] = arg.Repr()
		case co:
			args[i] = e.enlarge(arg, at)
		case contra:
			args[i] = e.enlarge(arg, at.flip())
		default:
			args[i] = e.ctx.NewVar()
			e.changes++
		}
		changed = changed || args[i] != arg.Repr()
	}
	if !changed {
		return nil
	}
	return &Constr{d.Path, args}
}

// inside returns the position of the members of the row t.
func (at position) inside(t *Type) position {
	if at.inName {
		at.inName, at.above = false, &ancestor{node: t}
	}
	return at
}

func (e *enlarger) enlargeMethods(t *Type, at position) (fields []Field, changed bool) {
	methods, _ := Methods(t)
	for _, f := range methods {
		enlarged := e.enlarge(f.Type, at)
		fields, changed = append(fields, Field{Name: f.Name, Type: enlarged}), changed || enlarged != f.Type.Repr()
	}
	return fields, changed
}

func (e *enlarger) enlargeObject(t *Type, at position) Desc {
	fields, changed := e.enlargeMethods(t, at.inside(t))
	if at.covariant {
		e.changes++
		return &Object{Row: e.ctx.NewRow(fields, e.ctx.NewVar())}
	}
	if e.partial = true; changed {
		return &Object{Row: e.ctx.NewRow(fields, nil)}
	}
	return nil
}

func (e *enlarger) enlargeVariant(t *Type, row *Variant, at position) Desc {
	result := &Variant{Rest: e.ctx.NewVar(), Closed: at.covariant, Name: row.Name}
	for _, tag := range occurring(row.Tags) {
		args, changed := e.enlargeAll(tag.State.Args, func(int) position { return at.inside(t) })
		if changed {
			result.Name = nil
		}
		state := &TagState{Kind: TagPresent, Constant: len(args) == 0, Args: args}
		if at.covariant && (state.Constant || at.inName || at.names > 0) {
			state.Kind = TagPossible
		}
		result.Tags = append(result.Tags, Tag{tag.Name, state})
	}
	e.changes++
	return result
}

func (e *enlarger) enlargeAbbreviation(t *Type, d *Constr, expansion *Type, at position) *Type {
	if !at.inName {
		at.names, at.inName = at.names-1, true
	}
	if at.covariant && is[*Object](expansion) && is[*Nil](RowEnd(expansion)) {
		if class := e.env.ClassNamed(d.Path); class != nil {
			if open, m := e.env.OpenClassType(class, d.Args); m == nil && !e.ctx.reaches(open, true, d.Args...) {
				return e.enlargeClass(t, open, at.inside(expansion))
			}
		}
	}
	if row, ok := expansion.desc.(*Variant); ok && d.Path.Ident == nil && row.Row().IsStatic() {
		// OCaml prints the bounds of a variant from another module by its name.
		named := *row.Row()
		named.Name = &RowName{d.Path, d.Args}
		e.ctx.SetDesc(expansion, &named)
	}
	if enlarged := e.enlarge(expansion, at); enlarged != expansion.Repr() {
		return enlarged
	}
	return t
}

// enlargeClass enlarges the type t of a class's instances through open, its #c:
// self becomes the result where it is covariant, and t elsewhere.
func (e *enlarger) enlargeClass(t, open *Type, at position) *Type {
	object := open.desc.(*Object)
	e.ctx.SetDesc(open, &Var{})
	result, before := e.ctx.NewVar(), e.changes
	e.selves[open] = result
	fields, _ := e.enlargeMethods(object.Row, at)
	enlarged := &Object{Row: e.ctx.NewRow(fields, RowEnd(object.Row))}
	if e.changes == before && !e.ctx.reaches(open, true, enlarged.Row) {
		enlarged.Name = object.Name
	}
	e.changes++
	e.ctx.SetDesc(result, enlarged)
	e.ctx.Link(open, t)
	return result
}

// ClassNamed returns the class type whose instances have the type at p, or nil.
func (env *Env) ClassNamed(p *Path) *ClassTypeDecl {
	if p.Ident == nil {
		if d := env.findClassType(p); d != nil && d.TypePath == p {
			return d
		}
		return nil
	}
	for e := range env.entries(ClassTypes, p.Ident.Name) {
		if d := e.b.force().(*ClassTypeDecl); d.TypePath == p {
			return d
		}
	}
	return nil
}
