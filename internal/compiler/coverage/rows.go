package coverage

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// CloseRows closes the polymorphic variant types that patterns match, wherever
// a tag that they do not name would leave the match without a case. See
// Garrigue, "Typing Deep Pattern-Matching in Presence of Polymorphic Variants".
func CloseRows(env *types.Env, patterns []*typed.Pattern) {
	m := &Match{env: env}
	for _, p := range patterns {
		m.add(p, false)
	}
	m.resetBudget()
	m.closeRows(m.rows(len(patterns), true))
}

func (m *Match) closeRows(rows []row) {
	if !slices.ContainsFunc(rows, func(r row) bool { return !r.matchesAll() }) || !m.spend(len(rows)) {
		return
	}
	s := m.splitFirstColumn(rows)
	if len(s.groups) == 0 {
		m.closeRows(s.defaults())
		return
	}
	if !s.wouldBeComplete() {
		// The match is total only if the wildcard rows are, so the others cannot help.
		for _, g := range s.groups {
			s.demote(g.rows)
		}
	}
	for _, g := range s.groups {
		m.closeRows(s.under(g.head))
	}
	if row := s.groups[0].head.row(); row != nil && !row.IsFixed() && !s.isComplete() && !m.wouldBeTotal(s.defaults()) {
		closeRow(m.env.Ctx(), row)
	}
}

// wouldBeTotal reports whether the rows that are not minor would match every value once variant types are closed.
func (m *Match) wouldBeTotal(rows []row) bool {
	rows = slices.DeleteFunc(rows, func(r row) bool { return r.minor })
	if len(rows) == 0 || !m.spend(len(rows)) {
		return false
	}
	if slices.ContainsFunc(rows, row.matchesAll) {
		return true
	}
	s := m.splitFirstColumn(rows)
	if !s.wouldBeComplete() {
		return m.wouldBeTotal(s.defaults())
	}
	return !slices.ContainsFunc(s.groups, func(g *group) bool { return !m.wouldBeTotal(s.under(g.head)) })
}

// wouldBeComplete is isComplete, supposing that a variant type is closed to the tags that patterns name.
func (s *split) wouldBeComplete() bool {
	if len(s.groups) == 0 {
		return false
	}
	row := s.groups[0].head.row()
	if row == nil || row.IsFixed() {
		return s.isComplete()
	}
	return !slices.ContainsFunc(s.absentTags(row), func(tag *shape) bool { return !isRemovable(row.Tag(tag.tag)) })
}

func isRemovable(state *types.TagState) bool {
	return state.Kind == types.TagPossible && !state.Matched
}

// closeRow allows no tag but those that are present or matched.
func closeRow(ctx *types.Ctx, row *types.Variant) {
	name := row.Name
	for _, tag := range row.Tags {
		if isRemovable(tag.State) {
			ctx.SetTag(tag.State, &types.TagState{Kind: types.TagAbsent})
			name = nil
		}
	}
	if row.Closed && name == row.Name || !row.Rest.IsVar() {
		return
	}
	level := row.Rest.Level()
	rest := types.NewAt(level, &types.Var{})
	ctx.Link(row.Rest, types.NewAt(level, &types.Variant{Rest: rest, Closed: true, Name: name}))
}
