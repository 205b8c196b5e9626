package modtype

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file implements strengthening, which adds to the type of a named module
// what the name itself tells: each abstract type is equal to that module's. Without
// it, N.t and M.t would be unrelated after "module N = struct include M end".
//
//	sig type t val x : t end   at M   becomes   sig type t = M.t val x : t end

// Strengthen returns the type of the module at p, whose declared type is mt,
// with its abstract components made equal to p's. With aliases, its submodules
// become aliases of p's.
func Strengthen(env *types.Env, mt types.ModuleType, p *types.Path, aliases bool) types.ModuleType {
	switch mt := Unfold(env, mt).(type) {
	case *types.Signature:
		sig := *mt
		sig.Items = strengthenItems(env, mt.Items, p, aliases)
		return &sig
	case *types.Functor:
		if mt.ParamType == nil {
			return mt // no path names the result of a generative functor
		}
		env.Ctx().SpendOnComponents(0)
		f := *mt
		if f.Param == nil {
			f.Param = env.Ctx().NewScopedIdent("Arg", source.Span{}, p.Scope())
		}
		f.Result = Strengthen(env, f.Result, p.Apply(f.Param.Path()), false)
		return &f
	default:
		return mt
	}
}

// StrengthenModule is [Strengthen] on a declaration, which may itself become an alias.
func StrengthenModule(env *types.Env, d *types.Module, p *types.Path, aliases bool) *types.Module {
	strong := *d
	_, isAlias := d.Type.(*types.Alias)
	switch {
	case isAlias:
		// It already says all that can be said.
	case aliases:
		strong.Type = &types.Alias{Path: p}
	default:
		strong.Type = Strengthen(env, d.Type, p, false)
	}
	return &strong
}

func strengthenItems(env *types.Env, items []types.Item, p *types.Path, aliases bool) []types.Item {
	env.Ctx().SpendOnComponents(len(items))
	strong := make([]types.Item, 0, len(items))
	for _, item := range items {
		switch d := item.Decl.(type) {
		case *types.TypeDecl:
			if _, isRow := types.PrivateRowOwner(item.Ident.Name); isRow {
				continue // its type becomes an abbreviation, which has no row of its own
			}
			item.Decl = strengthenType(d, p.Dot(item.Ident.Name))
		case *types.Module:
			item.Decl = StrengthenModule(env, d, p.Dot(item.Ident.Name), aliases)
			env = env.Add(item.Ident, d)
		case *types.ModuleTypeDecl:
			if d.Type == nil {
				item.Decl = &types.ModuleTypeDecl{Type: &types.NamedModuleType{Path: p.Dot(item.Ident.Name)}, Span: d.Span}
			}
			env = env.Add(item.Ident, d)
		}
		strong = append(strong, item)
	}
	return strong
}

func strengthenType(d *types.TypeDecl, p *types.Path) *types.TypeDecl {
	if !d.IsOwnType() {
		return d
	}
	strong := *d
	strong.Manifest = types.NewGeneric(&types.Constr{Path: p, Args: d.Params})
	strong.Private = d.Private && d.Kind != types.AbstractType
	return &strong
}
