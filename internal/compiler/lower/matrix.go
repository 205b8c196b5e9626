package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file has the matrix of patterns that match.go describes.

// A column is a part of the subject. It is read from its parent only on the paths
// that need it.
type column struct {
	atom  ir.Expr        // the variable that holds it on the path being compiled, or nil
	read  func() ir.Expr // makes the code that gets it where there is no such variable
	parts []*column      // the elements, if it is a tuple that has not been built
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

// tupleColumn stands for a tuple that is built only if a variable names it whole.
func tupleColumn(atoms []ir.Expr) *column {
	build := func() ir.Expr { return ir.Allocate(0, slices.Clone(atoms)...) }
	return &column{parts: each(atoms, atomColumn), read: build}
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
// neither a variable nor an alias. Those are taken off by strip and noted in bound.
type row struct {
	patterns []*typed.Pattern
	bound    *boundColumn
	action   *action
}

// A boundColumn lists the variables that a row has bound so far. The copies of a
// row share the tail of the list.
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

// with returns a copy of r that has the pattern p for the column c at index.
func (r row) with(index int, p *typed.Pattern, c *column) row {
	r.patterns = slices.Clone(r.patterns)
	r.patterns[index] = r.strip(p, c)
	return r
}

// succeed makes hole enter the action of a row that has matched.
func (r row) succeed(hole *ir.Expr) {
	columns := map[*types.Ident]*column{}
	for b := r.bound; b != nil; b = b.next {
		columns[b.name] = b.column
	}
	values := each(r.action.names, func(id *types.Ident) ir.Expr { return columns[id].value() })
	r.action.enter(hole, values...)
}

// A matrix is what is left of a match at one point of its code.
type matrix struct {
	columns []*column
	rows    []row
}

// specialize returns the matrix for one outcome of testing the column at index. It has
// the chosen rows, and the columns of the value's parts in place of the tested one.
func specialize(x matrix, index int, chosen []int, parts []*column) matrix {
	rows := each(chosen, func(i int) row {
		r := x.rows[i]
		inner := make([]*typed.Pattern, len(parts))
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
