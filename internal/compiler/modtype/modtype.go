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

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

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
			return mt
		}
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
	switch _, isAlias := d.Type.(*types.Alias); {
	case isAlias:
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
				continue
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
	if d.Manifest != nil && (!d.Private || d.Kind != types.AbstractType) {
		return d
	}
	strong := *d
	strong.Manifest = types.NewGeneric(&types.Constr{Path: p, Args: d.Params})
	strong.Private = d.Private && d.Kind != types.AbstractType
	return &strong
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

// CreatesTypes reports whether a module of type mt may define types of its own.
func CreatesTypes(env *types.Env, mt types.ModuleType) bool {
	switch mt := Unfold(env, mt).(type) {
	case *types.NamedModuleType:
		return true
	case *types.Functor:
		return CreatesTypes(env, mt.Result)
	case *types.Signature:
		inner := Enter(env, mt.Items)
		for _, item := range mt.Items {
			switch d := item.Decl.(type) {
			case *types.TypeDecl:
				if d.Manifest == nil || d.Private && d.Kind == types.AbstractType {
					return true
				}
			case *types.Extension:
				if len(d.Fields) > 0 {
					return true
				}
			case *types.ModuleTypeDecl:
				if d.Type == nil {
					return true
				}
			case *types.Module:
				if CreatesTypes(inner, d.Type) {
					return true
				}
			}
		}
	}
	return false
}

// Seal returns mt with all its types marked as described by a signature. Any
// module may be given the result, so its types are no longer known to be new.
func Seal(mt types.ModuleType) types.ModuleType {
	switch mt := mt.(type) {
	case *types.Functor:
		f := *mt
		f.Result = Seal(mt.Result)
		return &f
	case *types.Signature:
		sig := *mt
		sig.Items = slices.Clone(mt.Items)
		for i, item := range mt.Items {
			switch d := item.Decl.(type) {
			case *types.TypeDecl:
				sealed := *d
				sealed.Sealed = true
				sig.Items[i].Decl = &sealed
			case *types.Module:
				module := *d
				module.Type = Seal(d.Type)
				sig.Items[i].Decl = &module
			}
		}
		return &sig
	}
	return mt
}
