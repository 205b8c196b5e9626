// Package sexp reads the syntax of dune's files: atoms, strings and lists, with comments after a
// semicolon and variables such as %{targets}. It follows "Lexical Conventions" in dune's manual.
//
// Every value has its place in the file. Lists nest at most MaxDepth deep, so that a caller may
// walk them by recursion.
package sexp

import "github.com/omlvm/omlvm/internal/compiler/source"

// MaxDepth is how deep lists may nest.
const MaxDepth = 200

// A Kind tells the three forms of a Value apart.
type Kind uint8

// The kinds.
const (
	Atom Kind = iota
	String
	List
)

// A Value is an atom, a string or a list.
type Value struct {
	Kind Kind
	Span source.Span
	// Text is that of an atom, or of a string with its escapes decoded. Variables stay as written.
	Text string
	// Variables are those in Text, in order.
	Variables []Variable
	// Items are the elements of a list.
	Items []Value
}

// A Variable is %{Name} or %{Name:Argument}. It takes the bytes of a Text from Start up to End.
type Variable struct {
	Name, Argument string
	Start, End     int
}

// Head returns the atom that a list starts with, or "" if v is not such a list.
func (v Value) Head() string {
	if len(v.Items) == 0 || v.Items[0].Kind != Atom {
		return ""
	}
	return v.Items[0].Text
}

// Arguments returns the elements of a list after the first.
func (v Value) Arguments() []Value {
	if len(v.Items) == 0 {
		return nil
	}
	return v.Items[1:]
}

// Field returns the first element of v that is a list headed by name.
func (v Value) Field(name string) (field Value, found bool) {
	for _, item := range v.Items {
		if item.Head() == name {
			return item, true
		}
	}
	return Value{}, false
}

// Words returns the texts of the atoms and strings among the arguments of a list.
func (v Value) Words() []string {
	var words []string
	for _, argument := range v.Arguments() {
		if argument.Kind != List {
			words = append(words, argument.Text)
		}
	}
	return words
}
