package types

// This file guesses the domain of the coercion (e :> t), which does not name it
// (Rémy and Vouillon, "Objective ML", section 8). The guess is a scheme whose
// instances are all subtypes of t, and the type of e is unified with it.
//
// In covariant position an object is opened and a variant is bounded from above; in
// contravariant position a variant is opened:
//
//	< m : int > list      gives  < m : int; .. > list
//	[ `A ] -> [ `B | `C ] gives  [> `A ] -> [< `B | `C ]
//
// No scheme covers every subtype, and expanding every abbreviation could make it
// exponential. So only two nested abbreviations of rows are looked through.

// An enlarger is the state of one guess.
type enlarger struct {
	operation
	// selves maps the self type of each class being opened to its enlargement.
	selves  map[*Type]*Type
	changes int  // how many nodes have been enlarged, other than through selves
	partial bool // the result misses some subtypes
}

// A position says where the enlarger stands.
type position struct {
	covariant bool
	// names is how many abbreviations of rows it may still expand; inName is
	// set from such an expansion down to the row.
	names  int
	inName bool
	above  *ancestor // the nodes on the way here, to notice a cycle
}

type ancestor struct {
	node  *Type
	outer *ancestor
}

func (at position) isBelow(t *Type) bool {
	for a := at.above; a != nil; a = a.outer {
		if a.node == t {
			return true
		}
	}
	return false
}

func (at position) mayExpand() bool { return at.inName || at.names > 0 }

func (at position) flip() position {
	at.covariant = !at.covariant
	return at
}

// Enlarge returns the domain of a coercion to t, and whether it had to stop
// short, so that a coercion that names its domain might succeed where this fails.
func (env *Env) Enlarge(t *Type) (*Type, bool) {
	e := enlarger{operation: *env.operation(), selves: map[*Type]*Type{}}
	domain := e.enlarge(t, position{covariant: true, names: 2})
	return domain, e.partial
}

// enlarge returns t's representative if it leaves t unchanged.
func (e *enlarger) enlarge(t *Type, at position) *Type {
	t = t.Repr()
	e.descend()
	defer e.ascend()
	if self := e.selves[t]; self != nil && at.covariant {
		e.partial = true
		return self
	}
	if d, ok := t.desc.(*Constr); ok {
		if expansion := e.settledExpansion(t); expansion != nil && !hasAbstractRow(expansion) {
			if at.mayExpand() {
				return e.enlargeAbbreviation(t, d, expansion, at)
			}
			e.partial = true
		}
	}
	e.ctx.spendOnSearch(e.depth)
	if at.isBelow(t) {
		e.partial = true
		return t
	}
	at.above = &ancestor{t, at.above}
	if d := e.enlargeShape(t, at); d != nil {
		e.ctx.Budget.Spend(nodeSteps)
		return e.ctx.New(d)
	}
	return t
}

// enlargeAll also reports whether it changed any of the types.
func (e *enlarger) enlargeAll(ts []*Type, at position) (results []*Type, changed bool) {
	for i, t := range ts {
		results = append(results, e.enlarge(t, at))
		changed = changed || results[i] != t.Repr()
	}
	return results, changed
}

// enlargeShape returns nil if the node stays as it is.
func (e *enlarger) enlargeShape(t *Type, at position) Desc {
	switch d := t.desc.(type) {
	case *Arrow:
		param := e.enlarge(d.Param, at.flip())
		result := e.enlarge(d.Result, at)
		if param != d.Param.Repr() || result != d.Result.Repr() {
			return &Arrow{Label: d.Label, Param: param, Result: result}
		}
	case *Tuple:
		if ts, changed := e.enlargeAll(d.Elems, at); changed {
			return &Tuple{ts}
		}
	case *Poly:
		if body := e.enlarge(d.Body, at); body != d.Body.Repr() {
			return &Poly{d.Vars, body}
		}
	case *Constr:
		return e.enlargeArguments(t, d, at)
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

func (e *enlarger) enlargeArguments(t *Type, d *Constr, at position) Desc {
	args := make([]*Type, len(d.Args))
	changed := false
	for i, arg := range d.Args {
		covariant, contravariant := e.partVariance(t, i)
		switch {
		case covariant && contravariant:
			args[i] = arg.Repr()
		case covariant:
			args[i] = e.enlarge(arg, at)
		case contravariant:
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
		at.inName = false
		at.above = &ancestor{node: t}
	}
	return at
}

func (e *enlarger) enlargeMethods(t *Type, at position) (fields []Field, changed bool) {
	methods, _ := Methods(t)
	for _, f := range methods {
		enlarged := e.enlarge(f.Type, at)
		fields = append(fields, Field{Name: f.Name, Type: enlarged})
		changed = changed || enlarged != f.Type.Repr()
	}
	return fields, changed
}

func (e *enlarger) enlargeObject(t *Type, at position) Desc {
	fields, changed := e.enlargeMethods(t, at.inside(t))
	if at.covariant {
		e.changes++
		return &Object{Row: e.ctx.NewRow(fields, e.ctx.NewVar())}
	}
	// No type stands for the objects with at most these methods.
	e.partial = true
	if changed {
		return &Object{Row: e.ctx.NewRow(fields, nil)}
	}
	return nil
}

func (e *enlarger) enlargeVariant(t *Type, row *Variant, at position) Desc {
	result := &Variant{Rest: e.ctx.NewVar(), Closed: at.covariant, Name: row.Name}
	for _, tag := range occurring(row.Tags) {
		e.ctx.Budget.Spend(nodeSteps)
		args, changed := e.enlargeAll(tag.State.Args, at.inside(t))
		if changed {
			result.Name = nil
		}
		state := &TagState{Kind: TagPresent, Constant: len(args) == 0, Args: args}
		if at.covariant && (state.Constant || at.mayExpand()) {
			state.Kind = TagPossible
		}
		result.Tags = append(result.Tags, Tag{tag.Name, state})
	}
	e.changes++
	return result
}

func (e *enlarger) enlargeAbbreviation(t *Type, d *Constr, expansion *Type, at position) *Type {
	if !at.inName {
		at.names--
		at.inName = true
	}
	if at.covariant {
		if open := e.openClass(d, expansion); open != nil {
			return e.enlargeClass(t, open, at.inside(expansion))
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

// openClass returns (args) #c if name is the type (args) c of a class's instances, or nil.
func (e *enlarger) openClass(name *Constr, expansion *Type) *Type {
	if !is[*Object](expansion) || !is[*Nil](RowEnd(expansion)) {
		return nil
	}
	class := e.env.ClassNamed(name.Path)
	if class == nil {
		return nil
	}
	open, m := e.env.OpenClassType(class, name.Args)
	if m != nil || e.ctx.reaches(open, name.Args...) {
		return nil
	}
	return open
}

// enlargeClass enlarges the type t of a class's instances through open, its #c:
// self becomes the result where it is covariant, and t elsewhere.
func (e *enlarger) enlargeClass(t, open *Type, at position) *Type {
	object := open.desc.(*Object)
	// While the methods are enlarged, self and the result are placeholders.
	e.ctx.SetDesc(open, &Var{})
	result := e.ctx.NewVar()
	changesBefore := e.changes
	e.selves[open] = result
	fields, _ := e.enlargeMethods(object.Row, at)
	enlarged := &Object{Row: e.ctx.NewRow(fields, RowEnd(object.Row))}
	isExactlyOpenClass := e.changes == changesBefore && !e.ctx.reaches(open, enlarged.Row)
	if isExactlyOpenClass {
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
