package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types the binding operators, such as let* and and*, by translating them into calls.

// letOperator types let* p = a and* q = b in body as (let*) ((and*) a b) (fun (p, q) -> body).
func (c *Checker) letOperator(env *types.Env, e *syntax.ExprLetOp) *typed.Expr {
	defer c.unfold(e.Span, len(e.Bindings)-1)()
	pattern := e.Bindings[0].Pattern
	param := c.ctx.NewVar()
	for _, b := range e.Bindings[1:] {
		pattern = &syntax.PatTuple{Node: syntax.Node{Span: b.Pattern.Pos()}, Elems: []syntax.Pattern{pattern, b.Pattern}}
		param = c.ctx.NewTuple(param, c.ctx.NewVar())
	}
	operand, bodyType, result := c.ctx.NewVar(), c.ctx.NewVar(), c.ctx.NewVar()
	continuation := c.ctx.NewArrow(types.Label{}, param, bodyType)
	op := c.bindingOperator(env, e.Bindings[0].Op, operand, continuation, result)
	first := c.andOperators(env, e.Bindings, operand)
	cases := []*syntax.Case{{Pattern: pattern, Body: e.Body}}
	checked := c.cases(env, matching{span: e.Span, cases: cases, subject: param, result: bodyType})
	body := newExpr(env, e, &typed.Function{Cases: checked.Cases, Exhaustive: checked.Exhaustive}, continuation)
	return newExpr(env, e, &typed.Apply{Func: op, Args: []typed.Argument{{Value: first}, {Value: body}}}, result)
}

// andOperators combines the bound expressions. They are evaluated from left to right,
// unlike arguments, so "a and* b" becomes "let left = a in (and*) left b".
func (c *Checker) andOperators(env *types.Env, bindings []*syntax.OpBinding, expected *types.Type) *typed.Expr {
	last := bindings[len(bindings)-1]
	if len(bindings) == 1 {
		return c.check(env, last.Expr, expected)
	}
	leftType, rightType := c.ctx.NewVar(), c.ctx.NewVar()
	op := c.bindingOperator(env, last.Op, leftType, rightType, expected)
	left := c.andOperators(env, bindings[:len(bindings)-1], leftType)
	right := c.check(env, last.Expr, rightType)
	id := c.ctx.NewIdent("*left*", left.Span)
	variable := &typed.Pattern{Desc: &typed.VarPattern{Ident: id}, Span: left.Span, Type: leftType, Env: env}
	both := &typed.Apply{Func: op, Args: []typed.Argument{{Value: variableExpr(env, id, leftType)}, {Value: right}}}
	binding := &typed.Binding{Pattern: variable, Expr: left, Exhaustive: true, Span: left.Span}
	return newExpr(env, last, &typed.Let{Bindings: []*typed.Binding{binding}, Body: newExpr(env, last, both, expected)}, expected)
}

// bindingOperator types an operator that must be a function left -> right -> result.
func (c *Checker) bindingOperator(env *types.Env, name syntax.Name, left, right, result *types.Type) *typed.Expr {
	op := c.variable(env, &syntax.ExprIdent{Node: syntax.Node{Span: name.Span}, Name: simpleName(name.Text, name.Span)})
	shape := c.ctx.NewArrow(types.Label{}, left, c.ctx.NewArrow(types.Label{}, right, result))
	if m := env.Unify(op.Type, shape); m != nil {
		panic(mismatch(env, name.Span, m, "The operator "+name.Text+" has type", "but is expected to have type"))
	}
	return op
}
