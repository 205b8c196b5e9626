package types

// This file finds the members of modules, and follows aliases.
//
// Inside a signature, components name each other by identifier. Seen from outside,
// they must do so by path:
//
//	module M : sig type t val x : t end    (* M.x has type M.t *)
//
// A module is indexed when a member is first looked up, and each member is
// rewritten when it is first used. So a program pays only for the part of a large
// signature that it names. The results of functors, F(X), are made on demand too.

// A structure indexes the members of a module.
type structure struct {
	members map[memberKey]*entry
	prefix  *Subst // from the identifiers of the members to their paths
	target  *Path  // the module that this one is an alias of, or nil
}

type memberKey struct {
	ns   Namespace
	name string
}

func (s *structure) member(ns Namespace, name string) *entry {
	if s == nil {
		return nil
	}
	return s.members[memberKey{ns, name}]
}

func (s *structure) appendNames(names []string, ns Namespace) []string {
	if s != nil {
		for key := range s.members {
			if key.ns == ns {
				names = append(names, key.name)
			}
		}
	}
	return names
}

// force returns b's declaration as it is seen from outside its module.
func (b *binding) force() Decl {
	if s := b.owner; s != nil {
		b.decl = s.viewFromOutside(b.path.Name, b.decl)
		b.owner = nil
	}
	return b.decl
}

// viewFromOutside prefixes a member and, in an alias, equates it to the target's.
func (s *structure) viewFromOutside(name string, d Decl) Decl {
	if s.target == nil {
		return s.prefix.Decl(d)
	}
	original := s.target.Dot(name)
	if m, ok := d.(*Module); ok {
		return &Module{Type: &Alias{original}, Absent: m.Absent, Span: m.Span}
	}
	d = s.prefix.Decl(d)
	switch d := d.(type) {
	case *ModuleTypeDecl:
		d.Type = &NamedModuleType{original}
	case *TypeDecl:
		if d.IsOwnType() {
			d.Manifest = NewGeneric(&Constr{original, d.Params})
			d.Private = d.Private && d.Kind != AbstractType
		}
	}
	return d
}

// IsStructure reports whether the module at p has a signature.
func (env *Env) IsStructure(p *Path) bool { return env.structureAt(p) != nil }

// structureAt returns the members of the module at p, or nil if it is no structure.
func (env *Env) structureAt(p *Path) *structure {
	b := env.bindingAt(Modules, p)
	if b == nil {
		return nil
	}
	if b.structure == nil {
		b.consulted = env.ctx.remembering(func() { b.structure = env.index(b) })
	}
	env.ctx.consultAgain(b.consulted)
	return b.structure
}

// typeOfModule resolves a module's type, and returns the last alias followed.
func (env *Env) typeOfModule(b *binding) (ModuleType, *Path) {
	mt, target := env.resolve(b.force().(*Module).Type)
	switch mt.(type) {
	case *Alias, *NamedModuleType:
		// The name may be bound only where the module was declared.
		if b.env != nil && b.env != env {
			return b.env.resolve(b.force().(*Module).Type)
		}
	}
	return mt, target
}

// index returns the members of the module b, or nil if it is no structure.
func (env *Env) index(b *binding) *structure {
	mt, target := env.typeOfModule(b)
	sig, ok := mt.(*Signature)
	if !ok {
		return nil
	}
	s := &structure{members: make(map[memberKey]*entry, len(sig.Items)), prefix: env.ctx.NewSubst(), target: target}
	bindings := make([]binding, len(sig.Items))
	for i, item := range sig.Items {
		member := &bindings[i]
		*member = binding{path: b.path.Dot(item.Ident.Name), decl: item.Decl, owner: s, env: b.env}
		if item.Decl.Namespace() != Values {
			s.prefix.Add(item.Ident.Path(), member.path)
		}
		if item.Hidden {
			continue
		}
		eachName(item.Ident.Name, item.Decl, func(ns Namespace, name string, index int) {
			env.ctx.Budget.Spend(bindingSteps)
			key := memberKey{ns, name}
			s.members[key] = &entry{ns: ns, name: name, b: member, index: index, next: s.members[key]}
		})
	}
	return s
}

// application returns the binding of the path F(X), or nil.
func (env *Env) application(p *Path) *binding {
	f := env.bindingAt(Modules, p.Parent)
	if f == nil {
		return nil
	}
	if b := f.applied[p.Arg]; b != nil {
		env.ctx.consultAgain(f.consulted)
		return b
	}
	var mt ModuleType
	f.consulted = env.ctx.remembering(func() { mt, _ = env.typeOfModule(f) })
	env.ctx.consultAgain(f.consulted)
	functor, ok := mt.(*Functor)
	if !ok || functor.ParamType == nil {
		return nil
	}
	s := env.ctx.NewSubst()
	s.Rescope(p.Scope())
	if functor.Param != nil {
		s.Add(functor.Param.Path(), p.Arg)
	}
	b := &binding{path: p, decl: &Module{Type: s.ModuleType(functor.Result), Span: f.decl.Where()}, env: f.env}
	if f.applied == nil {
		f.applied = map[*Path]*binding{}
	}
	f.applied[p.Arg] = b
	return b
}

// Resolve follows names and aliases until it finds a signature, a functor or
// something abstract. It does not strengthen.
func (env *Env) Resolve(mt ModuleType) ModuleType {
	mt, _ = env.resolve(mt)
	return mt
}

// resolve is [Env.Resolve], and also returns the last alias followed, or nil.
func (env *Env) resolve(mt ModuleType) (_ ModuleType, target *Path) {
	for {
		env.ctx.spend(1)
		switch m := mt.(type) {
		case *NamedModuleType:
			if d := env.FindModuleType(m.Path); d != nil && d.Type != nil {
				mt = d.Type
				continue
			}
		case *Alias:
			if d := env.FindModule(m.Path); d != nil {
				mt, target = d.Type, m.Path
				continue
			}
		}
		return mt, target
	}
}

// NormalizeModule returns the path of a module with no alias left in it.
func (env *Env) NormalizeModule(p *Path) *Path {
	env.ctx.Descend(0)
	defer env.ctx.Ascend()
	env.ctx.spend(1)
	switch {
	case p.Arg != nil:
		applied := env.NormalizeModule(p.Parent).Apply(env.NormalizeModule(p.Arg))
		env.ctx.SpendOnPath(applied)
		return applied
	case p.Ident == nil:
		p = env.NormalizeModule(p.Parent).Dot(p.Name)
	case p.Ident.Unit:
		return p
	}
	if d := env.FindModule(p); d != nil {
		if alias, ok := d.Type.(*Alias); ok {
			return env.NormalizeModule(alias.Path)
		}
	}
	return p
}

// NormalizePath resolves the aliases in the module that p is a member of.
func (env *Env) NormalizePath(p *Path) *Path {
	switch {
	case p.Ident != nil:
		return p
	case p.Arg != nil:
		return env.NormalizeModule(p)
	}
	return env.NormalizeModule(p.Parent).Dot(p.Name)
}

// IsParameter reports whether p is inside a functor's parameter or application,
// and so cannot be the target of an alias.
func (env *Env) IsParameter(p *Path) bool {
	if p.HasApplication() {
		return true
	}
	if p.Head().Unit {
		return false
	}
	d := env.FindModule(p.Head().Path())
	return d != nil && d.Parameter
}
