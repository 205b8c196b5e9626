package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file is the way in to the expressions on objects, and checks those that make one.

// objectExpr checks the expressions on objects and extensible records, and coercions.
func (c *Checker) objectExpr(env *types.Env, e syntax.Expr, expected *types.Type) *typed.Expr {
	result := &typed.Expr{Span: e.Pos(), Env: env}
	switch e := e.(type) {
	case *syntax.ExprCoerce:
		return c.coercion(env, e)
	case *syntax.ExprSend:
		result.Desc, result.Type = c.send(env, e)
	case *syntax.ExprNew:
		result.Desc, result.Type = c.newObject(env, e.Span, e.Class)
	case *syntax.ExprSetVariable:
		result.Desc = c.setVariable(env, e)
		result.Type = c.ctx.Builtin(types.Unit)
	case *syntax.ExprOverride:
		result.Desc, result.Type = c.override(env, e)
	case *syntax.ExprObject:
		body, _ := c.classBody(env, e.Body, true)
		result.Desc = &typed.Object{Body: body}
		result.Type = body.SelfType
	case *syntax.ExprNewClass:
		result.Desc, result.Type = c.newAnonymous(env, e)
	case *syntax.ExprNewModule:
		result.Desc, result.Type = c.newModule(env, e)
	case *syntax.ExprLetClass:
		result.Desc, result.Type = c.letClass(env, e, expected)
	default:
		result.Desc, result.Type = c.rowExpr(env, e)
	}
	return result
}

// objectNonexpansive reports whether an expression of objectExpr makes no mutable state.
func (c *Checker) objectNonexpansive(desc typed.ExprDesc) bool {
	switch d := desc.(type) {
	case *typed.New:
		return c.newIsValue(d.Class)
	case *typed.Object:
		hasMutable := slices.ContainsFunc(d.Body.Variables, func(v types.InstanceVar) bool { return v.Mutable })
		return !hasMutable && !slices.ContainsFunc(d.Body.Members, c.mayMakeState)
	case *typed.RowField:
		return c.isValue(d.Record)
	case *typed.RowExtend:
		computesField := slices.ContainsFunc(d.Fields, func(f typed.NamedExpr) bool { return !c.isValue(f.Value) })
		return c.isValue(d.Record) && !computesField
	}
	return false
}

// mayMakeState reports whether a member of an immediate object may leave mutable state in it.
// What a parent does is not known.
func (c *Checker) mayMakeState(m typed.Member) bool {
	switch m := m.(type) {
	case *typed.VariableDef:
		return !c.isValue(m.Init)
	case *typed.Local:
		return !c.isValue(m.Binding.Expr)
	case *typed.Inherit:
		return true
	}
	return false
}

// newObject checks new c.
func (c *Checker) newObject(env *types.Env, span source.Span, name *syntax.LongName) (typed.ExprDesc, *types.Type) {
	path, decl := c.lookup(env, types.Classes, name)
	class := decl.(*types.Class)
	if class.New == nil {
		panic(virtualInstance(span, "class "+name.String(), types.SigOf(class.Type)))
	}
	named := &typed.ClassExpr{Desc: &typed.ClassVar{Path: path}, Span: name.Span, Type: class.Type, Env: env}
	if p := c.classes.pending[class]; p != nil {
		p.instantiated = append(p.instantiated, named)
	}
	return &typed.New{Class: named}, c.ctx.Instance(class.New)
}

// newAnonymous checks new (class expression), of .oml.
func (c *Checker) newAnonymous(env *types.Env, e *syntax.ExprNewClass) (typed.ExprDesc, *types.Type) {
	if named, ok := e.Class.(*syntax.ClassPath); ok && len(named.Args) == 0 {
		return c.newObject(env, e.Span, named.Name)
	}
	c.ctx.Enter()
	class := c.classExpr(env, e.Class)
	c.ctx.Leave()
	sig := types.SigOf(class.Type)
	if _, virtual := virtualityOfClass(e.Class, false); virtual || sig.HasVirtuals() {
		panic(virtualInstance(e.Span, "class", sig))
	}
	// Lowering needs the class's own type, private methods included, so a copy is closed.
	c.ctx.GeneralizeRow(types.RowEnd(sig.Self), typesOfClass(class.Type)...)
	_, t := c.ctx.InstanceClass(nil, class.Type)
	self := types.SigOf(t).Self
	c.ctx.HidePrivate(self)
	c.closeObject(e.Span, self)
	return &typed.New{Class: class}, c.constructorType(t, self)
}

// letClass checks "class c = ... in e", of .oml. The deeper level keeps c out of the type of e.
func (c *Checker) letClass(env *types.Env, e *syntax.ExprLetClass, expected *types.Type) (typed.ExprDesc, *types.Type) {
	c.ctx.Enter()
	inner, _, classes := c.defineClasses(env, e.Classes, localClassDefinition)
	body := c.check(inner, e.Body, expected)
	c.ctx.Leave()
	return &typed.LetClass{Classes: classes, Body: body}, expected
}
