package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// function types fun and function; the latter has the zero param.
func (c *Checker) function(env *types.Env, e syntax.Expr, param syntax.Param, cases []*syntax.Case, expected *types.Type) typed.ExprDesc {
	f := &typed.Function{Label: labelOf(param.Label)}
	subject, result, ok := env.FilterArrow(expected, f.Label)
	if !ok {
		panic(c.unexpectedFunction(env, e.Pos(), param.Label, expected))
	}
	m := matching{span: e.Pos(), cases: cases, subject: subject, result: result}
	if param.Default != nil {
		m.subject = c.contents(env, e, types.Option, subject)
		m.afterPatterns = func() { f.Default = c.check(env, param.Default, m.subject) }
	}
	checked := c.cases(env, m)
	f.Cases, f.Exhaustive = checked.Cases, checked.Exhaustive
	if f.Label.Optional && !takesPositional(env, result) {
		c.warn(param.Pattern.Pos(), source.WarnUnerasableOptional, "no call can leave out this optional argument, as no positional parameter follows it.")
	}
	return f
}

// optionalParam types the label and the default of a class's parameter. It
// returns the type of the parameter, and the type that its pattern matches.
func (c *Checker) optionalParam(env *types.Env, p syntax.Param) (param, matched *types.Type, byDefault *typed.Expr) {
	param = c.ctx.NewVar()
	if p.Label.Kind != syntax.Optional {
		return param, param, nil
	}
	option := c.ctx.Builtin(types.Option, param)
	if p.Default == nil {
		return option, option, nil
	}
	return option, param, c.check(env, p.Default, param)
}

// takesPositional reports whether t has, or may yet have, a parameter without a label.
func takesPositional(env *types.Env, t *types.Type) bool {
	switch eachArrow(env, t, func(a *types.Arrow) bool { return a.Label.Name != "" }).Desc().(type) {
	case *types.Arrow, *types.Var:
		return true
	}
	return false
}

func (c *Checker) unexpectedFunction(env *types.Env, span source.Span, label syntax.Label, expected *types.Type) *source.Diagnostic {
	if _, ok := env.Expand(expected).Desc().(*types.Arrow); !ok {
		d := source.Errorf(span, "This is a function, but it is expected to have type %s.", showType(env, expected))
		_, followsParameter := c.enclosing(1).expr.(*syntax.ExprFun)
		if !c.suggestRepair(d) && followsParameter {
			d.AddHint("Is there one parameter too many?")
		}
		return d
	}
	has := "no label"
	if label.Kind != syntax.Positional {
		has = "the label " + label.String()
	}
	return source.Errorf(span, "The first parameter of this function has %s, but the function is expected to have type %s.", has, showType(env, expected))
}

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
	checked := c.cases(env, matching{span: e.Span, cases: []*syntax.Case{{Pattern: pattern, Body: e.Body}}, subject: param, result: bodyType})
	body := newExpr(env, e, &typed.Function{Cases: checked.Cases, Exhaustive: checked.Exhaustive}, continuation)
	return newExpr(env, e, &typed.Apply{Func: op, Args: []typed.Argument{{Value: first}, {Value: body}}}, result)
}

// andOperators combines the bound expressions, which are evaluated from left to right.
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
