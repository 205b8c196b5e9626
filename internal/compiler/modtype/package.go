package modtype

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// OfPackage returns the type of the modules that a package type holds.
func OfPackage(env *types.Env, p *types.Package) types.ModuleType {
	var mt types.ModuleType = &types.NamedModuleType{Path: p.Path}
	for i, name := range p.Names {
		// An incomplete type says nothing yet.
		if len(types.FreeVariables(p.Types[i])) == 0 {
			mt = withManifest(env, mt, name, env.Ctx().Duplicate(p.Types[i]))
		}
	}
	return mt
}

func withManifest(env *types.Env, mt types.ModuleType, name string, manifest *types.Type) types.ModuleType {
	sig, ok := Unfold(env, mt).(*types.Signature)
	if !ok {
		return mt
	}
	result := *sig
	result.Items = slices.Clone(sig.Items)
	first, rest, nested := strings.Cut(name, ".")
	for i, item := range result.Items {
		if item.Ident.Name != first {
			continue
		}
		if d, ok := item.Decl.(*types.Module); ok && nested {
			result.Items[i].Decl = &types.Module{Type: withManifest(Enter(env, sig.Items), d.Type, rest, manifest), Absent: d.Absent, Span: d.Span}
		} else if d, ok := item.Decl.(*types.TypeDecl); ok && !nested {
			defined := *d
			defined.Manifest, result.Items[i].Decl = manifest, &defined
		}
	}
	return &result
}

// PackageSubtype reports whether a first-class module of type a is one of type
// b as it stands, with no change of layout.
func PackageSubtype(env *types.Env, a, b *types.Package) bool {
	coercion, failure := Include(env, OfPackage(env, a), OfPackage(env, b))
	return failure == nil && coercion == nil
}

// SamePackage reports whether each of two package types is a subtype of the other.
func SamePackage(env *types.Env, a, b *types.Package) bool {
	return PackageSubtype(env, a, b) && PackageSubtype(env, b, a)
}
