package menhir

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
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

func encode(table *lr.Table, terminals int) (t tables) {
	var actions weave.Matrix
	for _, s := range table.States {
		reads := 1
		if s.Actions[lr.End].Kind() == lr.Reduce {
			reads = 0
		}
		row := make([]int, terminals)
		if s.Default.Kind() == lr.Fail {
			for terminal, a := range s.Actions {
				row[terminal] = int(a)
			}
		}
		start := t.addGotos(s.Gotos, terminals)
		t.states = append(t.states, int(s.Default), reads, actions.RowFor(row), start&0xffff, start>>16)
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
