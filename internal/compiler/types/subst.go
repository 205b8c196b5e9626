package types

// This file implements substitution of paths, which applies functors, prefixes
// the members of modules and makes the replacements written with :=.
//
// Substitution renames every identifier that a module type binds, so it captures
// none, and two uses of one signature never share a type.

// A Subst replaces paths in types and declarations. It copies what it is applied
// to, sharing only the variables that are not generic.
type Subst struct {
	ctx     *Ctx
	parent  *Subst // the substitution that this one extends, or nil
	entries map[substKey]replacement
	scope   int // of renamed identifiers; 0 keeps theirs
	// opening, if set, replaces the variables that module types quantify.
	opening *opening
	bound   []*Type // the variables of inner module types, which opening leaves alone
}

// A substKey is a path to replace. An identifier is in one namespace, so its key
// needs none; but M.t may be both a type and a module type.
type substKey struct {
	ns   Namespace
	path *Path
}

func keyFor(ns Namespace, p *Path) substKey {
	if p.Ident != nil {
		ns = 0
	}
	return substKey{ns, p}
}

// A replacement is a path, a type function or a module type.
type replacement struct {
	path       *Path
	params     []*Type
	body       *Type
	moduleType ModuleType
}

// NewSubst returns the identity.
func (c *Ctx) NewSubst() *Subst { return &Subst{ctx: c} }

// Extend returns a substitution that starts as s and can grow without changing it.
func (s *Subst) Extend() *Subst {
	return &Subst{ctx: s.ctx, parent: s, scope: s.scope, opening: s.opening, bound: s.bound}
}

// Rescope gives that scope to the identifiers that s renames.
func (s *Subst) Rescope(scope int) { s.scope = scope }

func (s *Subst) set(ns Namespace, p *Path, r replacement) {
	if s.entries == nil {
		s.entries = map[substKey]replacement{}
	}
	s.entries[keyFor(ns, p)] = r
}

func (s *Subst) get(ns Namespace, p *Path) replacement {
	key := keyFor(ns, p)
	for ; s != nil; s = s.parent {
		s.ctx.Budget.Spend(1)
		if r, ok := s.entries[key]; ok {
			return r
		}
	}
	return replacement{}
}

// Add replaces an identifier of any namespace, or a module path.
func (s *Subst) Add(from, to *Path) { s.AddModule(from, to) }

// AddModule replaces a module path.
func (s *Subst) AddModule(from, to *Path) { s.set(Modules, from, replacement{path: to}) }

// AddType replaces a type path.
func (s *Subst) AddType(from, to *Path) { s.set(Types, from, replacement{path: to}) }

// AddTypeFunction replaces the applications of a type by instances of body.
func (s *Subst) AddTypeFunction(from *Path, params []*Type, body *Type) {
	s.set(Types, from, replacement{params: params, body: body})
}

// AddModuleType replaces a module type's name by mt.
func (s *Subst) AddModuleType(from *Path, mt ModuleType) {
	r := replacement{moduleType: mt}
	if named, ok := mt.(*NamedModuleType); ok {
		r.path = named.Path
	}
	s.set(ModuleTypes, from, r)
}

// Path applies s to a path.
func (s *Subst) Path(ns Namespace, p *Path) *Path {
	if r := s.get(ns, p); r.path != nil {
		return r.path
	}
	switch {
	case p.Ident != nil:
		return p
	case p.Arg != nil:
		applied := s.Path(Modules, p.Parent).Apply(s.Path(Modules, p.Arg))
		s.ctx.SpendOnPath(applied)
		return applied
	}
	if parent := s.Path(Modules, p.Parent); parent != p.Parent {
		return parent.Dot(p.Name)
	}
	return p
}

// copier returns the function that applies s to the types of one declaration.
func (s *Subst) copier() func(*Type) *Type {
	k := &copier{ctx: s.ctx, images: map[*Type]*Type{}, level: keepLevel, keeps: s.keeps, keepNames: true}
	if s.opening != nil {
		k.rows = s.opening.rows
	}
	k.rename = func(ns Namespace, p *Path) *Path {
		if ns == Types && s.get(ns, p).body != nil {
			// A type function has no path: a row that p named loses its name.
			return nil
		}
		return s.Path(ns, p)
	}
	k.rewrite = func(t *Type) *Type {
		if isModuleVariable(t) {
			return s.opening.image(t)
		}
		if named := foldPrivateRow(t); named != nil {
			return k.copy(NewAt(t.Level(), named))
		}
		if d, ok := t.desc.(*Constr); ok {
			if r := s.get(Types, d.Path); r.body != nil {
				return s.ctx.substitute(t.Level(), r.params, r.body, k.copyAll(d.Args))
			}
		}
		return nil
	}
	return k.copy
}

