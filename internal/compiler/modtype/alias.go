package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// OwnType returns mt as a specification that other modules can meet. An alias
// becomes the type of its target, equated to that target. The aliases inside it
// take no field; with deep, they are replaced too.
func OwnType(env *types.Env, mt types.ModuleType, deep bool) types.ModuleType {
	if deep {
		return withoutAliases(env, mt, func(*types.Path) bool { return false })
	}
	if alias, ok := mt.(*types.Alias); ok {
		target := env.NormalizeModule(alias.Path)
		if d := env.FindModule(target); d != nil {
			mt = Strengthen(env, d.Type, target, false)
		}
	}
	return withAbsentAliases(mt)
}

// ParameterType returns mt without the aliases among its own submodules. The
// argument of a functor is coerced, so they could not name its modules.
func ParameterType(env *types.Env, mt types.ModuleType) types.ModuleType {
	return withoutAliases(env, mt, func(target *types.Path) bool { return target.Head().Unit || env.FindModule(target) != nil })
}

// mapModules applies f to the submodules of sig. It returns sig itself if f changes none.
func mapModules(sig *types.Signature, f func(types.Module) types.Module) *types.Signature {
	result := sig
	for i, item := range sig.Items {
		d, ok := item.Decl.(*types.Module)
		if !ok {
			continue
		}
		if changed := f(*d); changed != *d {
			if result == sig {
				clone := *sig
				clone.Items, result = slices.Clone(sig.Items), &clone
			}
			result.Items[i].Decl = &changed
		}
	}
	return result
}

func withAbsentAliases(mt types.ModuleType) types.ModuleType {
	switch mt := mt.(type) {
	case *types.Functor:
		f := *mt
		f.Result = withAbsentAliases(mt.Result)
		return &f
	case *types.Signature:
		return mapModules(mt, func(d types.Module) types.Module {
			_, d.Absent = d.Type.(*types.Alias)
			d.Type = withAbsentAliases(d.Type)
			return d
		})
	}
	return mt
}

// withoutAliases replaces by its target's type each alias that keep refuses. A
// name that hides none stays.
func withoutAliases(env *types.Env, mt types.ModuleType, keep func(*types.Path) bool) types.ModuleType {
	if alias, ok := mt.(*types.Alias); ok && !keep(alias.Path) {
		mt = Expand(env, mt)
	}
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return mt
	}
	var inner *types.Env
	plain := mapModules(sig, func(d types.Module) types.Module {
		if inner == nil {
			inner = Enter(env, sig.Items)
		}
		d.Type = withoutAliases(inner, d.Type, keep)
		_, isAlias := d.Type.(*types.Alias)
		d.Absent = d.Absent && isAlias
		return d
	})
	if plain == sig {
		return mt
	}
	return Rescope(env.Ctx(), plain, 0)
}
