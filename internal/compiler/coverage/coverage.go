// Package coverage finds the values that a match misses and the cases that it
// never uses, after Maranget, "Warnings for Pattern Matching". An example counts
// only if it can be typed, after Garrigue and Le Normand, "GADTs and
// Exhaustiveness: Looking for the Impossible".
//
// The problem is NP-hard, so each question has a budget. When it runs out, the
// answer is the safe one: a value may be missed, and every case may be used.
package coverage

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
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
	// targets are the whole pattern, then its alternatives, outermost first.
	targets   []*shape
	unreached int // how many of them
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
	k := &matchCase{guarded: guarded, targets: []*shape{nil}}
	k.shape = m.shapeOf(p, k)
	k.targets[0], k.unreached = k.shape, len(k.targets)
	m.cases = append(m.cases, k)
}

func (m *Match) resetBudget() { m.work = budget + budgetPerNode*m.nodes }

// spend reports whether the budget covers n more steps.
func (m *Match) spend(n int) bool {
	m.work -= n
	return m.work >= 0
}

// rows returns the first n cases as a matrix of one column.
func (m *Match) rows(n int, withGuarded bool) []row {
	rows := make([]row, 0, n)
	for _, k := range m.cases[:n] {
		if withGuarded || !k.guarded {
			rows = append(rows, row{origin: k}.push(k.shape))
		}
	}
	return rows
}

// Missing returns an example of a value that no case without a guard matches.
func (m *Match) Missing() (example string, found bool) {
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
	if !found && m.work < 0 {
		return "_ (the patterns are too intricate to find an example)", true
	}
	return example, found
}

// uncovered yields the instances of query that no row matches, until yield
// returns false. It reports whether the search should go on.
func (m *Match) uncovered(query *column, rows []row, yield func(*column) bool) bool {
	switch {
	case !m.spend(len(rows) + 1):
		return false
	case len(rows) == 0:
		return yield(query)
	case slices.ContainsFunc(rows, row.matchesAll):
		return true
	case query.shape.kind == orKind:
		return !slices.ContainsFunc(query.shape.args, func(alternative *shape) bool {
			return !m.uncovered(&column{alternative, query.next}, rows, yield)
		})
	}
	s := m.splitFirstColumn(rows)
	if !s.isCoherent() {
		return true // only contradictory equations could give one column two types
	}
	if query.shape.kind != anyKind {
		return m.uncoveredUnder(query.shape, query.shape.args, query.next, s, yield)
	}
	if !s.isComplete() {
		// What the wildcard rows cover, they cover under every head.
		covered := true
		more := m.uncovered(query.next, s.defaults(), func(rest *column) bool {
			covered = false
			return yield(&column{s.absent(), rest})
		})
		if covered || !more {
			return more
		}
	}
	for _, g := range s.possibleGroups() {
		if !m.uncoveredUnder(g.head, wildcards(len(g.head.args)), query.next, s, yield) {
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
		whole := *head
		whole.args = make([]*shape, len(args))
		for i := range args {
			whole.args[i], value = value.shape, value.next
		}
		return yield(&column{&whole, value})
	})
}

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
	if m.reach(m.rows(len(m.cases), true)); m.work < 0 {
		return nil
	}
	for i, k := range m.cases {
		var dead source.Span
		for j, target := range k.targets {
			span := target.pattern.Span
			inside := j > 0 && dead.Start <= span.Start && span.End <= dead.End
			// The alternatives of #t are not the programmer's, and have its span.
			if !target.reached && !inside && !target.implied {
				all, dead = append(all, Unused{Case: i, Span: span, Alternative: j > 0}), span
			}
			if !k.shape.reached {
				break
			}
		}
	}
	if last := len(m.cases) - 1; m.refines && last > 0 && m.cases[last].shape.reached {
		if _, possible := m.Reaching(last); !possible {
			all = append(all, Unused{Case: last, Span: m.cases[last].shape.pattern.Span, Impossible: true})
		}
	}
	return all
}

// reach marks the cases and alternatives that are the first to match some value.
func (m *Match) reach(rows []row) {
	for len(rows) > 0 && rows[0].matchesAll() {
		if rows[0].markReached(); !rows[0].origin.guarded {
			return
		}
		rows = rows[1:]
	}
	for len(rows) > 0 && !m.canTeach(rows[len(rows)-1]) {
		rows = rows[:len(rows)-1]
	}
	if len(rows) == 0 || !m.spend(len(rows)) {
		return
	}
	s := m.splitFirstColumn(rows)
	if !s.isComplete() {
		// A wildcard row that some value reaches is reached by one with an absent head.
		m.reach(s.defaults())
		s.demote(s.wildcards)
	}
	for _, g := range s.possibleGroups() {
		if m.spend(len(s.wildcards)) {
			m.reach(s.under(g.head))
		}
	}
}
