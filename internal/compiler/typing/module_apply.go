package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/modtype"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks functor applications.
//
// If the argument is a path, it takes the place of the parameter in the result, so
// F(X).t is the same type wherever F is applied to X. Any other argument has no
// name, and the parameter is eliminated from the result.
//
// Because F(X).t is always the same type, the body of such an applicative functor
// may not hold a module whose types differ from one evaluation to the next.

// functorApplication makes m the application that is written.
func (c *Checker) functorApplication(m *typed.ModuleExpr, written *syntax.ModuleApply, want precision) {
	env := m.Env
	level := c.ctx.Level
	arg := c.moduleExpr(env, written.Arg, strengthened)
	path := pathOfModule(arg)
	want = min(want, strengthened)
	if path == nil {
		// Strengthening would equate the result's types to F(X).t, with no X to name.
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
	m.Desc = application
	m.Type = f.Result
	c.checkUnitArgument(functor.Span, written.Arg, f.ParamType == nil)
	if f.ParamType == nil {
		c.checkMayCreateTypes(m)
		return
	}
	c.generalizeFor(arg, f.ParamType)
	application.Coercion = c.include(env, m.Span, arg.Type, f.ParamType, "The argument does not match the parameter of this functor.")
	switch {
	case f.Param == nil:
		// The result cannot mention a parameter that has no name.
	case path != nil:
		m.Type = modtype.Instantiate(c.ctx, f, path, c.ctx.NewScope())
	default:
		m.Type = c.resultWithoutParam(m, f, arg.Type)
	}
	c.checkRecursiveTypes(env, m.Span, m.Type)
}

// checkUnitArgument verifies that () goes to a generative functor, and nothing else does.
// In 4.13, () is only another spelling of (struct end).
func (c *Checker) checkUnitArgument(functor source.Span, arg syntax.ModuleExpr, isGenerative bool) {
	body, isStruct := arg.(*syntax.ModuleStruct)
	isEmpty := isStruct && len(body.Items) == 0
	switch {
	case isGenerative && !isEmpty:
		c.fail(functor, "This functor is generative: it can only be applied to ().")
	case !isEmpty || c.ctx.Edition != source.OCaml53:
	case isGenerative && !body.Unit:
		defer c.withAttrs(body.Attrs)()
		c.warn(body.Span, source.WarnGenerativeArgument, "a generative functor should be applied to (), not to (struct end).")
	case !isGenerative && body.Unit:
		panic(source.Errorf(functor, "This functor takes a module, so it cannot be applied to ().").
			WithHint("An empty module is written (struct end)."))
	}
}

// pathOfModule returns the path that m is, or nil.
func pathOfModule(m *typed.ModuleExpr) *types.Path {
	switch d := m.Desc.(type) {
	case *typed.ModulePath:
		return d.Path
	case *typed.Constrained:
		return pathOfModule(d.Module)
	case *typed.FunctorApply:
		f, arg := pathOfModule(d.Functor), pathOfModule(d.Arg)
		if f != nil && arg != nil {
			return f.Apply(arg)
		}
	}
	return nil
}

// resultWithoutParam returns the result of f for an argument that has no name.
func (c *Checker) resultWithoutParam(m *typed.ModuleExpr, f *types.Functor, arg types.ModuleType) types.ModuleType {
	// The parameter gets a new identifier, because the argument's type may mention
	// f.Param itself: inside f's own body, or from another application.
	param := c.ctx.NewScopedIdent(f.Param.Name, f.Param.Span, 0)
	env := m.Env.Add(param, &types.Module{Type: arg, Parameter: true})
	isParam := func(id *types.Ident) bool { return id == param }
	result, obstacle := modtype.Eliminate(env, modtype.Instantiate(c.ctx, f, param.Path(), 0), isParam)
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
