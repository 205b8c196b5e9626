package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks (e : t :> u), by the rule Cstr of section 1.4.5. The two types must be
// subtypes as they are written, whatever their variables stand for. Only then are those
// variables instantiated to fit e.

func (c *checker) coercion(e *coercion) kind {
	r := &typeReader{checker: c, named: map[string]*types.Type{}}
	from := r.read(e.from)
	to := r.read(e.to)
	variables := c.ctx.FreeVariables(from, to)
	// The subtyping of ML may instantiate variables in order to succeed.
	finish, mismatch := c.env.Subtype(from, to)
	if mismatch == nil {
		mismatch = finish()
	}
	c.report(mismatch, e.at, "The type", "is not a subtype of")
	if !areDistinctVariables(variables) {
		panic(source.Errorf(e.at, "The type\n  %s\nis not a subtype of\n  %s\nfor every choice of their variables.", e.from.at.Text(), e.to.at.Text()))
	}
	c.expect(e.value, "This expression", from)
	return simple{to}
}

func areDistinctVariables(variables []*types.Type) bool {
	seen := map[*types.Type]bool{}
	for _, v := range variables {
		if !v.IsVar() || seen[v.Repr()] {
			return false
		}
		seen[v.Repr()] = true
	}
	return true
}

// A typeReader translates the types of one coercion, which is the scope of their variables.
type typeReader struct {
	*checker
	named map[string]*types.Type
}

func (r *typeReader) read(t *typeExpr) *types.Type {
	switch t.shape {
	case variableShape:
		return r.variableNamed(t.name.Text)
	case arrowShape:
		param := r.read(t.parts[0])
		return r.arrow([]*types.Type{param}, r.read(t.parts[1]))
	case objectShape:
		return r.object(t)
	case aliasShape:
		aliased := r.read(t.parts[0])
		r.report(r.env.Unify(aliased, r.variableNamed(t.name.Text)), t.at, "This type is", "but "+t.name.Text+" stands for")
		return aliased
	}
	base := r.base(t.name.Text)
	if base == nil {
		panic(source.Errorf(t.at, "Unbound type %s: the base types are int, bool, string and unit.", t.name.Text))
	}
	return base
}

func (r *typeReader) variableNamed(name string) *types.Type {
	if r.named[name] == nil {
		r.named[name] = r.ctx.NewVar()
	}
	return r.named[name]
}

func (r *typeReader) object(t *typeExpr) *types.Type {
	var fields []types.Field
	seen := labelSet{}
	for i, label := range t.labels {
		if seen[label.Text] {
			panic(source.Errorf(label.Span, "The method %s is listed twice.", label.Text))
		}
		seen[label.Text] = true
		fields = append(fields, types.Field{Name: label.Text, Type: r.methodType(r.read(t.parts[i]))})
	}
	var rest *types.Type
	if t.isOpen {
		rest = r.ctx.NewVar()
	}
	return r.ctx.NewObject(fields, rest)
}
