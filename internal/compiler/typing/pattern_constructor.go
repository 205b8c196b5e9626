package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the patterns of constructors.
//
// A constructor of a GADT brings two things to the rest of its case:
//
//	type _ term = Int : int -> int term | App : ('x -> 'a) term * 'x term -> 'a term
//
// To match Int against an "a term", where a is locally abstract, adds the equation
// a = int to the environment. To match App makes a new abstract type for 'x, which the
// result does not mention: an existential type. Both end with the binder's scope.

func isConstructorPattern(p syntax.Pattern) bool {
	switch p.(type) {
	case *syntax.PatConstruct, *syntax.PatList:
		return true
	}
	return false
}

// consPatterns rewrites [a; b] as a :: b :: [].
func consPatterns(p *syntax.PatList) *syntax.PatConstruct {
	node := syntax.Node{Span: p.Span}
	cons := simpleName("::", p.Span)
	chain := &syntax.PatConstruct{Node: node, Name: simpleName("[]", p.Span)}
	for _, elem := range slices.Backward(p.Elems) {
		pair := &syntax.PatTuple{Node: node, Elems: []syntax.Pattern{elem, chain}}
		chain = &syntax.PatConstruct{Node: node, Name: cons, Arg: pair}
	}
	return chain
}

func (b *binder) construct(p *syntax.PatConstruct, expected *types.Type) typed.PatternDesc {
	k := b.c.constructor(b.env, p.Name, expected)
	bringsExistentials := len(k.Existentials) > 0 || len(p.Existentials) > 0
	if bringsExistentials && b.place != "" {
		panic(source.Errorf(p.Span, "The constructor %s brings an existential type, which is not allowed %s.", k.Name, b.place).
			WithHint("A match or a plain local let can bind it."))
	}
	args, annotation := b.constructorArguments(p, k)
	outer := b.env
	var existentials []*types.Type
	params := b.decompose(func() (params []*types.Type) {
		var result *types.Type
		params, result, existentials = b.c.ctx.InstanceConstructor(k)
		if len(p.Existentials) == 0 {
			b.inventExistentials(p.Span, k, existentials)
		}
		b.expectConstructor(p.Span, k, result, expected)
		return params
	})
	if len(existentials) > 0 {
		b.packings = append(b.packings, packing{expected, existentials, len(p.Existentials) > 0})
	}
	if annotation != nil {
		names := b.declareNames(p.Existentials)
		params = b.annotatedArguments(annotation, params)
		b.pairNames(naming{p, annotation.Pos(), names, existentials, outer})
	}
	checked := b.checkAll(args, params)
	b.c.warnOfFragileLiteral(k, checked)
	return &typed.ConstructPattern{Constructor: k, Args: checked}
}

// constructorArguments returns one pattern for each argument of k, and any annotation on them all.
func (b *binder) constructorArguments(p *syntax.PatConstruct,
	k *types.Constructor,
) (args []syntax.Pattern, annotation syntax.Type) {
	arg := p.Arg
	if k.Inline != nil && containsAnnotatedWhole(arg) {
		b.c.fail(arg.Pos(), "The inline record of %s cannot have a type annotation, since its type has no name.", k.Name)
	}
	annotated, isAnnotated := arg.(*syntax.PatConstraint)
	namesExistentials := len(p.Existentials) > 0
	switch {
	case isAnnotated && (namesExistentials || len(k.Args) > 1):
		arg = annotated.Pattern
		annotation = annotated.Type
	case namesExistentials:
		b.c.fail(p.Span, "To name existential types, annotate the argument of %s with a type that uses them.", k.Name)
	}
	switch arg := arg.(type) {
	case nil:
	case *syntax.PatAny:
		if len(k.Args) == 0 {
			b.c.warn(arg.Span, source.WarnWildcardArgument, "the constructor %s takes no argument for this _ to match.", k.Name)
		}
		args = slices.Repeat([]syntax.Pattern{arg}, len(k.Args))
	case *syntax.PatTuple:
		args = []syntax.Pattern{arg}
		if takesSeveral(k, p) {
			args = arg.Elems
		}
	default:
		args = []syntax.Pattern{arg}
	}
	b.c.checkArity(p.Span, k, len(args))
	return args, annotation
}

// containsAnnotatedWhole reports whether an annotation applies to the whole value that p matches.
func containsAnnotatedWhole(p syntax.Pattern) bool {
	switch p := p.(type) {
	case *syntax.PatConstraint:
		return true
	case *syntax.PatAlias:
		return containsAnnotatedWhole(p.Pattern)
	case *syntax.PatOr:
		return containsAnnotatedWhole(p.Left) || containsAnnotatedWhole(p.Right)
	}
	return false
}

// inventExistentials replaces the existential variables of k by new abstract types.
func (b *binder) inventExistentials(span source.Span, k *types.Constructor, existentials []*types.Type) {
	for i, v := range existentials {
		b.c.ctx.Link(v, b.localType(b.existentialName(k, i), span))
	}
}

// existentialName names the existential variable 'a of C: $C_'a in 4.13, and $a in 5.3.
func (b *binder) existentialName(k *types.Constructor, i int) string {
	declared, ok := k.Existentials[i].Desc().(*types.Var)
	switch {
	case !ok || declared.Name == "":
		return "$" + k.Name
	case b.c.ctx.Edition == source.OCaml53:
		return "$" + declared.Name
	}
	return "$" + k.Name + "_'" + declared.Name
}

// localType adds an abstract type that ends with the scope of the pattern.
func (b *binder) localType(name string, span source.Span) *types.Type {
	var id *types.Ident
	b.env, id = b.env.NewLocalType(name, span, b.scope)
	return b.c.ctx.NewConstr(id.Path())
}

// expectConstructor is expect, but the constructor of a GADT may add equations.
func (b *binder) expectConstructor(span source.Span, k *types.Constructor, result, expected *types.Type) {
	if !k.Generalized || b.place != "" {
		b.expect(span, result, expected)
		return
	}
	b.refines = true
	// The type's name is never the subject of an equation, only its arguments.
	head := result.Desc().(*types.Constr)
	whole := b.c.ctx.NewConstr(head.Path, b.c.newVars(len(head.Args))...)
	if m := b.env.EnforceConstraints(whole); m != nil {
		panic(patternMismatch(b.env, span, m))
	}
	b.expect(span, whole, expected)
	refined, m := b.env.UnifyPattern(result, b.c.ctx.Instance(expected), b.scope, false)
	if m != nil {
		panic(patternMismatch(b.env, span, m))
	}
	b.env = refined
}

// annotatedArguments types the annotation of C (x, y : t * u). It returns the types of x and y.
func (b *binder) annotatedArguments(annotation syntax.Type, params []*types.Type) []*types.Type {
	ctx := b.c.ctx
	t := b.annotation(b.env, annotation)
	if len(params) == 1 {
		b.expect(annotation.Pos(), ctx.Instance(t), params[0])
		return []*types.Type{t}
	}
	b.expect(annotation.Pos(), ctx.Instance(t), types.NewGeneric(&types.Tuple{Elems: params}))
	if tuple, ok := b.env.Expand(t).Desc().(*types.Tuple); ok {
		return tuple.Elems
	}
	return params
}
