package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/letrec"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A definition is a typed let, with the names that it binds.
type definition struct {
	*binder
	bindings []*typed.Binding
	scope    *types.Env // with the names added
}

// evalItem infers and generalises the type of an expression.
func (c *Checker) evalItem(env *types.Env, e syntax.Expr) *typed.Expr {
	c.ctx.Enter()
	x := c.expr(env, e)
	c.ctx.Leave()
	if x.Type.Level() > c.ctx.Level && !c.isValue(x) {
		env.LowerContravariant(x.Type)
	}
	c.ctx.Generalize(x.Type)
	return x
}

func (c *Checker) let(env *types.Env, e *syntax.ExprLet, expected *types.Type) typed.ExprDesc {
	if b := e.Bindings[0]; !e.Rec && len(e.Bindings) == 1 && len(b.Attrs) == 0 && containsPattern(b.Pattern, isConstructorPattern) {
		// The constructor may bring existential types, whose scope a match delimits.
		return c.match(env, &syntax.ExprMatch{Node: e.Node, Subject: b.Expr, Cases: []*syntax.Case{{Pattern: b.Pattern, Body: e.Body}}}, expected)
	}
	d := c.define(env, e.Rec, e.Bindings, "in a let that is recursive, has several bindings or has an attribute")
	c.watchDefinition(e, d)
	return &typed.Let{Rec: e.Rec, Bindings: d.bindings, Body: c.unpacking(d.scope, d.modules(), e.Body, expected)}
}

// letItem types the let of a structure.
func (c *Checker) letItem(env *types.Env, item *syntax.ItemLet) (*typed.Definitions, []types.Item, *types.Env) {
	bindings, items, scope := c.letBindings(env, item.Rec, item.Bindings, "in a top-level let")
	return &typed.Definitions{Rec: item.Rec, Bindings: bindings}, items, scope
}

// letBindings types a let whose scope is no expression. Place says where it is, as in "in a class".
func (c *Checker) letBindings(env *types.Env, rec bool, bindings []*syntax.Binding, place string) ([]*typed.Binding, []types.Item, *types.Env) {
	d := c.define(env, rec, bindings, place)
	return d.bindings, d.items(), d.scope
}

// plainPattern types a pattern whose variables are not generalised, and reports whether it is exhaustive.
func (c *Checker) plainPattern(env *types.Env, p syntax.Pattern, expected *types.Type, place string) (*typed.Pattern, []types.Item, bool) {
	b := c.newBinder(env, c.ctx.Level, place)
	pattern := b.check(p, expected)
	b.closeRows(pattern)
	b.settle()
	return pattern, b.items(), c.isIrrefutable(env, pattern)
}

func (c *Checker) define(env *types.Env, rec bool, bindings []*syntax.Binding, place string) definition {
	c.ctx.Enter()
	d := definition{binder: c.newBinder(env, c.ctx.Level, place), bindings: make([]*typed.Binding, len(bindings))}
	for i, b := range bindings {
		restore := c.withAttrs(b.Attrs)
		d.bindings[i] = &typed.Binding{Pattern: d.check(b.Pattern, c.ctx.NewVar()), Span: b.Span}
		restore()
		d.closeRows(d.bindings[i].Pattern)
	}
	if rec {
		c.assumeShapes(env, bindings, d.bindings)
	}
	d.settle()
	d.scope = d.extend(env)
	var modules []boundName
	if rec {
		env, modules = d.scope, d.modules()
	}
	opened := make([]openedPoly, len(bindings))
	for i, b := range bindings {
		opened[i] = c.boundExpr(env, modules, b, d.bindings[i])
	}
	c.ctx.Leave()
	for i, b := range d.bindings {
		if !c.isValue(b.Expr) {
			env.LowerContravariant(opened[i].body)
		}
	}
	d.generalize()
	for i, b := range d.bindings {
		if c.ctx.Generalize(opened[i].body); len(opened[i].vars) > 0 {
			c.checkGenerality(env, b.Expr.Span, opened[i].vars, opened[i].body, b.Pattern.Type)
			b.Pattern.Type = opened[i].body
		}
	}
	if rec {
		c.checkRecursion(d.bindings)
	}
	c.exprs.arities.Record(d.bindings...)
	return d
}

// An openedPoly is the type of a bound expression, with the variables that its annotation quantifies.
type openedPoly struct {
	vars []*types.Type
	body *types.Type
}

// boundExpr types the right-hand side of a binding whose pattern is typed.
func (c *Checker) boundExpr(env *types.Env, modules []boundName, b *syntax.Binding, x *typed.Binding) openedPoly {
	defer c.withAttrs(b.Attrs)()
	var opened openedPoly
	opened.vars, opened.body = c.ctx.InstancePoly(x.Pattern.Type, true)
	c.exprs.defining = append(c.exprs.defining, b)
	x.Expr = c.unpacking(env, modules, b.Expr, opened.body)
	c.exprs.defining = c.exprs.defining[:len(c.exprs.defining)-1]
	x.Exhaustive = c.isIrrefutable(env, x.Pattern)
	if _, ignored := b.Pattern.(*syntax.PatAny); ignored {
		if _, annotated := b.Expr.(*syntax.ExprConstraint); !annotated {
			c.checkDiscarded(x.Expr, false)
		}
	}
	return opened
}

// assumeShapes gives the variables of a let rec what the syntax tells of their
// types, so that recursive calls know the labels and the annotated results.
func (c *Checker) assumeShapes(env *types.Env, bindings []*syntax.Binding, xs []*typed.Binding) {
	for i, b := range bindings {
		p := xs[i].Pattern
		if alias, ok := p.Desc.(*typed.AliasPattern); ok {
			if _, plain := alias.Pattern.Desc.(*typed.AnyPattern); plain {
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
		if path, decl := c.lookup(env, types.Types, t.Name); len(decl.(*types.TypeDecl).Params) == len(t.Args) {
			return c.ctx.NewConstr(path, all(t.Args)...)
		}
	}
	return c.ctx.NewVar()
}

// checkRecursion refuses a let rec that would need one of its values before it exists.
func (c *Checker) checkRecursion(bindings []*typed.Binding) {
	if b, id := letrec.Check(bindings, c.exprs.arities); b != nil {
		panic(source.Errorf(b.Expr.Span, "This expression cannot stand in a let rec: it needs %s before that is defined.", id.Name).
			WithHint("A recursive name may occur inside a function or a lazy value, or be stored in a constructor."))
	}
}

// checkRecursiveClass refuses a class whose definition evaluates a class of its own group.
func (c *Checker) checkRecursiveClass(group []*types.Ident, class *typed.ClassExpr) {
	if id := letrec.CheckClass(group, class, c.exprs.arities); id != nil {
		c.fail(class.Span, "This class expression needs the class %s before that is defined.", id.Name)
	}
}
