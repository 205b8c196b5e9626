package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func (c *Checker) objectExpr(env *types.Env, e syntax.Expr, t *types.Type) *typed.Expr { panic(0) }
func (c *Checker) memberVar(env *types.Env, e *syntax.ExprIdent, p *types.Path, v *types.Value) *typed.Expr {
	panic(0)
}
func (c *Checker) objectNonexpansive(typed.ExprDesc) bool { return false }

func (c *Checker) classDecls(*types.Env, []*syntax.ClassDecl) (*types.Env, []types.Item, []*typed.ClassDecl) {
	panic(0)
}
func (c *Checker) classDescriptions(*types.Env, []*syntax.ClassTypeDecl) (*types.Env, []types.Item) {
	panic(0)
}
func (c *Checker) classTypeDecls(*types.Env, []*syntax.ClassTypeDecl) (*types.Env, []types.Item) {
	panic(0)
}
func (c *Checker) approxClassTypes(*types.Env, []*syntax.ClassTypeDecl) []types.Item { panic(0) }
func (c *Checker) openClassType(*types.Env, source.Span, *syntax.LongName, []*types.Type) *types.Type {
	panic(0)
}
func (c *Checker) rowRecordType(*syntax.TypeRowRecord, func(syntax.Type) *types.Type) *types.Type {
	panic(0)
}