// substitute copies body with args in place of params, ignoring constraints.
func (c *Ctx) substitute(level int, params []*Type, body *Type, args []*Type) *Type {
	k := c.copierAt(level)
	for i, p := range params {
		k.setImage(p.Repr(), args[i])
	}
	return k.copy(body)
}

// Type applies s to a type.
func (s *Subst) Type(t *Type) *Type { return s.copier()(t) }

// TypeDecl applies s to a type declaration.
func (s *Subst) TypeDecl(d *TypeDecl) *TypeDecl {
	s.ctx.Budget.Spend(bindingSteps * (len(d.Constructors) + len(d.Fields)))
	return mapTypeDecl(d, s.copier())
}

// ClassType applies s to a class type.
func (s *Subst) ClassType(t ClassType) ClassType { return s.classType(t, s.copier()) }

func (s *Subst) classType(t ClassType, f func(*Type) *Type) ClassType {
	return mapClassType(t, f, func(p *Path) *Path {
		s.ctx.Budget.Spend(nodeSteps)
		return s.Path(ClassTypes, p)
	})
}

// Decl applies s to any declaration, and returns a new one of the same kind.
func (s *Subst) Decl(d Decl) Decl {
	switch d := d.(type) {
	case *Value:
		v := *d
		v.Type = s.Type(d.Type)
		return &v
	case *TypeDecl:
		return s.TypeDecl(d)
	case *Extension:
		return s.extension(d)
	case *Module:
		m := *d
		m.Type = s.ModuleType(d.Type)
		return &m
	case *ModuleTypeDecl:
		m := *d
		m.Type = s.ModuleType(d.Type)
		return &m
	case *Class:
		return s.class(d)
	}
	return s.classTypeDecl(d.(*ClassTypeDecl))
}

func (s *Subst) extension(d *Extension) *Extension {
	apply := s.copier()
	e := *d
	e.ConstructorDecl = *d.Map(apply)
	e.TypePath = s.Path(Types, d.TypePath)
	e.TypeParams = mapSlice(d.TypeParams, apply)
	return &e
}

func (s *Subst) class(d *Class) *Class {
	apply := s.copier()
	c := *d
	c.Params = mapSlice(d.Params, apply)
	c.Type = s.classType(d.Type, apply)
	c.New = mapOptional(d.New, apply)
	c.TypePath = s.Path(Types, d.TypePath)
	c.SigPath = s.Path(ClassTypes, d.SigPath)
	return &c
}

func (s *Subst) classTypeDecl(d *ClassTypeDecl) *ClassTypeDecl {
	apply := s.copier()
	c := *d
	c.Params = mapSlice(d.Params, apply)
	c.Type = s.classType(d.Type, apply)
	c.TypePath = s.Path(Types, d.TypePath)
	return &c
}

// ModuleType applies s to a module type, which may be nil, and renames the
// identifiers that it binds.
func (s *Subst) ModuleType(mt ModuleType) ModuleType {
	s.ctx.Descend(1)
	defer s.ctx.Ascend()
	s = s.under(Quantified(mt))
	switch mt := mt.(type) {
	case *NamedModuleType:
		if r := s.get(ModuleTypes, mt.Path); r.moduleType != nil {
			return r.moduleType
		}
		return &NamedModuleType{s.Path(ModuleTypes, mt.Path)}
	case *Alias:
		return &Alias{s.Path(Modules, mt.Path)}
	case *Signature:
		sig := *mt
		sig.Items = s.Items(mt.Items)
		return &sig
	case *Functor:
		s.ctx.SpendOnComponents(0)
		f := *mt
		inner := s.Extend()
		if f.Param != nil {
			f.Param = inner.rename(f.Param)
		}
		f.ParamType = s.ModuleType(f.ParamType)
		f.Result = inner.ModuleType(f.Result)
		return &f
	}
	return nil
}

// Items applies s to the components of a signature, under fresh identifiers.
func (s *Subst) Items(items []Item) []Item {
	s.ctx.SpendOnComponents(len(items))
	inner := s.Extend()
	// Rename first, since a component may name a later one of its recursive group.
	fresh := mapSlice(items, func(item Item) Item {
		item.Ident = inner.rename(item.Ident)
		return item
	})
	for i := range fresh {
		fresh[i].Decl = inner.Decl(fresh[i].Decl)
	}
	return fresh
}

// rename returns a fresh identifier, by which s replaces id from now on.
func (s *Subst) rename(id *Ident) *Ident {
	fresh := s.ctx.NewScopedIdent(id.Name, id.Span, id.Scope)
	if s.scope != 0 {
		fresh.Scope = s.scope
	}
	s.Add(id.Path(), fresh.Path())
	return fresh
}
