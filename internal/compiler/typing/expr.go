package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file dispatches on the forms of expressions, and types the simplest ones.
//
// Checking is bidirectional. Some forms, such as a variable or a call, have a type of
// their own: it is inferred, then unified with the expected type. The others first
// give the expected type their shape, then hand its parts down: (a, b) makes it a
// pair, and checks a and b against the components.

// expr infers the type of e.
func (c *Checker) expr(env *types.Env, e syntax.Expr) *typed.Expr { return c.check(env, e, nil) }

// check types e against expected, or infers its type if expected is nil.
func (c *Checker) check(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	c.ctx.Budget.Spend(nodeSteps)
	outerWarnings := c.warnings
	for _, attr := range e.Base().Attrs {
		c.applyAttr(attr)
	}
	c.enterExpr(env, e, expected)
	x := c.synthesize(env, e)
	if x == nil {
		if expected == nil {
			expected = c.ctx.NewVar()
		}
		x = c.against(env, e, expected)
	} else if expected != nil {
		c.unifyExpr(env, e.Pos(), x.Type, expected)
	}
	c.leaveExpr()
	c.warnings = outerWarnings
	return x
}

// synthesize types the forms that make no use of an expected type, and returns nil for the others.
func (c *Checker) synthesize(env *types.Env, e syntax.Expr) *typed.Expr {
	switch e := e.(type) {
	case *syntax.ExprIdent:
		return c.escapingVariable(env, e)
	case *syntax.ExprApply:
		return c.apply(env, e)
	case *syntax.ExprField:
		return c.getField(env, e)
	case *syntax.ExprSetField:
		return c.setField(env, e)
	case *syntax.ExprConstraint:
		return c.constrained(env, e)
	case *syntax.ExprNewType:
		return c.newType(env, e)
	case *syntax.ExprLetOp:
		return c.letOperator(env, e)
	case *syntax.ExprWhile:
		return c.whileLoop(env, e)
	case *syntax.ExprFor:
		return newExpr(env, e, c.forLoop(env, e), c.ctx.Builtin(types.Unit))
	case *syntax.Extension:
		return c.extensionExpr(env, e)
	}
	return nil
}

// against types the forms that pass the expected type on to their parts.
func (c *Checker) against(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	var desc typed.ExprDesc
	switch e := e.(type) {
	case *syntax.ExprConstant:
		desc = c.constant(env, e, expected)
	case *syntax.ExprLet:
		desc = c.let(env, e, expected)
	case *syntax.ExprFun:
		desc = c.function(env, e, e.Param, []*syntax.Case{{Pattern: e.Param.Pattern, Body: e.Body}}, expected)
	case *syntax.ExprFunction:
		desc = c.function(env, e, syntax.Param{}, e.Cases, expected)
	case *syntax.ExprMatch:
		desc = c.match(env, e, expected)
	case *syntax.ExprTry:
		desc = c.try(env, e, expected)
	case *syntax.ExprTuple:
		desc = c.tuple(env, e, expected)
	case *syntax.ExprConstruct:
		desc = c.construct(env, e, expected)
	case *syntax.ExprList:
		desc = c.list(env, e, expected)
	case *syntax.ExprArray:
		desc = &typed.Array{Elems: c.checkAll(env, e.Elems, c.contents(env, e, types.Array, expected))}
	case *syntax.ExprLazy:
		desc = &typed.Lazy{Body: c.check(env, e.Body, c.contents(env, e, types.Lazy, expected))}
	case *syntax.ExprVariant:
		desc = c.variant(env, e, expected)
	case *syntax.ExprRecord:
		desc = c.record(env, e, expected, c.expr)
	case *syntax.ExprIf:
		desc = c.conditional(env, e, expected)
	case *syntax.ExprSequence:
		desc = c.sequence(env, e, expected)
	case *syntax.ExprAssert:
		desc = c.assertion(env, e, expected)
	case *syntax.ExprLetModule, *syntax.ExprLetException, *syntax.ExprOpen:
		desc = c.localDefinition(env, e, expected)
	case *syntax.ExprPack:
		desc = c.packExpr(env, e, expected)
	case *syntax.ExprUnreachable:
		desc = &typed.Unreachable{}
	default:
		x := c.objectExpr(env, e, expected)
		c.unifyExpr(env, e.Pos(), x.Type, expected)
		return x
	}
	return newExpr(env, e, desc, expected)
}

func newExpr(env *types.Env, at syntax.Any, desc typed.ExprDesc, t *types.Type) *typed.Expr {
	return &typed.Expr{Desc: desc, Span: at.Pos(), Type: t, Env: env}
}

// unifyExpr makes found, the type of the expression at span, agree with wanted.
func (c *Checker) unifyExpr(env *types.Env, span source.Span, found, wanted *types.Type) {
	if m := env.Unify(found, wanted); m != nil {
		d := mismatch(env, span, m, "This expression has type", "but is expected to have type")
		c.explainMismatch(env, d, found, wanted)
		if reason, ok := c.exprs.reasons[wanted]; ok {
			d = d.WithHint("%s", reason)
		}
		panic(d)
	}
}

// checkUnambiguous verifies that an equation may be used to see a function or an object in t.
// OCaml 4.13 lets that pass, which is sound but makes the result depend on the order of inference.
func (c *Checker) checkUnambiguous(env *types.Env, span source.Span, t *types.Type) {
	if c.ctx.Edition != source.OCaml53 {
		return
	}
	if m := env.CheckUnambiguous(t); m != nil {
		panic(mismatch(env, span, m, "This expression has type", "but is expected to have type"))
	}
}

