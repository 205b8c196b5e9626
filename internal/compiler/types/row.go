package types

import (
	"slices"
	"strings"
)

// SelfMarker is the private method that keeps the type of self from being
// closed while its class is checked. [Methods] leaves it out.
const SelfMarker = "*self*"

// A Privacy is the undecided visibility of a private method: unification may
// yet make the method public, or drop it from the row.
type Privacy struct {
	state visibility
	link  *Privacy
}

type visibility uint8

const (
	private visibility = iota
	public
	dropped
)

func (p *Privacy) repr() *Privacy {
	for p != nil && p.link != nil {
		p = p.link
	}
	return p
}

func (f Field) visibility() visibility {
	if f.Privacy == nil {
		return public
	}
	return f.Privacy.repr().state
}

// IsPrivate reports whether the method is still private.
func (f Field) IsPrivate() bool { return f.visibility() == private }

// IsPublic reports whether the method is, or has become, public.
func (f Field) IsPublic() bool { return f.visibility() == public }

// Methods returns the sorted fields of an object type, a record type or a row,
// and the node that ends the row. Private methods are included. The slice must
// not be changed.
func Methods(t *Type) ([]Field, *Type) {
	fields, rest := flatten(t)
	if i, ok := findField(fields, SelfMarker); ok {
		fields = slices.Delete(slices.Clone(fields), i, i+1)
	}
	return fields, rest
}

// IsSelfType reports whether t is the type of self in a class being checked.
func IsSelfType(t *Type) bool {
	_, ok := FindMethod(t, SelfMarker)
	return ok
}

// FindMethod looks for one field without flattening the row.
func FindMethod(t *Type, name string) (Field, bool) {
	for t = rowOf(t); ; {
		d, ok := t.Desc().(*Fields)
		if !ok {
			return Field{}, false
		}
		if i, ok := findField(d.Fields, name); ok && d.Fields[i].visibility() != dropped {
			return d.Fields[i], true
		}
		t = d.Rest
	}
}

// RowEnd returns the node that ends the row of an object or a record.
func RowEnd(t *Type) *Type {
	for t = rowOf(t); ; {
		d, ok := t.Desc().(*Fields)
		if !ok {
			return t.Repr()
		}
		t = d.Rest
	}
}

func rowOf(t *Type) *Type {
	switch d := t.Desc().(type) {
	case *Object:
		return d.Row
	case *Record:
		return d.Row
	}
	return t
}

func flatten(t *Type) ([]Field, *Type) {
	var fields []Field
	stretches, size := 0, 0
	for d, ok := rowOf(t).Desc().(*Fields); ok; d, ok = d.Rest.Desc().(*Fields) {
		size += len(d.Fields)
	}
	for t = rowOf(t).Repr(); ; stretches++ {
		d, ok := t.desc.(*Fields)
		if !ok {
			break
		}
		if stretches == 0 {
			fields = slices.Clip(d.Fields)
		} else {
			fields = append(slices.Grow(fields, size-len(fields)), d.Fields...)
		}
		t = d.Rest.Repr()
	}
	isDropped := func(f Field) bool { return f.visibility() == dropped }
	if slices.ContainsFunc(fields, isDropped) {
		fields = slices.DeleteFunc(slices.Clone(fields), isDropped)
	}
	if stretches > 1 && !slices.IsSortedFunc(fields, compareFields) {
		slices.SortStableFunc(fields, compareFields)
	}
	return fields, t
}

func compareFields(a, b Field) int { return strings.Compare(a.Name, b.Name) }

func findField(fields []Field, name string) (int, bool) {
	return slices.BinarySearchFunc(fields, name, func(f Field, name string) int {
		return strings.Compare(f.Name, name)
	})
}

// Repr returns the current state of a tag. The arguments of a possible tag are
// those gathered along the way.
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
	if s = s.Repr(); len(s.Args) > 0 {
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
	linked := func(tag Tag) bool { return tag.State.Repr() != tag.State }
	if v.Rest.link == nil && !is[*Variant](v.Rest) && !slices.ContainsFunc(v.Tags, linked) {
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
	return &Variant{tags, v.Rest.Repr(), v.Closed, v.Fixed, v.Name}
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
	return v.Closed && !slices.ContainsFunc(v.Tags, func(tag Tag) bool {
		return tag.State.Repr().Kind == TagPossible
	})
}

// IsUndecided reports whether a whole row has a tag that unification may yet remove.
func (v *Variant) IsUndecided() bool {
	return !v.IsFixed() && slices.ContainsFunc(v.Tags, func(tag Tag) bool { return tag.State.Repr().Kind == TagPossible })
}

// IsFixed reports whether a whole row may not be refined by unification.
func (v *Variant) IsFixed() bool {
	return v.Fixed || is[*Univar](v.Rest) || is[*Constr](v.Rest)
}

// Proxy returns the node that identifies t when it is shared: the row variable
// of an open object or an inexact variant, and otherwise t itself.
func Proxy(t *Type) *Type {
	switch d := t.Desc().(type) {
	case *Variant:
		if row := d.Row(); !row.IsStatic() {
			return row.Rest
		}
	case *Object:
		if end := RowEnd(t); !is[*Nil](end) {
			return end
		}
	}
	return t.Repr()
}

// HashTag returns the integer that represents a variant tag at run time.
func HashTag(name string) int {
	var h uint32
	for i := range len(name) {
		h = 223*h + uint32(name[i])
	}
	return int(int32(h<<1) >> 1)
}
