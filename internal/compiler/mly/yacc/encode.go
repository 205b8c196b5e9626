package yacc

import (
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// The tables that Omlvm_parser reads are arrays of 16-bit numbers:
//
//	states       for each state: its default action, its row of terminals, its row of nonterminals
//	terminals    rows with an action for each terminal
//	gotos        rows with the state after each nonterminal
//	productions  for each production: its length, and its nonterminal's column in gotos
//
// States share the rows that are equal, as most are. An action is an lr.Action.

type tables struct{ states, terminals, gotos, productions []int }

// eof returns the token named EOF, or else lr.End. In ocamlyacc that token also ends the input.
func (g *Grammar) eof() lr.Symbol {
	for _, s := range g.tokens() {
		if s.name == "EOF" {
			return s.number
		}
	}
	return lr.End
}

// letEOFEnd makes that token do what the end of the input does, in each state that has no other use for it.
func (g *Grammar) letEOFEnd(table *lr.Table) {
	eof := g.eof()
	for _, s := range table.States {
		if s.Actions[eof].Kind() == lr.Fail {
			s.Actions[eof] = s.Actions[lr.End]
		}
	}
}

func (g *Grammar) encode(table *lr.Table) tables {
	var t tables
	var terminals, gotos weave.Matrix
	for _, s := range table.States {
		g.mark.File.Budget.Spend(len(g.symbols))
		successors := make([]int, len(g.symbols)-g.terminals)
		for _, next := range s.Gotos {
			successors[int(next.Nonterminal)-g.terminals] = next.Target
		}
		t.states = append(t.states, int(s.Default), terminals.RowFor(s.Row()), gotos.RowFor(successors))
	}
	t.terminals, t.gotos = terminals.Cells, gotos.Cells
	for _, p := range g.productions {
		t.productions = append(t.productions, len(p.right), int(p.left.number)-g.terminals)
	}
	return t
}
