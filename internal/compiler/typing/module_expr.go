package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks module expressions, after Leroy, "Applicative Functors and
// Fully Transparent Higher-Order Modules". Applications are in module_apply.go.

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
	// From here on, a weak variable of the module may not come to name its own types.
	modtype.LowerWeak(c.ctx, module.Type, scope-1)
	return c.bindModule(span, name, scope, module)
}

// bindModule gives a checked module its name, unless that is "_". An alias takes
// no field in the enclosing structure.
func (c *Checker) bindModule(span source.Span, name syntax.Name, scope int, module *typed.ModuleExpr) (*typed.ModuleBinding, *types.Module) {
	_, isAlias := module.Type.(*types.Alias)
	binding := &typed.ModuleBinding{Module: module, Absent: isAlias, Span: span}
	if name.Text != "_" {
		binding.Ident = c.ctx.NewScopedIdent(name.Text, name.Span, scope)
		c.exprs.arities.RecordModule(binding.Ident, module)
	}
	return binding, &types.Module{Type: module.Type, Absent: isAlias, Span: span}
}

// moduleExpr checks a module expression. If it is a name, want says how precise a
// type to give it.
func (c *Checker) moduleExpr(env *types.Env, written syntax.ModuleExpr, want precision) *typed.ModuleExpr {
	c.ctx.Budget.Spend(nodeSteps)
	if !isObjective(written.Pos()) {
		return c.moduleForm(env, written, want)
	}
	level := c.ctx.NewScope()
	m := c.moduleForm(env, written, want)
	c.noteLevel(m, level)
	return m
}

// moduleForm applies the rule for the form of written.
func (c *Checker) moduleForm(env *types.Env, written syntax.ModuleExpr, want precision) *typed.ModuleExpr {
	defer c.withAttrs(written.Base().Attrs)()
	m := &typed.ModuleExpr{Span: written.Pos(), Env: env}
	switch written := written.(type) {
	case *syntax.ModulePath:
		c.modulePath(m, written.Name, want)
	case *syntax.ModuleStruct:
		s, exported := c.structure(env, written.Items)
		m.Desc = s
		m.Type = s.Signature
		if exported != s.Signature {
			return c.constrain(m, exported)
		}
	case *syntax.ModuleFunctor:
		f, inner := c.functorParam(env, written.Param, c.parameterType)
		defer setting(&c.inFunctor, f.ParamType != nil)()
		body := c.moduleExpr(inner, written.Body, strengthened)
		f.Result = body.Type
		m.Desc = &typed.Functor{Param: f.Param, Body: body}
		m.Type = f
	case *syntax.ModuleApply:
		c.functorApplication(m, written, want)
	case *syntax.ModuleConstraint:
		inner := c.moduleExpr(env, written.Module, max(want, strengthened))
		wanted := c.moduleType(env, written.Type)
		if isObjective(m.Span) {
			wanted = modtype.KeepPinned(env, inner.Type, wanted)
		}
		constrained := c.constrain(inner, wanted)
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

// modulePath makes m the module of that name.
func (c *Checker) modulePath(m *typed.ModuleExpr, name *syntax.LongName, want precision) {
	env := m.Env
	if want == aliased && c.isLateUnit(env, name) {
		path := c.ctx.UnitIdent(name.Name).Path()
		m.Desc = &typed.ModulePath{Path: path}
		m.Type = &types.Alias{Path: path}
		return
	}
	path, decl := c.lookupModule(env, name)
	m.Desc = &typed.ModulePath{Path: path}
	aliasable := !env.IsParameter(path)
	_, isAlias := decl.Type.(*types.Alias)
	switch {
	case want == aliased && aliasable:
		m.Type = &types.Alias{Path: path}
		return
	case want == aliased && isAlias:
		m.Type = decl.Type
		return
	case isAlias:
		path = env.NormalizeModule(path)
		aliasable = true
		decl = env.FindModule(path)
		if decl == nil {
			c.fail(name.Span, "The module %s is an alias of %s, which is missing.", name, path)
		}
	}
	mt := decl.Type
	if want != unstrengthened {
		mt = modtype.Strengthen(env, mt, path, aliasable)
	}
	m.Type = modtype.Instance(c.ctx, mt)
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

// include returns the coercion from have to want, or refuses the program with headline.
func (c *Checker) include(env *types.Env, span source.Span, have, want types.ModuleType, headline string) typed.Coercion {
	coercion, failure := modtype.Include(env, have, want)
	if failure != nil {
		panic(failure.Report(span, headline))
	}
	return coercion
}
