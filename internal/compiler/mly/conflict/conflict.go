// Package conflict builds a grammar's parser with package lr, and tells the user of its conflicts.
// Each gets an example: a short sentence after which the parser has the choice.
package conflict

import (
	"errors"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	// MaxShown keeps a very ambiguous grammar from filling the screen.
	MaxShown = 10
	// maxExampleLength and maxExampleDepth bound the tokens that stand for one nonterminal in an
	// example. Past them, the example has the nonterminal's name.
	maxExampleLength, maxExampleDepth = 12, 20
)

// A Grammar has the names and places that messages need.
type Grammar struct {
	*lr.Grammar
	Names  []string      // of each symbol
	Places []source.Span // of each production, and then of each start symbol
	Mark   source.Span   // stands for the whole
}

// Build returns the parser, and warns of its conflicts. It panics with a *source.Diagnostic if the
// parser would be too large.
func (g *Grammar) Build(warn func(*source.Diagnostic)) *lr.Table {
	g.Budget = g.Mark.File.Budget
	g.Budget.SpendAt(g.Mark, len(g.Productions))
	table, err := lr.Build(g.Grammar)
	if err != nil {
		panic(g.tooLarge())
	}
	if len(table.Conflicts) == 0 {
		return table
	}
	examples := g.examples()
	for i, c := range table.Conflicts {
		if i == MaxShown {
			warn(source.Warningf(g.Mark, 0, "This grammar has %d more conflicts.", len(table.Conflicts)-i))
			break
		}
		var sentence []string
		for _, s := range table.Path(c.State) {
			example, known := examples[s]
			if !known {
				example = []string{g.Names[s]}
			}
			sentence = append(sentence, example...)
		}
		warn(g.describe(c, sentence))
	}
	return table
}

// RemoveLoops is the last change to a table. It panics with a *source.Diagnostic if the parser
// cannot be kept from reducing for ever.
func (g *Grammar) RemoveLoops(table *lr.Table) {
	err := lr.RemoveLoops(g.Grammar, table)
	ring, isRing := errors.AsType[lr.RingError](err)
	switch {
	case isRing:
		name := g.Names[g.Productions[ring.Production].Left]
		panic(source.Errorf(g.Places[ring.Production], "The parser could reduce this production for ever, since %s derives itself.", name))
	case err != nil:
		panic(g.tooLarge())
	}
}

func (g *Grammar) tooLarge() *source.Diagnostic {
	return source.Errorf(g.Mark, "The automaton of this grammar is too large.").
		WithHint("It may have %d states, or fewer if they are costly.", lr.MaxStates)
}

func (g *Grammar) describe(c lr.Conflict, sentence []string) *source.Diagnostic {
	after := "At the start"
	if len(sentence) > 0 {
		after = "After " + strings.Join(sentence, " ")
	}
	next := g.Names[c.Terminal]
	if c.Terminal == lr.End {
		next = "the end of the input"
	}
	when := after + ", with " + next + " next"
	place := g.Places[c.Production]
	switch c.Winner.Kind() {
	case lr.Fail:
		return source.Warningf(place, 0,
			"This has an end-of-stream conflict.\n%s, the input could end, but the parser reads on.", after).
			WithHint("A start symbol can end with a token that nothing follows, such as EOF.")
	case lr.Shift:
		return source.Warningf(place, 0,
			"This production has a shift/reduce conflict.\n%s, the parser could reduce it, but shifts.", when).
			WithHint("%%left, %%right, %%nonassoc and %%prec can state the choice.")
	}
	return source.Warningf(place, 0,
		"This production has a reduce/reduce conflict.\n%s, the parser could reduce it, but reduces an earlier one.", when).
		WithNote(g.Places[c.Winner.Target()], "This is the production that it reduces.")
}

// examples returns a short sequence of tokens for each symbol that has one. Each round tries
// every production on the examples found so far.
func (g *Grammar) examples() map[lr.Symbol][]string {
	examples := map[lr.Symbol][]string{}
	for s := lr.Error + 1; int(s) < g.Terminals; s++ {
		examples[s] = []string{g.Names[s]}
	}
	lacksExample := func(s lr.Symbol) bool {
		_, known := examples[s]
		return !known
	}
	for range maxExampleDepth {
		for _, p := range g.Productions {
			g.Budget.Spend(1 + len(p.Right))
			if slices.ContainsFunc(p.Right, lacksExample) {
				continue
			}
			var tokens []string
			for _, s := range p.Right {
				tokens = append(tokens, examples[s]...)
			}
			isBetter := lacksExample(p.Left) || len(tokens) < len(examples[p.Left])
			if isBetter && len(tokens) <= maxExampleLength {
				examples[p.Left] = tokens
			}
		}
	}
	return examples
}
