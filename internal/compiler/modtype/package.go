package modtype

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file gives package types their meaning as module types.

// OfPackage returns the type of the modules that a package type holds. It leaves
// out the constraints that are incomplete.
func OfPackage(env *types.Env, p *types.Package) types.ModuleType {
	var mt types.ModuleType = &types.NamedModuleType{Path: p.Path}
	for i, name := range p.Names {
		if !isIncomplete(env.Ctx(), p.Types[i]) {
			mt = withManifest(env, mt, name, env.Ctx().Duplicate(p.Types[i]))
		}
	}
	return mt
}

// withManifest returns mt with manifest as the definition of its type of that dotted name.
func withManifest(env *types.Env, mt types.ModuleType, name string, manifest *types.Type) types.ModuleType {
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return mt
	}
	env.Ctx().Budget.Spend(types.VisitSteps * len(sig.Items))
	result := *sig
	result.Items = slices.Clone(sig.Items)
	first, rest, nested := strings.Cut(name, ".")
	for i, item := range result.Items {
		if item.Ident.Name != first {
			continue
		}
		if d, ok := item.Decl.(*types.Module); ok && nested {
			inner := withManifest(Enter(env, sig.Items), d.Type, rest, manifest)
			result.Items[i].Decl = &types.Module{Type: inner, Absent: d.Absent, Span: d.Span}
		} else if d, ok := item.Decl.(*types.TypeDecl); ok && !nested {
			defined := *d
			defined.Manifest = manifest
			result.Items[i].Decl = &defined
		}
	}
	return &result
}

// PackageSubtype reports whether a first-class module of type a is one of type
// b as it stands, with no change of layout. The caller has checked that the
// constraints which a and b both have are equal.
func PackageSubtype(env *types.Env, a, b *types.Package) bool {
	for i, name := range b.Names {
		// Inclusion will not see this constraint, so only a's own can vouch for it.
		if isIncomplete(env.Ctx(), b.Types[i]) && !slices.Contains(a.Names, name) {
			return false
		}
	}
	return includedUnchanged(env, a, b)
}

// SamePackage reports whether two package types, whose constraints are known to
// agree, hold the same modules with the same layout.
func SamePackage(env *types.Env, a, b *types.Package) bool {
	return includedUnchanged(env, a, b) && includedUnchanged(env, b, a)
}

func includedUnchanged(env *types.Env, a, b *types.Package) bool {
	coercion, failure := Include(env, OfPackage(env, a), OfPackage(env, b))
	return failure == nil && coercion == nil
}

// isIncomplete reports whether t has variables, and so cannot be the manifest of
// a type without parameters.
func isIncomplete(ctx *types.Ctx, t *types.Type) bool { return len(ctx.FreeVariables(t)) > 0 }
