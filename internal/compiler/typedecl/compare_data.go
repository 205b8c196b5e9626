package typedecl

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file compares the constructors and the fields of two declarations.

// definitions compares constructors or fields, and how they are stored.
func (c comparison) definitions() string {
	have, want := c.have, c.want
	reason := ""
	switch {
	case want.Kind == types.AbstractType:
		return ""
	case have.Kind != want.Kind:
		return "Their kinds differ."
	case want.Kind == types.VariantType:
		name := func(k *types.ConstructorDecl) string { return k.Name }
		reason = inOrder("constructor", have.Constructors, want.Constructors, name, c.constructor)
	case want.Kind == types.RecordType:
		reason = c.fields(have.Fields, want.Fields)
	}
	switch {
	case reason != "":
		return reason
	case have.Unboxed != want.Unboxed:
		return "Only one of them is unboxed."
	case have.Layout != want.Layout:
		return "Only one of them is stored as a record of floats."
	}
	return ""
}

// inOrder compares two lists of constructors or fields, place by place.
func inOrder[D any](noun string, have, want []D, name func(D) string, compare func(have, want D) string) string {
	for i := range max(len(have), len(want)) {
		switch {
		case i >= len(want):
			return fmt.Sprintf("The %s %s is only in the first.", noun, name(have[i]))
		case i >= len(have):
			return fmt.Sprintf("The %s %s is only in the second.", noun, name(want[i]))
		case name(have[i]) != name(want[i]):
			return fmt.Sprintf("The %ss in place %d have different names, %s and %s.", noun, i+1, name(have[i]), name(want[i]))
		}
		if reason := compare(have[i], want[i]); reason != "" {
			return fmt.Sprintf("The %s %s differs. %s", noun, name(have[i]), reason)
		}
	}
	return ""
}

func (c comparison) fields(have, want []*types.FieldDecl) string {
	reason := inOrder("field", have, want, func(f *types.FieldDecl) string { return f.Name }, func(have, want *types.FieldDecl) string {
		switch {
		case have.Mutable != want.Mutable:
			return "Only one is mutable."
		case !c.equal([]*types.Type{have.Type}, []*types.Type{want.Type}):
			return "The types are not equal."
		}
		return ""
	})
	// An existential variable must be renamed alike in all the fields.
	if reason == "" && !c.equal(fieldTypes(have), fieldTypes(want)) {
		return "The types of the fields are not equal."
	}
	return reason
}

func (c comparison) constructor(have, want *types.ConstructorDecl) string {
	if (have.Result == nil) != (want.Result == nil) {
		return "Only one has an explicit result type."
	}
	if have.Result != nil {
		// The result binds the constructor's variables, in place of the parameters.
		c.have = &types.TypeDecl{Params: []*types.Type{have.Result}}
		c.want = &types.TypeDecl{Params: []*types.Type{want.Result}}
	}
	switch {
	case (len(have.Fields) == 0) != (len(want.Fields) == 0):
		return "Only one has an inline record."
	case len(have.Fields) > 0:
		return c.fields(have.Fields, want.Fields)
	case len(have.Args) != len(want.Args):
		return "They have different numbers of arguments."
	case !c.equal(have.Args, want.Args):
		return "The types are not equal."
	}
	return ""
}

// ImplementsExtension returns why the constructor have does not implement want,
// or "" if it does.
func ImplementsExtension(env *types.Env, have, want *types.Extension) string {
	c := comparison{env: env, have: &types.TypeDecl{Params: have.TypeParams}, want: &types.TypeDecl{Params: want.TypeParams}}
	extended := func(e *types.Extension) []*types.Type {
		return []*types.Type{types.NewGeneric(&types.Constr{Path: e.TypePath, Args: e.TypeParams})}
	}
	switch {
	case len(have.TypeParams) != len(want.TypeParams) || !c.equal(extended(have), extended(want)):
		return "They extend different types."
	case have.Private && !want.Private:
		return "A private constructor would be revealed."
	}
	return c.constructor(&have.ConstructorDecl, &want.ConstructorDecl)
}
