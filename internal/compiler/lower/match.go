package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file compiles patterns to decision trees, as in Maranget, "Compiling Pattern
// Matching to Good Decision Trees".
//
// The state is a matrix. A column stands for a part of the subject, and a row for a
// case, with what it still asks of each column:
//
//	match xs, ys with            xs      ys
//	| [], _ -> a                 []      _        a
//	| _, [] -> b                 _       []       b
//	| x :: _, y :: _ -> c        x :: _  y :: _   c
//
// If the first row asks nothing, it has matched. Otherwise the first column that it
// asks about is tested. Each outcome of the test keeps the rows that agree with it,
// and the parts of the value become new columns. Here the outcome [] of xs keeps
// rows a and b, and the outcome :: keeps b and c.
//
// So no value is tested twice, but a row with a wildcard, like b, is copied into every
// outcome, and a tree can be exponentially larger than its source. Copying is paid
// for from a budget in proportion to the source. When that is spent, rows are tried in
// runs that need no copying, each run only if the one before fails. That is the
// backtracking automaton of Le Fessant and Maranget, "Optimizing Pattern Matching".

// The budget of a match, in rows that may be copied.
const (
	baseBudget       = 200
	budgetPerPattern = 4
)

// A matcher compiles the matrices of one group of clauses.
type matcher struct {
	*lowerer
	budget  int  // rows that may still be copied
	ordered bool // the scheme is that of ordered.go
}

// compile fills hole with code that enters the action of the first row that
// matches, or else fail. If fail is nil, some row is known to match.
func (m *matcher) compile(hole *ir.Expr, x matrix, fail *join) {
	if len(x.rows) == 0 {
		fail.enter(hole)
		return
	}
	m.types.Budget.Spend(nodeSteps + len(x.columns))
	if m.ordered {
		m.compileInOrder(hole, x, fail)
		return
	}
	index := x.rows[0].firstTest()
	if index < 0 {
		x.rows[0].succeed(hole)
		return
	}
	if c := x.columns[index]; c.isUnread() {
		hole = c.load(hole)
		defer c.unload()
	}
	if size := m.affordable(x.rows, index); size < len(x.rows) {
		m.backtrack(hole, x, size, fail)
		return
	}
	hasOr := slices.ContainsFunc(x.rows, func(r row) bool { return needsExpansion(r.patterns[index]) })
	switch {
	case hasOr && m.budget <= 0:
		// With no budget, affordable has left the row of an or-pattern alone.
		m.alternatives(hole, x, index, fail)
	case hasOr:
		m.compile(hole, m.expand(x, index), fail)
	default:
		m.branch(hole, x, index, fail)
	}
}

// affordable returns how many rows, from the first, can share one test of a column.
func (m *matcher) affordable(rows []row, index int) int {
	first := rows[0].patterns[index]
	willExpand := needsExpansion(first)
	leading := firstAlternative(first)
	tests, wildcards := 1, 0
	for i := 1; i < len(rows); i++ {
		m.types.Budget.Spend(1)
		p := rows[i].patterns[index]
		if p == nil {
			wildcards++
		} else {
			tests++
		}
		// An or-pattern is copied once for each alternative, and a wildcard once for each outcome.
		choiceTooCostly := m.budget <= 0 && (isChoice(first) || isChoice(p))
		wildcardsTooCostly := !hasOneForm(first) && tests*wildcards > max(m.budget, 0)
		isTogether := willExpand || testedTogether(leading, p)
		if !isTogether || choiceTooCostly || wildcardsTooCostly {
			return i
		}
	}
	return len(rows)
}

// backtrack tries the first size rows, and then the others.
func (m *matcher) backtrack(hole *ir.Expr, x matrix, size int, fail *join) {
	rest := &join{}
	m.compile(hole, matrix{x.columns, x.rows[:size]}, rest)
	if failed := rest.place(hole); failed != nil {
		m.compile(failed, matrix{x.columns, x.rows[size:]}, fail)
	}
}

// expand gives each alternative of the or-patterns in a column a row of its own.
func (m *matcher) expand(x matrix, index int) matrix {
	var rows []row
	for _, r := range x.rows {
		if !needsExpansion(r.patterns[index]) {
			rows = append(rows, r)
			continue
		}
		for _, alternative := range r.patterns[index].Children() {
			rows = append(rows, r.with(index, alternative, x.columns[index]))
			m.budget--
			m.types.Budget.Spend(nodeSteps + len(x.columns))
		}
	}
	return matrix{x.columns, rows}
}

// alternatives compiles a lone row without copying it. Its or-pattern at index is
// matched as a match of its own, whose one action goes on with the rest of the row.
func (m *matcher) alternatives(hole *ir.Expr, x matrix, index int, fail *join) {
	or := x.rows[0].patterns[index]
	c := x.columns[index]
	matched := &action{names: variablesOf(or)}
	choices := each(or.Children(), func(p *typed.Pattern) row {
		return row{patterns: []*typed.Pattern{nil}, action: matched}.with(0, p, c)
	})
	m.compile(hole, matrix{[]*column{c}, choices}, fail)

	vars, _ := freshVars(len(matched.names))
	rest := x.rows[0].with(index, nil, c)
	for i, id := range matched.names {
		rest.bind(id, atomColumn(vars[i]))
	}
	m.compile(matched.place(hole, vars...), matrix{x.columns, []row{rest}}, fail)
}
