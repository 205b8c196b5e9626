package types

import "iter"

// This file serves a debugger, which brings types from one scope into another: the type
// of a caller's argument may be one that the function it calls cannot name.

// elsewhere holds the declarations that every environment finds by path, though not by name.
type elsewhere struct {
	scopes    []*Env
	isReached map[*Env]bool
	known     map[*Path]*binding
	originals map[*Path]*Path
}

func (c *Ctx) beyondScope() *elsewhere {
	if c.elsewhere == nil {
		c.elsewhere = &elsewhere{isReached: map[*Env]bool{}, known: map[*Path]*binding{}, originals: map[*Path]*Path{}}
	}
	return c.elsewhere
}

// Reach lets every environment find the declarations of env by their paths.
func (c *Ctx) Reach(env *Env) {
	e := c.beyondScope()
	if !e.isReached[env] {
		e.isReached[env] = true
		e.scopes = append(e.scopes, env)
	}
}

// Declare returns a new path, at which every environment finds d. It prints as original.
func (c *Ctx) Declare(original *Path, d Decl) *Path {
	e := c.beyondScope()
	path := c.NewIdent(original.Last(), d.Where()).Path()
	e.known[path] = &binding{path: path, decl: d, env: c.initial}
	e.originals[path] = c.Original(original)
	return path
}

// Original returns the path that p prints as.
func (c *Ctx) Original(p *Path) *Path {
	if c.elsewhere != nil && c.elsewhere.originals[p] != nil {
		return c.elsewhere.originals[p]
	}
	return p
}

// find returns the binding of an identifier's path, or nil.
func (e *elsewhere) find(ns Namespace, p *Path) *binding {
	if e == nil {
		return nil
	}
	for i := len(e.scopes) - 1; i >= 0 && e.known[p] == nil; i-- {
		e.known[p] = e.scopes[i].bindingInScope(ns, p)
	}
	if b := e.known[p]; b != nil && b.decl.Namespace() == ns {
		return b
	}
	return nil
}

// Meanings yields all that a name has been bound to, hidden or not, innermost first.
func (env *Env) Meanings(ns Namespace, name string) iter.Seq2[*Path, Decl] {
	return func(yield func(*Path, Decl) bool) {
		for e := range env.entries(ns, name) {
			if !yield(e.b.path, env.declOf(e.b)) {
				return
			}
		}
	}
}

// Binds reports whether a type or a module is in scope, hidden or not.
func (env *Env) Binds(id *Ident) bool {
	return id.Unit || env.bindingInScope(Types, id.Path()) != nil || env.bindingInScope(Modules, id.Path()) != nil
}

// Equations yields what the enclosing matches on GADTs have taught, newest first.
func (env *Env) Equations() iter.Seq2[*Path, *Type] {
	return func(yield func(*Path, *Type) bool) {
		for eq := env.equations; eq != nil; eq = eq.next {
			if eq.decl.Manifest != nil && !yield(eq.path, eq.decl.Manifest) {
				return
			}
		}
	}
}

// WithoutEquations returns env as if no match had taught anything.
func (env *Env) WithoutEquations() *Env {
	next := *env
	next.equations = nil
	return &next
}

// Assume returns env with d in place of the declaration of the type at p.
func (env *Env) Assume(p *Path, d *TypeDecl) *Env { return env.addEquation(p, d) }

// Rewriter returns a function that makes generic copies of types, with the nodes that they
// share still shared. Rewrite may return a replacement for a node, or nil to have it copied.
func (c *Ctx) Rewriter(rewrite func(*Type) *Type) func(*Type) *Type {
	k := &copier{ctx: c, images: map[*Type]*Type{}, level: Generic, keepNames: true, rewrite: rewrite}
	k.keeps = func(*Type) bool { return false }
	return k.copy
}

// Map returns a copy of d with f applied to the types that it holds.
func (d *TypeDecl) Map(f func(*Type) *Type) *TypeDecl { return mapTypeDecl(d, f) }
