// Package coverage finds the values that a match misses and the cases that it
// never uses, after Maranget, "Warnings for Pattern Matching". An example counts
// only if it can be typed, after Garrigue and Le Normand, "GADTs and
// Exhaustiveness: Looking for the Impossible".
//
// The cases form a matrix, with a row for each case and at first one column. Every
// question is answered by splitting the matrix on the heads (constructors, constants,
// tuples...) in its first column:
//
//	the matrix     under None    under Some    the defaults
//	None,   true   true
//	Some 1, _                    1, _
//	_,      false  false         _, false      false
//
// The matrix under a head has the rows that start with that head or with a wildcard,
// and the head's arguments as new columns. The defaults are the rows for a head that no
// row names. If the rows name all the heads of the type, the column is complete, and
// the defaults play no part.
//
// Invariants:
//   - The problem is NP-hard, so each question has a budget. When it runs out, the
//     answer is the safe one: a value may be missed, and every case may be used.
//   - A guard may fail, so a guarded case covers nothing.
//   - Only [CloseRows] changes types. The search for a typing undoes its unifications.
package coverage

import (
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// budget is the number of rows and cells that one question may examine, besides
// an allowance for each node of the patterns. A split costs splitCost more.
const (
	budget        = 8_000_000
	budgetPerNode = 100
	splitCost     = 16
)

// maxColumns bounds the columns of a row, and with them the depth of recursion.
const maxColumns = 250_000

// A Match is a list of cases under analysis.
type Match struct {
	env     *types.Env
	subject *types.Type
	cases   []*matchCase
	nodes   int
	refines bool // a pattern has a constructor of a GADT
	work    int  // left for the present question
}

type matchCase struct {
	shape   *shape
	guarded bool
	// targets are the parts that may be reported as unused: the whole pattern, then
	// its alternatives, outermost first.
	targets   []*shape
	unreached int // the number of targets that no value is known to reach
}

// New prepares the analysis of cases that match values of the type subject.
func New(env *types.Env, subject *types.Type, cases []*typed.Case) *Match {
	m := &Match{env: env, subject: subject}
	for _, k := range cases {
		m.add(k.Pattern, k.Guard != nil)
	}
	return m
}

func (m *Match) add(p *typed.Pattern, guarded bool) {
	k := &matchCase{guarded: guarded, targets: []*shape{nil}} // the first place is for the whole pattern
	k.shape = m.shapeOf(p, k)
	k.targets[0] = k.shape
	k.unreached = len(k.targets)
	m.cases = append(m.cases, k)
}

func (m *Match) resetBudget() { m.work = budget + budgetPerNode*m.nodes }

// spend takes n steps from the budget of the question, and from that of the compilation.
func (m *Match) spend(n int) {
	m.work -= n
	m.env.Ctx().Budget.Spend(n)
}

// spendOnShapes counts n new shapes against the budget of the compilation alone.
func (m *Match) spendOnShapes(n int) {
	const shapeSteps = 16
	m.env.Ctx().Budget.Spend(n * shapeSteps)
}

// gaveUp reports whether the present question has used up its budget.
func (m *Match) gaveUp() bool { return m.work < 0 }

// rows returns the first n cases as a matrix of one column.
func (m *Match) rows(n int, withGuarded bool) []row {
	m.env.Ctx().Budget.Spend(n)
	rows := make([]row, 0, n)
	for _, k := range m.cases[:n] {
		if withGuarded || !k.guarded {
			rows = append(rows, row{origin: k}.push(k.shape))
		}
	}
	return rows
}
