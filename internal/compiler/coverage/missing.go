package coverage

import (
	"slices"
)

// This file looks for a value that matches a query, which is a row of patterns, and no
// row of a matrix: Maranget's usefulness problem, with examples.
//
// With no row left, the query itself is an example. With a row of wildcards there is
// none. Otherwise the first column is split. A query that has a head goes on under that
// head. A wildcard goes on under each head of the column and, if the column is not
// complete, with the defaults and a head that no row names.
//
// An example may be ill-typed when there are GADTs, so examples are yielded one by one
// until one can be typed.

// Missing returns an example of a value that no case without a guard matches.
func (m *Match) Missing() (example string, found bool) {
	// As in OCaml, wildcards are split only for a lone case. Among several, "_ -> ." asks for it.
	fuel := 0
	if len(m.cases) == 1 {
		fuel = splitFuel
	}
	return m.example(&shape{}, len(m.cases), fuel)
}

// Reaching returns an example of a value that reaches a case and matches it.
func (m *Match) Reaching(index int) (example string, found bool) {
	return m.example(m.cases[index].shape, index, splitFuel)
}

// example looks for a well-typed instance of query that the first n cases miss.
func (m *Match) example(query *shape, n, fuel int) (example string, found bool) {
	m.resetBudget()
	m.uncovered(&column{shape: query}, m.rows(n, false), func(value *column) bool {
		example, found = m.inhabitant(value.shape, fuel)
		return !found
	})
	if !found && m.gaveUp() {
		return "_ (the patterns are too intricate to find an example)", true
	}
	return example, found
}

// uncovered yields the instances of query that no row matches, until yield
// returns false. It reports whether the search should go on.
func (m *Match) uncovered(query *column, rows []row, yield func(*column) bool) bool {
	m.spend(len(rows) + 1)
	switch {
	case m.gaveUp():
		return false
	case len(rows) == 0:
		return yield(query)
	case slices.ContainsFunc(rows, row.matchesAll):
		return true
	case query.shape.kind == orKind:
		for _, alternative := range query.shape.args {
			if !m.uncovered(&column{alternative, query.next}, rows, yield) {
				return false
			}
		}
		return true
	}
	s := m.splitFirstColumn(rows)
	if !s.isCoherent() {
		return true // only contradictory equations could give one column two types
	}
	if query.shape.kind != anyKind {
		return m.uncoveredUnder(query.shape, query.shape.args, query.next, s, yield)
	}
	return m.uncoveredByAnyHead(query.next, s, yield)
}

// uncoveredByAnyHead is uncovered for a query that is a wildcard followed by tail.
func (m *Match) uncoveredByAnyHead(tail *column, s *split, yield func(*column) bool) bool {
	if !s.isComplete() {
		// What the wildcard rows cover, they cover under every head.
		covered := true
		more := m.uncovered(tail, s.defaults(), func(rest *column) bool {
			covered = false
			return yield(&column{s.absent(), rest})
		})
		if covered || !more {
			return more
		}
	}
	for _, g := range s.possibleGroups() {
		if !m.uncoveredUnder(g.head, wildcards(len(g.head.args)), tail, s, yield) {
			return false
		}
	}
	return true
}

// uncoveredUnder is uncovered for the values whose first column has the given head.
func (m *Match) uncoveredUnder(head *shape, args []*shape, query *column, s *split, yield func(*column) bool) bool {
	for _, arg := range slices.Backward(args) {
		query = &column{arg, query}
	}
	return m.uncovered(query, s.under(head), func(value *column) bool {
		// The first columns of the example are the arguments of the head.
		whole := *head
		whole.args = make([]*shape, len(args))
		for i := range args {
			whole.args[i] = value.shape
			value = value.next
		}
		return yield(&column{&whole, value})
	})
}
