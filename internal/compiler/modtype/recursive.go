package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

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
		if d.Manifest != nil || exported == nil || len(exported.Params) != len(d.Params) || !mayBeEqual(env, p, item.Ident, d) {
			return d
		}
		enriched := *d
		enriched.Manifest = types.NewGeneric(&types.Constr{Path: p, Args: d.Params})
		return &enriched
	case *types.Module:
		sig, ok := d.Type.(*types.Signature)
		if !ok {
			return d
		}
		module, enriched := *d, *sig
		enriched.Items = slices.Clone(sig.Items)
		for i, inner := range sig.Items {
			enriched.Items[i].Decl = Enrich(env, p.Dot(inner.Ident.Name), inner)
		}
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

// ShapeOf returns the placeholder for a recursive module of type mt, or nil if
// one of its components cannot have any.
func ShapeOf(env *types.Env, mt types.ModuleType) *typed.Shape {
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return nil
	}
	env = Enter(env, sig.Items)
	shape := &typed.Shape{Kind: typed.StructureShape}
	for _, item := range typed.FieldItems(sig.Items) {
		field := shapeOfField(env, item.Decl)
		if field == nil {
			return nil
		}
		shape.Fields = append(shape.Fields, field)
	}
	return shape
}

func shapeOfField(env *types.Env, d types.Decl) *typed.Shape {
	switch d := d.(type) {
	case *types.Module:
		return ShapeOf(env, d.Type)
	case *types.Class:
		return &typed.Shape{Kind: typed.ClassShape}
	case *types.Value:
		t := env.Expand(d.Type)
		if _, ok := t.Desc().(*types.Arrow); ok {
			return &typed.Shape{Kind: typed.FunctionShape}
		}
		if types.BuiltinOf(t) == types.Lazy {
			return &typed.Shape{Kind: typed.LazyShape}
		}
	}
	return nil
}
