package typing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the expressions that build tuples, constructors, lists and polymorphic variants.

func (c *Checker) tuple(env *types.Env, e *syntax.ExprTuple, expected *types.Type) typed.ExprDesc {
	elems := c.newVars(len(e.Elems))
	c.unifyExpr(env, e.Span, c.ctx.NewTuple(elems...), expected)
	xs := make([]*typed.Expr, len(elems))
	for i, elem := range e.Elems {
		xs[i] = c.check(env, elem, elems[i])
	}
	return &typed.Tuple{Elems: xs}
}

func (c *Checker) construct(env *types.Env, e *syntax.ExprConstruct, expected *types.Type) typed.ExprDesc {
	k := c.constructor(env, e.Name, expected)
	var args []syntax.Expr
	tuple, isTuple := e.Arg.(*syntax.ExprTuple)
	switch {
	case isTuple && takesSeveral(k, e):
		args = tuple.Elems
	case e.Arg != nil:
		args = []syntax.Expr{e.Arg}
	}
	c.checkArity(e.Span, k, len(args))
	params := c.constructed(env, e, k, expected)
	x := &typed.Construct{Constructor: k, Args: make([]*typed.Expr, len(args))}
	for i, arg := range args {
		if k.Inline != nil {
			x.Args[i] = c.inlineArgument(env, k, arg, params[i])
		} else {
			x.Args[i] = c.argument(env, arg, params[i])
		}
	}
	return x
}

// takesSeveral reports whether, in a use of k, C (a, b) has two arguments rather than one pair.
func takesSeveral(k *types.Constructor, use syntax.Any) bool {
	return len(k.Args) > 1 || use.Base().Attr("explicit_arity") != nil
}

// constructed makes expected the type that k builds, and returns the types of its arguments.
func (c *Checker) constructed(env *types.Env, e syntax.Expr, k *types.Constructor, expected *types.Type) []*types.Type {
	params, result, _ := c.ctx.InstanceConstructor(k)
	if k.Private {
		c.fail(e.Pos(), "The constructor %s of the type %s is private: it can be matched, but not applied.",
			k.Name, showType(env, result))
	}
	c.unifyExpr(env, e.Pos(), result, expected)
	return params
}

func (c *Checker) checkArity(span source.Span, k *types.Constructor, given int) {
	if given != len(k.Args) {
		d := source.Errorf(span, "The constructor %s takes %s, but here it has %s.",
			k.Name, countArguments(len(k.Args)), countArguments(given))
		panic(withHint(d, c.repairHint()))
	}
}

func countArguments(n int) string {
	switch n {
	case 0:
		return "no argument"
	case 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// inlineArgument types the record under a constructor that is declared with braces.
// The record is the constructor's own block, so it can only be built on the spot, or
// be one that a pattern took from under the same constructor.
func (c *Checker) inlineArgument(env *types.Env, k *types.Constructor, e syntax.Expr, expected *types.Type) *typed.Expr {
	switch e := e.(type) {
	case *syntax.ExprIdent:
		x := c.variable(env, e)
		if isInlineRecord(x.Type) {
			c.unifyExpr(env, e.Span, x.Type, expected)
			return x
		}
	case *syntax.ExprRecord:
		_, copiesVariable := e.From.(*syntax.ExprIdent)
		if copiesVariable || e.From == nil {
			return newExpr(env, e, c.record(env, e, expected, c.recordOperand), expected)
		}
	}
	panic(source.Errorf(e.Pos(),
		"The constructor %s takes an inline record: { ... }, or a variable that a pattern bound to one.", k.Name))
}

// list types [a; b; ...] in a loop, unless the program has redefined (::).
func (c *Checker) list(env *types.Env, e *syntax.ExprList, expected *types.Type) typed.ExprDesc {
	cons := simpleName("::", e.Span)
	k := c.constructor(env, cons, expected)
	if originalType(env, k.TypePath()).Builtin() == types.List {
		elem := c.constructed(env, e, k, expected)[0]
		xs := make([]*typed.Expr, len(e.Elems))
		for i, element := range e.Elems {
			xs[i] = c.argument(env, element, elem)
		}
		return &typed.List{Elems: xs}
	}
	defer c.unfold(e.Span, len(e.Elems))()
	return c.construct(env, consExprs(e), expected)
}

// consExprs rewrites [a; b] as a :: b :: [].
func consExprs(e *syntax.ExprList) *syntax.ExprConstruct {
	node := syntax.Node{Span: e.Span}
	cons := simpleName("::", e.Span)
	chain := &syntax.ExprConstruct{Node: node, Name: simpleName("[]", e.Span)}
	for _, elem := range slices.Backward(e.Elems) {
		pair := &syntax.ExprTuple{Node: node, Elems: []syntax.Expr{elem, chain}}
		chain = &syntax.ExprConstruct{Node: node, Name: cons, Arg: pair}
	}
	return chain
}

// variant types `Tag and `Tag arg. If the expected type is known to have the tag, the
// argument is checked against the tag's type, and the row needs no unification.
func (c *Checker) variant(env *types.Env, e *syntax.ExprVariant, expected *types.Type) typed.ExprDesc {
	x := &typed.Variant{Tag: e.Tag}
	known := presentTag(env, expected, e.Tag, e.Arg != nil)
	switch {
	case known != nil && e.Arg != nil:
		x.Arg = c.argument(env, e.Arg, known.Arg())
	case e.Arg != nil:
		x.Arg = c.expr(env, e.Arg)
		c.unifyExpr(env, e.Span, c.openVariant(e.Tag, types.PresentTag(x.Arg.Type)), expected)
	case known == nil || env.HasEquations(): // unification notes the use of an equation
		c.unifyExpr(env, e.Span, c.openVariant(e.Tag, types.PresentTag(nil)), expected)
	}
	return x
}

// presentTag returns the state of a tag that t certainly has, with or without an argument, or nil.
func presentTag(env *types.Env, t *types.Type, tag string, hasArgument bool) *types.TagState {
	v, ok := env.Expand(t).Desc().(*types.Variant)
	if !ok {
		return nil
	}
	state := v.Row().Tag(tag)
	isPresent := state != nil && state.Kind == types.TagPresent
	if !isPresent || hasArgument != (state.Arg() != nil) {
		return nil
	}
	return state
}

// openVariant returns a variant type with one tag, and room for others.
func (c *Checker) openVariant(tag string, state *types.TagState) *types.Type {
	return c.ctx.NewVariant(&types.Variant{Tags: []types.Tag{{Name: tag, State: state}}})
}

// extensionExpr types [%extension_constructor C], the one extension that has a meaning.
func (c *Checker) extensionExpr(env *types.Env, e *syntax.Extension) *typed.Expr {
	if strings.TrimPrefix(e.Name, "ocaml.") != "extension_constructor" {
		panic(c.unsupported(e))
	}
	payload, ok := e.Payload.Expr().(*syntax.ExprConstruct)
	if !ok || payload.Arg != nil {
		c.fail(e.Span, "This extension takes the name of a constructor, with no argument.")
	}
	k := c.constructor(env, payload.Name, c.ctx.NewVar())
	if k.Kind != types.ExtensionConstructor {
		c.fail(payload.Span, "The constructor %s is neither an exception nor an extension of an open type.", k.Name)
	}
	return newExpr(env, e, &typed.ExtensionSlot{Constructor: k}, c.ctx.Builtin(types.ExtensionConstructorType))
}
