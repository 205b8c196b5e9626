package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file types let, in expressions, structures and classes.
//
// The patterns are typed first, one level deeper than the let, then each expression
// against its pattern. Back at the level of the let, the value restriction lowers the
// variables that must stay weak, and the others are generalised. In a let rec the
// expressions see the names, which are monomorphic there unless annotated with 'a. t.

// A definition is a typed let, with the names that it binds.
type definition struct {
	*binder
	bindings []*typed.Binding
	scope    *types.Env // with the names added
}

// evalItem infers the type of e and generalises it, as "let x = e" would.
func (c *Checker) evalItem(env *types.Env, e syntax.Expr) *typed.Expr {
	c.ctx.Enter()
	x := c.expr(env, e)
	c.ctx.Leave()
	mayBeGeneralised := x.Type.Level() > c.ctx.Level
	if mayBeGeneralised && !c.isValue(x) {
		env.LowerContravariant(x.Type)
	}
	c.ctx.Generalize(x.Type)
	return x
}

// topExpr types an expression that is an item. A name alone has its declared type,
// so that the toplevel shows the variables under the names that they were given.
func (c *Checker) topExpr(env *types.Env, e syntax.Expr) *typed.Expr {
	x := c.evalItem(env, e)
	_, isName := e.(*syntax.ExprIdent)
	if v, ok := x.Desc.(*typed.Var); ok && isName {
		x.Type = v.Decl.Type
	}
	return x
}

func (c *Checker) let(env *types.Env, e *syntax.ExprLet, expected *types.Type) typed.ExprDesc {
	first := e.Bindings[0]
	isPlain := !e.Rec && len(e.Bindings) == 1 && len(first.Attrs) == 0
	if isPlain && containsPattern(first.Pattern, isConstructorPattern) {
		// The constructor may bring existential types, whose scope a match delimits.
		cases := []*syntax.Case{{Pattern: first.Pattern, Body: e.Body}}
		return c.match(env, &syntax.ExprMatch{Node: e.Node, Subject: first.Expr, Cases: cases}, expected)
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
func (c *Checker) letBindings(env *types.Env, rec bool, bindings []*syntax.Binding,
	place string,
) ([]*typed.Binding, []types.Item, *types.Env) {
	d := c.define(env, rec, bindings, place)
	return d.bindings, d.items(), d.scope
}

// plainPattern types a pattern whose variables are not generalised, and reports whether it is exhaustive.
func (c *Checker) plainPattern(env *types.Env, p syntax.Pattern, expected *types.Type,
	place string,
) (*typed.Pattern, []types.Item, bool) {
	b := c.newBinder(env, c.ctx.Level, place)
	pattern := b.check(p, expected)
	b.closeRows(pattern)
	b.settle()
	return pattern, b.items(), c.isIrrefutable(env, pattern)
}

// define types the bindings of any let.
func (c *Checker) define(env *types.Env, rec bool, bindings []*syntax.Binding, place string) definition {
	c.ctx.Enter()
	d := c.definedPatterns(env, rec, bindings, place)
	var modules []boundName
	if rec {
		env = d.scope
		modules = d.modules()
	}
	opened := make([]openedPoly, len(bindings))
	for i, b := range bindings {
		opened[i] = c.boundExpr(env, modules, b, d.bindings[i])
	}
	c.ctx.Leave()
	c.generalizeDefinition(env, d, opened)
	if rec {
		c.checkRecursion(d.bindings)
	}
	c.exprs.arities.Record(d.bindings...)
	return d
}

// definedPatterns starts a definition, whose bindings have no expressions yet.
func (c *Checker) definedPatterns(env *types.Env, rec bool, bindings []*syntax.Binding, place string) definition {
	d := definition{binder: c.newBinder(env, c.ctx.Level, place), bindings: make([]*typed.Binding, len(bindings))}
	for i, b := range bindings {
		restore := c.withAttrs(b.Attrs)
		pattern := d.check(b.Pattern, c.ctx.NewVar())
		restore()
		d.closeRows(pattern)
		d.bindings[i] = &typed.Binding{Pattern: pattern, Span: b.Span}
	}
	if rec {
		c.assumeShapes(env, bindings, d.bindings)
	}
	d.settle()
	d.scope = d.extend(env)
	return d
}

// generalizeDefinition quantifies the types of a definition, and verifies its polymorphic
// annotations. The bindings of a let rec share variables, so all are restricted first.
func (c *Checker) generalizeDefinition(env *types.Env, d definition, opened []openedPoly) {
	for i, b := range d.bindings {
		if !c.isValue(b.Expr) {
			env.LowerContravariant(opened[i].body)
		}
	}
	d.generalize()
	for i, b := range d.bindings {
		c.ctx.Generalize(opened[i].body)
		if len(opened[i].vars) > 0 {
			c.checkGenerality(env, b.Expr.Span, opened[i].vars, opened[i].body, b.Pattern.Type)
			b.Pattern.Type = opened[i].body
		}
	}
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
	if hasTailModCons(b) {
		markTailModCons(x.Expr)
	}
	x.Exhaustive = c.isIrrefutable(env, x.Pattern)
	_, isDropped := b.Pattern.(*syntax.PatAny)
	_, isAnnotated := b.Expr.(*syntax.ExprConstraint)
	if isDropped && !isAnnotated {
		c.checkDiscarded(x.Expr, false)
	}
	return opened
}
