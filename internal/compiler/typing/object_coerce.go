package typing

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks coercions, the only place where subtyping is used. The subtype relation is
// on types whose shapes are known, so a coercion needs both of its ends.
//
//   - (e : s :> t) gives both. The shapes are compared before the annotations' variables meet
//     those of the enclosing definition, so the answer does not depend on the order of inference.
//   - (e :> t) compares the type of e with t, if neither has a variable left. Otherwise it
//     guesses the source by enlarging t: for t = < m : int > it takes < m : int; .. >.
//   - (self :> c) within the class c is put off until c is known.

// coercion checks (e :> t) and (e : s :> t). The value does not change, so the
// result is e under another type.
func (c *Checker) coercion(env *types.Env, e *syntax.ExprCoerce) *typed.Expr {
	var operand *typed.Expr
	var target *types.Type
	if e.From == nil {
		operand, target = c.simpleCoercion(env, e)
	} else {
		operand, target = c.fullCoercion(env, e)
	}
	result := *operand
	result.Span = e.Span
	result.Type = target
	return &result
}

// fullCoercion checks (e : s :> t).
func (c *Checker) fullCoercion(env *types.Env, e *syntax.ExprCoerce) (*typed.Expr, *types.Type) {
	c.ctx.Enter()
	from, tieFrom := c.delayedTypeExpr(env, e.From)
	to, tieTo := c.delayedTypeExpr(env, e.To)
	finish, m := env.Subtype(from, to)
	if m == nil {
		tieFrom()
		tieTo()
		m = finish()
	}
	if m != nil {
		panic(notSubtype(env, e.Span, m))
	}
	c.ctx.Leave()
	c.ctx.GeneralizeStructure(from)
	c.ctx.GeneralizeStructure(to)
	return c.argument(env, e.Expr, c.ctx.Instance(from)), c.ctx.Instance(to)
}

func notSubtype(env *types.Env, span source.Span, m *types.Mismatch) *source.Diagnostic {
	return withoutCoercionHint(mismatch(env, span, m, "The type", "is not a subtype of"))
}

// withoutCoercionHint is for the places where a coercion cannot help.
func withoutCoercionHint(d *source.Diagnostic) *source.Diagnostic {
	d.Hints = slices.DeleteFunc(d.Hints, func(hint string) bool { return strings.Contains(hint, "coercion") })
	return d
}

// simpleCoercion checks (e :> t).
func (c *Checker) simpleCoercion(env *types.Env, e *syntax.ExprCoerce) (*typed.Expr, *types.Type) {
	to, tie := c.delayedTypeExpr(env, e.To)
	operand := c.expr(env, e.Expr)
	if p := c.coercedOwnClass(env, e.Expr, to); p != nil {
		tie()
		p.selfCoercions = append(p.selfCoercions, e.Span)
		return operand, to
	}
	bothKnown := len(env.EssentialVariables(operand.Type, to)) == 0
	if bothKnown {
		tie()
		if m := subtypeAtOnce(env, operand.Type, to); m != nil {
			panic(notSubtype(env, e.Span, m))
		}
		return operand, to
	}
	domain, partial := env.Enlarge(to)
	tie()
	if m := env.Unify(operand.Type, domain); m != nil {
		intro := "This expression cannot be coerced to type " + showType(env, to) + "; it has type"
		d := withoutCoercionHint(mismatch(env, operand.Span, m, intro, "but is here used with type"))
		if partial {
			d = d.WithHint("A coercion that also names the type of the expression, (e : t :> %s), may succeed.", showType(env, to))
		}
		panic(d)
	}
	return operand, to
}

// subtypeAtOnce runs both steps of [types.Env.Subtype].
func subtypeAtOnce(env *types.Env, a, b *types.Type) *types.Mismatch {
	finish, m := env.Subtype(a, b)
	if m != nil {
		return m
	}
	return finish()
}

// coercedOwnClass returns the class being checked, if e is its self and t its name.
func (c *Checker) coercedOwnClass(env *types.Env, e syntax.Expr, t *types.Type) *pendingClass {
	named, ok := t.Desc().(*types.Constr)
	m := memberAt(env, e)
	if !ok || m == nil || m.kind != selfMember {
		return nil
	}
	if p := c.classes.pending[env.FindType(named.Path)]; p != nil && p.ownBody == m.body.syntax {
		return p
	}
	return nil
}
