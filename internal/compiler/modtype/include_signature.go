package modtype

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/typedecl"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks the inclusion of signatures. Each wanted component is paired
// with its provider, the component of that name in have. The wanted declarations
// are rewritten to speak of the providers, and each is then compared with its own.

// A Name identifies a component within its signature.
type Name struct {
	Namespace types.Namespace
	Text      string
}

// NameOf returns the name of a component.
func NameOf(item types.Item) Name { return Name{item.Decl.Namespace(), item.Ident.Name} }

// A provider is a component on offer, with its field if it takes one.
type provider struct {
	types.Item
	position int // of its field
}

func (in *inclusion) signatures(env *types.Env, have, want *types.Signature) (typed.Coercion, *Failure) {
	// The paths to look up grow with the depth.
	env.Ctx().SpendOnComponents(in.depth)
	in.depth++
	defer func() { in.depth-- }()
	offered := make(map[Name]provider, len(have.Items))
	size := 0
	for _, item := range have.Items {
		if !item.Hidden {
			offered[NameOf(item)] = provider{item, size}
		}
		if typed.HasField(item.Decl) {
			size++
		}
	}
	providers, rename, failure := pair(env, offered, want.Items)
	if failure == nil {
		failure = checkPins(env.Ctx(), providers, want.Items)
	}
	if failure != nil {
		return nil, failure
	}
	inner := Enter(env, have.Items)
	var fields []typed.FieldCoercion
	for i, item := range want.Items {
		if _, isRow := types.PrivateRowOwner(item.Ident.Name); isRow {
			continue // checked with the type that it belongs to
		}
		if providers[i].Ident == nil && describesSelfOnly(item) {
			continue
		}
		from := providers[i]
		coercion, failure := in.component(inner, from.Ident.Path(), from.Decl, rename.Decl(item.Decl))
		if failure != nil {
			return nil, failure
		}
		if typed.HasField(item.Decl) {
			fields = append(fields, in.field(inner, from, coercion))
		}
	}
	return in.structureCoercion(have, size, fields), nil
}

// pair finds the provider of each wanted component, and the substitution that
// makes the wanted ones speak of their providers.
func pair(env *types.Env, offered map[Name]provider, wanted []types.Item) ([]provider, *types.Subst, *Failure) {
	providers := make([]provider, len(wanted))
	rename := env.Ctx().NewSubst()
	var absent []types.Item
	for i, item := range wanted {
		name := NameOf(item)
		// The end of a private row is provided by the type that completes the row.
		name.Text, _ = types.PrivateRowOwner(name.Text)
		from, ok := offered[name]
		switch {
		case !ok && !item.Implied && !describesSelfOnly(item):
			absent = append(absent, item)
		case ok && name.Namespace != types.Values:
			rename.Add(item.Ident.Path(), from.Ident.Path())
		}
		providers[i] = from
	}
	if len(absent) > 0 {
		return nil, nil, missing(absent)
	}
	return providers, rename, nil
}

// describesSelfOnly reports whether item is the type of self in a signature that
// defines no method. A module without methods fits any type of self.
func describesSelfOnly(item types.Item) bool {
	return item.Ident.Name == types.SelfName && !typed.HasField(item.Decl)
}

// field says where the value of a component comes from. An external and an alias
// take no field in have, so the coercion must make their values.
func (in *inclusion) field(env *types.Env, from provider, coercion typed.Coercion) typed.FieldCoercion {
	field := typed.FieldCoercion{Position: from.position, Coercion: coercion}
	if typed.HasField(from.Decl) {
		return field
	}
	if v, ok := from.Decl.(*types.Value); ok {
		field.Primitive = &typed.Expr{Desc: &typed.Var{Path: from.Ident.Path(), Decl: v}, Span: v.Span, Type: v.Type, Env: env}
		return field
	}
	address := in.layouts.Address(env, types.Modules, from.Ident.Path())
	field.Alias = &address
	if in.roots == nil {
		in.roots = map[*types.Ident]bool{}
	}
	in.roots[address.Root] = true
	return field
}

// structureCoercion returns the coercion that makes fields from a block of that
// size, or nil if the block would stay as it is.
func (in *inclusion) structureCoercion(have *types.Signature, size int, fields []typed.FieldCoercion) typed.Coercion {
	identity := len(fields) == size
	for i, field := range fields {
		identity = identity && field == typed.FieldCoercion{Position: i}
	}
	if identity {
		return nil
	}
	coercion := &typed.StructureCoercion{Fields: slices.Clip(fields)}
	if len(in.roots) > 0 {
		for position, item := range typed.FieldItems(have.Items) {
			if in.roots[item.Ident] {
				coercion.Modules = append(coercion.Modules, typed.BoundField{Ident: item.Ident, Position: position})
			}
		}
	}
	return coercion
}

// component compares two declarations of one namespace; have is at path.
func (in *inclusion) component(env *types.Env, path *types.Path, have, want types.Decl) (typed.Coercion, *Failure) {
	var failure *Failure
	switch want := want.(type) {
	case *types.Module:
		mt := have.(*types.Module).Type
		if !sameName(env, mt, want.Type) {
			mt = StrengthenModule(env, have.(*types.Module), path, true).Type
		}
		coercion, failure := in.moduleTypes(env, mt, want.Type)
		return coercion, failure.within("module " + path.Last())
	case *types.ModuleTypeDecl:
		return nil, includeModuleType(env, path, have.(*types.ModuleTypeDecl), want).within("module type " + path.Last())
	case *types.Value:
		failure = includeValue(env, have.(*types.Value), want)
	case *types.TypeDecl:
		failure = because(typedecl.Implements(env, path, have.(*types.TypeDecl), want))
	case *types.Extension:
		failure = because(typedecl.ImplementsExtension(env, have.(*types.Extension), want))
	case *types.Class:
		failure = classesDiffer(env, env.IncludeClass(have.(*types.Class), want))
	case *types.ClassTypeDecl:
		failure = classesDiffer(env, env.EqualClassTypes(have.(*types.ClassTypeDecl), want))
	}
	return nil, failure.between(env, path, have, want)
}

func includeModuleType(env *types.Env, path *types.Path, have, want *types.ModuleTypeDecl) *Failure {
	switch {
	case want.Type == nil:
		return nil
	case have.Type == nil:
		return Equivalent(env, &types.NamedModuleType{Path: path}, want.Type)
	}
	return Equivalent(env, have.Type, want.Type)
}

func includeValue(env *types.Env, have, want *types.Value) *Failure {
	if m := moreGeneral(env, have.Type, want.Type); m != nil {
		return typesDiffer(env, m)
	}
	found, wanted := have.Primitive, want.Primitive
	switch {
	case wanted == nil, have.StandsFor != "" && have.StandsFor == wanted.Name:
	case found == nil:
		return failed("The first is not a primitive.")
	case !samePrimitive(found, wanted):
		return failed("They are different primitives.")
	}
	return nil
}

// samePrimitive reports whether two externals are written alike, or else are one
// primitive under omlvm's name and under OCaml's.
func samePrimitive(a, b *types.Primitive) bool {
	if a.Name != b.Name || a.Arity != b.Arity {
		return false
	}
	hasOwnName := func(p *types.Primitive) bool { return p.Names[0] == p.Name }
	if hasOwnName(a) != hasOwnName(b) {
		return true
	}
	return slices.Equal(a.Names, b.Names) && slices.Equal(a.Forms, b.Forms) && a.NoAlloc == b.NoAlloc
}
