package types

import "slices"

// An Eliminator rewrites types and declarations so that they no longer name
// some identifiers, by expanding the abbreviations that do.
type Eliminator struct {
	env  *Env
	gone func(*Ident) bool
}

// Eliminator returns an eliminator of the identifiers that satisfy gone, which env binds.
func (env *Env) Eliminator(gone func(*Ident) bool) *Eliminator { return &Eliminator{env, gone} }

// An elimination is the work on types that share variables.
type elimination struct {
	*Eliminator
	op      *operation
	copier  copier
	blocker *Ident // the first identifier that could not be removed
}

func (e *Eliminator) start() *elimination {
	x := &elimination{Eliminator: e, op: e.env.operation()}
	x.copier = copier{ctx: e.env.ctx, images: map[*Type]*Type{}, level: keepLevel, keepNames: true, rewrite: x.rewrite}
	// Variables stay, so that the parts of a declaration may be tried apart.
	x.copier.keeps = func(t *Type) bool { return t.IsVar() || isUnknown(t) }
	x.copier.rename = func(ns Namespace, p *Path) *Path {
		if ns == ModuleTypes && p.Mentions(e.gone) {
			p = e.env.packagePath(p)
			x.require(p)
		} else if p.Mentions(e.gone) {
			return nil
		}
		return p
	}
	return x
}

// require records that p has to stay.
func (x *elimination) require(p *Path) {
	p.Mentions(func(id *Ident) bool {
		if x.blocker == nil && x.gone(id) {
			x.blocker = id
		}
		return false
	})
}

func (x *elimination) rewrite(t *Type) *Type {
	d, ok := t.desc.(*Constr)
	if !ok || !d.Path.Mentions(x.gone) && !x.ignoresDoomedArgument(d) {
		return nil
	}
	if expansion := x.op.step(t, false); expansion != nil {
		return x.copier.copy(expansion)
	}
	if x.require(d.Path); d.Path.Mentions(x.gone) {
		return t
	}
	return nil
}

func (x *elimination) ignoresDoomedArgument(d *Constr) (found bool) {
	for i, arg := range d.Args {
		if x.op.declaration(d.Path).VarianceOf(i) == 0 {
			Walk(func(t *Type) bool {
				named, ok := t.desc.(*Constr)
				found = found || ok && named.Path.Mentions(x.gone)
				return !found
			}, arg)
		}
	}
	return found
}

// Type returns t without the identifiers, or else one that it cannot do without.
func (e *Eliminator) Type(t *Type) (*Type, *Ident) {
	x := e.start()
	t = x.copier.copy(t)
	return t, x.blocker
}

// Decl is [Eliminator.Type] for any declaration but a module's or a module
// type's. In covariant position, a type may lose its definition.
func (e *Eliminator) Decl(d Decl, covariant bool) (Decl, *Ident) {
	x := e.start()
	f := x.copier.copy
	switch old := d.(type) {
	case *TypeDecl:
		return e.typeDecl(old, covariant)
	case *Value:
		v := *old
		v.Type, d = f(v.Type), &v
	case *Extension:
		ext := *old
		ext.ConstructorDecl, d = *old.Map(f), &ext
		if extended, ok := f(NewGeneric(&Constr{old.TypePath, old.TypeParams})).Desc().(*Constr); ok {
			ext.TypePath, ext.TypeParams = extended.Path, extended.Args
		}
	case *Class:
		class := *old
		class.Params, class.Type, class.New, d = mapSlice(old.Params, f), x.classType(old.Type), mapOptional(old.New, f), &class
	case *ClassTypeDecl:
		class := *old
		class.Params, class.Type, d = mapSlice(old.Params, f), x.classType(old.Type), &class
	}
	return d, x.blocker
}

func (x *elimination) classType(t ClassType) ClassType {
	f := x.copier.copy
	switch t := t.(type) {
	case *ClassArrow:
		return &ClassArrow{t.Label, f(t.Param), x.classType(t.Result)}
	case *NamedClassType:
		if t.Path.Mentions(x.gone) {
			return x.classType(t.Body)
		}
		return &NamedClassType{t.Path, mapSlice(t.Args, f), x.classType(t.Body)}
	}
	sig := mapClassType(t, f, func(p *Path) *Path { return p }).(*ClassSig)
	sig.Ancestors = slices.DeleteFunc(sig.Ancestors, func(p *Path) bool { return p.Mentions(x.gone) })
	return sig
}

func (e *Eliminator) typeDecl(old *TypeDecl, covariant bool) (Decl, *Ident) {
	x := e.start()
	d := mapTypeDecl(old, x.copier.copy)
	if x.blocker == nil || !covariant {
		return d, x.blocker
	}
	// Keep what can be kept: the manifest, or the representation, or neither.
	bare := *old
	bare.Kind, bare.Constructors, bare.Fields, bare.Unboxed = AbstractType, nil, nil, false
	if old.Kind != AbstractType {
		bare.Private = false
	}
	concrete, private, abstract := *old, bare, bare
	concrete.Sealed, private.Sealed, abstract.Sealed = true, true, true
	concrete.Manifest, private.Private, abstract.Manifest, abstract.Private = nil, true, nil, false
	for _, candidate := range []*TypeDecl{&concrete, &bare, &private, &abstract} {
		if candidate == &concrete && old.Kind == AbstractType {
			continue
		}
		x = e.start()
		if candidate == &private && old.Manifest != nil {
			private.Manifest = x.privateHead(old.Manifest)
		}
		if d = mapTypeDecl(candidate, x.copier.copy); x.blocker == nil {
			break
		}
	}
	return d, x.blocker
}

// privateHead expands the private abbreviations that must go at the head of t.
// Further down they have to stay: the result would not be a supertype.
func (x *elimination) privateHead(t *Type) *Type {
	for {
		d, ok := t.Desc().(*Constr)
		if !ok || !d.Path.Mentions(x.gone) {
			return t
		}
		next := x.op.step(t, true)
		if next == nil {
			return t
		}
		t = next
	}
}
