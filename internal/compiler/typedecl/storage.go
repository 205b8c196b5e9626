package typedecl

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file decides how values are stored: which records are flat floats, and
// which types are immediate, with no pointer among their values.

// maxWrappers bounds a chain of unboxed types, which may be a cycle.
const maxWrappers = 100

// wrapped returns the argument of an unboxed type, and the parameters it is
// written with.
func wrapped(d *types.TypeDecl) (params []*types.Type, body *types.Type) {
	if d.Kind == types.RecordType {
		return d.Params, d.Fields[0].Type
	}
	k := d.Constructors[0]
	params = d.Params
	if k.Result != nil {
		params = k.Result.Desc().(*types.Constr).Args
	}
	return params, Arguments(k)[0]
}

// Unwrap returns the type whose values represent those of t, through
// abbreviations and unboxed types, or nil if there is none.
func Unwrap(env *types.Env, t *types.Type) *types.Type {
	for range maxWrappers {
		t = env.ExpandPrivate(t)
		switch use := t.Desc().(type) {
		case *types.Poly:
			t = use.Body
		case *types.Constr:
			d := env.FindType(use.Path)
			if d == nil || !d.Unboxed {
				return t
			}
			_, body := wrapped(d)
			var m *types.Mismatch
			t, m = env.Apply(d.Params, body, use.Args)
			if m != nil {
				return nil
			}
		default:
			return t
		}
	}
	return nil
}

// LayoutOf decides how a record with these fields is stored.
func LayoutOf(env *types.Env, fields []*types.FieldDecl, unboxed bool) types.RecordLayout {
	isOther := func(field *types.FieldDecl) bool {
		t := Unwrap(env, field.Type)
		return t == nil || types.BuiltinOf(t) != types.Float
	}
	switch {
	case unboxed:
		return types.UnboxedRecord
	case slices.ContainsFunc(fields, isOther):
		return types.BoxedRecord
	}
	return types.FloatRecord
}

// InferImmediacy finds the types of the group whose values are never pointers.
func InferImmediacy(env *types.Env, group []Member) {
	for _, m := range group {
		if IsAbstract(m.Decl) {
			m.Decl.Immediacy = m.Decl.Claimed
		}
	}
	solve(env.Ctx(), group, func(m Member) bool {
		known := m.Decl.Immediacy
		m.Decl.Immediacy = max(known, immediacyOfDecl(env, m.Decl))
		return m.Decl.Immediacy > known
	})
	for _, m := range group {
		if m.Decl.Immediacy < m.Decl.Claimed {
			panic(source.Errorf(m.Span, "A type marked immediate must have no pointer among its values, like int or bool."))
		}
	}
}

func immediacyOfDecl(env *types.Env, d *types.TypeDecl) types.Immediacy {
	hasArguments := func(k *types.ConstructorDecl) bool { return len(k.Args)+len(k.Fields) > 0 }
	switch {
	case d.Unboxed:
		_, body := wrapped(d)
		if representation := Unwrap(env, body); representation != nil {
			return immediacyOf(env, representation)
		}
	case d.Kind == types.VariantType && len(d.Constructors) == 0 && env.Ctx().Edition != source.OCaml53:
		// An empty type counts only in 5.3.
	case d.Kind == types.VariantType && !slices.ContainsFunc(d.Constructors, hasArguments):
		return types.Immediate
	case d.Kind == types.AbstractType && d.Manifest != nil:
		known := immediacyOf(env, d.Manifest)
		if name, ok := d.Manifest.Desc().(*types.Constr); ok && name.Path.Parent != nil {
			// A component that a package's constraint defines has no immediacy recorded.
			known = max(known, immediacyOf(env, env.Expand(d.Manifest)))
		}
		return known
	}
	return types.NotImmediate
}

func immediacyOf(env *types.Env, t *types.Type) types.Immediacy {
	switch use := t.Desc().(type) {
	case *types.Constr:
		if d := env.FindType(use.Path); d != nil {
			return d.Immediacy
		}
	case *types.Variant:
		hasArgument := func(tag types.Tag) bool { return tag.State.Arg() != nil }
		if row := use.Row(); row.Closed && !slices.ContainsFunc(row.Tags, hasArgument) {
			return types.Immediate
		}
	}
	return types.NotImmediate
}

// currentImmediacy is the immediacy of d under the equations now in scope, which
// may say more than those under which d was declared.
func currentImmediacy(env *types.Env, d *types.TypeDecl) types.Immediacy {
	known := max(d.Immediacy, immediacyOfDecl(env, d))
	if d.Manifest == nil {
		return known
	}
	if representation := Unwrap(env, d.Manifest); representation != nil {
		known = max(known, immediacyOf(env, representation))
	}
	return known
}

// IsImmediate reports whether no value of t is a pointer.
func IsImmediate(env *types.Env, t *types.Type) bool {
	t = Unwrap(env, t)
	return t != nil && immediacyOf(env, t) != types.NotImmediate
}

// HasPointers reports whether some values of t are known to be pointers. A
// variable or an abstract type may yet turn out to be immediate.
func HasPointers(env *types.Env, t *types.Type) bool {
	t = Unwrap(env, t)
	if t == nil {
		return false
	}
	switch d := t.Desc().(type) {
	case *types.Var, *types.Univar:
		return false
	case *types.Variant:
		return slices.ContainsFunc(d.Row().Tags, func(tag types.Tag) bool {
			return tag.State.Kind == types.TagPresent && tag.State.Arg() != nil
		})
	case *types.Constr:
		decl := env.FindType(d.Path)
		if decl == nil || IsAbstract(decl) && d.Path.Builtin() == 0 {
			return false
		}
	}
	return immediacyOf(env, t) == types.NotImmediate
}
