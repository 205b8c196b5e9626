package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the modules that an expression or a pattern binds or opens.

// insideExpression prepares to check a module within an expression, until
// restore is called. It is evaluated with the expression, so it may create types.
func (c *Checker) insideExpression() (restore func()) {
	restoreVars := c.saveTypeVars()
	restoreFunctor := setting(&c.inFunctor, false)
	c.structureDepth++
	return func() {
		c.structureDepth--
		restoreVars()
		restoreFunctor()
	}
}

// openPath brings the components of a named module into scope.
func (c *Checker) openPath(env *types.Env, name *syntax.LongName) *types.Env {
	return env.Open(c.lookupStructure(env, name))
}

// openModule checks the module of "let open". Like localModule, it may raise the level.
func (c *Checker) openModule(env *types.Env, item *syntax.ItemOpen) (*typed.Open, *types.Env) {
	if path, ok := item.Module.(*syntax.ModulePath); ok {
		return &typed.Open{}, c.openPath(env, path.Name)
	}
	defer c.insideExpression()()
	module, items := c.includedModule(env, item.Module)
	return &typed.Open{Module: module, Fields: fieldIdents(items)}, env.AddItems(items)
}

// localModule checks the binding of "let module". It raises the level, so that
// the module's types cannot reach older variables: call it after Enter.
func (c *Checker) localModule(env *types.Env, name syntax.Name, written syntax.ModuleExpr) (*typed.ModuleBinding, *types.Env) {
	defer c.insideExpression()()
	binding, decl := c.moduleBinding(env, written.Pos(), name, written)
	return binding, withModule(env, binding, decl)
}

// unpackedModule is localModule for the pattern (module name), which matched value.
func (c *Checker) unpackedModule(env *types.Env, name syntax.Name, value *typed.Expr) (*typed.ModuleBinding, *types.Env) {
	defer c.insideExpression()()
	module := &typed.ModuleExpr{Span: name.Span, Env: env}
	c.unpack(module, value)
	binding, decl := c.bindModule(name.Span, name, c.ctx.NewScope(), module)
	return binding, withModule(env, binding, decl)
}

func withModule(env *types.Env, binding *typed.ModuleBinding, decl *types.Module) *types.Env {
	if binding.Ident == nil {
		return env
	}
	return env.Add(binding.Ident, decl)
}
