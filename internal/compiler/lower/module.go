package lower

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers modules to values. A structure is a block of its components: the
// values, exceptions, classes and modules of its signature, in order. Types and externals
// take no room. A module that is used at a signature with other components, or in another
// order, is rebuilt as the checker's coercion says.

// module returns a module's value: a block for a structure, a function for a functor.
func (l *lowerer) module(m *typed.ModuleExpr) ir.Expr {
	switch d := m.Desc.(type) {
	case *typed.Structure:
		return l.structure(d, nil)
	case *typed.ModulePath:
		return l.path(m.Env, types.Modules, d.Path)
	case *typed.Functor:
		return l.functor(m, d)
	case *typed.FunctorApply:
		defer l.withModulePath("")()
		call := ir.Call(l.module(d.Functor), l.coerced(d.Arg, d.Coercion))
		return ir.Locate(m.Span, l.noteApplication(call, m))
	case *typed.Constrained:
		return l.coerced(d.Module, d.Coercion)
	default:
		return l.unpack(d.(*typed.Unpack))
	}
}

func (l *lowerer) unpack(u *typed.Unpack) ir.Expr {
	value := l.expr(u.Expr)
	if l.isNoting() {
		l.Sites.unpacked[u] = value
	}
	return value
}

// functor lowers a functor. The exceptions in its body are named as OCaml names them:
// F(X).Error.
func (l *lowerer) functor(m *typed.ModuleExpr, f *typed.Functor) ir.Expr {
	param := &ir.Var{}
	name := "*"
	if f.Param != nil {
		param = l.declare(f.Param)
		name = f.Param.Name
	}
	if l.modulePath != "" {
		defer l.withModulePath(l.modulePath + "(" + name + ")")()
	}
	lambda := &ir.Lambda{Name: l.functionName(), Span: m.Span, Params: []*ir.Var{param}, Body: l.module(f.Body)}
	return l.noteFunctor(lambda, f)
}

// coerced lowers m and applies a coercion, which may be nil. A structure is spared
// the block that the coercion would only take apart.
func (l *lowerer) coerced(m *typed.ModuleExpr, coercion typed.Coercion) ir.Expr {
	if s, ok := m.Desc.(*typed.Structure); ok {
		return l.structure(s, coercion)
	}
	return l.coerce(l.module(m), coercion)
}

// structure lowers struct ... end, and builds its block in the layout that coercion asks for.
func (l *lowerer) structure(s *typed.Structure, coercion typed.Coercion) ir.Expr {
	var c chain
	for _, item := range s.Items {
		l.item(&c, item)
	}
	l.noteComponents(s, false)
	items := typed.FieldItems(s.Signature.Items)
	field := func(index int) ir.Expr { return l.variable(items[index].Ident) }
	if coercion != nil {
		return l.rebuild(&c, field, coercion.(*typed.StructureCoercion))
	}
	return c.end(moduleBlock(each(items, func(item types.Item) ir.Expr { return l.variable(item.Ident) })))
}

func moduleBlock(components []ir.Expr) ir.Expr { return ir.Immutable(0, components...) }

// item adds one item of a structure to c, binding its names as local variables.
func (l *lowerer) item(c *chain, item *typed.Item) {
	switch d := item.Desc.(type) {
	case *typed.Eval:
		c.do(l.statement(d.Expr))
	case *typed.Definitions:
		l.bindings(c, d.Rec, d.Bindings)
	case *typed.Extensions:
		for _, e := range d.Constructors {
			c.let(l.declare(e.Ident), l.extension(e))
		}
	case *typed.ModuleBinding:
		l.moduleBinding(c, d)
	case *typed.RecModules:
		l.recursiveModules(c, d.Modules)
	case *typed.Include:
		l.include(c, d.Module, d.Fields)
	case *typed.Open:
		l.include(c, d.Module, d.Fields)
	case *typed.Classes:
		l.classes(c, d.Classes)
	}
}

func (l *lowerer) moduleBinding(c *chain, b *typed.ModuleBinding) {
	switch {
	case b.Absent: // an alias, which has no value of its own
	case b.Ident == nil:
		c.do(l.namedModule(b))
	default:
		value := l.namedModule(b)
		c.let(l.declare(b.Ident), value)
	}
}

func (l *lowerer) namedModule(b *typed.ModuleBinding) ir.Expr {
	defer l.enterModule(b.Ident)()
	l.noteModule(b, false)
	return l.module(b.Module)
}

// include binds names to the components of m, for include and for open of a module
// that is not a path. Otherwise m is nil.
func (l *lowerer) include(c *chain, m *typed.ModuleExpr, names []*types.Ident) {
	if m == nil {
		return
	}
	defer l.withModulePath("")()
	module := c.atom(l.module(m))
	for i, id := range names {
		c.let(l.declare(id), ir.Component(module, i))
	}
}

// coerce converts a module to the layout of a less precise type.
func (l *lowerer) coerce(module ir.Expr, coercion typed.Coercion) ir.Expr {
	l.spend(1)
	if coercion == nil {
		return module
	}
	var c chain
	module = c.atom(module)
	if functor, ok := coercion.(*typed.FunctorCoercion); ok {
		param := &ir.Var{}
		body := l.coerce(ir.Call(module, l.coerce(param, functor.Arg)), functor.Result)
		return c.end(l.glue(body, param))
	}
	return l.rebuild(&c, func(index int) ir.Expr { return ir.Component(module, index) }, coercion.(*typed.StructureCoercion))
}

// rebuild ends c with a block in the layout of coercion. The function field returns
// the components of the original.
func (l *lowerer) rebuild(c *chain, field func(int) ir.Expr, coercion *typed.StructureCoercion) ir.Expr {
	// An alias among the new components may lead through a module of the original.
	for _, module := range coercion.Modules {
		value := field(module.Position)
		v := &ir.Var{}
		c.let(v, value)
		outer := l.locals[module.Ident]
		l.locals[module.Ident] = v
		defer func() { l.locals[module.Ident] = outer }()
	}
	return c.end(moduleBlock(each(coercion.Fields, func(f typed.FieldCoercion) ir.Expr {
		switch {
		case f.Primitive != nil:
			return l.expr(f.Primitive)
		case f.Alias != nil:
			return l.coerce(l.address(*f.Alias), f.Coercion)
		}
		return l.coerce(field(f.Position), f.Coercion)
	})))
}

// extension makes or renames an exception or a constructor of an open type.
func (l *lowerer) extension(e *typed.Extension) ir.Expr {
	l.noteExtension(e)
	if e.Rebind != nil {
		return l.path(e.Env, types.Constructors, e.Rebind)
	}
	name := strings.TrimPrefix(qualify(l.modulePath, e.Ident.Name), source.ToplevelName+".")
	l.types.Budget.SpendOnText(len(name))
	return ir.Do(code.NewExtension, ir.String(name))
}

func (l *lowerer) withModulePath(path string) (restore func()) {
	outer := l.modulePath
	l.modulePath = path
	return func() { l.modulePath = outer }
}

// enterModule is enter for a module, whose name may be nil.
func (l *lowerer) enterModule(id *types.Ident) (leave func()) {
	if id == nil {
		return l.withModulePath("")
	}
	path := ""
	if l.modulePath != "" {
		path = l.modulePath + "." + id.Name
	}
	l.types.Budget.SpendOnText(len(path))
	restorePath := l.withModulePath(path)
	restoreName := l.enter(id.Name)
	return func() {
		restorePath()
		restoreName()
	}
}
