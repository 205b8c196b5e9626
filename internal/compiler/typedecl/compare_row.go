package typedecl

import "github.com/omlvm/omlvm/internal/compiler/types"

// This file checks that a type implements a private row, such as
// "type t = private [> `A]": it has the members that the row shows, and may have more.

// privateRow checks that have is an instance of the row want.
func (c comparison) privateRow(have, want *types.Type) string {
	var parts pairs
	reason := "It is not the same kind of row."
	switch row := want.Desc().(type) {
	case *types.Object:
		if _, ok := have.Desc().(*types.Object); ok {
			reason = parts.addMethods(have, want)
		}
	case *types.Variant:
		if other, ok := have.Desc().(*types.Variant); ok {
			reason = parts.addTags(other.Row(), row.Row())
		}
	}
	if reason == "" && !c.equal(parts.have, parts.want) {
		return "The types of their members differ."
	}
	return reason
}

// pairs gathers types that must be equal, under one renaming of variables.
type pairs struct{ have, want []*types.Type }

func (p *pairs) add(have, want []*types.Type) {
	p.have = append(p.have, have...)
	p.want = append(p.want, want...)
}

func (p *pairs) addMethods(have, want *types.Type) string {
	methods, _ := types.Methods(want)
	for _, wanted := range methods {
		found, ok := types.FindMethod(have, wanted.Name)
		if !ok {
			return "The method " + wanted.Name + " is missing."
		}
		p.add([]*types.Type{found.Type}, []*types.Type{wanted.Type})
	}
	return ""
}

func (p *pairs) addTags(have, want *types.Variant) string {
	if want.Closed && !have.Closed {
		return "An open variant cannot implement a closed one."
	}
	kindIn := func(row *types.Variant, name string) types.TagKind {
		if state := row.Tag(name); state != nil {
			return state.Kind
		}
		return types.TagAbsent
	}
	for _, tag := range have.Tags {
		if want.Closed && tag.State.Kind != types.TagAbsent && kindIn(want, tag.Name) == types.TagAbsent {
			return "The tag `" + tag.Name + " is not allowed."
		}
	}
	for _, tag := range want.Tags {
		found, kind := have.Tag(tag.Name), kindIn(have, tag.Name)
		switch {
		case tag.State.Kind == types.TagPresent && kind != types.TagPresent:
			return "The tag `" + tag.Name + " is required."
		case kind == types.TagAbsent || tag.State.Kind == types.TagAbsent:
		case len(found.Args) != len(tag.State.Args) || found.Constant != tag.State.Constant:
			return "The arguments of the tag `" + tag.Name + " differ."
		default:
			p.add(found.Args, tag.State.Args)
		}
	}
	return ""
}
