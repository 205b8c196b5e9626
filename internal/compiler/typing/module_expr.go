package typing

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A precision says how much the type of a module's name tells of its identity.
type precision uint8

const (
	unstrengthened precision = iota // the declared type
	strengthened                    // its types are those of the name
	aliased                         // it is that module, where an alias is allowed
)

// moduleBinding checks "module name = written".
func (c *Checker) moduleBinding(env *types.Env, span source.Span, name syntax.Name, written syntax.ModuleExpr) (*typed.ModuleBinding, *types.Module) {
	scope := c.ctx.NewScope()
	outer := c.moduleName
	c.moduleName = name.Text
	module := c.moduleExpr(env, written, aliased)
	c.moduleName = outer
	c.generalizeModule(module, scope)
	modtype.LowerWeak(c.ctx, module.Type, scope-1)
	return c.bindModule(span, name, scope, module)
}

func (c *Checker) bindModule(span source.Span, name syntax.Name, scope int, module *typed.ModuleExpr) (*typed.ModuleBinding, *types.Module) {
	_, isAlias := module.Type.(*types.Alias)
	binding := &typed.ModuleBinding{Module: module, Absent: isAlias, Span: span}
	if name.Text != "_" {
		binding.Ident = c.ctx.NewScopedIdent(name.Text, name.Span, scope)
		c.exprs.arities.RecordModule(binding.Ident, module)
	}
	return binding, &types.Module{Type: module.Type, Absent: isAlias, Span: span}
}

func (c *Checker) moduleExpr(env *types.Env, written syntax.ModuleExpr, want precision) *typed.ModuleExpr {
	if !isObjective(written.Pos()) {
		return c.moduleForm(env, written, want)
	}
	level := c.ctx.NewScope()
	m := c.moduleForm(env, written, want)
	c.noteLevel(m, level)
	return m
}

func (c *Checker) moduleForm(env *types.Env, written syntax.ModuleExpr, want precision) *typed.ModuleExpr {
	defer c.withAttrs(written.Base().Attrs)()
	m := &typed.ModuleExpr{Span: written.Pos(), Env: env}
	switch written := written.(type) {
	case *syntax.ModulePath:
		c.modulePath(m, written.Name, want)
	case *syntax.ModuleStruct:
		s, exported := c.structure(env, written.Items)
		if m.Desc, m.Type = s, s.Signature; exported != s.Signature {
			return c.constrain(m, exported)
		}
	case *syntax.ModuleFunctor:
		f, inner := c.functorParam(env, written.Param, c.parameterType)
		defer setting(&c.inFunctor, f.ParamType != nil)()
		body := c.moduleExpr(inner, written.Body, strengthened)
		m.Desc, m.Type, f.Result = &typed.Functor{Param: f.Param, Body: body}, f, body.Type
	case *syntax.ModuleApply:
		c.functorApplication(m, written, want)
	case *syntax.ModuleConstraint:
		inner := c.moduleExpr(env, written.Module, max(want, strengthened))
		constrained := c.constrain(inner, c.moduleType(env, written.Type))
		constrained.Span = m.Span
		return constrained
	case *syntax.ModuleScopedVar:
		defer c.scopeVars(written.Var)()
		return c.moduleExpr(env, written.Body, want)
	case *syntax.ModuleUnpack:
		c.unpack(m, c.expr(env, written.Expr))
	default:
		panic(c.unsupported(written.(*syntax.Extension)))
	}
	return m
}

func (c *Checker) modulePath(m *typed.ModuleExpr, name *syntax.LongName, want precision) {
	env := m.Env
	if want == aliased && c.isLateUnit(name) {
		path := c.ctx.UnitIdent(name.Name).Path()
		m.Desc, m.Type = &typed.ModulePath{Path: path}, &types.Alias{Path: path}
		return
	}
	path, decl := c.lookupModule(env, name)
	m.Desc, m.Type = &typed.ModulePath{Path: path}, decl.Type
	aliasable := !env.IsParameter(path)
	if want == aliased && aliasable {
		m.Type = &types.Alias{Path: path}
		return
	}
	if _, isAlias := decl.Type.(*types.Alias); isAlias {
		if want == aliased {
			return
		}
		path, aliasable = env.NormalizeModule(path), true
		if decl = env.FindModule(path); decl == nil {
			c.fail(name.Span, "The module %s is an alias of %s, which is missing.", name, path)
		}
		m.Type = decl.Type
	}
	if want != unstrengthened {
		m.Type = modtype.Strengthen(env, m.Type, path, aliasable)
	}
	m.Type = modtype.Instance(c.ctx, m.Type)
}

// constrain gives m the type mt, in which its own must be included.
func (c *Checker) constrain(m *typed.ModuleExpr, mt types.ModuleType) *typed.ModuleExpr {
	c.generalizeFor(m, mt)
	coercion, failure := modtype.IncludeExpr(m, mt)
	if failure != nil {
		panic(failure.Report(m.Span, "Signature mismatch."))
	}
	return &typed.ModuleExpr{Desc: &typed.Constrained{Module: m, Coercion: coercion}, Span: m.Span, Type: mt, Env: m.Env}
}

