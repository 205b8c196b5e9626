// Package modtype holds the operations on module types: strengthening, removing
// names that go out of scope, and inclusion, which also yields the coercion.
// The theory is Leroy's, in "Manifest Types, Modules, and Separate Compilation"
// and "Applicative Functors and Fully Transparent Higher-Order Modules".
//
// Invariants:
//   - Module types are immutable; a result may share parts with an argument.
//   - The components of a signature name each other by identifier, so a walk
//     adds them to the environment before it looks inside one.
//   - A module that has an alias type and takes a field holds its target's value.
package modtype

import "github.com/omlvm/omlvm/internal/compiler/types"

// TypesCanName reports whether a type or a module type can mention item.
func TypesCanName(item types.Item) bool {
	ns := item.Decl.Namespace()
	return ns != types.Values && ns != types.Constructors
}

// Enter binds the components that types and module types can name.
func Enter(env *types.Env, items []types.Item) *types.Env {
	env.Ctx().SpendOnComponents(len(items))
	var named []types.Item
	for _, item := range items {
		if TypesCanName(item) {
			named = append(named, item)
		}
	}
	return env.AddItems(named)
}

// EnterFunctor binds the parameter of f, if it has a name.
func EnterFunctor(env *types.Env, f *types.Functor) *types.Env {
	if f.Param == nil {
		return env
	}
	return env.Add(f.Param, &types.Module{Type: f.ParamType, Parameter: true})
}

// Unfold replaces the name of a module type by its definition, until it is a
// signature, a functor, an alias or abstract.
func Unfold(env *types.Env, mt types.ModuleType) types.ModuleType {
	for {
		named, ok := mt.(*types.NamedModuleType)
		if !ok {
			return mt
		}
		d := env.FindModuleType(named.Path)
		if d == nil || d.Type == nil {
			return mt
		}
		// Recursive modules can make two names stand for each other.
		env.Ctx().SpendOnComponents(0)
		mt = d.Type
	}
}

// Expand is [Unfold], and also replaces an alias by the strengthened type of
// its target.
func Expand(env *types.Env, mt types.ModuleType) types.ModuleType {
	mt = Unfold(env, mt)
	if alias, ok := mt.(*types.Alias); ok {
		target := env.NormalizeModule(alias.Path)
		if d := env.FindModule(target); d != nil {
			return Unfold(env, Strengthen(env, d.Type, target, !env.IsParameter(target)))
		}
	}
	return mt
}

// Rescope copies mt with fresh identifiers of that scope.
func Rescope(ctx *types.Ctx, mt types.ModuleType, scope int) types.ModuleType {
	s := ctx.NewSubst()
	s.Rescope(scope)
	return s.ModuleType(mt)
}

// Instantiate returns the result of f applied to the module at arg.
func Instantiate(ctx *types.Ctx, f *types.Functor, arg *types.Path, scope int) types.ModuleType {
	s := ctx.NewSubst()
	s.Rescope(scope)
	if f.Param != nil {
		s.Add(f.Param.Path(), arg)
	}
	return s.ModuleType(f.Result)
}
