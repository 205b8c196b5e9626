package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A class is a block of three functions, after Vouillon's thesis, section 4.2. A
// constructor takes an object and then the class's parameters, and initialises that
// class's part of the object. Given unit for the object, it makes one first, and
// runs its initializers last.
const (
	classShape       = iota // gives the class's shape, from unit
	classMaker              // gives the constructor for a binding of the class
	classConstructor        // the one for the class's own table; unit if it is virtual
	classFields
)

func (l *lowerer) staticClasses(group []*typed.ClassDecl) {
	for _, d := range group {
		l.statics[d.Ident] = &Static{root: ir.Global{Symbol: l.symbol(d.Ident.Name)}}
	}
	for _, d := range group {
		e := d.Expr
		for let, ok := e.Desc.(*typed.ClassLet); ok; let, ok = e.Desc.(*typed.ClassLet) {
			l.staticBindings(let.Rec, let.Bindings, e.Span)
			e = let.Body
		}
		class := l.statics[d.Ident]
		class.quiet = l.isQuiet(e)
		l.addDefinition(class.root.(ir.Global).Symbol, d.Span, l.class(d, e))
	}
}

// classes adds a group of local classes to c. Their methods may name any of them,
// so their blocks are reserved first.
func (l *lowerer) classes(c *chain, group []*typed.ClassDecl) {
	for _, d := range group {
		c.let(l.declare(d.Ident), &ir.Op{Op: code.Reserve, A: classFields})
	}
	for _, d := range group {
		e := d.Expr
		for let, ok := e.Desc.(*typed.ClassLet); ok; let, ok = e.Desc.(*typed.ClassLet) {
			l.bindings(c, let.Rec, let.Bindings)
			e = let.Body
		}
		c.do(ir.Do(code.Fill, l.locals[d.Ident], l.class(d, e)))
	}
}

