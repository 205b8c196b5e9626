package translate

// This file finds the slots that each loop, and the code under each handler, changes. All
// the assignments of a function are in one sorted list, which a question about a slot and a
// stretch of code searches. So the cost does not depend on the depth of the frame.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// An assignment is a SetLocal.
type assignment struct{ slot, pc int32 }

func compareAssignments(x, y assignment) int {
	return cmp.Or(cmp.Compare(x.slot, y.slot), cmp.Compare(x.pc, y.pc))
}

// assignsBetween reports whether an instruction from first to last assigns a slot.
func (s *summary) assignsBetween(slot int, first, last int32) bool {
	i, _ := slices.BinarySearchFunc(s.assignments, assignment{int32(slot), first}, compareAssignments)
	return i < len(s.assignments) && s.assignments[i].slot == int32(slot) && s.assignments[i].pc <= last
}

// assigns reports whether any instruction assigns a slot.
func (s *summary) assigns(slot int) bool { return s.assignsBetween(slot, 0, int32(len(s.marks))) }

// changesInLoop reports whether the loop with a head assigns a slot, or pushes it anew.
func (s *summary) changesInLoop(slot int, head int32) bool {
	l := s.loops[head]
	return slot >= int(l.lowestPushed) || s.assignsBetween(slot, head, l.end)
}

// isSharedAt reports whether a handler that covers the instruction at pc can see a slot.
func (s *summary) isSharedAt(slot, pc int32) bool {
	try := s.marks[pc].try
	return try != noPC && slot < s.tries[try].visible
}

// findAssignments lists the assignments, numbers the slots that they share with a handler,
// and finds where the code under each handler ends.
func (s *summary) findAssignments(f *code.Function) {
	// Backward, so that all the code under a Try is seen before the Try is.
	for i, in := range slices.Backward(f.Code) {
		pc := int32(i)
		if in.Op == code.SetLocal {
			s.noteAssignment(in.A, pc)
		}
		enclosing := s.marks[pc].try
		if enclosing == noPC {
			continue
		}
		end := pc
		if in.Op == code.Try {
			end = s.tries[pc].end
		}
		s.tries[enclosing].end = max(s.tries[enclosing].end, end)
	}
	slices.SortFunc(s.assignments, compareAssignments)
}

func (s *summary) noteAssignment(slot, pc int32) {
	s.assignments = append(s.assignments, assignment{slot, pc})
	_, isNumbered := s.shared[slot]
	if isNumbered || !s.isSharedAt(slot, pc) {
		return
	}
	if s.shared == nil {
		s.shared = map[int32]int64{}
	}
	s.shared[slot] = int64(len(s.shared))
}

// findLoopPushes finds the outermost loops, and the lowest slot that each loop pushes. A
// push is noted for the innermost loop, which later passes it on to the one around it.
func (s *summary) findLoopPushes(f *code.Function) {
	var open []*loopSummary // the loops that hold the instruction, the outermost first
	for i, in := range f.Code {
		pc := int32(i)
		if s.marks[pc].isHead {
			s.loops[pc].outermost = len(open) == 0
			s.loops[pc].lowestPushed = f.Depths[pc]
			open = append(open, s.loops[pc])
		}
		if len(open) == 0 {
			continue
		}
		innermost := open[len(open)-1]
		switch {
		case in.Op == code.Try: // the handler gets its exception
			innermost.lowestPushed = min(innermost.lowestPushed, f.Depths[pc])
		case in.Op.Info().Pushes > 0:
			innermost.lowestPushed = min(innermost.lowestPushed, f.Depths[pc+1]-1)
		}
		open = closeLoops(open, pc)
	}
}

// closeLoops removes the innermost loops that have ended by pc.
func closeLoops(open []*loopSummary, pc int32) []*loopSummary {
	for len(open) > 0 && open[len(open)-1].end <= pc {
		ended := open[len(open)-1]
		open = open[:len(open)-1]
		if len(open) > 0 {
			outer := open[len(open)-1]
			outer.lowestPushed = min(outer.lowestPushed, ended.lowestPushed)
		}
	}
	return open
}
