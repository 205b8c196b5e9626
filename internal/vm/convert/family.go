package convert

// This file unfolds declarations that have parameters.
//
// The parts of int tree are those of the declaration, copied with int for 'a. So a recursive
// type mentions itself by a new node each time. All the nodes that unfolding one type leads to
// are a family, in which equal applications of a declaration share their parts. That makes
// the family finite, unless the arguments grow, as in
//
//	type 'a nested = One of 'a | More of ('a * 'a) nested
//
// A family lasts as long as the machine and is outside its heap, so its size has a limit.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

const maxFamily = 1 << 16

type family struct {
	unfolded map[application][]*Type
	size     int // roughly, in nodes
}

// An application is enough of a record or variant type to look it up by.
type application struct {
	record                      *code.Record
	variant                     *code.Variant
	firstArgument, lastArgument *Type
}

// representative returns the first type of t's family that is equal to it, which may be t.
func (t *Type) representative() *Type {
	if len(t.args) == 0 {
		return t
	}
	if t.family == nil {
		t.family = &family{unfolded: map[application][]*Type{}}
	}
	key := application{t.record, t.variant, t.args[0], t.args[len(t.args)-1]}
	for _, other := range t.family.unfolded[key] {
		if slices.Equal(other.args, t.args) {
			return other
		}
	}
	t.family.unfolded[key] = append(t.family.unfolded[key], t)
	return t
}

// isOvergrown reports whether t is yet to be unfolded, and its family has no room for that.
func (t *Type) isOvergrown() bool {
	isDeclared := t.record != nil || t.variant != nil
	isFolded := isDeclared && t.fieldTypes == nil && t.cases == nil
	return isFolded && t.family != nil && t.family.size > maxFamily
}

// substitute returns some types of t's declaration, with t's arguments for its params.
func (c *Converter) substitute(t *Type, params []int32, declared ...[]int32) [][]*Type {
	substitution := newCopier(rigidVariable)
	substitution.family = t.family
	for i, param := range params {
		substitution.copies[c.Type(param)] = t.args[i]
	}
	lists, size := make([][]*Type, len(declared)), 0
	for i, indices := range declared {
		for _, index := range indices {
			lists[i] = append(lists[i], substitution.copy(c.Type(index), ofValue))
		}
		size += 1 + len(indices)
	}
	if t.family != nil {
		t.family.size += size + len(substitution.copies)
	}
	return lists
}
