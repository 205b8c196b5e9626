package types

import (
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file makes the abstract types that stand for what a pattern cannot know.

// NewLocalType adds an abstract type that a match on a GADT may refine.
func (env *Env) NewLocalType(name string, span source.Span, scope int) (*Env, *Ident) {
	id := env.ctx.NewScopedIdent(name, span, scope)
	return env.Add(id, &TypeDecl{Local: true, Span: span}), id
}

// reify replaces the variables of some types by new abstract types: the pattern
// knows that they exist, and may not choose them. Matching
//
//	List : 'a t -> 'a list t
//
// at the type a t learns that a is $0 list, for some unknown $0.
func (u *unifier) reify(ts ...*Type) *Mismatch {
	rowEndedBy := map[*Type]*Variant{}
	u.ctx.Walk(func(t *Type) bool {
		if d, ok := t.desc.(*Variant); ok {
			row := d.Row()
			rowEndedBy[row.Rest] = row
		}
		return true
	}, ts...)
	for _, v := range u.ctx.FreeVariables(ts...) {
		p := u.newExistential(v.desc.(*Var).Name)
		if v.Level() < u.pattern.scope {
			return &Mismatch{Reason: ConstructorEscape, Path: p}
		}
		t := NewAt(v.Level(), &Constr{Path: p})
		if row := rowEndedBy[v]; row != nil && !row.IsFixed() {
			t = NewAt(v.Level(), &Variant{Rest: t, Closed: row.Closed, Fixed: true, Name: row.Name})
		}
		u.ctx.Link(v, t)
	}
	return nil
}

// newExistential declares a type for the variable of that name, which may be empty.
// It is called $'a after the variable 'a, with a number if that is taken; or $0, $1...
func (u *unifier) newExistential(variable string) *Path {
	base := "$'" + variable
	name := base
	if variable == "" {
		base = "$"
		name = u.pattern.numbered(base)
	}
	for u.env.hasType(name) {
		name = u.pattern.numbered(base)
	}
	env, id := u.env.NewLocalType(name, source.Span{}, u.pattern.scope)
	u.env = env
	return id.Path()
}

func (r *refinement) numbered(base string) string {
	name := base + strconv.Itoa(r.unnamed)
	r.unnamed++
	return name
}

func (env *Env) hasType(name string) bool {
	p, _ := env.Lookup(Types, name)
	return p != nil
}
