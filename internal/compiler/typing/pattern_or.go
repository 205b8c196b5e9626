package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types or-patterns. All the alternatives must bind the same variables at the
// same types. The body cannot know which one matched, so the existential types and the
// equations of an alternative end with it.

// alternatives types p | q | ...
func (b *binder) alternatives(p *syntax.PatOr, expected *types.Type, catches bool) typed.PatternDesc {
	or := &typed.OrPattern{}
	var first []boundName
	for i, alternative := range flattenOr(p) {
		pattern, names := b.alternative(alternative, expected, catches)
		or.Alternatives = append(or.Alternatives, pattern)
		if i == 0 {
			first = names
		} else {
			b.agree(pattern.Span, first, names)
		}
	}
	for _, name := range first {
		b.bind(name.ident.Name, name.ident.Span, name.t, name.kind)
	}
	return or
}

// flattenOr lists the alternatives of ((p | q) | r) | ... from left to right.
func flattenOr(p syntax.Pattern) (alternatives []syntax.Pattern) {
	for {
		or, ok := p.(*syntax.PatOr)
		if !ok {
			break
		}
		alternatives = append(alternatives, or.Right)
		p = or.Left
	}
	alternatives = append(alternatives, p)
	slices.Reverse(alternatives)
	return alternatives
}

// alternative types one side of an or-pattern, then forgets its variables and its equations.
func (b *binder) alternative(p syntax.Pattern, expected *types.Type, catches bool) (*typed.Pattern, []boundName) {
	ctx := b.c.ctx
	env := b.env
	scope := b.scope
	before := len(b.bound)
	ctx.Enter()
	b.scope = ctx.Level
	pattern := b.outermost(p, expected, catches)
	ctx.Leave()
	names := slices.Clone(b.bound[before:])
	for _, name := range names {
		b.idents[name.ident.Name].taken = false
		// Outside the alternative, its existential types and its equations are gone.
		if m := env.Lower(name.t, ctx.Level); m != nil {
			panic(patternMismatch(b.env, p.Pos(), m))
		}
	}
	b.env = env
	b.scope = scope
	b.bound = b.bound[:before]
	return pattern, names
}

// agree compares the variables of the alternative at span with those of the first.
func (b *binder) agree(span source.Span, first, names []boundName) {
	typeOf := make(map[*types.Ident]*types.Type, len(names))
	for _, name := range names {
		typeOf[name.ident] = name.t
	}
	const lacking = "The variable %s must be bound by every alternative of this | pattern."
	for _, name := range first {
		t := typeOf[name.ident]
		if t == nil {
			b.c.fail(span, lacking, name.ident.Name)
		}
		delete(typeOf, name.ident)
		if m := b.env.Unify(t, name.t); m != nil {
			found := "In this alternative the variable " + name.ident.Name + " has type"
			panic(mismatch(b.env, span, m, found, "but in the first it has type"))
		}
	}
	for _, name := range names {
		if typeOf[name.ident] != nil {
			b.c.fail(span, lacking, name.ident.Name)
		}
	}
}

// anyOf joins the alternatives that are not nil. It returns nil if there is none.
func anyOf(span source.Span, alternatives []*typed.Pattern) *typed.Pattern {
	alternatives = slices.DeleteFunc(alternatives, func(p *typed.Pattern) bool { return p == nil })
	switch len(alternatives) {
	case 0:
		return nil
	case 1:
		return alternatives[0]
	}
	first := alternatives[0]
	return &typed.Pattern{Desc: &typed.OrPattern{Alternatives: alternatives}, Span: span, Type: first.Type, Env: first.Env}
}
