package mly

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

const (
	// maxConflictsShown keeps a very ambiguous grammar from filling the screen.
	maxConflictsShown = 10
	// maxExampleLength and maxExampleDepth bound the tokens that stand for one nonterminal in an
	// example. Past them, the example has the nonterminal's name.
	maxExampleLength, maxExampleDepth = 12, 20
)

func (g *grammar) warnOfConflicts(table *lr.Table, warn func(*source.Diagnostic)) {
	if len(table.Conflicts) == 0 {
		return
	}
	examples := g.examples()
	for i, c := range table.Conflicts {
		if i == maxConflictsShown {
			warn(source.Warningf(g.mark, 0, "This grammar has %d more conflicts.", len(table.Conflicts)-i))
			break
		}
		var sentence []*symbol
		for _, number := range table.Path(c.State) {
			s := g.symbols[number]
			example, known := examples[s]
			if !known {
				example = []*symbol{s}
			}
			sentence = append(sentence, example...)
		}
		warn(g.describeConflict(c, sentence))
	}
}

func (g *grammar) describeConflict(c lr.Conflict, sentence []*symbol) *source.Diagnostic {
	next := g.symbols[c.Terminal].name
	if c.Terminal == lr.End {
		next = "the end of the input"
	}
	when := "At the start"
	if len(sentence) > 0 {
		when = "After " + names(sentence)
	}
	when += ", with " + next + " next"
	if c.Winner.Kind == lr.Shift {
		return source.Warningf(g.spanOf(c.Production), 0,
			"This production has a shift/reduce conflict.\n%s, the parser could reduce it, but shifts.", when).
			WithHint("%%left, %%right, %%nonassoc and %%prec can state the choice.")
	}
	return source.Warningf(g.spanOf(c.Production), 0,
		"This production has a reduce/reduce conflict.\n%s, the parser could reduce it, but reduces an earlier one.", when).
		WithNote(g.spanOf(c.Winner.Target), "This is the production that it reduces.")
}

// spanOf returns the place of a production, or of the start symbol for one that package lr added.
func (g *grammar) spanOf(production int) source.Span {
	if production >= len(g.productions) {
		return g.starts[production-len(g.productions)].mention
	}
	return g.productions[production].span
}

func names(symbols []*symbol) string {
	var names []string
	for _, s := range symbols {
		names = append(names, s.name)
	}
	return strings.Join(names, " ")
}

// examples returns a short sequence of tokens for each symbol that has one. Each round tries
// every production on the examples found so far.
func (g *grammar) examples() map[*symbol][]*symbol {
	examples := map[*symbol][]*symbol{}
	for _, s := range g.tokens() {
		examples[s] = []*symbol{s}
	}
	lacksExample := func(s *symbol) bool {
		_, known := examples[s]
		return !known
	}
	for range maxExampleDepth {
		for _, p := range g.productions {
			if slices.ContainsFunc(p.right, lacksExample) {
				continue
			}
			var tokens []*symbol
			for _, s := range p.right {
				tokens = append(tokens, examples[s]...)
			}
			isBetter := lacksExample(p.left) || len(tokens) < len(examples[p.left])
			if isBetter && len(tokens) <= maxExampleLength {
				examples[p.left] = tokens
			}
		}
	}
	return examples
}
