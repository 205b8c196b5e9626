package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file tells which types of a module are new ones.

// CreatesTypes reports whether a module of type mt may define types of its own.
func CreatesTypes(env *types.Env, mt types.ModuleType) bool {
	switch mt := Unfold(env, mt).(type) {
	case *types.NamedModuleType:
		return true // it is abstract, and may hide any
	case *types.Functor:
		return CreatesTypes(env, mt.Result)
	case *types.Signature:
		inner := Enter(env, mt.Items)
		return slices.ContainsFunc(mt.Items, func(item types.Item) bool { return declCreatesTypes(inner, item.Decl) })
	}
	return false
}

func declCreatesTypes(env *types.Env, d types.Decl) bool {
	switch d := d.(type) {
	case *types.TypeDecl:
		return d.IsOwnType()
	case *types.Extension:
		return len(d.Fields) > 0 // an inline record is a type
	case *types.ModuleTypeDecl:
		return d.Type == nil
	case *types.Module:
		return CreatesTypes(env, d.Type)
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
