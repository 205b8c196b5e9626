package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file removes or adjusts the aliases in a module type, where it must
// describe other modules than the one that it came from.

// OwnType returns mt, the type of a module, as a specification that other modules
// can meet. If mt is an alias, that is the strengthened type of its target. The
// aliases among its submodules take no field; with deep, they are replaced too.
func OwnType(env *types.Env, mt types.ModuleType, deep bool) types.ModuleType {
	if deep {
		mt = Expand(env, mt)
		needed := aliasesInArguments(env, mt)
		return withoutAliases(env, mt, func(alias types.Module) bool { return needed[alias.Span] })
	}
	if alias, ok := mt.(*types.Alias); ok {
		target := env.NormalizeModule(alias.Path)
		if d := env.FindModule(target); d != nil {
			mt = Strengthen(env, d.Type, target, false)
		}
	}
	return withAbsentAliases(env.Ctx(), mt)
}

// ParameterType returns mt, the type of a functor's parameter, without the aliases
// from one of its submodules to another. A coercion copies the argument, and would
// break such an alias.
func ParameterType(env *types.Env, mt types.ModuleType) types.ModuleType {
	return withoutAliases(env, mt, func(alias types.Module) bool {
		target := alias.Type.(*types.Alias).Path
		return target.Head().Unit || env.FindModule(target) != nil
	})
}

// aliasesInArguments finds, by their place, the aliases that the functor
// applications in mt go through. Equations between types may rest on them.
func aliasesInArguments(env *types.Env, mt types.ModuleType) map[source.Span]bool {
	found := map[source.Span]bool{}
	var follow func(env *types.Env, p *types.Path, inArgument bool)
	follow = func(env *types.Env, p *types.Path, inArgument bool) {
		env.Ctx().Budget.Spend(1)
		if p.Arg != nil {
			follow(env, p.Arg, true)
		}
		if p.Parent != nil {
			follow(env, p.Parent, inArgument)
		}
		if !inArgument {
			return
		}
		if d := env.FindModule(p); d != nil {
			if alias, ok := d.Type.(*types.Alias); ok {
				found[d.Span] = true
				follow(env, alias.Path, true)
			}
		}
	}
	EachItem(env, mt, func(env *types.Env, item types.Item) {
		EachPath(env.Ctx(), item.Decl, func(p *types.Path, _ bool) { follow(env, p, false) })
	})
	return found
}

// mapModules applies f to the submodules of sig. It returns sig itself if f changes none.
func mapModules(sig *types.Signature, f func(types.Module) types.Module) *types.Signature {
	result := sig
	for i, item := range sig.Items {
		d, ok := item.Decl.(*types.Module)
		if !ok {
			continue
		}
		changed := f(*d)
		if changed == *d {
			continue
		}
		if result == sig {
			clone := *sig
			clone.Items = slices.Clone(sig.Items)
			result = &clone
		}
		result.Items[i].Decl = &changed
	}
	return result
}

// withAbsentAliases returns mt with no field for any alias.
func withAbsentAliases(ctx *types.Ctx, mt types.ModuleType) types.ModuleType {
	switch mt := mt.(type) {
	case *types.Functor:
		f := *mt
		f.Result = withAbsentAliases(ctx, mt.Result)
		return &f
	case *types.Signature:
		ctx.SpendOnComponents(len(mt.Items))
		return mapModules(mt, func(d types.Module) types.Module {
			_, d.Absent = d.Type.(*types.Alias)
			d.Type = withAbsentAliases(ctx, d.Type)
			return d
		})
	}
	return mt
}

// withoutAliases replaces each alias that keep refuses by the type of its target.
// If there is none, it returns mt itself, so a named module type keeps its name.
func withoutAliases(env *types.Env, mt types.ModuleType, keep func(alias types.Module) bool) types.ModuleType {
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return mt
	}
	var inner *types.Env
	plain := mapModules(sig, func(d types.Module) types.Module {
		if inner == nil {
			inner = Enter(env, sig.Items)
		}
		if _, isAlias := d.Type.(*types.Alias); isAlias && !keep(d) {
			d.Type = Expand(inner, d.Type)
			d.Absent = false
		}
		d.Type = withoutAliases(inner, d.Type, keep)
		return d
	})
	if plain == sig {
		return mt
	}
	return Rescope(env.Ctx(), plain, 0)
}
