package subtyping

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func (c *checker) expr(env *types.Env, e syntax.Expr) term {
	const nodeSteps = 40
	c.budget.SpendAt(e.Pos(), nodeSteps)
	node := &typed.Expr{Span: e.Pos(), Env: env, Type: c.unknown()}
	return term{node, c.fill(node, e)}
}

// fill applies the rule for e, and gives node its form.
func (c *checker) fill(node *typed.Expr, e syntax.Expr) *variable {
	switch e := e.(type) {
	case *syntax.ExprIdent:
		return c.ident(node, e)
	case *syntax.ExprConstant:
		return c.constant(node, e)
	case *syntax.ExprConstruct:
		return c.constructor(node, e)
	case *syntax.ExprTuple:
		return c.pair(node, e)
	case *syntax.ExprFun:
		return c.function(node, e)
	case *syntax.ExprApply:
		return c.apply(node, e)
	case *syntax.ExprLet:
		bindings, inner := c.binding(node.Env, e.Rec, e.Bindings)
		body := c.expr(inner, e.Body)
		node.Desc = &typed.Let{Rec: e.Rec, Bindings: bindings, Body: body.Expr}
		return body.variable
	case *syntax.ExprIf:
		return c.conditional(node, e)
	case *syntax.ExprSequence:
		return c.sequence(node, e)
	case *syntax.ExprSend:
		return c.selection(node, e)
	case *syntax.ExprObject:
		return c.object(node, e.Body)
	}
	panic(outside(e, "expression"))
}

func base(b types.Builtin, span source.Span) *shape { return &shape{base: b, span: span} }

func (c *checker) constant(node *typed.Expr, e *syntax.ExprConstant) *variable {
	b := types.Int
	if e.Value.Kind == syntax.StringConstant {
		b = types.String
	} else if e.Value.Kind != syntax.IntConstant {
		panic(outside(e, "literal"))
	}
	node.Desc, node.Type = &typed.Constant{Value: e.Value}, c.ctx.Builtin(b)
	return c.produce(base(b, node.Span))
}

func (c *checker) constructor(node *typed.Expr, e *syntax.ExprConstruct) *variable {
	b := types.Bool
	switch text := e.Name.String(); {
	case e.Arg != nil || text != "()" && text != "true" && text != "false":
		panic(outside(e, "constructor"))
	case text == "()":
		b = types.Unit
	}
	node.Desc, node.Type = &typed.Construct{Constructor: c.library.LookupConstructor(e.Name.Name)}, c.ctx.Builtin(b)
	return c.produce(base(b, node.Span))
}

func (c *checker) pair(node *typed.Expr, e *syntax.ExprTuple) *variable {
	if len(e.Elems) != 2 {
		panic(outside(e, "tuple of more than two parts"))
	}
	first, second := c.expr(node.Env, e.Elems[0]), c.expr(node.Env, e.Elems[1])
	node.Desc = &typed.Tuple{Elems: []*typed.Expr{first.Expr, second.Expr}}
	return c.produce(&shape{kind: pairKind, first: first.variable, second: second.variable, span: node.Span})
}

func (c *checker) function(node *typed.Expr, e *syntax.ExprFun) *variable {
	if e.Param.Label.Kind != syntax.Positional {
		panic(outside(e.Param.Pattern, "labelled parameter"))
	}
	parameter := &variable{}
	pattern, inner := c.pattern(node.Env, e.Param.Pattern, parameter)
	body := c.expr(inner, e.Body)
	node.Desc = &typed.Function{Cases: []*typed.Case{{Pattern: pattern, Body: body.Expr}}, Exhaustive: true}
	node.Type = c.ctx.NewArrow(types.Label{}, pattern.Type, body.Type)
	return c.produce(&shape{kind: functionKind, first: parameter, second: body.variable, span: node.Span})
}

func (c *checker) apply(node *typed.Expr, e *syntax.ExprApply) *variable {
	var function term
	if operator, ok := infix(e); ok {
		function.Expr = &typed.Expr{Span: operator.Span, Env: node.Env}
		function.variable = c.predefined(function.Expr, operator)
	} else {
		function = c.expr(node.Env, e.Func)
	}
	application, result := &typed.Apply{Func: function.Expr}, function.variable
	for _, arg := range e.Args {
		if arg.Label.Kind != syntax.Positional {
			panic(outside(arg.Value, "labelled argument"))
		}
		value := c.expr(node.Env, arg.Value)
		application.Args = append(application.Args, typed.Argument{Value: value.Expr})
		call := &shape{kind: functionKind, first: value.variable, second: &variable{}, span: node.Span}
		c.demand(result, call)
		result = call.second
	}
	node.Desc = application
	return result
}

// infix returns the operator of e, if it stands between its operands.
func infix(e *syntax.ExprApply) (*syntax.ExprIdent, bool) {
	operator, ok := e.Func.(*syntax.ExprIdent)
	return operator, ok && len(e.Args) == 2 && e.Args[0].Value.Pos().End <= operator.Span.Start
}

func (c *checker) conditional(node *typed.Expr, e *syntax.ExprIf) *variable {
	if e.Else == nil {
		panic(outside(e, `"if" without "else"`))
	}
	test := c.expr(node.Env, e.Cond)
	c.demand(test.variable, base(types.Bool, test.Span))
	yes, no, result := c.expr(node.Env, e.Then), c.expr(node.Env, e.Else), &variable{}
	c.flow(yes.variable, result)
	c.flow(no.variable, result)
	node.Desc = &typed.If{Cond: test.Expr, Then: yes.Expr, Else: no.Expr}
	return result
}

func (c *checker) sequence(node *typed.Expr, e *syntax.ExprSequence) *variable {
	var last term
	sequence := &typed.Sequence{}
	for _, step := range e.Exprs {
		last = c.expr(node.Env, step)
		sequence.Exprs = append(sequence.Exprs, last.Expr)
	}
	node.Desc = sequence
	return last.variable
}
