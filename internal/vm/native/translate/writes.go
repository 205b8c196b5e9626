package translate

// This file finds the slots that each loop, and the code under each handler, changes. A write
// is noted for the innermost loop or handler, which later passes it on to the one around it.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// findAssignments finds the slots that are assigned, and those that are shared with a handler.
func (s *summary) findAssignments(f *code.Function) {
	// Backward, so that all the code under a Try is seen before the Try is.
	for pc, in := range slices.Backward(f.Code) {
		enclosing := s.marks[pc].try
		switch in.Op {
		case code.SetLocal:
			s.assigned.add(in.A)
			if enclosing != noPC {
				s.tries[enclosing].assigned.add(in.A)
			}
		case code.Try:
			assigned := s.tries[int32(pc)].assigned
			for slot := range f.Depths[pc] {
				if assigned.has(int(slot)) {
					s.shared.add(slot)
				}
			}
			if enclosing != noPC {
				s.tries[enclosing].assigned.addAll(assigned)
			}
		}
	}
}

// findLoopWrites finds the slots that each loop assigns or pushes.
func (s *summary) findLoopWrites(f *code.Function) {
	var open []*loopSummary // the loops that hold the instruction, the outermost first
	for i, in := range f.Code {
		pc := int32(i)
		if s.marks[pc].isHead {
			s.loops[pc].outermost = len(open) == 0
			open = append(open, s.loops[pc])
		}
		if len(open) == 0 {
			continue
		}
		written := &open[len(open)-1].written
		switch {
		case in.Op == code.SetLocal:
			written.add(in.A)
		case in.Op == code.Try:
			written.add(f.Depths[pc]) // where the handler gets its exception
		case in.Op.Info().Pushes > 0:
			written.add(f.Depths[pc+1] - 1)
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
			open[len(open)-1].written.addAll(ended.written)
		}
	}
	return open
}
