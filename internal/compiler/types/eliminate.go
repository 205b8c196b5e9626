package types

import "slices"

// This file removes identifiers from types when they go out of scope, such as a
// functor's parameter when the argument has no name.
//
// A type that names such an identifier is expanded until it no longer does. If the
// expansion stops first, the identifier is a blocker and elimination fails. A type
// declaration has a way out where a supertype will do: it can say less.
//
//	module F (X : sig type t end) = struct type u = X.t list end
//	F (struct type t = int end)    (* type u = int list *)
//	F (struct type t = A end)      (* type u *)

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
	x.copier = copier{ctx: e.env.ctx, images: map[*Type]*Type{}, level: keepLevel, keepNames: true, rewrite: x.rewrite, rename: x.rename}
	// Variables stay, so that the parts of a declaration may be tried apart.
	x.copier.keeps = func(t *Type) bool { return t.IsVar() || isUnknown(t) }
	return x
}

// rename returns the path to use for p. The name of a row is only for printing,
// so it is dropped, by returning nil. A package type cannot do without its name.
func (x *elimination) rename(ns Namespace, p *Path) *Path {
	if !p.Mentions(x.gone) {
		return p
	}
	if ns != ModuleTypes {
		return nil
	}
	p = x.env.packagePath(p)
	x.require(p)
	return p
}

// require records that p has to stay, which blocks the elimination if p names an
// identifier that is gone.
func (x *elimination) require(p *Path) {
	p.Mentions(func(id *Ident) bool {
		if x.blocker == nil && x.gone(id) {
			x.blocker = id
		}
		return false
	})
}

// rewrite returns what replaces t, or nil if t is to be copied part by part.
func (x *elimination) rewrite(t *Type) *Type {
	d, ok := t.desc.(*Constr)
	if !ok {
		return nil
	}
	nameIsGone := d.Path.Mentions(x.gone)
	if !nameIsGone && !x.expansionDropsGone(d) {
		return nil
	}
	if expansion := x.op.step(t, false); expansion != nil {
		return x.copier.copy(expansion)
	}
	if nameIsGone {
		x.require(d.Path)
		return t
	}
	return nil
}

// expansionDropsGone reports whether an argument that d does not use names an
// identifier that is gone, as in X.t phantom after "type 'a phantom = int".
func (x *elimination) expansionDropsGone(d *Constr) (found bool) {
	for i, arg := range d.Args {
		if x.op.declaration(d.Path).VarianceOf(i) != 0 {
			continue
		}
		x.op.ctx.Walk(func(t *Type) bool {
			if named, ok := t.desc.(*Constr); ok && named.Path.Mentions(x.gone) {
				found = true
			}
			return !found
		}, arg)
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
	rewrite := x.copier.copy
	switch old := d.(type) {
	case *TypeDecl:
		return e.typeDecl(old, covariant)
	case *Value:
		v := *old
		v.Type = rewrite(old.Type)
		d = &v
	case *Extension:
		ext := *old
		ext.ConstructorDecl = *old.Map(rewrite)
		extendedType := rewrite(NewGeneric(&Constr{old.TypePath, old.TypeParams}))
		if extended, ok := extendedType.Desc().(*Constr); ok {
			ext.TypePath, ext.TypeParams = extended.Path, extended.Args
		}
		d = &ext
	case *Class:
		class := *old
		class.Params = mapSlice(old.Params, rewrite)
		class.Type = x.classType(old.Type)
		class.New = mapOptional(old.New, rewrite)
		d = &class
	case *ClassTypeDecl:
		class := *old
		class.Params = mapSlice(old.Params, rewrite)
		class.Type = x.classType(old.Type)
		d = &class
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

// typeDecl eliminates the identifiers from old. In covariant position it tries
// ever weaker declarations, and returns the first that can be written.
func (e *Eliminator) typeDecl(old *TypeDecl, covariant bool) (Decl, *Ident) {
	d, blocker := e.start().typeDecl(old)
	if blocker == nil || !covariant {
		return d, blocker
	}
	if old.Kind != AbstractType {
		// Keep the constructors or fields, without the manifest.
		concrete := *old
		concrete.Manifest = nil
		concrete.Sealed = true
		if d, blocker := e.start().typeDecl(&concrete); blocker == nil {
			return d, nil
		}
	}
	// Keep the manifest alone.
	weaker := withoutRepresentation(old)
	if d, blocker := e.start().typeDecl(weaker); blocker == nil {
		return d, nil
	}
	// Keep what the manifest privately abbreviates.
	weaker.Sealed = true
	weaker.Private = true
	x := e.start()
	if old.Manifest != nil {
		weaker.Manifest = x.privateHead(old.Manifest)
	}
	if d, blocker := x.typeDecl(weaker); blocker == nil {
		return d, nil
	}
	// Keep nothing.
	weaker.Manifest = nil
	weaker.Private = false
	return e.start().typeDecl(weaker)
}

func (x *elimination) typeDecl(old *TypeDecl) (*TypeDecl, *Ident) {
	d := mapTypeDecl(old, x.copier.copy)
	return d, x.blocker
}

// withoutRepresentation returns a copy of d without its constructors or fields.
func withoutRepresentation(d *TypeDecl) *TypeDecl {
	bare := *d
	bare.Kind = AbstractType
	bare.Constructors, bare.Fields = nil, nil
	bare.Unboxed = false
	// On a variant or a record, "private" concerned only the representation.
	bare.Private = d.Private && d.Kind == AbstractType
	return &bare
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
