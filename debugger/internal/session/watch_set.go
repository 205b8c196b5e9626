package session

import (
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file tells what a `set` does to a watched cell from what the program does to it. A set is
// often made just after an assignment, and a replay then repeats both in one move.

// acrossSets calls apply, which repeats the sets of the present moment. It returns the hits of
// the assignments that were ahead of the move, and then those of the sets, for a history.
func (s *Session) acrossSets(ahead []hit, apply func()) []hit {
	hits := s.assignmentsDone(ahead)
	for _, h := range hits {
		h.assignment.text = s.assignmentText(h.breakpoint, h.assignment)
	}
	before := map[*Breakpoint]string{}
	for _, b := range s.armed {
		if b.watch != nil && b.watch.seesSets {
			before[b] = s.cellText(b.watch)
		}
	}
	apply()
	for b, old := range before {
		// The words are compared, since the set may have moved what the cell holds.
		if now := s.cellText(b.watch); old != "" && now != old {
			hits = append(hits, hit{breakpoint: b, assignment: &assignment{text: old + " -> " + now}})
		}
	}
	return hits
}

// cellText words what a watched cell holds, or returns "" if it does not exist at present.
func (s *Session) cellText(w *watch) string {
	t := s.timeline
	if c := w.local; c != nil {
		at := s.activationAt(c.level)
		if at.Instance == nil || !c.isInScope(at.Frame) || !c.mayBeAlive(t.Now()) {
			return ""
		}
		return s.printer(w.env).Line(show.Value{Word: at.Slots[c.variable.Index], Type: w.typ})
	}
	var block heap.Value
	var exists bool
	if w.trail != nil {
		block, exists = t.Find(w.trail)
	} else {
		block, exists = t.FindObject(w.identity.Int())
	}
	if !exists {
		return ""
	}
	return s.printer(w.env).Line(s.contents(w, block))
}
