// Package mly translates a grammar in ocamlyacc's language to the syntax trees of an OCaml unit
// and of its interface.
//
// The file is read (read.go) and checked (check.go), package lr makes a parser of it, and
// generate.go writes that parser's tables and actions for the library's Omlvm_parser.
package mly

import (
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// Interface returns the type of the tokens, and a function for each start symbol. Here and below,
// an error is a *source.Diagnostic.
func Interface(file *source.File) (items []syntax.SignatureItem, err error) {
	defer source.Recover(&err)
	g := generator{Template: weave.NewTemplate(file), grammar: read(file)}
	g.signature()
	return g.Interface(), nil
}

// Implementation translates an .mly file, and warns of its conflicts.
func Implementation(file *source.File, warn func(*source.Diagnostic)) (items []syntax.StructureItem, err error) {
	defer source.Recover(&err)
	g := generator{Template: weave.NewTemplate(file), grammar: read(file)}
	table, err := lr.Build(g.numbered())
	if err != nil {
		return nil, source.Errorf(g.mark, "The automaton of this grammar is too large.").
			WithHint("It may have %d states, or fewer if they are costly.", lr.MaxStates)
	}
	g.warnOfConflicts(table, warn)
	g.structure(table)
	return g.Implementation(), nil
}

// A grammar is the content of a file.
type grammar struct {
	headers     []source.Span
	mark        source.Span // the first %%
	trailer     source.Span // zero if there is none
	symbols     []*symbol   // by number, once checked
	terminals   int         // how many of the symbols, which come first
	starts      []*symbol
	productions []*production
}

type symbol struct {
	name       string
	mention    source.Span // the first
	number     lr.Symbol
	role       role
	isStart    bool
	typ        source.Span // zero if none is declared
	precedence lr.Precedence
}

type role uint8

const (
	undefined role = iota
	token          // a constructor of the type token
	pseudo         // a terminal that no lexer returns, such as error or a name for %prec
	nonterminal
)

func (s *symbol) isTerminal() bool { return s.role == token || s.role == pseudo }
func (s *symbol) hasValue() bool   { return s.role == nonterminal || s.role == token && !s.typ.IsZero() }

type production struct {
	span       source.Span
	left       *symbol
	right      []*symbol
	precedence *symbol // of %prec, or nil
	action     weave.Code
}

// level returns the precedence of %prec, or else that of the last terminal.
func (p *production) level() int {
	if p.precedence != nil {
		return p.precedence.precedence.Level
	}
	level := 0
	for _, s := range p.right {
		if s.isTerminal() {
			level = s.precedence.Level
		}
	}
	return level
}

// numbered returns the grammar in the terms of package lr.
func (g *grammar) numbered() *lr.Grammar {
	numbers := func(symbols []*symbol) (numbers []lr.Symbol) {
		for _, s := range symbols {
			numbers = append(numbers, s.number)
		}
		return numbers
	}
	result := &lr.Grammar{Terminals: g.terminals, Symbols: len(g.symbols), Starts: numbers(g.starts)}
	for _, s := range g.symbols[:g.terminals] {
		result.Precedences = append(result.Precedences, s.precedence)
	}
	for _, p := range g.productions {
		production := lr.Production{Left: p.left.number, Right: numbers(p.right), Level: p.level()}
		result.Productions = append(result.Productions, production)
	}
	return result
}
