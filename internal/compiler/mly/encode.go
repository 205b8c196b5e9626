package mly

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// The tables that Omlvm_parser reads are arrays of 16-bit numbers:
//
//	states       for each state: its default action, its row of terminals, its row of nonterminals
//	terminals    rows with an action for each terminal
//	gotos        rows with an action for each nonterminal, which is a shift or nothing
//	productions  for each production: its length, and its nonterminal's column in gotos
//
// States share the rows that are equal, as most are. An action is 0 to fail, 2s + 1 to shift to
// the state s, or 2p + 2 to reduce the production p.

type tables struct{ states, terminals, gotos, productions []int }

func encodeAction(a lr.Action) int {
	switch a.Kind {
	case lr.Shift:
		return 2*a.Target + 1
	case lr.Reduce:
		return 2*a.Target + 2
	}
	return 0
}

// A matrix holds distinct rows of one width.
type matrix struct {
	cells   []int
	numbers map[string]int
}

// rowFor returns the number of the row with some actions.
func (m *matrix) rowFor(actions []lr.Action) int {
	var row []int
	for _, a := range actions {
		row = append(row, encodeAction(a))
	}
	key := weave.Table(row)
	number, known := m.numbers[key]
	if !known {
		number = len(m.numbers)
		m.numbers[key] = number
		m.cells = append(m.cells, row...)
	}
	return number
}

// eof returns the token named EOF, or else lr.End. In ocamlyacc that token also ends the input.
func (g *grammar) eof() lr.Symbol {
	for _, s := range g.tokens() {
		if s.name == "EOF" {
			return s.number
		}
	}
	return lr.End
}

func (g *grammar) encode(table *lr.Table) tables {
	var t tables
	terminals, gotos := matrix{numbers: map[string]int{}}, matrix{numbers: map[string]int{}}
	eof := g.eof()
	for _, s := range table.States {
		actions := slices.Clone(s.Actions[:g.terminals])
		if actions[eof].Kind == lr.Fail {
			actions[eof] = actions[lr.End]
		}
		if s.Default.Kind == lr.Reduce { // the row is then read only to look for a shift of error
			clear(actions)
		}
		t.states = append(t.states, encodeAction(s.Default), terminals.rowFor(actions), gotos.rowFor(s.Actions[g.terminals:]))
	}
	t.terminals, t.gotos = terminals.cells, gotos.cells
	for _, p := range g.productions {
		t.productions = append(t.productions, len(p.right), int(p.left.number)-g.terminals)
	}
	return t
}
