package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// alternatives types p | q | ...; all must bind the same variables at the same types.
func (b *binder) alternatives(p *syntax.PatOr, expected *types.Type, catches bool) typed.PatternDesc {
	chain := []syntax.Pattern{p.Right}
	for left, ok := p.Left.(*syntax.PatOr); ok; left, ok = left.Left.(*syntax.PatOr) {
		chain, p = append(chain, left.Right), left
	}
	chain = append(chain, p.Left)
	or := &typed.OrPattern{}
	var first []boundName
	for i, alternative := range slices.Backward(chain) {
		pattern, names := b.alternative(alternative, expected, catches)
		or.Alternatives = append(or.Alternatives, pattern)
		if i == len(chain)-1 {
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

// alternative types one side of an or-pattern, then forgets its variables and its equations.
func (b *binder) alternative(p syntax.Pattern, expected *types.Type, catches bool) (*typed.Pattern, []boundName) {
	ctx := b.c.ctx
	env, scope, before := b.env, b.scope, len(b.bound)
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
	b.env, b.scope, b.bound = env, scope, b.bound[:before]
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
			panic(mismatch(b.env, span, m, "In this alternative the variable "+name.ident.Name+" has type", "but in the first it has type"))
		}
	}
	for _, name := range names {
		if typeOf[name.ident] != nil {
			b.c.fail(span, lacking, name.ident.Name)
		}
	}
}
