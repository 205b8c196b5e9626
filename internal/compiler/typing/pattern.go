package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file dispatches on the forms of patterns.
//
// A pattern is typed from the outside in, and from left to right, so that the equations
// of a GADT constructor hold for what follows it: in (Int, n), n may be an int.
//
// The expected type of a pattern may have quantified structure around its variables,
// which are shared. Each use takes an instance. An equation that one part of a pattern
// relies on then marks only its own copy, and leaves the other parts unambiguous.

// A binder types the patterns of one case or one let, and gathers what they bind.
type binder struct {
	c     *Checker
	env   *types.Env // with the existential types and the equations so far
	scope int        // the level at which those types and equations end
	// place is "" in a case. Elsewhere it says where the pattern is, as in "in a class",
	// and the pattern may bring no existential type and no equation.
	place   string
	refines bool // a constructor of a GADT has been met

	bound    []boundName
	idents   map[string]*binderName
	raised   map[*typed.Pattern]bool        // the operands of "exception"
	written  map[*typed.Pattern]writtenType // for the types of aliases
	variants []*typed.Pattern               // the tags that are still to be settled
	packings []packing
	pending  []func() // each unifies the named variables of an annotation with those in scope
}

func (c *Checker) newBinder(env *types.Env, scope int, place string) *binder {
	return &binder{c: c, env: env, scope: scope, place: place}
}

func patternMismatch(env *types.Env, span source.Span, m *types.Mismatch) *source.Diagnostic {
	return mismatch(env, span, m, "This pattern matches values of type", "but is expected to match values of type")
}

func (c *Checker) unifyPattern(env *types.Env, span source.Span, found, wanted *types.Type) {
	if m := env.Unify(found, wanted); m != nil {
		d := patternMismatch(env, span, m)
		_, isTuple := found.Desc().(*types.Tuple)
		if isTuple && isBareElement(span) && len(m.Steps) == 1 { // as in [a, b]
			d.AddHint("A comma makes a tuple. Elements are separated by semicolons.")
		}
		panic(d)
	}
}

// expect makes found, the type that the pattern at span matches, agree with expected.
func (b *binder) expect(span source.Span, found, expected *types.Type) {
	b.c.unifyPattern(b.env, span, found, b.c.ctx.Instance(expected))
}

// decompose calls shape, which unifies a pattern's type with the expected one,
// and returns the types of its parts with their structure quantified.
func (b *binder) decompose(shape func() []*types.Type) []*types.Type {
	b.c.ctx.Enter()
	parts := shape()
	b.c.ctx.Leave()
	for _, part := range parts {
		b.c.ctx.GeneralizeStructure(part)
	}
	return parts
}

func (b *binder) check(p syntax.Pattern, expected *types.Type) *typed.Pattern {
	return b.outermost(p, expected, false)
}

// outermost types a pattern, whose alternatives may be exception patterns if catches is set.
func (b *binder) outermost(p syntax.Pattern, expected *types.Type, catches bool) *typed.Pattern {
	b.c.ctx.Budget.Spend(nodeSteps)
	defer b.c.withAttrs(p.Base().Attrs)()
	var desc typed.PatternDesc
	switch p := p.(type) {
	case *syntax.PatConstraint:
		return b.annotated(p, expected, catches)
	case *syntax.PatOpen:
		return b.opened(p, expected, catches)
	case *syntax.PatException:
		return b.exception(p, catches)
	case *syntax.PatEffect:
		b.c.fail(p.Span, "An effect pattern must be the whole pattern of a case of a match or a try.")
	case *syntax.PatType:
		return b.tagsOfType(p, expected)
	case *syntax.PatVariant:
		return b.variant(p, expected)
	case *syntax.PatOr:
		desc = b.alternatives(p, expected, catches)
	default:
		desc = b.shape(p, expected)
	}
	return b.node(p, desc, expected)
}

func (b *binder) node(at syntax.Any, desc typed.PatternDesc, t *types.Type) *typed.Pattern {
	return &typed.Pattern{Desc: desc, Span: at.Pos(), Type: t, Env: b.env}
}

