// Package yacc translates a grammar in ocamlyacc's language to the syntax trees of an OCaml unit
// and of its interface.
//
// The file is read (read.go) and checked (check.go), package lr makes a parser of it, and
// generate.go writes that parser's tables and actions for the library's Omlvm_parser. If it
// can, package direct writes the parser a second time, in a faster form. The
// functions of this package panic with a *source.Diagnostic.
package yacc

import (
	"github.com/omlvm/omlvm/internal/compiler/mly/conflict"
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// Interface returns the type of the tokens, and a function for each start symbol.
func (g *Grammar) Interface() []syntax.SignatureItem {
	w := generator{Template: weave.NewTemplate(g.mark.File), Grammar: g}
	w.signature()
	return w.Template.Interface()
}

// Implementation returns the parser, and warns of its conflicts.
func (g *Grammar) Implementation(warn func(*source.Diagnostic)) []syntax.StructureItem {
	w := generator{Template: weave.NewTemplate(g.mark.File), Grammar: g}
	numbered := g.numbered()
	table := numbered.Build(warn)
	g.letEOFEnd(table)
	numbered.RemoveLoops(table)
	w.structure(numbered.Grammar, table)
	return w.Template.Implementation()
}

// Actions returns the code of each production.
func (g *Grammar) Actions() (actions []weave.Code) {
	for _, p := range g.productions {
		actions = append(actions, p.action)
	}
	return actions
}

// A Grammar is the content of a file.
type Grammar struct {
	mayBeMenhirs bool

	headers     []source.Span
	mark        source.Span // the first %%
	trailer     source.Span // zero if there is none
	symbols     []*symbol   // by number, once checked
	terminals   int         // how many of the symbols, which come first
	starts      []*symbol
	productions []*production
}

type symbol struct {
	name        string
	mention     source.Span // the first
	number      lr.Symbol
	role        role
	isStart     bool
	productions int         // how many
	typ         source.Span // zero if none is declared
	precedence  lr.Precedence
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
	index      int     // among the productions of left
	precedence *symbol // of %prec, or nil
	action     weave.Code
	values     []source.Span // each $1, $2... of the action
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
func (g *Grammar) numbered() *conflict.Grammar {
	numbers := func(symbols []*symbol) (numbers []lr.Symbol) {
		for _, s := range symbols {
			numbers = append(numbers, s.number)
		}
		return numbers
	}
	result := &conflict.Grammar{
		Grammar: &lr.Grammar{Terminals: g.terminals, Symbols: len(g.symbols), Starts: numbers(g.starts)},
		Mark:    g.mark,
	}
	if g.mayBeMenhirs {
		result.Merging = lr.Pager
	}
	for _, s := range g.symbols {
		result.Names = append(result.Names, s.name)
	}
	for _, s := range g.symbols[:g.terminals] {
		result.Precedences = append(result.Precedences, s.precedence)
	}
	for _, p := range g.productions {
		production := lr.Production{Left: p.left.number, Right: numbers(p.right), Level: p.level()}
		result.Productions = append(result.Productions, production)
		result.Places = append(result.Places, p.span)
	}
	for _, s := range g.starts {
		result.Places = append(result.Places, s.mention)
	}
	return result
}
