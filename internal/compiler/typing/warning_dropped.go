package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file warns of values that are computed and then dropped.

// statement types an expression whose value is dropped.
func (c *Checker) statement(env *types.Env, e syntax.Expr) *typed.Expr {
	defer c.withAttrs(e.Base().Attrs)()
	c.ctx.Enter()
	x := c.expr(env, e)
	c.ctx.Leave()
	t := env.Expand(x.Type)
	hasAnyType := t.IsVar() && t.Level() > c.ctx.Level
	_, endsInLoop := finalExpr(x).Desc.(*typed.While) // which was a statement like any other before 5.2
	switch {
	case !hasAnyType:
		c.checkDiscarded(x, true)
	case !endsInLoop:
		c.warn(x.Span, source.WarnNonReturningStatement, "this statement never returns, or its type is unsound.")
	}
	return x
}

// checkDiscarded warns if a dropped value is a partial application or, in a statement, anything but ().
func (c *Checker) checkDiscarded(x *typed.Expr, isStatement bool) {
	if x.Type.IsVar() {
		c.delay(func() { c.warnIfDiscarded(x, isStatement) }) // later code may decide the type
		return
	}
	c.warnIfDiscarded(x, isStatement)
}

func (c *Checker) warnIfDiscarded(x *typed.Expr, isStatement bool) {
	t := x.Env.Expand(x.Type)
	call := finalCall(x)
	isNotUnit := !t.IsVar() && types.BuiltinOf(t) != types.Unit
	switch {
	case isArrow(t) && call != nil:
		c.warn(call.Span, source.WarnPartialApplication,
			"this application is partial, and its result is dropped. Is an argument missing?")
	case isStatement && isNotUnit && c.warnings.Enabled(source.WarnNonUnitStatement):
		c.warn(x.Span, source.WarnNonUnitStatement,
			"this statement has type %s rather than unit, and its value is dropped.", showType(x.Env, x.Type))
	}
}

// finalCall returns an application that gives x its value, or nil.
func finalCall(x *typed.Expr) *typed.Expr {
	x = finalExpr(x)
	switch x.Desc.(type) {
	case *typed.Apply, *typed.Send, *typed.SelfSend, *typed.SuperSend, *typed.New:
		return x
	}
	return nil
}

// finalExpr returns an innermost part of x that gives x its value.
func finalExpr(x *typed.Expr) *typed.Expr {
	switch d := x.Desc.(type) {
	case *typed.Let:
		return finalExpr(d.Body)
	case *typed.LetOpen:
		return finalExpr(d.Body)
	case *typed.LetModule:
		return finalExpr(d.Body)
	case *typed.LetException:
		return finalExpr(d.Body)
	case *typed.Try:
		return finalExpr(d.Body)
	case *typed.Match:
		return finalExpr(d.Cases[0].Body)
	case *typed.If:
		return finalExpr(d.Then)
	case *typed.Sequence:
		return finalExpr(d.Exprs[len(d.Exprs)-1])
	}
	return x
}

// checkExtraArguments warns of an argument given to a function, such as raise,
// whose result may have any type because it never returns.
func (c *Checker) checkExtraArguments(f *typed.Expr, args []typed.Argument) {
	v, ok := f.Desc.(*typed.Var)
	if !ok || primitiveOf(f) == "%identity" {
		return
	}
	var params []*types.Type
	result := v.Decl.Type
	for len(params) < len(args) && isArrow(result) {
		arrow := result.Desc().(*types.Arrow)
		params = append(params, arrow.Param)
		result = arrow.Result
	}
	if len(params) == len(args) || !result.IsVar() || !result.IsGeneric() {
		return
	}
	extra := args[len(params)].Value
	comesFromArgument := slices.Contains(c.ctx.FreeVariables(params...), result.Repr())
	if extra != nil && !comesFromArgument {
		c.warn(extra.Span, source.WarnIgnoredExtraArgument, "the function never returns, so it will not use this argument.")
	}
}
