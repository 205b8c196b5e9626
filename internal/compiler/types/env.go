package types

import (
	"iter"
	"slices"
)

// This file implements environments.
//
// An environment is a chain of scopes, one for each open. A scope has the members
// of the opened module (env_module.go) and, shadowing them, the names bound since
// (table.go). So opening a module copies nothing. Shadowed bindings are kept: a
// type may name one by its path, and a constructor may be chosen by its type.
//
// Lookup goes from a name to a path; Find goes from a path to a declaration.

// An Env maps names and paths to declarations. It is persistent: adding to it
// returns a new one that shares nearly everything.
type Env struct {
	ctx       *Ctx
	names     *entry     // bound since the latest open
	opened    *structure // the module of the latest open, or nil
	outer     *Env       // the environment before the latest open, or nil
	equations *equation  // from the enclosing matches on GADTs, newest first
}

// An equation replaces a declaration within one case of a match on a GADT.
type equation struct {
	path  *Path
	decl  *TypeDecl
	next  *equation
	stamp int // of the latest identifier when the equation was learnt
}

// A binding is a declaration under its path, with what is derived from it on
// demand.
type binding struct {
	path  *Path
	decl  Decl
	owner *structure // non-nil until decl has been prefixed with the owner's path

	// For a type or an extension.
	constructors []*Constructor
	fields       []*RecordField

	// For a module.
	env       *Env               // binds the names in its type
	structure *structure         // its members
	applied   map[*Path]*binding // of a functor: its result, by argument
	consulted *consulted         // the units that were needed to find its members, or to apply it
}

// Ctx returns the context that env belongs to.
func (env *Env) Ctx() *Ctx { return env.ctx }

// Add binds id. A type also binds its constructors or its fields.
func (env *Env) Add(id *Ident, d Decl) *Env {
	next := *env
	next.bind(id, d)
	return &next
}

// AddItems binds the components of a signature.
func (env *Env) AddItems(items []Item) *Env {
	next := *env
	for _, item := range items {
		next.bind(item.Ident, item.Decl)
	}
	return &next
}

// bind adds to env in place, so env must be a copy that nothing else holds yet.
func (env *Env) bind(id *Ident, d Decl) {
	b := &binding{path: id.Path(), decl: d}
	if d.Namespace() == Modules {
		b.env = env
	}
	eachName(id.Name, d, func(ns Namespace, name string, index int) {
		env.ctx.Budget.Spend(bindingSteps + len(name)/bytesPerStep)
		env.names = env.names.with(ns, name, b, index)
	})
}

// eachName calls f on the names that a declaration binds.
func eachName(name string, d Decl, f func(ns Namespace, name string, index int)) {
	f(d.Namespace(), name, 0)
	if d, ok := d.(*TypeDecl); ok {
		for i, k := range d.Constructors {
			f(Constructors, k.Name, i)
		}
		for i, field := range d.Fields {
			f(Labels, field.Name, i)
		}
	}
}

// Open brings the members of a module into scope. It returns nil if the module
// is not a structure.
func (env *Env) Open(module *Path) *Env {
	s := env.structureAt(module)
	if s == nil {
		return nil
	}
	return &Env{ctx: env.ctx, opened: s, outer: env, equations: env.equations}
}

// Unopen takes back the latest [Env.Open], and keeps what was added after it.
func (env *Env) Unopen() *Env {
	next := *env.outer
	next.equations = env.equations
	var added []*entry
	env.names.each(func(e *entry) { added = append(added, e) })
	for _, e := range slices.Backward(added) {
		env.ctx.Budget.Spend(bindingSteps)
		next.names = next.names.with(e.ns, e.name, e.b, e.index)
	}
	return &next
}

// addEquation makes d the declaration of the type at p.
func (env *Env) addEquation(p *Path, d *TypeDecl) *Env {
	next := *env
	next.equations = &equation{path: p, decl: d, next: env.equations, stamp: env.ctx.stamps}
	return &next
}

// HasEquations reports whether a match on a GADT has refined a type.
func (env *Env) HasEquations() bool { return env.equations != nil }

// FollowsEquations reports whether there are equations, and id was bound after them all.
func (env *Env) FollowsEquations(id *Ident) bool {
	return env.equations != nil && id.Stamp > env.equations.stamp
}

// entries yields the bindings of a name, innermost first.
func (env *Env) entries(ns Namespace, name string) iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		hash := env.ctx.hash(ns, name)
		for scope := env; scope != nil; scope = scope.outer {
			env.ctx.Budget.Spend(1)
			for e := scope.names.chain(hash); e != nil; e = e.next {
				env.ctx.Budget.Spend(1)
				if e.ns == ns && e.name == name && !yield(e) {
					return
				}
			}
			for e := scope.opened.member(ns, name); e != nil; e = e.next {
				env.ctx.Budget.Spend(1)
				if !yield(e) {
					return
				}
			}
		}
	}
}

// Lookup returns what a name stands for, or nils. An unbound module name is
// tried as a compilation unit. Constructors and fields have their own lookups.
func (env *Env) Lookup(ns Namespace, name string) (*Path, Decl) {
	for e := range env.entries(ns, name) {
		if e.b.isUnit() && env.ctx.loadUnit(name) == nil {
			continue
		}
		return e.b.path, env.declOf(e.b)
	}
	if ns == Modules && !env.ctx.isHidden(name) {
		if b := env.ctx.loadUnit(name); b != nil {
			return b.path, b.decl
		}
	}
	return nil, nil
}

// BindsModule reports whether a module of a name is in scope, without trying it as a compilation unit.
func (env *Env) BindsModule(name string) bool {
	for range env.entries(Modules, name) {
		return true
	}
	return false
}