// checkBecause checks e against a type that its construct imposes. A mismatch gets the reason as a hint.
func (c *Checker) checkBecause(env *types.Env, e syntax.Expr, b types.Builtin, reason string) *typed.Expr {
	expected := c.ctx.Builtin(b)
	c.exprs.reasons[expected] = reason
	x := c.check(env, e, expected)
	delete(c.exprs.reasons, expected)
	return x
}

func (c *Checker) condition(env *types.Env, e syntax.Expr) *typed.Expr {
	return c.checkBecause(env, e, types.Bool, "A condition must be true or false.")
}

func (c *Checker) checkAll(env *types.Env, es []syntax.Expr, expected *types.Type) []*typed.Expr {
	xs := make([]*typed.Expr, len(es))
	for i, e := range es {
		xs[i] = c.check(env, e, expected)
	}
	return xs
}

// contents makes expected an array, an option or a lazy type, and returns its parameter.
func (c *Checker) contents(env *types.Env, e syntax.Expr, container types.Builtin, expected *types.Type) *types.Type {
	elem := c.ctx.NewVar()
	c.unifyExpr(env, e.Pos(), c.ctx.Builtin(container, elem), expected)
	return elem
}

func (c *Checker) constant(env *types.Env, e *syntax.ExprConstant, expected *types.Type) typed.ExprDesc {
	var found *types.Type
	if e.Value.Kind == syntax.StringConstant {
		c.warnOfEscapes(e)
		found = c.formatLiteral(env, e, expected)
	}
	if found == nil {
		found = c.ctx.Builtin(typed.ConstantType(e.Value))
	}
	c.unifyExpr(env, e.Span, found, expected)
	return &typed.Constant{Value: e.Value}
}

func (c *Checker) conditional(env *types.Env, e *syntax.ExprIf, expected *types.Type) typed.ExprDesc {
	x := &typed.If{Cond: c.condition(env, e.Cond)}
	if e.Else == nil {
		x.Then = c.checkBecause(env, e.Then, types.Unit, "An if without else has no other value to give than ().")
		c.unifyExpr(env, e.Span, x.Then.Type, expected)
		return x
	}
	x.Then = c.check(env, e.Then, expected)
	x.Else = c.check(env, e.Else, expected)
	return x
}

func (c *Checker) sequence(env *types.Env, e *syntax.ExprSequence, expected *types.Type) typed.ExprDesc {
	xs := make([]*typed.Expr, len(e.Exprs))
	last := len(xs) - 1
	for i, statement := range e.Exprs[:last] {
		xs[i] = c.statement(env, statement)
	}
	xs[last] = c.check(env, e.Exprs[last], expected)
	return &typed.Sequence{Exprs: xs}
}

func (c *Checker) assertion(env *types.Env, e *syntax.ExprAssert, expected *types.Type) typed.ExprDesc {
	cond := c.condition(env, e.Cond)
	neverReturns := isConstructorNamed(cond, "false") // so assert false has any type
	if !neverReturns {
		c.unifyExpr(env, e.Span, c.ctx.Builtin(types.Unit), expected)
	}
	return &typed.Assert{Cond: cond, Failure: c.failurePlace(e, e.Keyword), Skipped: c.options.NoAssert && !neverReturns}
}

// failurePlace returns the place that the exception of e names. In 4.13 that is all of e,
// with any parentheses around it; in 5.3 it is the given part.
func (c *Checker) failurePlace(e syntax.Expr, part source.Span) source.Span {
	if c.ctx.Edition == source.OCaml53 {
		return part
	}
	return e.Pos()
}

func isConstructorNamed(x *typed.Expr, name string) bool {
	k, ok := x.Desc.(*typed.Construct)
	return ok && k.Constructor.Name == name
}

// whileLoop types a loop. In 5.3, "while true" has any type, since it never ends.
func (c *Checker) whileLoop(env *types.Env, e *syntax.ExprWhile) *typed.Expr {
	loop := &typed.While{Cond: c.condition(env, e.Cond), Body: c.statement(env, e.Body)}
	if c.ctx.Edition == source.OCaml53 && isConstructorNamed(loop.Cond, "true") {
		return newExpr(env, e, loop, c.ctx.NewVar())
	}
	return newExpr(env, e, loop, c.ctx.Builtin(types.Unit))
}

func (c *Checker) forLoop(env *types.Env, e *syntax.ExprFor) typed.ExprDesc {
	const reason = "The bounds of a for loop are integers."
	loop := &typed.For{Down: e.Down}
	loop.From = c.checkBecause(env, e.From, types.Int, reason)
	loop.Limit = c.checkBecause(env, e.Limit, types.Int, reason)
	span := e.Index.Pos()
	switch index := e.Index.(type) {
	case *syntax.PatAny:
		loop.Index = c.ctx.NewIdent("_", span)
	case *syntax.PatVar:
		loop.Index = c.ctx.NewIdent(index.Name, span)
		env = env.Add(loop.Index, &types.Value{Type: c.ctx.Builtin(types.Int), Span: span})
	default:
		c.fail(span, "The index of a for loop must be a variable or _.")
	}
	loop.Body = c.statement(env, e.Body)
	return loop
}
