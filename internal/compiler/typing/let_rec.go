package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/letrec"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has what let rec adds to let: a first guess at the types of its names, and
// the check, by package letrec, that no value is needed before it is defined.

// assumeShapes gives the variables of a let rec what the syntax tells of their
// types, so that recursive calls know the labels and the annotated results:
//
//	let rec f () = g ~b:1 ~a:2 and g ~a ~b = a - b
func (c *Checker) assumeShapes(env *types.Env, bindings []*syntax.Binding, xs []*typed.Binding) {
	for i, b := range bindings {
		p := xs[i].Pattern
		if alias, ok := p.Desc.(*typed.AliasPattern); ok {
			if _, plain := alias.Pattern.Desc.(*typed.AnyPattern); plain { // "_ as x" is x
				p.Desc = &typed.VarPattern{Ident: alias.Ident}
			}
		}
		if _, ok := p.Desc.(*typed.VarPattern); !ok {
			c.fail(p.Span, "Only variables can be defined by let rec.")
		}
		_, t := c.ctx.InstancePoly(p.Type, false)
		c.unifyPattern(env, p.Span, t, c.approximate(env, b.Expr))
	}
}

// approximate returns the part of e's type that its syntax shows.
func (c *Checker) approximate(env *types.Env, e syntax.Expr) *types.Type {
	c.ctx.Budget.Spend(1)
	switch e := e.(type) {
	case *syntax.ExprFun:
		return c.approximateArrow(e.Param.Label, c.approximate(env, e.Body))
	case *syntax.ExprFunction:
		return c.approximateArrow(syntax.Label{}, c.approximate(env, e.Cases[0].Body))
	case *syntax.ExprLet:
		return c.approximate(env, e.Body)
	case *syntax.ExprMatch:
		return c.approximate(env, e.Cases[0].Body)
	case *syntax.ExprTry:
		return c.approximate(env, e.Body)
	case *syntax.ExprIf:
		return c.approximate(env, e.Then)
	case *syntax.ExprSequence:
		return c.approximate(env, e.Exprs[len(e.Exprs)-1])
	case *syntax.ExprTuple:
		elems := make([]*types.Type, len(e.Elems))
		for i, elem := range e.Elems {
			elems[i] = c.approximate(env, elem)
		}
		return c.ctx.NewTuple(elems...)
	case *syntax.ExprConstraint:
		t := c.approximateType(env, e.Type)
		c.unifyExpr(env, e.Span, c.approximate(env, e.Expr), t)
		return t
	case *syntax.ExprCoerce:
		return c.approximateType(env, e.To)
	}
	return c.ctx.NewVar()
}

func (c *Checker) approximateArrow(label syntax.Label, result *types.Type) *types.Type {
	param := c.ctx.NewVar()
	if label.Kind == syntax.Optional {
		param = c.ctx.Builtin(types.Option, param)
	}
	return c.ctx.NewArrow(labelOf(label), param, result)
}

// approximateType reads an annotation without its variables and its parameters.
func (c *Checker) approximateType(env *types.Env, t syntax.Type) *types.Type {
	all := func(ts []syntax.Type) (approximations []*types.Type) {
		for _, t := range ts {
			approximations = append(approximations, c.approximateType(env, t))
		}
		return approximations
	}
	switch t := t.(type) {
	case *syntax.TypeArrow:
		return c.approximateArrow(t.Label, c.approximateType(env, t.Result))
	case *syntax.TypeTuple:
		return c.ctx.NewTuple(all(t.Elems)...)
	case *syntax.TypeConstr:
		path, decl := c.lookupType(env, t.Name)
		if len(decl.Params) == len(t.Args) {
			return c.ctx.NewConstr(path, all(t.Args)...)
		}
	}
	return c.ctx.NewVar()
}

// checkRecursion refuses a let rec that would need one of its values before it exists.
func (c *Checker) checkRecursion(bindings []*typed.Binding) {
	b, needed := letrec.Check(bindings, c.exprs.arities)
	if b == nil {
		return
	}
	d := source.Errorf(b.Expr.Span, "This expression cannot stand in a let rec: it needs %s before that is defined.", needed.Name)
	panic(d.WithHint("A recursive name may occur inside a function or a lazy value, or be stored in a constructor."))
}

// checkRecursiveClass refuses a class whose definition evaluates a class of its own group.
func (c *Checker) checkRecursiveClass(group []*types.Ident, class *typed.ClassExpr) {
	if id := letrec.CheckClass(group, class, c.exprs.arities); id != nil {
		c.fail(class.Span, "This class expression needs the class %s before that is defined.", id.Name)
	}
}