// LookupIn returns a member of a module, or nils.
func (env *Env) LookupIn(module *Path, ns Namespace, name string) (*Path, Decl) {
	if e := env.structureAt(module).member(ns, name); e != nil {
		return e.b.path, env.declOf(e.b)
	}
	return nil, nil
}

// LookupModule returns the module that the names A, B, ... of a dotted path
// stand for, or nil. There must be at least one.
func (env *Env) LookupModule(names []string) *Path {
	path, _ := env.Lookup(Modules, names[0])
	for _, name := range names[1:] {
		if path != nil {
			path, _ = env.LookupIn(path, Modules, name)
		}
	}
	return path
}

// declOf returns the declaration of b under the equations in scope.
func (env *Env) declOf(b *binding) Decl {
	if d := env.equationOn(b.path); d != nil && b.decl.Namespace() == Types {
		return d
	}
	return b.force()
}

// equationOn returns the declaration that a match has given the type at p, or nil.
func (env *Env) equationOn(p *Path) *TypeDecl {
	for eq := env.equations; eq != nil; eq = eq.next {
		env.ctx.Budget.Spend(1)
		if eq.path == p {
			return eq.decl
		}
	}
	return nil
}

// bindingAt returns the binding of a path, or nil.
func (env *Env) bindingAt(ns Namespace, p *Path) *binding {
	env.ctx.Budget.Spend(1)
	switch {
	case p.Arg != nil:
		return env.application(p)
	case p.Ident == nil:
		// Among constructors, only an extension is a declaration with a path.
		for e := env.structureAt(p.Parent).member(ns, p.Name); e != nil; e = e.next {
			if e.b.decl.Namespace() == ns {
				return e.b
			}
		}
		return nil
	case p.Ident.Unit:
		if ns != Modules {
			return nil
		}
		return env.ctx.loadUnit(p.Ident.Name)
	}
	if p.Ident.Builtin != 0 { // it is bound outside all the opens
		return env.ctx.initial.bindingInScope(ns, p)
	}
	if b := env.bindingInScope(ns, p); b != nil {
		return b
	}
	return env.ctx.elsewhere.find(ns, p)
}

// bindingInScope returns the binding of an identifier's path, or nil.
func (env *Env) bindingInScope(ns Namespace, p *Path) *binding {
	hash := env.ctx.hash(ns, p.Ident.Name)
	passed := 0
	for scope := env; scope != nil; scope = scope.outer {
		passed += linksPerStep // a scope costs a step
		for e := scope.names.chain(hash); e != nil; e = e.next {
			if e.b.path == p && e.ns == ns {
				env.ctx.spendOnSearch(passed)
				return e.b
			}
			passed++
		}
	}
	env.ctx.spendOnSearch(passed)
	return nil
}

// Find returns the declaration at a path, or nil.
func (env *Env) Find(ns Namespace, p *Path) Decl {
	if b := env.bindingAt(ns, p); b != nil {
		return env.declOf(b)
	}
	if ns != Types {
		return nil
	}
	// Two kinds of type have no binding of their own.
	if d := env.equationOn(p); d != nil {
		return d
	}
	if k := env.inlineOwner(p); k != nil {
		return k.Inline
	}
	return nil
}

func find[D Decl](env *Env, ns Namespace, p *Path) D {
	d, _ := env.Find(ns, p).(D)
	return d
}

// FindValue returns the value at p, or nil.
func (env *Env) FindValue(p *Path) *Value { return find[*Value](env, Values, p) }

// FindType returns the type at p, or nil.
func (env *Env) FindType(p *Path) *TypeDecl { return find[*TypeDecl](env, Types, p) }

// FindModule returns the module at p, not strengthened, or nil.
func (env *Env) FindModule(p *Path) *Module { return find[*Module](env, Modules, p) }

// FindModuleType returns the module type at p, or nil.
func (env *Env) FindModuleType(p *Path) *ModuleTypeDecl {
	return find[*ModuleTypeDecl](env, ModuleTypes, p)
}

// findClassType returns the class type at p, or nil.
func (env *Env) findClassType(p *Path) *ClassTypeDecl {
	return find[*ClassTypeDecl](env, ClassTypes, p)
}

// Names returns the sorted names in scope, without compilation units.
func (env *Env) Names(ns Namespace) []string {
	var names []string
	for scope := env; scope != nil; scope = scope.outer {
		scope.names.each(func(e *entry) {
			if e.ns == ns {
				names = append(names, e.name)
			}
		})
		names = scope.opened.appendNames(names, ns)
	}
	env.ctx.Budget.Spend(bindingSteps * len(names))
	slices.Sort(names)
	return slices.Compact(names)
}

// NamesIn returns the sorted names of a module's members.
func (env *Env) NamesIn(module *Path, ns Namespace) []string {
	names := env.structureAt(module).appendNames(nil, ns)
	slices.Sort(names)
	return names
}

// Bindings yields the identifiers that were added, newest first, shadowed or not.
func (env *Env) Bindings(ns Namespace) iter.Seq2[*Ident, Decl] {
	var all []*binding
	for scope := env; scope != nil; scope = scope.outer {
		scope.names.each(func(e *entry) {
			if e.ns == ns && !e.b.isUnit() && e.b.decl.Namespace() == ns {
				all = append(all, e.b)
			}
		})
	}
	slices.SortStableFunc(all, func(a, b *binding) int { return b.path.Ident.Stamp - a.path.Ident.Stamp })
	return func(yield func(*Ident, Decl) bool) {
		for _, b := range all {
			if !yield(b.path.Ident, b.decl) {
				return
			}
		}
	}
}
