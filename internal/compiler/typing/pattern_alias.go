package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types "p as x".
//
// The type of x is rebuilt from p alone, and may be more general than that of the subject:
//
//	let map f = function Some v -> Some (f v) | None as x -> x
//
// Here x is any option, though the subject is an 'a option. The value is not copied, so
// what can be written to must keep its type: mutable fields and arrays. So must what the
// program could not have built itself: private types, and constructors with existentials.

// A writtenType is what the source says about the type of a pattern.
type writtenType struct {
	annotation syntax.Type // (p : t)
	env        *types.Env  // the scope of the annotation
	tags       []types.Tag // #t
}

func (b *binder) alias(p *syntax.PatAlias, expected *types.Type) typed.PatternDesc {
	inner := b.check(p.Pattern, expected)
	b.c.ctx.Enter()
	t := b.rebuiltType(inner)
	b.c.ctx.Leave()
	if m := b.env.Lower(t, b.c.ctx.Level); m != nil {
		panic(patternMismatch(b.env, p.Span, m))
	}
	return &typed.AliasPattern{Pattern: inner, Ident: b.bind(p.Name.Text, p.Name.Span, t, aliasName)}
}

// rebuiltType returns the most general type of a value that p has matched.
func (b *binder) rebuiltType(p *typed.Pattern) *types.Type {
	ctx := b.c.ctx
	ctx.Budget.Spend(types.VisitSteps)
	written := b.written[p]
	var t *types.Type
	if tags := written.tags; tags != nil {
		t = ctx.NewVariant(&types.Variant{Tags: slices.Clone(tags)})
	} else {
		t = b.rebuiltShape(p)
	}
	if written.annotation == nil {
		return t
	}
	// The annotation is read anew, so that its anonymous variables are not the
	// subject's: in (Error _ : (_, string) result) as x, x is any result of string.
	annotation := b.annotation(written.env, written.annotation)
	b.expect(p.Span, t, annotation)
	return ctx.Instance(annotation)
}

// rebuiltShape is rebuiltType without regard to what is written around p.
func (b *binder) rebuiltShape(p *typed.Pattern) *types.Type {
	ctx := b.c.ctx
	switch d := p.Desc.(type) {
	case *typed.AliasPattern:
		return b.rebuiltType(d.Pattern)
	case *typed.TuplePattern:
		elems := make([]*types.Type, len(d.Elems))
		for i, elem := range d.Elems {
			elems[i] = b.rebuiltType(elem)
		}
		return ctx.NewTuple(elems...)
	case *typed.VariantPattern:
		var arg *types.Type
		if d.Arg != nil {
			arg = b.rebuiltType(d.Arg)
		}
		return b.c.openVariant(d.Tag, types.PresentTag(arg))
	case *typed.OrPattern:
		t := b.rebuiltType(d.Alternatives[0])
		for _, alternative := range d.Alternatives[1:] {
			b.expect(alternative.Span, b.rebuiltType(alternative), t)
		}
		return t
	case *typed.ConstructPattern:
		k := d.Constructor
		if !k.Private && len(k.Existentials) == 0 {
			params, result, _ := ctx.InstanceConstructor(k)
			for i, arg := range d.Args {
				b.expect(arg.Span, b.rebuiltType(arg), params[i])
			}
			return result
		}
	case *typed.RecordPattern:
		if !d.Fields[0].Field.Private {
			return b.rebuiltRecord(p, d.Fields)
		}
	}
	return ctx.Instance(p.Type)
}

// rebuiltRecord lets a field's type change only if the field is matched, immutable and monomorphic.
func (b *binder) rebuiltRecord(p *typed.Pattern, matched []typed.FieldPattern) *types.Type {
	ctx := b.c.ctx
	t := ctx.NewVar()
	for _, f := range matched[0].Field.All {
		vars, field, owner := ctx.InstanceField(f, false)
		b.expect(p.Span, owner, t)
		var inner *typed.Pattern
		if len(matched) > 0 && matched[0].Field.Index == f.Index {
			inner = matched[0].Pattern
			matched = matched[1:]
		}
		mayChange := inner != nil && !f.Mutable && len(vars) == 0
		if mayChange {
			b.expect(inner.Span, b.rebuiltType(inner), field)
			continue
		}
		// The field has the type that it has in the subject.
		_, original, subject := ctx.InstanceField(f, false)
		b.expect(p.Span, field, original)
		b.expect(p.Span, subject, p.Type)
	}
	return t
}
