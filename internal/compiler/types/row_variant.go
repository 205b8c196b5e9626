package types

import (
	"slices"
	"strings"
)

// This file reads the rows of variant types. A row gives each tag that it lists a
// state, and says whether other tags may occur:
//
//	[> `A ]            `A is present, and the row is open
//	[< `A | `B > `A ]  `A is present, `B is possible, and the row is closed
//	[ `A | `B ]        both are present, and the row is closed: it is exact
//
// Unification may later make a possible tag present or absent.

// Repr returns the current state of a tag.
func (s *TagState) Repr() *TagState {
	for s.link != nil {
		s = s.link
	}
	if s.isTwin() {
		return s.followPresence()
	}
	return s
}

// Arg returns the first argument of a tag, or nil.
func (s *TagState) Arg() *Type {
	s = s.Repr()
	if len(s.Args) > 0 {
		return s.Args[0]
	}
	return nil
}

// PresentTag returns the state of a tag that certainly occurs; arg may be nil.
func PresentTag(arg *Type) *TagState {
	if arg == nil {
		return &TagState{Kind: TagPresent, Constant: true}
	}
	return &TagState{Kind: TagPresent, Args: []*Type{arg}}
}

// Row returns the whole row of a variant type, with every state and Rest
// resolved. It must not be changed.
func (v *Variant) Row() *Variant {
	isResolved := func(tag Tag) bool { return tag.State.Repr() != tag.State }
	isExtended := v.Rest.link != nil || is[*Variant](v.Rest)
	if !isExtended && !slices.ContainsFunc(v.Tags, isResolved) {
		return v
	}
	tags := slices.Clone(v.Tags)
	for {
		next, ok := v.Rest.Desc().(*Variant)
		if !ok {
			break
		}
		v = next
		tags = append(tags, v.Tags...)
	}
	for i := range tags {
		tags[i].State = tags[i].State.Repr()
	}
	if !slices.IsSortedFunc(tags, compareTags) {
		slices.SortStableFunc(tags, compareTags)
	}
	// The last extension knows best whether the row is closed, fixed or named.
	return &Variant{Tags: tags, Rest: v.Rest.Repr(), Closed: v.Closed, Fixed: v.Fixed, Name: v.Name}
}

func compareTags(a, b Tag) int { return strings.Compare(a.Name, b.Name) }

// Tag returns the state of a tag of a whole row, or nil if it is not listed.
func (v *Variant) Tag(name string) *TagState {
	if i, ok := slices.BinarySearchFunc(v.Tags, Tag{Name: name}, compareTags); ok {
		return v.Tags[i].State.Repr()
	}
	return nil
}

// IsStatic reports whether a whole row is exact: closed, with no possible tag.
func (v *Variant) IsStatic() bool {
	return v.Closed && !slices.ContainsFunc(v.Tags, isPossible)
}

// IsUndecided reports whether a whole row has a tag that unification may yet remove.
func (v *Variant) IsUndecided() bool {
	return !v.IsFixed() && slices.ContainsFunc(v.Tags, isPossible)
}

// IsFixed reports whether a whole row may not be refined by unification.
func (v *Variant) IsFixed() bool {
	return v.Fixed || is[*Univar](v.Rest) || is[*Constr](v.Rest)
}

// HashTag returns the integer that represents a variant tag at run time.
func HashTag(name string) int {
	var h uint32
	for i := range len(name) {
		h = 223*h + uint32(name[i])
	}
	return int(int32(h<<1) >> 1)
}

// compactVariant replaces a row that has been extended by the whole row, to keep reading it short.
func (c *Ctx) compactVariant(t *Type) {
	if v, ok := t.desc.(*Variant); ok {
		if row := v.Row(); row != v {
			c.SetDesc(t, row)
		}
	}
}

func isPossible(tag Tag) bool { return tag.State.Repr().Kind == TagPossible }

func isAbsent(tag Tag) bool { return tag.State.Repr().Kind == TagAbsent }

// occurring returns the tags that are not absent.
func occurring(tags []Tag) []Tag {
	if !slices.ContainsFunc(tags, isAbsent) {
		return tags
	}
	return slices.DeleteFunc(slices.Clone(tags), isAbsent)
}

// withdraw makes absent the possible tags that no pattern matches, and returns the
// tags that still occur.
func (c *Ctx) withdraw(tags []Tag) []Tag {
	for _, tag := range tags {
		if s := tag.State.Repr(); s.Kind == TagPossible && !s.Matched {
			c.SetTag(s, &TagState{Kind: TagAbsent})
		}
	}
	return occurring(tags)
}