func (c *Checker) include(env *types.Env, span source.Span, have, want types.ModuleType, headline string) typed.Coercion {
	coercion, failure := modtype.Include(env, have, want)
	if failure != nil {
		panic(failure.Report(span, headline))
	}
	return coercion
}

// pathOfModule returns the path that m is, or nil.
func pathOfModule(m *typed.ModuleExpr) *types.Path {
	switch d := m.Desc.(type) {
	case *typed.ModulePath:
		return d.Path
	case *typed.Constrained:
		return pathOfModule(d.Module)
	case *typed.FunctorApply:
		if f, arg := pathOfModule(d.Functor), pathOfModule(d.Arg); f != nil && arg != nil {
			return f.Apply(arg)
		}
	}
	return nil
}

func (c *Checker) functorApplication(m *typed.ModuleExpr, written *syntax.ModuleApply, want precision) {
	env, level := m.Env, c.ctx.Level
	arg := c.moduleExpr(env, written.Arg, strengthened)
	path := pathOfModule(arg)
	if want = min(want, strengthened); path == nil {
		want = unstrengthened
	}
	functor := c.moduleExpr(env, written.Functor, want)
	f, ok := modtype.Instance(c.ctx, modtype.Expand(env, functor.Type)).(*types.Functor)
	if !ok {
		c.fail(functor.Span, "This module cannot be applied: it is %s.", modtype.Describe(env, functor.Type))
	}
	if c.ctx.ModuleSchemes {
		// An instance of the functor may not name the types inside its argument.
		modtype.LowerWeak(c.ctx, f, level)
	}
	application := &typed.FunctorApply{Functor: functor, Arg: arg}
	m.Desc, m.Type = application, f.Result
	if f.ParamType == nil {
		if body, ok := written.Arg.(*syntax.ModuleStruct); !ok || len(body.Items) > 0 {
			c.fail(functor.Span, "This functor is generative: it can only be applied to ().")
		}
		c.checkMayCreateTypes(m)
		return
	}
	c.generalizeFor(arg, f.ParamType)
	application.Coercion = c.include(env, m.Span, arg.Type, f.ParamType, "The argument does not match the parameter of this functor.")
	switch {
	case f.Param == nil:
	case path != nil:
		m.Type = modtype.Instantiate(c.ctx, f, path, c.ctx.NewScope())
	default:
		m.Type = c.resultWithoutParam(m, f, arg.Type)
	}
	c.checkRecursiveTypes(env, m.Span, m.Type)
}

// resultWithoutParam returns the result of f for an argument that has no name.
func (c *Checker) resultWithoutParam(m *typed.ModuleExpr, f *types.Functor, arg types.ModuleType) types.ModuleType {
	// The argument's type may itself mention f.Param, inside f's own body or another application.
	param := c.ctx.NewScopedIdent(f.Param.Name, f.Param.Span, 0)
	env := m.Env.Add(param, &types.Module{Type: arg, Parameter: true})
	result, obstacle := modtype.Eliminate(env, modtype.Instantiate(c.ctx, f, param.Path(), 0), func(id *types.Ident) bool { return id == param })
	if obstacle != nil {
		panic(source.Errorf(m.Span, "The type of this functor's result cannot be written without its parameter %s.", param.Name).
			WithHint("Bind the argument to a module name first."))
	}
	return result
}

// checkMayCreateTypes refuses, in an applicative functor, a module whose types
// differ at each evaluation.
func (c *Checker) checkMayCreateTypes(m *typed.ModuleExpr) {
	if c.inFunctor && modtype.CreatesTypes(m.Env, m.Type) {
		c.fail(m.Span, "This module creates fresh types, so it is not allowed inside an applicative functor.")
	}
}

// moduleIsValue reports whether evaluating m creates no mutable state.
func (c *Checker) moduleIsValue(m *typed.ModuleExpr) bool {
	switch d := m.Desc.(type) {
	case *typed.FunctorApply:
		return false
	case *typed.Constrained:
		return c.moduleIsValue(d.Module)
	case *typed.Unpack:
		return c.isValue(d.Expr)
	case *typed.Structure:
		for _, item := range d.Items {
			if !c.itemIsValue(item.Desc) {
				return false
			}
		}
	}
	return true
}

func (c *Checker) itemIsValue(item typed.ItemDesc) bool {
	switch item := item.(type) {
	case *typed.Eval:
		return true
	case *typed.Definitions:
		return c.bindsValues(item.Bindings)
	case *typed.Extensions:
		return !slices.ContainsFunc(item.Constructors, func(e *typed.Extension) bool { return e.Rebind == nil })
	case *typed.ModuleBinding:
		return c.moduleIsValue(item.Module)
	case *typed.RecModules:
		return !slices.ContainsFunc(item.Modules, func(m *typed.RecModule) bool { return !c.moduleIsValue(m.Module) })
	case *typed.Classes:
		return item.OfModule
	case *typed.Include:
		return c.moduleIsValue(item.Module)
	case *typed.Open:
		return item.Module == nil || c.moduleIsValue(item.Module)
	}
	return false
}
