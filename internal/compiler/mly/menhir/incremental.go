package menhir

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// This file writes what the flag --table adds to a parser: the modules MenhirInterpreter and
// Incremental, over the library's Omlvm_incremental.

func (w *writer) incrementalSignature() {
	w.printf(" module MenhirInterpreter : Omlvm_incremental.S with type token = __omlvm_token module Incremental : sig ")
	for _, s := range w.starts {
		w.printf(" val %s : Stdlib.Lexing.position -> ", s.name.Text())
		w.Type(s.typ)
		w.printf(" MenhirInterpreter.checkpoint")
	}
	w.printf(" end ")
}

func (w *writer) incrementalModules(p *parser) {
	w.printf(` module MenhirInterpreter = Omlvm_incremental.Make (struct
		type token = MenhirBasics.token let tables = __omlvm_parser let numbers = %s end)
		module Incremental = struct`, weave.Table(p.menhirsNumbers()))
	for state, s := range w.starts {
		w.printf(" let %s position : ", s.name.Text())
		w.Type(s.typ)
		w.printf(" MenhirInterpreter.checkpoint = MenhirInterpreter.begin_at %d position", state)
	}
	w.printf(" end ")
}

// menhirsNumbers numbers the states as Menhir does, since programs look their error messages up by
// those numbers: depth first, with terminals before nonterminals, and each in reverse alphabetical order.
func (p *parser) menhirsNumbers() []int {
	symbols := slices.Clone(p.symbols)
	slices.SortStableFunc(symbols, func(a, b *symbol) int {
		if a.isTerminal != b.isTerminal {
			return int(a.number - b.number)
		}
		return cmp.Compare(b.name, a.name)
	})
	numbers := make([]int, len(p.table.States))
	isVisited := make([]bool, len(numbers))
	count := 0
	var visit func(state int)
	visit = func(state int) {
		if isVisited[state] {
			return
		}
		isVisited[state] = true
		numbers[state] = count
		count++
		for _, s := range symbols {
			if next, exists := p.table.States[state].After(s.number); exists {
				visit(next)
			}
		}
	}
	starts := slices.SortedFunc(slices.Values(p.starts), func(a, b *symbol) int { return cmp.Compare(a.name, b.name) })
	for _, s := range starts {
		visit(slices.Index(p.starts, s))
	}
	return numbers
}
