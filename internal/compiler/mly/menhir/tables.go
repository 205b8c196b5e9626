package menhir

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/mly/direct"
	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// The tables that Omlvm_menhir reads are arrays of 16-bit numbers:
//
//	states    for each state: its default action, whether it reads a token, its row of
//	          actions, and where its gotos start, in two numbers
//	actions   rows with an lr.Action for each terminal; states share the rows that are equal
//	gotos     the state after each nonterminal
//
// The parser never asks for a goto that does not exist. So the rows of gotos, which are sparse,
// are laid over one another.

type tables struct{ states, actions, gotos []int }

// parserAsTables writes the tables and the reducers, and returns a call for each start symbol.
func (w *writer) parserAsTables(p *parser, functions *direct.Parser) (calls []string) {
	t := encode(w.mark.File.Budget, p.table, p.numbered.Terminals)
	w.printf(" let __omlvm_parser = Omlvm_menhir.make ~states:%s ~actions:%s ~gotos:%s",
		weave.Table(t.states), weave.Table(t.actions), weave.Table(t.gotos))
	w.printf(" ~tokens:__omlvm_tokens ~error:MenhirBasics.Error ~recovers:%t ~starts:%d [|", p.strategy == legacy, len(p.starts))
	for i, d := range p.derivations {
		goTo := fmt.Sprintf("Omlvm_menhir.goto %d", int(d.left.number)-p.numbered.Terminals)
		w.printf("(fun p stack token -> %s);", functions.Reducer(i, goTo))
	}
	w.printf(" |] ")
	for state := range p.starts {
		calls = append(calls, fmt.Sprintf("Omlvm_menhir.run __omlvm_parser %d lexer lexbuf", state))
	}
	return calls
}

func encode(budget *source.Budget, table *lr.Table, terminals int) (t tables) {
	var actions weave.Matrix
	for i := range table.States {
		s := &table.States[i]
		budget.Spend(terminals)
		reads := 1
		if s.EndsInput() {
			reads = 0
		}
		start := t.addGotos(s.Gotos, terminals)
		t.states = append(t.states, int(s.Default), reads, actions.RowFor(s.Row()), start&0xffff, start>>16)
	}
	t.actions = actions.Cells
	return t
}

// maxTries bounds the search for the place of one row of gotos.
const maxTries = 2000

// addGotos returns the place where it has put a row. No goto leads to the state 0, so that
// number marks a free cell.
func (t *tables) addGotos(row []lr.Goto, terminals int) (start int) {
	if len(row) == 0 {
		return 0
	}
	cell := func(g lr.Goto) int { return start + int(g.Nonterminal) - terminals }
	clashes := func(g lr.Goto) bool {
		return cell(g) < len(t.gotos) && t.gotos[cell(g)] != 0 && t.gotos[cell(g)] != g.Target
	}
	start = max(0, len(t.gotos)-maxTries)
	for slices.ContainsFunc(row, clashes) {
		start++
	}
	for _, g := range row {
		for len(t.gotos) <= cell(g) {
			t.gotos = append(t.gotos, 0)
		}
		t.gotos[cell(g)] = g.Target
	}
	return start
}
