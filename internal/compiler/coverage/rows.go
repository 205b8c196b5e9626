package coverage

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file decides which polymorphic variant types a match closes, after Garrigue,
// "Typing Deep Pattern-Matching in Presence of Polymorphic Variants".
//
// A type stays open only if the match would still have a case for a tag that no pattern
// names, supposing that the types in the other columns are closed:
//
//	function `A, true -> 1 | _, _ -> 2      (* open: the second case takes any tag *)
//	function `A, true -> 1 | _, false -> 2  (* closed: nothing takes (`B, true) *)

// CloseRows closes the polymorphic variant types that patterns match, wherever
// a tag that they do not name would leave the match without a case.
func CloseRows(env *types.Env, patterns []*typed.Pattern) {
	m := &Match{env: env}
	for _, p := range patterns {
		m.add(p, false)
	}
	m.resetBudget()
	m.closeRows(m.rows(len(patterns), true))
}

func (m *Match) closeRows(rows []row) {
	hasTests := slices.ContainsFunc(rows, func(r row) bool { return !r.matchesAll() })
	if !hasTests {
		return
	}
	m.spend(len(rows))
	if m.gaveUp() {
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
	variant := s.groups[0].head.row()
	canClose := variant != nil && !variant.IsFixed() && !s.isComplete()
	if canClose && !m.wouldBeTotal(s.defaults()) {
		closeVariant(m.env.Ctx(), variant)
	}
}

// wouldBeTotal reports whether the rows that are not minor would match every value once variant types are closed.
func (m *Match) wouldBeTotal(rows []row) bool {
	rows = slices.DeleteFunc(rows, func(r row) bool { return r.minor })
	m.spend(len(rows))
	if len(rows) == 0 || m.gaveUp() {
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
	variant := s.groups[0].head.row()
	if variant == nil || variant.IsFixed() {
		return s.isComplete()
	}
	return !slices.ContainsFunc(s.absentTags(variant), func(tag *shape) bool { return !isRemovable(variant.Tag(tag.tag)) })
}

// isRemovable reports whether a tag is only possible, and no pattern has named it.
func isRemovable(state *types.TagState) bool {
	return state.Kind == types.TagPossible && !state.Matched
}

// closeVariant allows no tag but those that are present or matched.
func closeVariant(ctx *types.Ctx, variant *types.Variant) {
	name := variant.Name
	for _, tag := range variant.Tags {
		if isRemovable(tag.State) {
			ctx.SetTag(tag.State, &types.TagState{Kind: types.TagAbsent})
			name = nil // the type is no longer the one that was named
		}
	}
	isUnchanged := variant.Closed && name == variant.Name
	if isUnchanged || !variant.Rest.IsVar() {
		return
	}
	level := variant.Rest.Level()
	rest := types.NewAt(level, &types.Var{})
	ctx.Link(variant.Rest, types.NewAt(level, &types.Variant{Rest: rest, Closed: true, Name: name}))
}
