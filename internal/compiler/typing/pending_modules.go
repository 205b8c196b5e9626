package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func (c *Checker) moduleIsValue(*typed.ModuleExpr) bool                          { panic(0) }
func (c *Checker) typeExpr(*types.Env, syntax.Type) *types.Type                  { panic(0) }
func (c *Checker) delayedTypeExpr(*types.Env, syntax.Type) (*types.Type, func()) { panic(0) }
func (c *Checker) lookup(*types.Env, types.Namespace, *syntax.LongName) (*types.Path, types.Decl) {
	panic(0)
}
func (c *Checker) lookupStructure(*types.Env, *syntax.LongName) *types.Path                 { panic(0) }
func (c *Checker) unbound(*types.Env, types.Namespace, *syntax.LongName) *source.Diagnostic { panic(0) }
func (c *Checker) openModule(*types.Env, *syntax.ItemOpen) (*typed.Open, *types.Env)        { panic(0) }
func (c *Checker) openPath(*types.Env, *syntax.LongName) *types.Env                         { panic(0) }
func (c *Checker) localModule(*types.Env, syntax.Name, syntax.ModuleExpr) (*typed.ModuleBinding, *types.Env) {
	panic(0)
}
func (c *Checker) unpackedModule(*types.Env, syntax.Name, *typed.Expr) (*typed.ModuleBinding, *types.Env) {
	panic(0)
}
func (c *Checker) pack(*types.Env, syntax.ModuleExpr, *types.Package) (*typed.ModuleExpr, *types.Type) {
	panic(0)
}
func (c *Checker) localException(*types.Env, *syntax.ConstructorDecl) (*typed.Extension, *types.Env) {
	panic(0)
}
func (c *Checker) unsupported(*syntax.Extension) *source.Diagnostic { panic(0) }
