package convert

// This file unifies the types of polymorphic variants, as in Garrigue, "Programming with
// polymorphic variants". A type has a lower bound, its required tags, and unless it is
// open an upper bound, all the tags that it lists. Until the bounds meet, the node itself is
// a variable. Two types unify to one with the union of their lower bounds and the
// intersection of their upper bounds, to which each variable is then bound.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// A row is what a polymorphic variant type has besides its labels and their types.
type row struct {
	tags  []code.TagFlags
	open  bool
	rigid bool // ML chooses the type within these bounds, so Go may not narrow them
}

func (r *row) isVariable() bool {
	return r.open || slices.ContainsFunc(r.tags, func(flags code.TagFlags) bool { return flags&code.TagIsOptional != 0 })
}

// hashOfTag returns the integer that stands for a tag at run time, which has 31 bits.
func hashOfTag(name string) int64 {
	var hash int32
	for _, letter := range []byte(name) {
		hash = 223*hash + int32(letter)
	}
	return int64(hash << 1 >> 1)
}

func (u unifier) rows(a, b *Type) bool {
	merged, common := mergeRows(a, b)
	if merged == nil || a.row.isRigid() && b.row.isRigid() {
		return false
	}
	// A type that cannot change must already be the result.
	for _, t := range []*Type{a, b} {
		if t.row.isVariable() && !t.row.rigid {
			continue
		}
		if !sameBounds(t, merged) {
			return false
		}
		merged = t
	}
	for _, t := range []*Type{a, b} {
		if t != merged && t.row.isVariable() {
			u.bind(t, merged)
		}
	}
	return !slices.ContainsFunc(common, func(pair [2]*Type) bool { return !u.unify(pair[0], pair[1]) })
}

func (r *row) isRigid() bool { return r.rigid && r.isVariable() }

func sameBounds(a, b *Type) bool {
	return a.row.open == b.row.open && slices.Equal(a.labels, b.labels) && slices.Equal(a.row.tags, b.row.tags)
}

// mergeRows returns the type within the bounds of both a and b, or nil, and the pairs of
// arguments that must be equal.
func mergeRows(a, b *Type) (merged *Type, common [][2]*Type) {
	merged = &Type{kind: code.TagsType, row: &row{open: a.row.open && b.row.open}}
	names := slices.Concat(a.labels, b.labels)
	slices.Sort(names)
	hashes := map[int64]bool{}
	for _, name := range slices.Compact(names) {
		flagsA, argumentA, allowedInA := a.tag(name)
		flagsB, argumentB, allowedInB := b.tag(name)
		optional := flagsA & flagsB & code.TagIsOptional
		listedInBoth := argumentA != nil && argumentB != nil
		disagree := listedInBoth && (flagsA^flagsB)&code.TagHasArgument != 0
		if !allowedInA || !allowedInB || disagree {
			if optional == 0 {
				return nil, nil
			}
			continue
		}
		if hashes[hashOfTag(name)] {
			return nil, nil
		}
		hashes[hashOfTag(name)] = true
		if listedInBoth {
			common = append(common, [2]*Type{argumentA, argumentB})
		}
		merged.labels = append(merged.labels, name)
		merged.args = append(merged.args, cmp.Or(argumentA, argumentB))
		merged.row.tags = append(merged.row.tags, optional|(flagsA|flagsB)&code.TagHasArgument)
	}
	return merged, common
}

// tag says what t knows of a tag. One that it does not list is optional, and has no argument.
func (t *Type) tag(name string) (flags code.TagFlags, argument *Type, allowed bool) {
	if i, listed := slices.BinarySearch(t.labels, name); listed {
		return t.row.tags[i], t.args[i], true
	}
	return code.TagIsOptional, nil, t.row.open
}

// opened returns [> `A ] for the exact type [ `A ].
func (t *Type) opened() *Type {
	return &Type{kind: code.TagsType, labels: t.labels, args: t.args, row: &row{tags: t.row.tags, open: true}}
}
