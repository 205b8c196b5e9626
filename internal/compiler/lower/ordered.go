package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file compiles the matches in which the order of the tests can be observed.
//
// A guard or a lazy pattern runs the program's own code in the middle of a match,
// and that code may assign a field or an array cell that the patterns read:
//
//	match slot with
//	| { contents = None } -> 0
//	| _ when (slot := None; false) -> 1
//	| { contents = Some n } -> n
//
// A decision tree would conclude from the first case that the third needs no test,
// and take n from None. So these matches use the classical scheme of Le Fessant and
// Maranget, "Optimizing Pattern Matching", which concludes nothing from a failure:
//
//  1. Columns are taken from left to right. Each is read into a variable when it
//     comes first, and every test and binding of it uses that one reading.
//  2. The rows are cut into blocks that one test of that column can tell apart.
//     When a block fails, the next starts again from the same columns.
//  3. No row is copied, so a guard that fails just goes on to the next row.
//
// The last block may fail even if the patterns are exhaustive, because two readings
// of one place may differ. That raises Match_failure. Where blocks are cut decides
// which assignments a later case sees, so they are cut where OCaml cuts them.

// orderIsObservable reports whether a match must be compiled by this file.
func orderIsObservable(clauses []clause) bool {
	guarded, readsMutable := false, false
	for _, c := range clauses {
		if containsPattern(c.pattern, isLazyPattern) {
			return true
		}
		guarded = guarded || c.guard != nil
		readsMutable = readsMutable || containsPattern(c.pattern, readsMutablePart)
	}
	return guarded && readsMutable
}

// matchInOrder fills hole with the matching of subject, which ends at failure if no
// clause applies.
func (l *lowerer) matchInOrder(hole *ir.Expr, subject *column, clauses []clause, failure ir.Expr) {
	m := &matcher{lowerer: l, ordered: true}
	fail := &join{}
	m.compile(hole, firstMatrix(subject, clauses), fail)
	if failed := fail.place(hole); failed != nil {
		*failed = failure
	}
}

// compileInOrder is compile for a matcher that is ordered. Its fail is never nil.
func (m *matcher) compileInOrder(hole *ir.Expr, x matrix, fail *join) {
	if len(x.columns) == 0 {
		m.tryRows(hole, x.rows, fail)
		return
	}
	first := x.columns[0]
	tested := slices.ContainsFunc(x.rows, func(r row) bool { return r.patterns[0] != nil })
	if first.isUnread() && (tested || first.named) {
		hole = first.load(hole)
		defer first.unload()
	}
	for rows := x.rows; hole != nil; {
		block, rest := m.firstBlock(rows)
		if len(rest) == 0 {
			m.compileBlock(hole, matrix{x.columns, block}, fail)
			return
		}
		m.types.Budget.Spend(len(rest))
		next := &join{}
		m.compileBlock(hole, matrix{x.columns, block}, next)
		hole = next.place(hole)
		rows = rest
	}
}

// tryRows goes through rows whose patterns have all matched, until a guard holds.
func (m *matcher) tryRows(hole *ir.Expr, rows []row, fail *join) {
	for _, r := range rows {
		r.succeed(hole)
		if r.action.clause == nil {
			return // an alternative of an or-pattern
		}
		hole = m.placeClause(hole, r.action)
		if hole == nil {
			return
		}
	}
	fail.enter(hole)
}

// compileBlock deals with the first column of rows that firstBlock put together.
func (m *matcher) compileBlock(hole *ir.Expr, x matrix, fail *join) {
	switch first := x.rows[0].patterns[0]; {
	case first == nil:
		rows := each(x.rows, func(r row) row {
			r.patterns = r.patterns[1:]
			return r
		})
		m.compile(hole, matrix{x.columns[1:], rows}, fail)
	case needsExpansion(first):
		m.alternatives(hole, x, 0, fail)
	default:
		m.branch(hole, x, 0, fail)
	}
}

// firstBlock returns the rows that share the first row's test of the first column,
// and the rest. A row may overtake those that evidently match other values.
func (l *lowerer) firstBlock(rows []row) (block, rest []row) {
	const maxOvertaken = 32 // keeps the cost linear
	first := rows[0].patterns[0]
	if isChoice(first) {
		return rows[:1], rows[1:]
	}
	block = []row{rows[0]}
	for i := 1; i < len(rows); i++ {
		if len(rest) > maxOvertaken {
			return block, append(rest, rows[i:]...)
		}
		r := rows[i]
		isFinalDefault := i == len(rows)-1 && r.firstTest() < 0
		overlapsRest := slices.ContainsFunc(rest, func(other row) bool { return l.overlap(r, other) })
		if sharesTest(first, r.patterns[0]) && !overlapsRest && !isFinalDefault {
			block = append(block, r)
		} else {
			rest = append(rest, r)
		}
	}
	return block, rest
}

// sharesTest reports whether other can be in the block of first without being copied.
// Either may be nil.
func sharesTest(first, other *typed.Pattern) bool {
	if first == nil {
		return other == nil
	}
	if other != nil {
		return !isChoice(other) && testedTogether(first, other)
	}
	switch first.Desc.(type) {
	case *typed.TuplePattern, *typed.RecordPattern:
		return true
	}
	return false
}

// overlap reports whether some value may match both rows.
func (l *lowerer) overlap(r, other row) bool {
	for i, p := range r.patterns {
		if l.disjoint(p, other.patterns[i]) {
			return false
		}
	}
	return true
}