// class returns the value of a declared class, whose expression is e once its
// leading lets are taken off.
func (l *lowerer) class(d *typed.ClassDecl, e *typed.ClassExpr) ir.Expr {
	var setup chain
	binding := &ir.Var{}
	s := l.newSite(d.Ident.Name, e, types.SigOf(d.Expr.Type), d.Decl.TypePath)
	maker := l.glue(setup.end(l.constructor(s, &setup, binding, e)), binding)

	c := &s.bridges
	shape, makerVar := c.atom(s.shape()), c.atom(maker)
	constructor := ir.Expr(ir.UnitValue)
	if d.Decl.New != nil {
		constructor = ir.Call(makerVar, ir.Do(code.Table, shape))
	}
	return c.end(ir.Allocate(0, l.glue(shape, &ir.Var{}), makerVar, constructor))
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
	s := l.newSite("", e, sig, nil)
	if body, ok := e.Desc.(*typed.ClassBody); ok && len(body.Parents) == 0 && l.isQuiet(e) {
		return l.simpleObject(s, body)
	}
	var setup chain
	binding := &ir.Var{}
	object := setup.end(ir.Call(l.constructor(s, &setup, binding, e), ir.UnitValue))
	s.bridges.let(binding, ir.Do(code.Table, s.shape()))
	return s.bridges.end(object)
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

// isQuiet reports whether e is known to have no initializer.
func (l *lowerer) isQuiet(e *typed.ClassExpr) bool {
	e = core(e)
	if name, ok := e.Desc.(*typed.ClassVar); ok {
		class := l.staticAt(l.layouts.Address(e.Env, types.Classes, name.Path))
		return class != nil && class.quiet
	}
	return !slices.ContainsFunc(e.Desc.(*typed.ClassBody).Members, func(m typed.Member) bool {
		inherit, inherits := m.(*typed.Inherit)
		_, initializes := m.(*typed.Initializer)
		return initializes || inherits && !l.isQuiet(inherit.Class)
	})
}

// A builder lowers the class expressions of one site.
type builder struct {
	*lowerer
	site    *site
	setup   *chain  // code that runs once for each binding
	binding ir.Expr // available in setup
}

// constructor returns the constructor of e for a binding of s.
func (l *lowerer) constructor(s *site, setup *chain, binding ir.Expr, e *typed.ClassExpr) ir.Expr {
	defer l.enterSite(s)()
	b, self := &builder{l, s, setup, binding}, &ir.Var{}
	function := b.function(e, self, func(e *typed.ClassExpr) ir.Expr {
		if body, ok := e.Desc.(*typed.ClassBody); ok {
			return b.body(e, body, self)
		}
		return b.inherit(e, shownBy(s.sig), self)
	}, self)
	return &ir.Bind{Class: s.class, Binding: binding, Function: function}
}

// function makes one function of leading and of the parameters that e starts with.
// As in OCaml, a class matches its arguments when it has the last one, or one with a
// default. The function goes on past a default if no program could tell.
func (b *builder) function(e *typed.ClassExpr, self *ir.Var, atCore func(*typed.ClassExpr) ir.Expr, leading ...*ir.Var) *ir.Lambda {
	var c chain
	lambda := &ir.Lambda{Name: "new " + b.site.title, Span: e.Span, Params: leading}
	b.record(e.Span, e.Env, nil)
	timeless := true
	for f, ok := e.Desc.(*typed.ClassFun); ok; f, ok = e.Desc.(*typed.ClassFun) {
		p := parameter{f.Pattern, f.Default, f.Exhaustive, e.Span}
		lambda.Params, e = append(lambda.Params, b.parameter(&c, p)), f.Body
		timeless = timeless && p.isTimeless()
		if p.defaultValue != nil && !timeless {
			break
		}
	}
	lambda.Body = c.end(b.classExpr(e, self, atCore))
	return lambda
}

// classExpr returns the initialised object, or a function of the parameters left.
func (b *builder) classExpr(e *typed.ClassExpr, self *ir.Var, atCore func(*typed.ClassExpr) ir.Expr) ir.Expr {
	switch d := e.Desc.(type) {
	case *typed.ClassFun:
		return b.function(e, self, atCore)
	case *typed.ClassApply:
		b.record(e.Span, e.Env, nil)
		return ir.Locate(e.Span, b.applyLabelled(b.classExpr(d.Class, self, atCore), d.Args))
	case *typed.ClassLet:
		var c chain
		b.bindings(&c, d.Rec, d.Bindings)
		return c.end(b.classExpr(d.Body, self, atCore))
	case *typed.ClassConstraint:
		return b.classExpr(d.Class, self, atCore)
	}
	return atCore(e)
}

// inherit makes a name or a body the next parent, and applies its constructor to self.
func (b *builder) inherit(e *typed.ClassExpr, shown typed.Shown, self *ir.Var) ir.Expr {
	binding := &ir.Op{Op: code.ParentBinding, A: b.site.addParent(shown), Args: []ir.Expr{b.binding}}
	if name, ok := e.Desc.(*typed.ClassVar); ok {
		field := func(index int) ir.Expr { return ir.Component(b.path(e.Env, types.Classes, name.Path), index) }
		b.site.parentShapes = append(b.site.parentShapes, ir.Call(field(classShape), ir.UnitValue))
		return ir.Call(b.setup.atom(ir.Call(field(classMaker), binding)), self)
	}
	parent := b.newSite("", e, types.SigOf(e.Type), nil)
	constructor := b.constructor(parent, b.setup, b.setup.atom(binding), e)
	b.site.parentShapes = append(b.site.parentShapes, parent.shape())
	return ir.Call(constructor, self)
}

func shownBy(sig *types.ClassSig) typed.Shown {
	shown := typed.Shown{Variables: each(sig.Vars, func(v types.InstanceVar) string { return v.Name })}
	methods, _ := types.Methods(sig.Self)
	for _, m := range methods {
		if sig.Concrete[m.Name] {
			shown.Concrete = append(shown.Concrete, m.Name)
		} else {
			shown.Virtual = append(shown.Virtual, m.Name)
		}
	}
	return shown
}

// body lowers object ... end, for the object given or a new one.
func (b *builder) body(e *typed.ClassExpr, body *typed.ClassBody, given *ir.Var) ir.Expr {
	var c chain
	self := &ir.Var{}
	c.let(self, &ir.If{Condition: given, Then: given, Else: ir.Do(code.NewObject)})
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.Inherit:
			c.do(b.classExpr(m.Class, self, func(parent *typed.ClassExpr) ir.Expr { return b.inherit(parent, m.Shown, self) }))
		case *typed.VariableDef:
			value := b.initialValue(m)
			c.do(&ir.Op{Op: code.InitVariable, A: b.site.variables[m.Name], Args: []ir.Expr{self, value}})
		case *typed.Local:
			b.bindings(&c, false, []*typed.Binding{m.Binding})
		}
	}
	b.defineMethods(b.site, body)
	quiet := b.isQuiet(e)
	if !quiet || len(body.Parents) == 0 {
		b.defineInitializer(body)
	}
	c.do(&ir.Capture{Class: b.site.class, Self: self})
	if !quiet {
		run := &ir.Op{Op: code.SelfSend, A: b.site.methods[code.InitializerName], Args: []ir.Expr{self}}
		c.do(&ir.If{Condition: given, Then: ir.UnitValue, Else: run})
	}
	return c.end(self)
}

func (l *lowerer) initialValue(v *typed.VariableDef) ir.Expr {
	value := l.expr(v.Init)
	if ir.IsAtom(value) || ir.IsConstant(value) {
		return value
	}
	return l.stop(v.Span, v.Init, value)
}

// defineInitializer makes one private method of the initializers, inherited ones too.
func (b *builder) defineInitializer(body *typed.ClassBody) {
	s, self := b.site, b.declareSelf(body)
	defer b.rename(s.title + "#" + code.InitializerName)()
	var steps []ir.Expr
	var span source.Span
	parent := 0
	for _, member := range body.Members {
		switch m := member.(type) {
		case *typed.Inherit:
			if !b.isQuiet(m.Class) {
				steps = append(steps, &ir.Op{Op: code.SuperSend, A: s.super(parent, code.InitializerName), Args: []ir.Expr{self}})
			}
			parent++
		case *typed.Initializer:
			steps, span = append(steps, b.statement(m.Body)), span.To(m.Body.Span)
		}
	}
	s.class.Methods[s.methods[code.InitializerName]].Body = &ir.Lambda{
		Name: b.name, Span: span, Params: []*ir.Var{self}, Body: ir.Sequence(append(steps, ir.UnitValue)...), Hidden: span.IsZero(),
	}
}
