// Package mll translates a lexer in ocamllex's language to the syntax tree of an OCaml unit.
//
// Each rule becomes a function, which has the library's Omlvm_lexer run a deterministic automaton
// (dfa.go) and then takes the action that it names. For speed, an automaton is also written as
// code (code.go). It knows nothing of "as". Those names are bound afterwards, from the lexeme
// alone (binding.go).
//
// The work is bounded, so a lexer whose automaton would be huge is refused quickly.
package mll

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// Implementation translates an .mll file. An error is a *source.Diagnostic.
func Implementation(file *source.File) (items []syntax.StructureItem, err error) {
	defer source.Recover(&err)
	lexer := read(file)
	g := generator{Template: weave.NewTemplate(file), lexer: lexer}
	g.unit()
	return g.Implementation(), nil
}

// A lexer is the content of a file. The code that a file omits has the zero span.
type lexer struct {
	header, trailer source.Span
	refill          weave.Code
	rules           []*rule
}

type rule struct {
	name       source.Span
	parameters []source.Span
	shortest   bool
	clauses    []clause
}

type clause struct {
	pattern *regexp
	action  weave.Code
}
