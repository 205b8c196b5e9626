package coverage

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file finds the cases, and the alternatives of or-patterns, that no value reaches.
//
// One descent serves all of them. The matrix is split until its first row is all
// wildcards: some value then reaches that row, so its case is marked, with the
// alternatives that were chosen on the way. What is unmarked at the end is unused. Rows
// at the bottom that have nothing left to mark are dropped, which keeps the descent short.

// Unused is a case, or an alternative in one, that no value reaches.
type Unused struct {
	Case        int
	Span        source.Span
	Alternative bool
	Impossible  bool // earlier cases leave only values that cannot be typed
}

// Unused lists what no value reaches, in source order.
func (m *Match) Unused() (all []Unused) {
	m.resetBudget()
	m.reach(m.rows(len(m.cases), true))
	if m.gaveUp() {
		return nil
	}
	for i, k := range m.cases {
		all = append(all, k.unusedParts(i)...)
	}
	// With GADTs, a last case such as "_" may be reached only by ill-typed values.
	last := len(m.cases) - 1
	if m.refines && last > 0 && m.cases[last].shape.reached {
		if _, possible := m.Reaching(last); !possible {
			all = append(all, Unused{Case: last, Span: m.cases[last].shape.pattern.Span, Impossible: true})
		}
	}
	return all
}

// unusedParts returns the whole case if it is unused, or else its outermost unused alternatives.
func (k *matchCase) unusedParts(index int) (parts []Unused) {
	if !k.shape.reached {
		return []Unused{{Case: index, Span: k.shape.pattern.Span}}
	}
	var reported source.Span
	for _, alternative := range k.targets[1:] {
		span := alternative.pattern.Span
		isInsideReported := reported.Start <= span.Start && span.End <= reported.End
		if alternative.reached || alternative.implied || isInsideReported {
			continue
		}
		parts = append(parts, Unused{Case: index, Span: span, Alternative: true})
		reported = span
	}
	return parts
}

// reach marks the cases and alternatives that are the first to match some value.
func (m *Match) reach(rows []row) {
	for len(rows) > 0 && rows[0].matchesAll() {
		rows[0].markReached()
		if !rows[0].origin.guarded {
			return
		}
		rows = rows[1:]
	}
	for len(rows) > 0 && !m.mayMarkMore(rows[len(rows)-1]) {
		rows = rows[:len(rows)-1]
	}
	m.spend(len(rows))
	if len(rows) == 0 || m.gaveUp() {
		return
	}
	s := m.splitFirstColumn(rows)
	if !s.isComplete() {
		// A wildcard row that some value reaches is reached by one with an absent head.
		m.reach(s.defaults())
		s.demote(s.wildcards)
	}
	for _, g := range s.possibleGroups() {
		m.spend(len(s.wildcards))
		if !m.gaveUp() {
			m.reach(s.under(g.head))
		}
	}
}

// markReached marks the case of r, and the alternatives that led to r.
func (r row) markReached() {
	for c := (&column{r.origin.shape, r.chosen}); c != nil; c = c.next {
		if !c.shape.reached {
			c.shape.reached = true
			r.origin.unreached--
		}
	}
}

// mayMarkMore reports whether a value that reaches r could mark something new.
func (m *Match) mayMarkMore(r row) bool {
	if r.minor || r.origin.unreached == 0 {
		return false
	}
	if !r.origin.shape.reached {
		return true
	}
	for c := r.chosen; c != nil && !m.gaveUp(); c = c.next {
		m.spend(1)
		if !c.shape.reached {
			return true
		}
	}
	for c := r.columns; c != nil; c = c.next {
		if m.hasUnreached(c.shape) {
			return true
		}
	}
	return false
}

func (m *Match) hasUnreached(s *shape) bool {
	m.spend(1)
	if m.gaveUp() {
		return false
	}
	return s.target && !s.reached || slices.ContainsFunc(s.args, m.hasUnreached)
}
