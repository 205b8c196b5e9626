package ssa

// This file finds the uses of values. A value does not list its uses, since most passes
// need none. A pass that does builds a table of just the ones that it wants.

import (
	"iter"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// A use is argument index of user.
type use struct {
	user  *Value
	index int32
	next  link // the next use of the same value
}

// A link is one more than an index in useTable.uses, or zero for none.
type link int32

func (u use) block() *Block { return u.user.useBlock(int(u.index)) }

// A useTable holds a linked list of uses for each of some values. Each list is in the
// order of the graph.
type useTable struct {
	first, last []link // by ID
	uses        []use
}

// findUses returns a table that is valid until the next call.
func (g *Graph) findUses(wanted func(*Value) bool) *useTable {
	t := &g.uses
	t.first = append(t.first[:0], make([]link, g.count)...)
	t.last = append(t.last[:0], make([]link, g.count)...)
	t.uses = t.uses[:0]
	for user := range g.all {
		for i, arg := range user.Args {
			if wanted(arg) {
				t.uses = lookout.Grow(&g.Meter, t.uses, 1)
				t.add(arg, use{user: user, index: int32(i)})
			}
		}
	}
	return t
}

func (t *useTable) add(v *Value, u use) {
	t.uses = append(t.uses, u)
	added := link(len(t.uses))
	if last := t.last[v.ID]; last == 0 {
		t.first[v.ID] = added
	} else {
		t.uses[last-1].next = added
	}
	t.last[v.ID] = added
}

// of yields the uses of v.
func (t *useTable) of(v *Value) iter.Seq[use] {
	return func(yield func(use) bool) {
		for l := t.first[v.ID]; l != 0; l = t.uses[l-1].next {
			if !yield(t.uses[l-1]) {
				return
			}
		}
	}
}
