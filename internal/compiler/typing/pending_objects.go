package typing

import (
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

func (c *Checker) objectExpr(env *types.Env, e syntax.Expr, t *types.Type) *typed.Expr { panic(0) }
func (c *Checker) memberVar(env *types.Env, e *syntax.ExprIdent, p *types.Path, v *types.Value) *typed.Expr {
	panic(0)
}
func (c *Checker) objectNonexpansive(typed.ExprDesc) bool { panic(0) }
