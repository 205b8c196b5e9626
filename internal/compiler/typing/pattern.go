package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A binder types the patterns of one case or one let, and gathers what they bind.
//
// The expected type of a pattern may have quantified structure around its
// variables. Each use takes an instance, so that an equation that one part of a
// pattern relies on does not make the types of the other parts ambiguous.
type binder struct {
	c     *Checker
	env   *types.Env // with the existential types and the equations so far
	scope int        // of those
	// place, if not empty, says where the pattern is: it may bring neither.
	place   string
	refines bool // a constructor of a GADT has been met

	bound    []boundName
	idents   map[string]*binderName
	raised   map[*typed.Pattern]bool        // the operands of "exception"
	written  map[*typed.Pattern]writtenType // for the types of aliases
	variants []*typed.Pattern
	packings []packing
	pending  []func() // tie the variables of annotations to those of the item
}

// A boundName is a variable, or the value under a (module M).
type boundName struct {
	ident *types.Ident
	t     *types.Type
	kind  nameKind
}

type nameKind uint8

const (
	plainName nameKind = iota
	aliasName
	moduleName
)

// A binderName keeps one identifier for a name, in all the alternatives that bind it.
type binderName struct {
	ident *types.Ident
	taken bool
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
		if _, isTuple := found.Desc().(*types.Tuple); isTuple && isBareElement(span) && len(m.Steps) == 1 {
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
	defer b.c.withAttrs(p.Base().Attrs)()
	var desc typed.PatternDesc
	switch p := p.(type) {
	case *syntax.PatConstraint:
		return b.annotated(p, expected, catches)
	case *syntax.PatOpen:
		return b.opened(p, expected, catches)
	case *syntax.PatException:
		return b.exception(p, catches)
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

func (b *binder) bind(name string, span source.Span, t *types.Type, kind nameKind) *types.Ident {
	known := b.idents[name]
	switch {
	case known == nil:
		known = &binderName{ident: b.c.ctx.NewIdent(name, span)}
		put(&b.idents, name, known)
	case known.taken:
		b.c.fail(span, "The variable %s is bound twice here.", name)
	}
	known.taken = true
	b.bound = append(b.bound, boundName{known.ident, t, kind})
	return known.ident
}

// put adds to a map that is made on first use.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

func (b *binder) annotated(p *syntax.PatConstraint, expected *types.Type, catches bool) *typed.Pattern {
	ctx := b.c.ctx
	env := b.env
	t := b.annotation(env, p.Type)
	b.expect(p.Span, ctx.Instance(t), expected)
	if _, polymorphic := p.Type.(*syntax.TypePoly); polymorphic {
		variable, ok := p.Pattern.(*syntax.PatVar)
		if !ok {
			b.c.fail(p.Span, "Only a variable can have a polymorphic annotation.")
		}
		ctx.Enter()
		_, scheme := ctx.InstancePoly(ctx.Instance(t), true)
		ctx.Leave()
		ctx.Generalize(scheme)
		return b.node(p, &typed.VarPattern{Ident: b.bind(variable.Name, variable.Span, scheme, plainName)}, expected)
	}
	pattern := b.outermost(p.Pattern, t, catches)
	if !b.raised[pattern] {
		pattern.Type = expected
		written := b.written[pattern]
		written.annotation, written.env = p.Type, env
		put(&b.written, pattern, written)
	}
	return pattern
}

// annotation translates a type in a pattern, and quantifies its structure.
func (b *binder) annotation(env *types.Env, t syntax.Type) *types.Type {
	return b.decompose(func() []*types.Type {
		translated, tie := b.c.delayedTypeExpr(env, t)
		b.pending = append(b.pending, tie)
		return []*types.Type{translated}
	})[0]
}

// opened types M.(pattern). The types and equations that it brings outlast the open.
func (b *binder) opened(p *syntax.PatOpen, expected *types.Type, catches bool) *typed.Pattern {
	b.env = b.c.openPath(b.env, p.Module)
	pattern := b.outermost(p.Pattern, expected, catches)
	b.env = b.env.Unopen()
	return pattern
}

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
		v, e := b.separate(alternative)
		values, exceptions = append(values, v), append(exceptions, e)
	}
	return anyOf(p.Span, values), anyOf(p.Span, exceptions)
}

// anyOf joins those alternatives that are not nil.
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

// settle finishes the patterns, once their rows are closed.
func (b *binder) settle() {
	for _, p := range b.variants {
		b.settleTag(p)
	}
	for _, tie := range b.pending {
		tie()
	}
}

func (b *binder) generalize() {
	for _, name := range b.bound {
		b.c.ctx.Generalize(name.t)
	}
}

func (name boundName) value() *types.Value { return &types.Value{Type: name.t, Span: name.ident.Span} }

// extend adds the variables to env.
func (b *binder) extend(env *types.Env) *types.Env {
	for _, name := range b.bound {
		env = env.Add(name.ident, name.value())
	}
	return env
}

// items lists the variables of patterns that may bind no module.
func (b *binder) items() []types.Item {
	items := make([]types.Item, len(b.bound))
	for i, name := range b.bound {
		if name.kind == moduleName {
			panic(source.Errorf(name.ident.Span, "A pattern cannot bind a module %s.", b.place).
				WithHint("Write module %s = (val ...).", name.ident.Name))
		}
		items[i] = types.Item{Ident: name.ident, Decl: name.value()}
	}
	return items
}

func (b *binder) modules() (modules []boundName) {
	for _, name := range b.bound {
		if name.kind == moduleName {
			modules = append(modules, name)
		}
	}
	return modules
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
