package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file holds the operations that recursive modules need.

// TypePaths lists the types of the module at p and of its submodules.
func TypePaths(env *types.Env, p *types.Path) []*types.Path {
	sig, ok := Unfold(env, env.FindModule(p).Type).(*types.Signature)
	if !ok {
		return nil
	}
	env.Ctx().SpendOnComponents(len(sig.Items))
	var paths []*types.Path
	for _, item := range sig.Items {
		switch item.Decl.(type) {
		case *types.TypeDecl:
			paths = append(paths, p.Dot(item.Ident.Name))
		case *types.Module:
			paths = append(paths, TypePaths(env, p.Dot(item.Ident.Name))...)
		}
	}
	return paths
}

// HasRecursiveModules reports whether a recursive group is written out in mt.
func HasRecursiveModules(mt types.ModuleType) bool {
	switch mt := mt.(type) {
	case *types.Functor:
		return HasRecursiveModules(mt.ParamType) || HasRecursiveModules(mt.Result)
	case *types.Signature:
		return slices.ContainsFunc(mt.Items, func(item types.Item) bool {
			switch d := item.Decl.(type) {
			case *types.Module:
				return item.Rec != types.NotRec || HasRecursiveModules(d.Type)
			case *types.ModuleTypeDecl:
				return HasRecursiveModules(d.Type)
			}
			return false
		})
	}
	return false
}

// Enrich returns the declaration of a component of a recursive module's body,
// with each new type made equal to the one that the module exports at p.
func Enrich(env *types.Env, p *types.Path, item types.Item) types.Decl {
	switch d := item.Decl.(type) {
	case *types.TypeDecl:
		exported := env.FindType(p)
		hasCounterpart := exported != nil && len(exported.Params) == len(d.Params)
		if d.Manifest != nil || !hasCounterpart || !mayBeEqual(env, p, item.Ident, d) {
			return d
		}
		return equatedTo(d, p)
	case *types.Module:
		sig, ok := d.Type.(*types.Signature)
		if !ok {
			return d
		}
		enriched := *sig
		enriched.Items = slices.Clone(sig.Items)
		for i, inner := range sig.Items {
			enriched.Items[i].Decl = Enrich(env, p.Dot(inner.Ident.Name), inner)
		}
		module := *d
		module.Type = &enriched
		return &module
	}
	return item.Decl
}

// mayBeEqual reports whether the type at p could be id, declared as d. If it
// cannot, inclusion will say why, and the equation would only confuse.
func mayBeEqual(env *types.Env, p *types.Path, id *types.Ident, d *types.TypeDecl) bool {
	args := env.Ctx().Instances(d.Params...)
	return env.Add(id, d).Compatible(env.Ctx().NewConstr(p, args...), env.Ctx().NewConstr(id.Path(), args...))
}

// Identify returns mt, the type of a module that an enclosing recursive module
// will export at p, with each new type made equal to the exported one.
//
// No later check confirms these equations, as one does those of [Enrich]. So an
// equation is added only where the exported type has no other definition, and
// the new type keeps all that it promises of variance and immediacy.
func Identify(env *types.Env, mt types.ModuleType, p *types.Path) types.ModuleType {
	sig, ok := mt.(*types.Signature)
	if !ok {
		return mt
	}
	env = Enter(env, sig.Items)
	result := *sig
	result.Items = slices.Clone(sig.Items)
	for i, item := range sig.Items {
		exported := p.Dot(item.Ident.Name)
		switch d := item.Decl.(type) {
		case *types.TypeDecl:
			if !item.Hidden && canDefine(env, item.Ident, d, env.FindType(exported)) {
				result.Items[i].Decl = equatedTo(d, exported)
			}
		case *types.Module:
			module := *d
			module.Type = Identify(env, d.Type, exported)
			result.Items[i].Decl = &module
		}
	}
	return &result
}

// canDefine reports whether the new type id, declared as d, can be the one
// definition of exported, which may be nil.
func canDefine(env *types.Env, id *types.Ident, d, exported *types.TypeDecl) bool {
	if d.Manifest != nil || exported == nil || exported.Manifest != nil {
		return false
	}
	if exported.Kind != types.AbstractType {
		// Constructors and fields are compared when the enclosing module is checked.
		return len(d.Params) == len(exported.Params)
	}
	return typedecl.Implements(env, id.Path(), d, exported) == ""
}

// equatedTo returns d with the manifest p.
func equatedTo(d *types.TypeDecl, p *types.Path) *types.TypeDecl {
	equated := *d
	equated.Manifest = types.NewGeneric(&types.Constr{Path: p, Args: d.Params})
	return &equated
}
