package modtype

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file is the quantification of module types in .oml: figure 6.9 of
// Vouillon's thesis, and the two rules of figure 6.4 on schemes.

// Generalize quantifies the weak variables of mt that have at least that level.
func Generalize(ctx *types.Ctx, mt types.ModuleType, level int) types.ModuleType {
	var own []*types.Type
	ctx.Walk(func(t *types.Type) bool {
		if t.IsGeneric() || t.Level() < level {
			return t.IsGeneric()
		}
		ctx.SetLevel(t, types.Generic)
		if v, ok := t.Desc().(*types.Var); ok {
			ctx.SetDesc(t, &types.Var{Name: v.Name, OfModule: true})
			own = append(own, t)
		}
		return true
	}, valueTypes(ctx, nil, mt)...)
	if len(own) == 0 {
		return mt
	}
	ctx.ModuleSchemes = true
	return types.WithQuantified(mt, append(own, types.Quantified(mt)...))
}

// Instance returns mt with weak variables in place of its quantified ones.
func Instance(ctx *types.Ctx, mt types.ModuleType) types.ModuleType {
	if !ctx.ModuleSchemes {
		return mt
	}
	return ctx.OpenModuleType(mt, func(*types.Type) *types.Type { return ctx.NewVar() })
}

// A skolemizer makes types about which nothing is known, and which no older
// variable may come to mention.
type skolemizer struct {
	env   *types.Env
	scope int
}

func newSkolemizer(env *types.Env) *skolemizer { return &skolemizer{env, env.Ctx().NewScope()} }

func (s *skolemizer) fresh(v *types.Type) *types.Type {
	id := s.env.Ctx().NewScopedIdent("$"+cmp.Or(v.Desc().(*types.Var).Name, "any"), source.Span{}, s.scope)
	s.env = s.env.Add(id, &types.TypeDecl{})
	return types.NewGeneric(&types.Constr{Path: id.Path()})
}

// openSchemes prepares the inclusion of have in want: for any choice of want's
// variables, there must be one of have's.
func openSchemes(env *types.Env, have, want types.ModuleType) (*types.Env, types.ModuleType, types.ModuleType) {
	ctx := env.Ctx()
	if !ctx.ModuleSchemes {
		return env, have, want
	}
	if len(types.Quantified(want)) > 0 {
		unknown := newSkolemizer(env)
		want = ctx.OpenModuleType(want, unknown.fresh)
		env = unknown.env
	}
	isWeak := func(t *types.Type) bool { return env.WeakVariable(t) != nil }
	hasWeakVariables := slices.ContainsFunc(valueTypes(ctx, nil, have), isWeak)
	have = Instance(ctx, have)
	if !hasWeakVariables {
		// No variable may come to name a type that is bound only inside have.
		have = Rescope(ctx, have, ctx.NewScope())
	}
	return env, have, want
}

// moreGeneral compares the types of two values. In .oml, the wanted one may
// have weak variables too, which the comparison solves.
func moreGeneral(env *types.Env, have, want *types.Type) *types.Mismatch {
	ctx := env.Ctx()
	if !ctx.ModuleSchemes || env.WeakVariable(want) == nil {
		return env.MoreGeneral(have, want, true)
	}
	unknown := newSkolemizer(env)
	instance := ctx.Instantiator(false)
	rigid := instance(want)
	for _, v := range env.Ctx().FreeVariables(want) {
		if v.IsGeneric() && v.IsVar() {
			ctx.Link(instance(v), ctx.New(unknown.fresh(v).Desc()))
		}
	}
	return unknown.env.Unify(ctx.Instance(have), rigid)
}
