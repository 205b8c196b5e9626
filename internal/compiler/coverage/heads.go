package coverage

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file compares the heads that a column names with those of its type: whether any
// is absent, and which.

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

// isCoherent reports whether all the heads may belong to one type.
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
		return len(s.groups) == len(head.constructor.All) // All is empty for an extensible type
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
	s.match.spendOnShapes(len(row.Tags))
	for _, tag := range row.Tags {
		bare := &shape{kind: variantKind, tag: tag.Name}
		applied := &shape{kind: variantKind, tag: tag.Name, args: wildcards(1)}
		if tag.State.Kind == types.TagAbsent || s.has(bare) || s.has(applied) {
			continue
		}
		if len(tag.State.Args) == 0 {
			absent = append(absent, bare)
		} else {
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
		s.match.spendOnShapes(len(head.constructor.All))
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
