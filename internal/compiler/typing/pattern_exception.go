package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types "exception p" in a match. The typed tree has no such pattern: a case
// like "None | exception Not_found -> e" becomes a case and a handler with one body.

func (b *binder) exception(p *syntax.PatException, allowed bool) *typed.Pattern {
	if !allowed {
		b.c.fail(p.Span, "An exception pattern can only stand at the top of a case of a match.")
	}
	pattern := b.check(p.Pattern, b.c.ctx.Builtin(types.Exn))
	put(&b.raised, pattern, true)
	return pattern
}

// separate splits a pattern into what matches values and what matches exceptions. Either may be nil.
func (b *binder) separate(p *typed.Pattern) (value, exception *typed.Pattern) {
	or, isOr := p.Desc.(*typed.OrPattern)
	switch {
	case b.raised[p]:
		return nil, p
	case !isOr || len(b.raised) == 0:
		return p, nil
	}
	var values, exceptions []*typed.Pattern
	for _, alternative := range or.Alternatives {
		value, exception := b.separate(alternative)
		values = append(values, value)
		exceptions = append(exceptions, exception)
	}
	return anyOf(p.Span, values), anyOf(p.Span, exceptions)
}
