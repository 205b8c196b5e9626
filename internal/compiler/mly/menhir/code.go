package menhir

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

// The automaton as functions that call one another in tail position. Each decision then has a
// branch of its own for the processor to predict, and the engines can inline what follows it.
//
//	shiftS p stack token    pushes the token in the state S, reads the next, and does as S says
//	rowR p stack token      looks at the token, for the states whose actions are the row R
//	reduceP p stack token   runs the reducer of the production P
//	gotoN p below value start stop token   pushes the nonterminal N, and does as its state says
//
// Tables (tables.go) serve a grammar that uses the token error, or whose code would be slow to compile.

// maxCodeSize bounds the functions and the cases of a parser that is code.
const maxCodeSize = 20_000

// rowsOf returns the number of each state's row, and the first state that has each row.
func rowsOf(table *lr.Table) (rows []int, examples []*lr.State) {
	var distinct weave.Matrix
	for i := range table.States {
		s := &table.States[i]
		row := distinct.RowFor(cellsOf(s))
		if row == len(examples) {
			examples = append(examples, s)
		}
		rows = append(rows, row)
	}
	return rows, examples
}

func (w *writer) suitsCode(p *parser) bool {
	usesError := func(p lr.Production) bool { return slices.Contains(p.Right, lr.Error) }
	if w.options.tables || slices.ContainsFunc(p.numbered.Productions, usesError) {
		return false
	}
	size := len(p.table.States)
	for _, s := range p.table.States {
		size += len(s.Gotos)
	}
	_, examples := rowsOf(p.table)
	for _, s := range examples {
		size += len(slices.DeleteFunc(cellsOf(s), func(cell int) bool { return cell == 0 }))
	}
	return size <= maxCodeSize
}

type coder struct {
	*writer
	*parser
	rows []int
}

// parserAsCode writes the functions, and returns a call for each start symbol.
func (w *writer) parserAsCode(p *parser) (calls []string) {
	rows, examples := rowsOf(p.table)
	c := coder{w, p, rows}
	// A row need not fail on any token, and a parser need not recurse.
	w.printf(` let[@ocaml.warning "-a"] rec __omlvm_fail () = Stdlib.raise MenhirBasics.Error`)
	shifted := map[int]bool{}
	for row, s := range examples {
		c.row(row, s)
		for _, a := range s.Actions {
			if a.Kind() == lr.Shift {
				shifted[a.Target()] = true
			}
		}
	}
	for _, state := range slices.Sorted(maps.Keys(shifted)) {
		w.printf(" and __omlvm_shift%d p stack (token : MenhirBasics.token) = let stack = Omlvm_menhir.push_token p stack %[1]d token in %s",
			state, c.enter(state))
	}
	c.reducersAndGotos()
	for state := range p.starts {
		calls = append(calls, fmt.Sprintf(`let p = Omlvm_menhir.input lexer lexbuf in let stack = Omlvm_menhir.bottom p %d in
			let token = Stdlib.Obj.magic () in let _ = token in %s`, state, c.enter(state)))
	}
	return calls
}

// enter returns what a state does once a token has led to it.
func (c coder) enter(state int) string {
	if c.table.States[state].EndsInput() {
		return c.step(state)
	}
	return "let token = Omlvm_menhir.read p in " + c.step(state)
}

// step returns what a state does with the lookahead.
func (c coder) step(state int) string {
	if always := c.table.States[state].Default; always.Kind() == lr.Reduce {
		return c.perform(always)
	}
	return fmt.Sprintf("__omlvm_row%d p stack token", c.rows[state])
}

func (c coder) perform(a lr.Action) string {
	switch {
	case a.Kind() == lr.Shift:
		return fmt.Sprintf("__omlvm_shift%d p stack token", a.Target())
	case a.Target() >= len(c.derivations):
		return "Omlvm_menhir.value stack"
	}
	return fmt.Sprintf("__omlvm_reduce%d p stack token", a.Target())
}

func (c coder) row(row int, s *lr.State) {
	patterns := map[lr.Action][]string{}
	for _, token := range c.tokens {
		a := s.Actions[token.number]
		if a.Kind() != lr.Fail && s.Default.Kind() == lr.Fail {
			pattern := c.constructor(token)
			if len(token.types) > 0 {
				pattern += " _"
			}
			patterns[a] = append(patterns[a], pattern)
		}
	}
	c.printf(` and[@ocaml.warning "-a"] __omlvm_row%d p stack (token : MenhirBasics.token) : Stdlib.Obj.t = match token with`, row)
	for _, a := range slices.Sorted(maps.Keys(patterns)) {
		c.printf(" | %s -> %s", strings.Join(patterns[a], " | "), c.perform(a))
	}
	c.printf(" | _ -> __omlvm_fail ()")
}

func (c coder) reducersAndGotos() {
	// origins[n][t] has the states that the nonterminal n takes to the state t.
	origins := map[lr.Symbol]map[int][]string{}
	for state, s := range c.table.States {
		for _, g := range s.Gotos {
			if origins[g.Nonterminal] == nil {
				origins[g.Nonterminal] = map[int][]string{}
			}
			origins[g.Nonterminal][g.Target] = append(origins[g.Nonterminal][g.Target], fmt.Sprint(state))
		}
	}
	for production, d := range c.derivations {
		if origins[d.left.number] != nil { // or else no state can reduce it
			c.printf(" and __omlvm_reduce%d p stack token = %s", production, reducerOf(d, fmt.Sprintf("__omlvm_goto%d", d.left.number)))
		}
	}
	for _, nonterminal := range slices.Sorted(maps.Keys(origins)) {
		c.goTo(nonterminal, origins[nonterminal])
	}
}

// goTo leaves the target with the most origins to the last case, which needs no test.
func (c coder) goTo(nonterminal lr.Symbol, origins map[int][]string) {
	targets := slices.Sorted(maps.Keys(origins))
	slices.SortStableFunc(targets, func(a, b int) int { return len(origins[a]) - len(origins[b]) })
	origins[targets[len(targets)-1]] = []string{"_"}
	c.printf(" and __omlvm_goto%d p below value start stop token = match Omlvm_menhir.state below with", nonterminal)
	for _, target := range targets {
		c.printf(" | %s -> let stack = Omlvm_menhir.push below %d value start stop in %s",
			strings.Join(origins[target], " | "), target, c.step(target))
	}
}
