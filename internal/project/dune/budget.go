package dune

// This file bounds the work of reading a project, whose variables, includes and sets can double
// at each line. The project has one source.Budget, which each of its dune files adds to and holds.

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// The costs of a word in a list, and of judging or planning a stanza, in steps of the budget.
const wordSteps, stanzaSteps = 4, 1000

// parse returns the values of a dune file.
func (p *Project) parse(file *source.File) []sexp.Value {
	p.budget.Grant(file)
	values, err := sexp.Parse(file.For(file.Edition, p.budget))
	check(err)
	return values
}

// spend counts some steps of work on a value.
func spend(v sexp.Value, steps int) {
	if !v.Span.IsZero() {
		v.Span.File.Budget.SpendAt(v.Span, steps)
	}
}

// spendOnWords counts the making of words from a value.
func spendOnWords(v sexp.Value, words []string) {
	const bytesPerStep = 4
	steps := 0
	for _, word := range words {
		steps += wordSteps + len(word)/bytesPerStep
	}
	spend(v, steps)
}
