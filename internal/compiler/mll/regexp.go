package mll

import "github.com/omlvm/omlvm/internal/compiler/source"

// A byteSet has a bit for each byte, the lowest first.
type byteSet [32]byte

func byteRange(from, to byte) (set byteSet) {
	for c := int(min(from, to)); c <= int(max(from, to)); c++ {
		set[c/8] |= 1 << (c % 8)
	}
	return set
}

func allBytes() byteSet { return byteRange(0, 255) }

func (s byteSet) has(c int) bool { return s[c/8]>>(c%8)&1 != 0 }

func (s byteSet) union(other byteSet) byteSet {
	for i := range s {
		s[i] |= other[i]
	}
	return s
}

func (s byteSet) without(other byteSet) byteSet {
	for i := range s {
		s[i] &^= other[i]
	}
	return s
}

type form uint8

const (
	empty    form = iota // ""
	oneOf                // a byte of set
	eof                  // the end of the input
	sequence             // left right
	choice               // left | right; and left?, whose right is empty
	star                 // left*
	plus                 // left+
	named                // left as name
)

// variable is the length of a regexp whose matches differ in length.
const variable = -1

// A regexp is immutable, and shared by all the uses of a definition.
type regexp struct {
	form        form
	set         byteSet
	left, right *regexp
	name        source.Span

	size   int // the number of nodes, with definitions expanded
	length int // of each match, or variable
}

func newEmpty() *regexp            { return &regexp{form: empty, size: 1} }
func newEOF() *regexp              { return &regexp{form: eof, size: 1} }
func newOneOf(set byteSet) *regexp { return &regexp{form: oneOf, set: set, size: 1, length: 1} }

func newSequence(left, right *regexp) *regexp {
	size := left.size + right.size + 1
	return &regexp{form: sequence, left: left, right: right, size: size, length: addLengths(left.length, right.length)}
}

func addLengths(a, b int) int {
	if a == variable || b == variable {
		return variable
	}
	return a + b
}

// newChoice makes one set of two, which "#" can then take apart.
func newChoice(left, right *regexp) *regexp {
	if left.form == oneOf && right.form == oneOf {
		return newOneOf(left.set.union(right.set))
	}
	r := &regexp{form: choice, left: left, right: right, size: left.size + right.size + 1, length: variable}
	if left.length == right.length {
		r.length = left.length
	}
	return r
}

func newRepetition(form form, body *regexp) *regexp {
	return &regexp{form: form, left: body, size: body.size + 1, length: variable}
}

// newNamed counts two nodes, one for each end.
func newNamed(body *regexp, name source.Span) *regexp {
	return &regexp{form: named, left: body, name: name, size: body.size + 2, length: body.length}
}
