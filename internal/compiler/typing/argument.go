package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types an argument of a function or a constructor, or the value of a field.
//
// There, a function with leading optional parameters may stand for one without them.
// The parameters are erased, by passing None for each:
//
//	let pad ?(width = 8) s = ...
//	List.map pad names  (* as List.map (pad ?width:None) names *)

// argument checks e against expected, and erases optional parameters if they are in the way.
func (c *Checker) argument(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	want := positionalArrow(env, expected)
	if want == nil || !isInferred(e) {
		return c.check(env, e, expected)
	}
	return c.adapt(env, e, c.expr(env, e), expected, want)
}

// positionalArrow returns t if it is a function type whose first parameter has no label, or else nil.
func positionalArrow(env *types.Env, t *types.Type) *types.Arrow {
	arrow, ok := env.Expand(t).Desc().(*types.Arrow)
	if !ok || arrow.Label.Name != "" {
		return nil
	}
	return arrow
}

// adapt gives the type expected to e, which has been inferred as x. Want is the
// [positionalArrow] of expected: if it is nil, nothing is erased.
func (c *Checker) adapt(env *types.Env, e syntax.Expr, x *typed.Expr, expected *types.Type, want *types.Arrow) *typed.Expr {
	c.enterExpr(env, e, expected)
	defer c.leaveExpr()
	var defaults []typed.Argument
	rest := eachArrow(env, x.Type, func(a *types.Arrow) bool {
		if a.Label.Optional {
			defaults = append(defaults, typed.Argument{Label: a.Label, Value: c.optionExpr(env, x.Span, a.Param)})
		}
		return a.Label.Optional
	})
	if want == nil || len(defaults) == 0 || !canErase(env, rest, want) {
		c.unifyExpr(env, e.Pos(), x.Type, expected)
		return x
	}
	c.unifyExpr(env, e.Pos(), rest, expected)
	omittedArgument := typed.Argument{} // so the function runs only when it gets its positional argument
	return newExpr(env, e, &typed.Apply{Func: x, Args: append(defaults, omittedArgument)}, rest)
}

// canErase reports whether the function type rest, which follows some optional
// parameters, can stand for want with no doubt about any other label.
func canErase(env *types.Env, rest *types.Type, want *types.Arrow) bool {
	have, ok := rest.Desc().(*types.Arrow)
	if !ok {
		return rest.IsVar() && isLabelFree(env, want.Result)
	}
	return have.Label.Name == "" && (isLabelFree(env, have.Result) || isLabelFree(env, want.Result))
}

// isLabelFree reports whether t has no labelled parameter, and cannot come to have one.
func isLabelFree(env *types.Env, t *types.Type) bool {
	rest := eachArrow(env, t, func(a *types.Arrow) bool { return a.Label.Name == "" })
	return !mayBeFunction(rest)
}

// isInferred reports whether the type of e owes nothing to the type expected of it.
func isInferred(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.ExprIdent, *syntax.ExprApply, *syntax.ExprField, *syntax.ExprConstraint,
		*syntax.ExprCoerce, *syntax.ExprSend, *syntax.ExprNew:
		return true
	case *syntax.ExprSequence:
		return isInferred(e.Exprs[len(e.Exprs)-1])
	case *syntax.ExprOpen:
		return isInferred(e.Body)
	case *syntax.ExprIf:
		return e.Else != nil && isInferred(e.Then) && isInferred(e.Else)
	}
	return false
}
