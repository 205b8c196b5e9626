package coverage

import (
	"slices"
)

// This file has the rows of a matrix, and splits a matrix on its first column.

// A column is a list of shapes. Lists share their tails.
type column struct {
	shape *shape
	next  *column
}

// A row is what is left to match of one case.
type row struct {
	origin  *matchCase
	columns *column
	tests   int     // the number of columns that are not wildcards
	chosen  *column // the alternatives that led to this row
	passed  int     // the number of columns that have been split off
	minor   bool    // for this row, another branch of the search settles the question
}

func (r row) matchesAll() bool { return r.tests == 0 }

func (r row) push(s *shape) row {
	r.columns = &column{s, r.columns}
	if s.kind != anyKind {
		r.tests++
	}
	return r
}

func (r row) pop() (*shape, row) {
	s := r.columns.shape
	r.passed++
	r.columns = r.columns.next
	if s.kind != anyKind {
		r.tests--
	}
	return s, r
}

// A split is a matrix whose rows are grouped by the head of their first column.
type split struct {
	match     *Match
	heads     []*shape // of each row
	rows      []row    // without that column
	groups    []*group
	byKey     map[key]*group
	wildcards []int // the indexes of the rows that have no head
}

// A group is the indexes of the rows that have one head.
type group struct {
	head *shape
	rows []int
}

func (m *Match) splitFirstColumn(rows []row) *split {
	s := &split{match: m, heads: make([]*shape, 0, len(rows)), rows: make([]row, 0, len(rows)), byKey: map[key]*group{}}
	for _, r := range rows {
		s.add(r.pop())
	}
	m.spend(splitCost + len(s.rows))
	if rows[0].passed > maxColumns {
		m.work = -1 // give up
	}
	return s
}

// add adds a row whose first column was head. An or-pattern gives a row for each alternative.
func (s *split) add(head *shape, rest row) {
	if head.kind == orKind {
		for _, alternative := range head.args {
			r := rest
			if alternative.target {
				r.chosen = &column{alternative, r.chosen}
			}
			s.add(alternative, r)
		}
		return
	}
	index := len(s.rows)
	s.heads = append(s.heads, head)
	s.rows = append(s.rows, rest)
	if head.kind == anyKind {
		s.wildcards = append(s.wildcards, index)
		return
	}
	g := s.byKey[head.key()]
	if g == nil {
		g = &group{head: head}
		s.groups = append(s.groups, g)
		s.byKey[head.key()] = g
	}
	g.rows = append(g.rows, index)
}

// demote marks some rows as minor.
func (s *split) demote(indexes []int) {
	for _, i := range indexes {
		s.rows[i].minor = true
	}
}

// defaults returns the rows that match a head that no row names.
func (s *split) defaults() []row {
	rows := make([]row, len(s.wildcards))
	for i, index := range s.wildcards {
		rows[i] = s.rows[index]
	}
	return rows
}

// under returns the rows that match a head, in order, with its arguments as new columns.
func (s *split) under(head *shape) []row {
	indexes := s.wildcards
	if g := s.byKey[head.key()]; g != nil {
		indexes = slices.Concat(g.rows, s.wildcards)
		slices.Sort(indexes)
	}
	s.match.spend(len(indexes) * len(head.args))
	rows := make([]row, len(indexes))
	anything := wildcards(len(head.args))
	for i, index := range indexes {
		args := anything
		if s.heads[index].kind != anyKind {
			args = s.heads[index].args
		}
		rows[i] = s.rows[index]
		for _, arg := range slices.Backward(args) {
			rows[i] = rows[i].push(arg)
		}
	}
	return rows
}
