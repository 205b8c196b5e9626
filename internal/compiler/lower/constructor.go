package lower

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file makes the constructors that class.go describes. For
//
//	class c x = object inherit p (x + 1) val v = x initializer start () end
//
// the maker is, in outline:
//
//	fun binding ->
//	  let make_p = p.maker (parent binding 0) in      (* the setup *)
//	  fun given x ->
//	    let self = if given is unit then a new object else given in
//	    make_p self (x + 1);
//	    self.v <- x;
//	    if given is unit then self#<init>;
//	    self

// A constructorLowerer lowers the class expressions of one plan.
type constructorLowerer struct {
	*lowerer
	plan    *classPlan
	setup   *chain  // code that runs once for each binding
	binding ir.Expr // available in setup
}

// A coreLowering lowers the name or the body at the core of a class expression, to
// the initialised object or to a function of the parameters that it still takes.
type coreLowering func(*typed.ClassExpr) ir.Expr

// constructor returns the constructor of e for a binding of plan. It adds to setup.
func (l *lowerer) constructor(plan *classPlan, setup *chain, binding ir.Expr, e *typed.ClassExpr) ir.Expr {
	defer l.enterClass(plan)()
	k := &constructorLowerer{l, plan, setup, binding}
	given := &ir.Var{}
	atCore := func(e *typed.ClassExpr) ir.Expr {
		if body, ok := e.Desc.(*typed.ClassBody); ok {
			return k.body(e, body, given)
		}
		// A class that is another under a new name has that one as its only parent.
		return k.inherit(e, typed.ShownBy(plan.sig), given)
	}
	return &ir.Bind{Class: plan.class, Binding: binding, Function: k.function(e, atCore, given)}
}

// function makes one function of leading and of the parameters that e starts with.
// As in OCaml, a class matches its arguments when it has the last one, or one with a
// default. The function goes on past a default if no program could tell.
func (k *constructorLowerer) function(e *typed.ClassExpr, atCore coreLowering, leading ...*ir.Var) *ir.Lambda {
	var c chain
	lambda := &ir.Lambda{Name: "new " + k.plan.title, Span: e.Span, Params: leading}
	k.record(e.Span, e.Env, nil)
	whole := e
	timeless := true
	for {
		f, ok := e.Desc.(*typed.ClassFun)
		if !ok {
			break
		}
		p := parameter{f.Pattern, f.Default, f.Exhaustive, e.Span}
		lambda.Params = append(lambda.Params, k.parameter(&c, p))
		e = f.Body
		timeless = timeless && p.isTimeless()
		if p.defaultValue != nil && !timeless {
			break
		}
	}
	k.noteConstructor(lambda, whole, len(lambda.Params)-len(leading))
	lambda.Body = c.end(k.classExpr(e, atCore))
	return lambda
}

// classExpr returns the initialised object, or a function of the parameters left.
func (k *constructorLowerer) classExpr(e *typed.ClassExpr, atCore coreLowering) ir.Expr {
	switch d := e.Desc.(type) {
	case *typed.ClassFun:
		return k.function(e, atCore)
	case *typed.ClassApply:
		k.record(e.Span, e.Env, nil)
		return ir.Locate(e.Span, k.applyLabelled(k.classExpr(d.Class, atCore), d.Args))
	case *typed.ClassLet:
		var c chain
		k.bindings(&c, d.Rec, d.Bindings)
		return c.end(k.classExpr(d.Body, atCore))
	case *typed.ClassConstraint:
		return k.classExpr(d.Class, atCore)
	}
	return atCore(e)
}

// inherit makes a name or a body the next parent, and applies its constructor to self.
func (k *constructorLowerer) inherit(e *typed.ClassExpr, shown typed.Shown, self *ir.Var) ir.Expr {
	k.noteParent(k.plan, e)
	binding := &ir.Op{Op: code.ParentBinding, A: k.plan.addParent(shown), Args: []ir.Expr{k.binding}}
	if name, ok := e.Desc.(*typed.ClassVar); ok {
		field := func(index int) ir.Expr { return ir.Component(k.path(e.Env, types.Classes, name.Path), index) }
		k.plan.parentShapes = append(k.plan.parentShapes, ir.Call(field(classShape), ir.UnitValue))
		constructor := k.setup.atom(ir.Call(field(classMaker), binding))
		return ir.Call(constructor, self)
	}
	parent := k.planClass("", e, types.SigOf(e.Type), nil)
	constructor := k.constructor(parent, k.setup, k.setup.atom(binding), e)
	k.plan.parentShapes = append(k.plan.parentShapes, parent.shape())
	return ir.Call(constructor, self)
}

// body lowers object ... end, for the object given or a new one.
func (k *constructorLowerer) body(e *typed.ClassExpr, body *typed.ClassBody, given *ir.Var) ir.Expr {
	var c chain
	self := &ir.Var{}
	c.let(self, &ir.If{Condition: given, Then: given, Else: ir.Do(code.NewObject)})
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.Inherit:
			atCore := func(parent *typed.ClassExpr) ir.Expr { return k.inherit(parent, m.Shown, self) }
			c.do(k.classExpr(m.Class, atCore))
		case *typed.VariableDef:
			value := k.initialValue(m)
			c.do(&ir.Op{Op: code.InitVariable, A: k.plan.variables[m.Name], Args: []ir.Expr{self, value}})
		case *typed.Local:
			k.bindings(&c, false, []*typed.Binding{m.Binding})
		}
	}
	k.defineMethods(k.plan, body)
	quiet := k.isQuiet(e)
	// Every class has the method, as an heir may not know that it is quiet. A quiet
	// class with parents inherits an empty one.
	if !quiet || len(body.Parents) == 0 {
		k.defineInitializer(body)
	}
	c.do(&ir.Capture{Class: k.plan.class, Self: self})
	if !quiet {
		run := &ir.Op{Op: code.SelfSend, A: k.plan.methods[code.InitializerName], Args: []ir.Expr{self}}
		c.do(&ir.If{Condition: given, Then: ir.UnitValue, Else: run})
	}
	return c.end(self)
}

// initialValue lowers the value of an instance variable, with a stop if it is computed.
func (l *lowerer) initialValue(v *typed.VariableDef) ir.Expr {
	value := l.expr(v.Init)
	if ir.IsAtom(value) || ir.IsConstant(value) {
		return value
	}
	return l.stop(v.Span, v.Init, value)
}

// defineInitializer makes one private method of the initializers, inherited ones too.
func (k *constructorLowerer) defineInitializer(body *typed.ClassBody) {
	plan := k.plan
	self := k.declareSelf(body)
	defer k.rename(plan.title + "#" + code.InitializerName)()
	var steps []ir.Expr
	var span source.Span
	parent := 0
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.Inherit:
			if !k.isQuiet(m.Class) {
				inherited := plan.super(parent, code.InitializerName)
				steps = append(steps, &ir.Op{Op: code.SuperSend, A: inherited, Args: []ir.Expr{self}})
			}
			parent++
		case *typed.Initializer:
			steps = append(steps, k.statement(m.Body))
			span = span.To(m.Body.Span)
		}
	}
	plan.method(code.InitializerName).Body = &ir.Lambda{
		Name:   k.name,
		Span:   span,
		Params: []*ir.Var{self},
		Body:   ir.Sequence(append(steps, ir.UnitValue)...),
		Hidden: span.IsZero(),
	}
}
