// Package menhir translates a grammar in Menhir's language to the syntax trees of an OCaml unit
// and of its interface. It follows Menhir's manual, and version 20220210 where that is silent.
//
// The phases are:
//
//	read.go, rule.go, sequence.go, keyword.go   read the files
//	scope.go      finds what each name stands for; standard.mly has the standard rules
//	expand.go     makes a nonterminal of each application of a rule that a start symbol reaches
//	inline.go     replaces those marked %inline by their productions
//	number.go     hands the result to package lr
//	generate.go, action.go, reducer.go   write the unit
//	tables.go     writes the automaton for the library's Omlvm_menhir, unless package direct does
//	incremental.go   writes the incremental API
//
// Expansion and inlining are bounded, as the automaton is. The functions of this package panic
// with a *source.Diagnostic.
package menhir

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// A Grammar is what some files say together.
type Grammar struct {
	options options
	files   []*file
	mark    source.Span // the first %% of the first file

	parameters        []source.Span // each is "X : S"
	headers, trailers []source.Span
	tokens            []*symbol // in the order of their declarations
	aliases           map[string]*symbol
	terminals         map[string]*symbol // the tokens, error, and the names for %prec
	public            map[string]*rule
	starts            []start
	types             []typeDeclaration
	onError           []onErrorDeclaration
	level             int // of the last precedence declared
}

// A file has rules that the other files do not see.
type file struct {
	rank       int // among the files of the grammar
	private    map[string]*rule
	defined    []*definition
	isStandard bool
}

type start struct {
	name source.Span
	typ  source.Span // once checked
}

type typeDeclaration struct {
	subject *actual
	typ     source.Span
	file    *file
}

type onErrorDeclaration struct {
	subjects []*actual
	file     *file
}

// New returns an empty grammar. The flags are Menhir's. Without isMenhirs, it is only a guess
// that the grammar was written for today's Menhir.
func New(flags []string, isMenhirs bool) *Grammar {
	g := &Grammar{
		options: parseOptions(flags, isMenhirs),
		aliases: map[string]*symbol{}, terminals: map[string]*symbol{}, public: map[string]*rule{},
	}
	g.terminals["error"] = &symbol{name: "error", isTerminal: true}
	return g
}

// Interface returns the type of the tokens, the exception Error and a function for each start symbol.
func (g *Grammar) Interface() []syntax.SignatureItem {
	w := writer{Template: weave.NewTemplate(g.mark.File), Grammar: g}
	w.signature()
	return w.Template.Interface()
}

// Implementation returns the parser, and warns of its conflicts.
func (g *Grammar) Implementation(warn func(*source.Diagnostic)) []syntax.StructureItem {
	w := writer{Template: weave.NewTemplate(g.mark.File), Grammar: g}
	if g.options.onlyTokens {
		w.tokenType()
	} else {
		w.structure(g.parser(warn))
	}
	return w.Template.Implementation()
}
