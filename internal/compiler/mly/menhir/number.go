package menhir

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/mly/conflict"
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A parser is a grammar after expansion and inlining, with its automaton.
type parser struct {
	starts       []*symbol
	nonterminals []*symbol     // the inlined ones too
	derivations  []*derivation // by their numbers as productions in package lr
	symbols      []*symbol     // by their numbers
	numbered     *lr.Grammar
	table        *lr.Table
	strategy     strategy
}

func (g *Grammar) parser(warn func(*source.Diagnostic)) *parser {
	p := &parser{strategy: g.options.strategy}
	p.starts, p.nonterminals = g.expand()
	p.derivations = inline(p.nonterminals)
	// Of two productions that could be reduced, the one that comes first in the text wins.
	slices.SortStableFunc(p.derivations, func(a, b *derivation) int {
		return cmp.Or(a.file.rank-b.file.rank, int(a.span.Start-b.span.Start))
	})
	p.settleStrategy(warn)
	named := g.number(p)
	p.numbered = named.Grammar
	p.numbered.Recovers = p.strategy == legacy
	p.table = named.Build(warn)
	named.RemoveLoops(p.table)
	return p
}

// settleStrategy deals with the productions that go on after the token error.
func (p *parser) settleStrategy(warn func(*source.Diagnostic)) {
	recovers := func(d *derivation) bool {
		right := d.symbols()
		i := slices.IndexFunc(right, func(s *symbol) bool { return s.isTerminal && !s.isToken })
		return i >= 0 && i < len(right)-1
	}
	first := slices.IndexFunc(p.derivations, recovers)
	switch {
	case p.strategy == undecided && first >= 0:
		p.strategy = legacy
	case p.strategy == undecided:
		p.strategy = simplified
	case p.strategy == simplified && first >= 0:
		warn(source.Warningf(p.derivations[first].place, 0,
			"This production is ignored, as is any other in which the token error is not the last symbol.").
			WithHint("With Menhir's flag --table, the parser goes on after an error."))
		p.derivations = slices.DeleteFunc(p.derivations, recovers)
	}
}

// number gives each symbol its number, and returns the grammar in the terms of package lr.
func (g *Grammar) number(p *parser) *conflict.Grammar {
	end := &symbol{name: "#", isTerminal: true}
	symbols := slices.Concat([]*symbol{lr.End: end, lr.Error: g.terminals["error"]}, g.tokens)
	numbered := &lr.Grammar{Terminals: len(symbols), Merging: lr.Pager, Conventions: lr.Menhir}
	if g.options.lalr {
		numbered.Merging = lr.LALR
	}
	for _, s := range symbols {
		numbered.Precedences = append(numbered.Precedences, s.precedence)
	}
	for _, s := range p.nonterminals {
		if !s.isInline {
			symbols = append(symbols, s)
		}
	}
	p.symbols = symbols
	numbered.Symbols = len(symbols)
	named := &conflict.Grammar{Grammar: numbered, Mark: g.mark}
	for i, s := range symbols {
		s.number = lr.Symbol(i)
		named.Names = append(named.Names, s.name)
	}
	for _, d := range p.derivations {
		production := lr.Production{Left: d.left.number, Right: numbers(d.symbols()), Level: d.level(), OnError: d.left.onError}
		numbered.Productions = append(numbered.Productions, production)
		named.Places = append(named.Places, d.place)
	}
	numbered.Starts = numbers(p.starts)
	for _, s := range g.starts {
		named.Places = append(named.Places, s.name)
	}
	return named
}

func numbers(symbols []*symbol) (numbers []lr.Symbol) {
	for _, s := range symbols {
		numbers = append(numbers, s.number)
	}
	return numbers
}