// shape types the forms that become one node of the typed pattern.
func (b *binder) shape(p syntax.Pattern, expected *types.Type) typed.PatternDesc {
	ctx := b.c.ctx
	switch p := p.(type) {
	case *syntax.PatAny:
		return &typed.AnyPattern{}
	case *syntax.PatVar:
		return &typed.VarPattern{Ident: b.bind(p.Name, p.Span, ctx.Instance(expected), plainName)}
	case *syntax.PatUnpack:
		if p.Name.Text == "_" {
			return &typed.AnyPattern{}
		}
		return &typed.VarPattern{Ident: b.bind(p.Name.Text, p.Name.Span, ctx.Instance(expected), moduleName)}
	case *syntax.PatAlias:
		return b.alias(p, expected)
	case *syntax.PatConstant:
		b.expect(p.Span, ctx.Builtin(typed.ConstantType(p.Value)), expected)
		return &typed.ConstantPattern{Value: p.Value}
	case *syntax.PatRange:
		return b.characters(p, expected)
	case *syntax.PatTuple:
		return b.tuple(p, expected)
	case *syntax.PatConstruct:
		return b.construct(p, expected)
	case *syntax.PatList:
		defer b.c.unfold(p.Span, len(p.Elems))()
		return b.construct(consPatterns(p), expected)
	case *syntax.PatRecord:
		return b.record(p, expected)
	case *syntax.PatSum:
		panic(misplacedSum(p))
	case *syntax.PatArray:
		elems := slices.Repeat(b.contents(p, types.Array, expected), len(p.Elems))
		return &typed.ArrayPattern{Elems: b.checkAll(p.Elems, elems)}
	case *syntax.PatLazy:
		return &typed.LazyPattern{Pattern: b.check(p.Pattern, b.contents(p, types.Lazy, expected)[0])}
	}
	panic(b.c.unsupported(p.(*syntax.Extension)))
}

func (b *binder) checkAll(ps []syntax.Pattern, expected []*types.Type) []*typed.Pattern {
	patterns := make([]*typed.Pattern, len(ps))
	for i, p := range ps {
		patterns[i] = b.check(p, expected[i])
	}
	return patterns
}

// annotated types (p : t). The typed tree has no node for an annotation.
func (b *binder) annotated(p *syntax.PatConstraint, expected *types.Type, catches bool) *typed.Pattern {
	ctx := b.c.ctx
	env := b.env
	t := b.annotation(env, p.Type)
	b.expect(p.Span, ctx.Instance(t), expected)
	if _, polymorphic := p.Type.(*syntax.TypePoly); polymorphic {
		return b.polymorphicVariable(p, t, expected)
	}
	pattern := b.outermost(p.Pattern, t, catches)
	if !b.raised[pattern] {
		pattern.Type = expected
		written := b.written[pattern]
		written.annotation = p.Type
		written.env = env
		put(&b.written, pattern, written)
	}
	return pattern
}

// polymorphicVariable types (x : 'a. t), where poly is the annotation.
func (b *binder) polymorphicVariable(p *syntax.PatConstraint, poly, expected *types.Type) *typed.Pattern {
	variable, ok := p.Pattern.(*syntax.PatVar)
	if !ok {
		b.c.fail(p.Span, "Only a variable can have a polymorphic annotation.")
	}
	ctx := b.c.ctx
	ctx.Enter()
	scheme := ctx.OpenScheme(ctx.Instance(poly))
	ctx.Leave()
	ctx.Generalize(scheme)
	return b.node(p, &typed.VarPattern{Ident: b.bind(variable.Name, variable.Span, scheme, plainName)}, expected)
}

// annotation translates a type in a pattern, and quantifies its structure.
func (b *binder) annotation(env *types.Env, t syntax.Type) *types.Type {
	return b.decompose(func() []*types.Type {
		translated, tie := b.c.delayedTypeExpr(env, t)
		b.pending = append(b.pending, tie)
		return []*types.Type{translated}
	})[0]
}

// opened types M.(pattern). The types and equations that the pattern brings outlast the open.
func (b *binder) opened(p *syntax.PatOpen, expected *types.Type, catches bool) *typed.Pattern {
	b.env = b.c.openPath(b.env, p.Module)
	pattern := b.outermost(p.Pattern, expected, catches)
	b.env = b.env.Unopen()
	return pattern
}

// settle finishes the patterns, once their rows are closed.
func (b *binder) settle() {
	for _, p := range b.variants {
		b.settleTag(p)
	}
	for _, tie := range b.pending {
		tie()
	}
}

// containsPattern reports whether p or a pattern inside it passes the test.
func containsPattern(p syntax.Pattern, test func(syntax.Pattern) bool) bool {
	if p == nil {
		return false
	}
	if test(p) {
		return true
	}
	inside := func(p syntax.Pattern) bool { return containsPattern(p, test) }
	switch p := p.(type) {
	case *syntax.PatAlias:
		return inside(p.Pattern)
	case *syntax.PatConstraint:
		return inside(p.Pattern)
	case *syntax.PatLazy:
		return inside(p.Pattern)
	case *syntax.PatException:
		return inside(p.Pattern)
	case *syntax.PatOpen:
		return inside(p.Pattern)
	case *syntax.PatConstruct:
		return inside(p.Arg)
	case *syntax.PatVariant:
		return inside(p.Arg)
	case *syntax.PatOr:
		return inside(p.Right) || inside(p.Left)
	case *syntax.PatTuple:
		return slices.ContainsFunc(p.Elems, inside)
	case *syntax.PatList:
		return slices.ContainsFunc(p.Elems, inside)
	case *syntax.PatArray:
		return slices.ContainsFunc(p.Elems, inside)
	case *syntax.PatRecord:
		return slices.ContainsFunc(p.Fields, func(f syntax.FieldPattern) bool { return inside(f.Pattern) })
	}
	return false
}
