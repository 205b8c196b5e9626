package modtype

import "github.com/omlvm/omlvm/internal/compiler/types"

// This file holds the traversals of module types.

// EachItem calls f on the components of mt at every depth, with their scope. It
// does not follow names or aliases.
func EachItem(env *types.Env, mt types.ModuleType, f func(*types.Env, types.Item)) {
	switch mt := mt.(type) {
	case *types.Functor:
		EachItem(env, mt.ParamType, f)
		EachItem(EnterFunctor(env, mt), mt.Result, f)
	case *types.Signature:
		inner := Enter(env, mt.Items)
		for _, item := range mt.Items {
			f(inner, item)
			switch d := item.Decl.(type) {
			case *types.Module:
				EachItem(inner, d.Type, f)
			case *types.ModuleTypeDecl:
				EachItem(inner, d.Type, f)
			}
		}
	}
}

// EachType calls f on the types that d holds outside any module type.
func EachType(d types.Decl, f func(*types.Type)) {
	switch d := d.(type) {
	case *types.Value:
		f(d.Type)
	case *types.TypeDecl:
		types.EachInDecl(d, f)
	case *types.Extension:
		f(types.NewGeneric(&types.Constr{Path: d.TypePath, Args: d.TypeParams}))
		d.Each(f)
	case *types.Class:
		types.EachInClassType(d.Type, f)
	case *types.ClassTypeDecl:
		types.EachInClassType(d.Type, f)
	}
}

// EachPath calls f on the types and module types that d names outside any
// signature, and tells it which are the types of first-class modules.
func EachPath(ctx *types.Ctx, d types.Decl, f func(p *types.Path, packed bool)) {
	var roots []*types.Type
	EachType(d, func(t *types.Type) { roots = append(roots, t) })
	ctx.Walk(func(t *types.Type) bool {
		switch t := t.Desc().(type) {
		case *types.Constr:
			f(t.Path, false)
		case *types.Package:
			f(t.Path, true)
		}
		return true
	}, roots...)
	switch d := d.(type) {
	case *types.Module:
		eachName(d.Type, f)
	case *types.ModuleTypeDecl:
		eachName(d.Type, f)
	}
}

func eachName(mt types.ModuleType, f func(p *types.Path, packed bool)) {
	switch mt := mt.(type) {
	case *types.NamedModuleType:
		f(mt.Path, false)
	case *types.Functor:
		eachName(mt.ParamType, f)
		eachName(mt.Result, f)
	}
}

// LowerWeak brings the weak variables of mt down to level, so that they cannot
// come to name the types that mt binds.
func LowerWeak(ctx *types.Ctx, mt types.ModuleType, level int) {
	ctx.Walk(func(t *types.Type) bool {
		if t.IsVar() && !t.IsGeneric() && t.Level() > level {
			ctx.SetLevel(t, level)
		}
		return true
	}, valueTypes(ctx, nil, mt)...)
}

// valueTypes appends the types of the values that mt provides or requires.
func valueTypes(ctx *types.Ctx, found []*types.Type, mt types.ModuleType) []*types.Type {
	switch mt := mt.(type) {
	case *types.Functor:
		return valueTypes(ctx, valueTypes(ctx, found, mt.ParamType), mt.Result)
	case *types.Signature:
		ctx.Budget.Spend(1 + 2*len(mt.Items))
		for _, item := range mt.Items {
			switch d := item.Decl.(type) {
			case *types.Value:
				found = append(found, d.Type)
			case *types.Module:
				found = valueTypes(ctx, found, d.Type)
			}
		}
	}
	return found
}
