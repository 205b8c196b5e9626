package coverage

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A column is a list of shapes. Lists share their tails.
type column struct {
	shape *shape
	next  *column
}

// A row is what is left to match of one case.
type row struct {
	origin  *matchCase
	columns *column
	tests   int     // the columns that are not wildcards
	chosen  *column // the alternatives that led to this row
	passed  int     // the columns that have been split off
	minor   bool    // the question at hand is settled elsewhere for this row
}

func (r row) matchesAll() bool { return r.tests == 0 }

func (r row) push(s *shape) row {
	if r.columns = (&column{s, r.columns}); s.kind != anyKind {
		r.tests++
	}
	return r
}

func (r row) pop() (*shape, row) {
	s := r.columns.shape
	r.passed++
	if r.columns = r.columns.next; s.kind != anyKind {
		r.tests--
	}
	return s, r
}

func (r row) markReached() {
	for c := (&column{r.origin.shape, r.chosen}); c != nil; c = c.next {
		if !c.shape.reached {
			c.shape.reached = true
			r.origin.unreached--
		}
	}
}

// canTeach reports whether a value that reaches r could mark something new.
func (m *Match) canTeach(r row) bool {
	if r.minor || r.origin.unreached == 0 {
		return false
	}
	if !r.origin.shape.reached {
		return true
	}
	for c := r.chosen; c != nil && m.spend(1); c = c.next {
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
	return m.spend(1) && (s.target && !s.reached || slices.ContainsFunc(s.args, m.hasUnreached))
}

// A split is a matrix whose rows are grouped by the head of their first column.
type split struct {
	match     *Match
	heads     []*shape // of each row
	rows      []row    // without that column
	groups    []*group
	byKey     map[key]*group
	wildcards []int
}

type group struct {
	head *shape
	rows []int
}

func (m *Match) splitFirstColumn(rows []row) *split {
	s := &split{match: m, heads: make([]*shape, 0, len(rows)), rows: make([]row, 0, len(rows)), byKey: map[key]*group{}}
	for _, r := range rows {
		s.add(r.pop())
	}
	if m.spend(splitCost + len(s.rows)); rows[0].passed > maxColumns {
		m.work = -1
	}
	return s
}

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
	s.heads, s.rows = append(s.heads, head), append(s.rows, rest)
	if head.kind == anyKind {
		s.wildcards = append(s.wildcards, index)
		return
	}
	g := s.byKey[head.key()]
	if g == nil {
		g = &group{head: head}
		s.groups, s.byKey[head.key()] = append(s.groups, g), g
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

// possibleGroups leaves out the tags that the column's type rules out.
func (s *split) possibleGroups() []*group {
	if len(s.groups) == 0 || s.groups[0].head.kind != variantKind {
		return s.groups
	}
	row := s.groups[0].head.row()
	// Under the equations of its own case, a pattern may have another row.
	return slices.DeleteFunc(slices.Clone(s.groups), func(g *group) bool {
		return excludes(row, g.head.tag) && excludes(g.head.row(), g.head.tag)
	})
}

func (s *split) isCoherent() bool {
	return !slices.ContainsFunc(s.groups, func(g *group) bool { return !g.head.couldShareType(s.groups[0].head) })
}

// isComplete reports whether the rows name every head of the column's type.
func (s *split) isComplete() bool {
	if len(s.groups) == 0 {
		return false
	}
	switch head := s.groups[0].head; head.kind {
	case constantKind:
		return head.constant.Kind == syntax.CharConstant && len(s.groups) == 256
	case constructorKind:
		return len(s.groups) == len(head.constructor.All)
	case variantKind:
		row := head.row()
		return row != nil && row.Closed && len(s.absentTags(row)) == 0
	case arrayKind:
		return false
	}
	return true
}

// absentTags returns the tags that row allows and that no pattern names.
func (s *split) absentTags(row *types.Variant) (absent []*shape) {
	for _, tag := range row.Tags {
		bare := &shape{kind: variantKind, tag: tag.Name}
		applied := &shape{kind: variantKind, tag: tag.Name, args: wildcards(1)}
		switch {
		case tag.State.Kind == types.TagAbsent || s.has(bare) || s.has(applied):
		case len(tag.State.Args) == 0:
			absent = append(absent, bare)
		default:
			absent = append(absent, applied)
		}
	}
	return absent
}

func (s *split) has(head *shape) bool { return s.byKey[head.key()] != nil }

// absent describes the values of an incomplete column whose heads no row names.
func (s *split) absent() *shape {
	if len(s.groups) == 0 {
		return &shape{}
	}
	head := s.groups[0].head
	var alternatives []*shape
	switch head.kind {
	case constantKind, arrayKind:
		for n := 0; ; n++ {
			if sample := nthSample(head, n); !s.has(sample) {
				return sample
			}
		}
	case constructorKind:
		for _, k := range head.constructor.All {
			if sample := constructed(k); !s.has(sample) {
				alternatives = append(alternatives, sample)
			}
		}
	case variantKind:
		if row := head.row(); row != nil {
			alternatives = s.absentTags(row)
		}
	}
	if len(alternatives) == 0 {
		return &shape{}
	}
	return &shape{kind: orKind, args: alternatives}
}

// nthSample enumerates the constants or the array lengths of head's type.
func nthSample(head *shape, n int) *shape {
	if head.kind == arrayKind {
		return &shape{kind: arrayKind, args: wildcards(n)}
	}
	constant := syntax.Constant{Kind: head.constant.Kind, Int: int64(n), Float: float64(n)}
	switch {
	case constant.Kind == syntax.CharConstant:
		return character(('a' + n) % 256)
	case constant.Kind == syntax.StringConstant && n > 0:
		constant.Text = strconv.Itoa(n)
	}
	return &shape{kind: constantKind, constant: constant}
}
