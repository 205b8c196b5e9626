package lower

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers class declarations and new, after section 4.2 of Vouillon,
// "Conception et réalisation d'une extension du langage ML avec des objets".
//
// A class may inherit from a functor's parameter, so its table cannot be laid out at
// compile time. [code.Class] tells how the machine does that, and defines two words
// used here. A shape is a class together with the shapes of its parents. A binding is
// one use of a class in one table, which fixes where its variables and methods lie.
//
// A constructor takes an object and then the class's parameters, and initialises that
// class's part of the object. Given unit for the object, it makes one first, and runs
// the initializers last. Since it stores into slots, there is one for each binding.
// Thus "new c x" is "c.constructor () x", and "inherit c x" in a class d is
// "c.maker (the binding of c in d's table) self x".

// The value of a class is a block of three functions.
const (
	classShape       = iota // gives the class's shape, from unit
	classMaker              // gives the constructor for a binding
	classConstructor        // the one for the class's own table; unit if it is virtual
	classFields
)

// staticClasses defines a group of top-level classes.
func (l *lowerer) staticClasses(group []*typed.ClassDecl) {
	for _, d := range group {
		l.statics[d.Ident] = &Static{root: ir.Global{Symbol: l.symbol(d.Ident.Name)}}
	}
	for _, d := range group {
		e := bindLeadingLets(d.Expr, func(let *typed.ClassLet, span source.Span) {
			l.staticBindings(let.Rec, let.Bindings, span)
		})
		class := l.statics[d.Ident]
		class.quiet = l.isQuiet(e)
		l.addDefinition(class.root.(ir.Global).Symbol, d.Span, l.class(d, e))
	}
}

// bindLeadingLets calls bind on each let that e starts with, and returns the rest.
// These lets are evaluated once, with the class, and not for each object.
func bindLeadingLets(e *typed.ClassExpr, bind func(*typed.ClassLet, source.Span)) *typed.ClassExpr {
	for {
		let, ok := e.Desc.(*typed.ClassLet)
		if !ok {
			return e
		}
		bind(let, e.Span)
		e = let.Body
	}
}

// classes adds a group of local classes to c. Their methods may name any of them,
// so their blocks are reserved first.
func (l *lowerer) classes(c *chain, group []*typed.ClassDecl) {
	for _, d := range group {
		c.let(l.declare(d.Ident), &ir.Op{Op: code.Reserve, A: classFields})
	}
	for _, d := range group {
		e := bindLeadingLets(d.Expr, func(let *typed.ClassLet, _ source.Span) {
			l.bindings(c, let.Rec, let.Bindings)
		})
		c.do(ir.Do(code.Fill, l.locals[d.Ident], l.class(d, e)))
	}
}

// class returns the value of a declared class, whose expression is e once its
// leading lets are taken off.
func (l *lowerer) class(d *typed.ClassDecl, e *typed.ClassExpr) ir.Expr {
	var setup chain
	binding := &ir.Var{}
	plan := l.planClass(d.Ident.Name, e, types.SigOf(d.Expr.Type), d.Decl.TypePath)
	boundConstructor := l.constructor(plan, &setup, binding, e)

	c := &plan.bridges
	shape := c.atom(plan.shape())
	maker := c.atom(l.glue(setup.end(boundConstructor), binding))
	constructor := ir.Expr(ir.UnitValue)
	if d.Decl.New != nil {
		constructor = ir.Call(maker, ir.Do(code.Table, shape))
	}
	return c.end(ir.Allocate(0, l.glue(shape, &ir.Var{}), maker, constructor))
}

// instantiate lowers new e.
func (l *lowerer) instantiate(e *typed.ClassExpr) ir.Expr {
	if name, ok := e.Desc.(*typed.ClassVar); ok {
		return ir.Call(ir.Component(l.path(e.Env, types.Classes, name.Path), classConstructor), ir.UnitValue)
	}
	return l.anonymousInstance(e, types.SigOf(e.Type))
}

// anonymousInstance makes an object of a class that has no name, and no value.
func (l *lowerer) anonymousInstance(e *typed.ClassExpr, sig *types.ClassSig) ir.Expr {
	plan := l.planClass("", e, sig, nil)
	if body, ok := e.Desc.(*typed.ClassBody); ok && len(body.Parents) == 0 && l.isQuiet(e) {
		return l.simpleObject(plan, body)
	}
	var setup chain
	binding := &ir.Var{}
	constructor := l.constructor(plan, &setup, binding, e)
	object := setup.end(ir.Call(constructor, ir.UnitValue))
	plan.bridges.let(binding, ir.Do(code.Table, plan.shape()))
	return plan.bridges.end(object)
}

// core returns the name or the body that e gives arguments and bindings to.
func core(e *typed.ClassExpr) *typed.ClassExpr {
	for {
		switch d := e.Desc.(type) {
		case *typed.ClassFun:
			e = d.Body
		case *typed.ClassLet:
			e = d.Body
		case *typed.ClassApply:
			e = d.Class
		case *typed.ClassConstraint:
			e = d.Class
		default:
			return e
		}
	}
}

// isQuiet reports whether e is known to have no initializer, of its own or inherited.
// Such a class saves a send for each object.
func (l *lowerer) isQuiet(e *typed.ClassExpr) bool {
	e = core(e)
	if name, ok := e.Desc.(*typed.ClassVar); ok {
		class := l.staticAt(l.layouts.Address(e.Env, types.Classes, name.Path))
		return class != nil && class.quiet
	}
	return all(e.Desc.(*typed.ClassBody).Members, func(m typed.Member) bool {
		switch m := m.(type) {
		case *typed.Initializer:
			return false
		case *typed.Inherit:
			return l.isQuiet(m.Class)
		}
		return true
	})
}
