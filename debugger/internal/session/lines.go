package session

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
)

// startsLine reports whether stepping stops at an instruction. Each stage of a pipeline counts
// as a line.
func (s *Session) startsLine(f *code.Function, pc int32) bool {
	starts, known := s.lineStarts[f]
	if !known {
		if s.hasSource(f) {
			starts = findLineStarts(f)
			for _, p := range f.Debug.Places {
				starts[p.PC] = starts[p.PC] || s.isStage(f, p)
			}
		}
		s.lineStarts[f] = starts
	}
	return starts != nil && starts[pc]
}

// findLineStarts marks the statements of a function, but for those that can only
// follow another on the same line. Deciding this from the code, and not from where a
// step began, makes stepping backward visit the same places as stepping forward.
func findLineStarts(f *code.Function) []bool {
	const unreached, mixed = 0, -1
	starts := make([]bool, len(f.Code))
	lineOf := make([]int32, len(f.Code))   // of the statement that starts here
	before := make([]int32, len(f.Code)+1) // the line of the last statement on the way here
	for _, p := range f.Debug.Places {
		if p.Stop {
			lineOf[p.PC] = p.Line
		}
	}
	before[0] = mixed
	for _, in := range f.Code {
		if in.Op == code.Loop || in.Op == code.Try {
			before[in.A] = mixed
		}
	}
	for pc, in := range f.Code {
		line := before[pc]
		if lineOf[pc] != 0 {
			starts[pc], line = lineOf[pc] != line, lineOf[pc]
		}
		for _, next := range successors(f, in, int32(pc)) {
			if before[next] == unreached {
				before[next] = line
			} else if before[next] != line {
				before[next] = mixed
			}
		}
	}
	return starts
}

func successors(f *code.Function, in code.Instr, pc int32) (next []int32) {
	if in.Op == code.Switch {
		table := &f.Switches[in.A]
		return slices.Concat(table.Ints, table.Tags, []int32{table.Default})
	}
	if in.Op.Info().A == code.OperandTarget {
		next = append(next, in.A)
	}
	if in.Op.Info().Flags&code.Ends == 0 {
		next = append(next, pc+1)
	}
	return next
}
