package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Matches become decision trees, as in Maranget, "Compiling Pattern Matching to
// Good Decision Trees": no value is tested twice, but rows are copied into several
// branches. Copying is paid for from a budget in proportion to the source. When that
// is spent, the rest is a backtracking automaton, as in Le Fessant and Maranget,
// "Optimizing Pattern Matching", which copies nothing.
const (
	baseBudget       = 200
	budgetPerPattern = 4
)

type matcher struct {
	*lowerer
	budget  int  // rows that may still be copied
	ordered bool // the scheme is that of ordered.go
}

// A column is a part of the subject.
type column struct {
	atom  ir.Expr        // its value, where a variable holds it
	read  func() ir.Expr // how to get it elsewhere
	parts []*column      // of a tuple that has not been built
	named bool           // some row binds a variable to it
}

// isUnread reports whether the column must be loaded before it is tested.
func (c *column) isUnread() bool { return c.atom == nil && c.parts == nil }

// load reads the column into a variable at hole, and returns the hole in its scope.
func (c *column) load(hole *ir.Expr) *ir.Expr {
	loading := chainAt(hole)
	c.atom = loading.atom(c.read())
	return loading.next()
}

// unload ends the scope that load began.
func (c *column) unload() { c.atom = nil }

func atomColumn(atom ir.Expr) *column { return &column{atom: atom} }

func tupleColumn(atoms []ir.Expr) *column {
	return &column{parts: each(atoms, atomColumn), read: func() ir.Expr { return ir.Allocate(0, slices.Clone(atoms)...) }}
}

func (c *column) value() ir.Expr {
	if c.atom != nil {
		return c.atom
	}
	return c.read()
}

// An action is where a row leads, with the values of names as arguments.
type action struct {
	join
	names  []*types.Ident
	clause *clause // nil if the row is an alternative of an or-pattern
}

// A row has a pattern for each column: nil if anything matches, and otherwise
// neither a variable nor an alias.
type row struct {
	patterns []*typed.Pattern
	bound    *boundColumn
	action   *action
}

type boundColumn struct {
	name   *types.Ident
	column *column
	next   *boundColumn
}

// strip notes the variables that p gives to the whole column, and returns the rest.
func (r *row) strip(p *typed.Pattern, c *column) *typed.Pattern {
	if p == nil {
		return nil
	}
	switch d := p.Desc.(type) {
	case *typed.AnyPattern:
		return nil
	case *typed.VarPattern:
		r.bind(d.Ident, c)
		return nil
	case *typed.AliasPattern:
		r.bind(d.Ident, c)
		return r.strip(d.Pattern, c)
	}
	return p
}

func (r *row) bind(name *types.Ident, c *column) {
	c.named = true
	r.bound = &boundColumn{name, c, r.bound}
}

// firstTest returns the first column that the row tests, or -1 if it matches anything.
func (r row) firstTest() int {
	return slices.IndexFunc(r.patterns, func(p *typed.Pattern) bool { return p != nil })
}

func (r row) with(index int, p *typed.Pattern, c *column) row {
	r.patterns = slices.Clone(r.patterns)
	r.patterns[index] = r.strip(p, c)
	return r
}

func (r row) succeed(hole *ir.Expr) {
	columns := map[*types.Ident]*column{}
	for b := r.bound; b != nil; b = b.next {
		columns[b.name] = b.column
	}
	r.action.enter(hole, each(r.action.names, func(id *types.Ident) ir.Expr { return columns[id].value() })...)
}

type matrix struct {
	columns []*column
	rows    []row
}

// compile fills hole with code that enters the action of the first row that
// matches, or else fail. If fail is nil, some row is known to match.
func (m *matcher) compile(hole *ir.Expr, x matrix, fail *join) {
	if len(x.rows) == 0 {
		fail.enter(hole)
		return
	}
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
	switch hasOr := slices.ContainsFunc(x.rows, func(r row) bool { return needsExpansion(r.patterns[index]) }); {
	case hasOr && m.budget <= 0:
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
	tests, wildcards := 0, 0
	for i, r := range rows {
		p := r.patterns[index]
		if p == nil {
			wildcards++
		} else {
			tests++
		}
		switch {
		case i == 0:
		case !testedTogether(first, p):
			return i
		case m.budget <= 0 && (isChoice(first) || isChoice(p)):
			return i
		case !hasOneForm(first) && tests*wildcards > max(m.budget, 0):
			return i
		}
	}
	return len(rows)
}

// backtrack tries the first size rows, and then the others.
func (m *matcher) backtrack(hole *ir.Expr, x matrix, size int, fail *join) {
	rest := &join{}
	m.compile(hole, matrix{x.columns, x.rows[:size]}, rest)
	if hole = rest.place(hole); hole != nil {
		m.compile(hole, matrix{x.columns, x.rows[size:]}, fail)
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
		}
	}
	return matrix{x.columns, rows}
}

// alternatives matches one or-pattern of a lone row, and then the rest of the row.
func (m *matcher) alternatives(hole *ir.Expr, x matrix, index int, fail *join) {
	or, c := x.rows[0].patterns[index], x.columns[index]
	matched := &action{names: variablesOf(or)}
	m.compile(hole, matrix{[]*column{c}, each(or.Children(), func(p *typed.Pattern) row {
		return row{patterns: []*typed.Pattern{nil}, action: matched}.with(0, p, c)
	})}, fail)
	vars, _ := freshVars(len(matched.names))
	rest := x.rows[0].with(index, nil, c)
	for i, id := range matched.names {
		rest.bind(id, atomColumn(vars[i]))
	}
	m.compile(matched.place(hole, vars...), matrix{x.columns, []row{rest}}, fail)
}

// specialize replaces a column by the parts of the values that some rows share a
// form for.
func specialize(x matrix, index int, chosen []int, parts []*column) matrix {
	rows := each(chosen, func(i int) row {
		r, inner := x.rows[i], make([]*typed.Pattern, len(parts))
		for j, p := range subpatterns(r.patterns[index]) {
			if j < len(parts) {
				inner[j] = r.strip(p, parts[j])
			}
		}
		r.patterns = slices.Concat(r.patterns[:index], inner, r.patterns[index+1:])
		return r
	})
	return matrix{slices.Concat(x.columns[:index], parts, x.columns[index+1:]), rows}
}

// dropUntested removes, in place, the columns that no row tests.
func (x *matrix) dropUntested() {
	tested := make([]bool, len(x.columns))
	for _, r := range x.rows {
		for j, p := range r.patterns {
			tested[j] = tested[j] || p != nil
		}
	}
	for i := range x.rows {
		x.rows[i].patterns = keep(x.rows[i].patterns, tested)
	}
	x.columns = keep(x.columns, tested)
}

// keep filters list in place.
func keep[T any](list []T, wanted []bool) []T {
	kept := list[:0]
	for i, x := range list {
		if wanted[i] {
			kept = append(kept, x)
		}
	}
	return kept
}
