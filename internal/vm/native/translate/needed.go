package translate

// This file finds the slots of an evaluated frame that will never be read again.
//
// Generated code forgets a value after its last use, and programs rely on that. This one runs
// in constant memory only if the caller lets go of the start of the stream:
//
//	let s = from 0 in print_int (nth s 1_000_000_000)
//
// A search follows every path from the frame's instruction, and from its handlers. Each path has
// a floor: the number of the frame's present slots that it has not yet popped. A slot is needed
// if some path reads it while it is below the floor.
//
// Assigning a slot ends its value too, but a floor can show that only for the highest slot. So
// each needed slot that is assigned gets one more search, in which it is the highest.

import "github.com/omlvm/omlvm/internal/code"

// A slotSearch looks for the needed slots of one frame.
type slotSearch struct {
	program     *code.Program
	f           *code.Function
	start       int32   // the frame's instruction
	tries       []int32 // the Try of each of its handlers
	work, limit int

	needed, assigned []bool  // by slot
	floors           []int32 // by pc, the highest with which it has been reached
	pending          []int32 // the instructions whose floor has risen
}

// NeededSlots tells which of the first live slots of a frame at pc may still be read, and how much
// work it took to find out. It gives nil if all must be kept, or if the work would pass a limit.
func (t *Translator) NeededSlots(f *code.Function, pc, live int32, limit int) (needed []bool, work int) {
	if t.seesLifetimes() || len(f.Code) > limit {
		return nil, 0
	}
	s := &slotSearch{program: t.m.Program, f: f, limit: limit, floors: make([]int32, len(f.Code))}
	s.start = pc
	s.tries = t.summary(f).triesAround(pc)
	if !s.run(live) {
		return nil, s.work
	}
	needed = s.needed
	for slot, isAssigned := range s.assigned {
		if isAssigned && needed[slot] && s.run(int32(slot)+1) {
			needed[slot] = s.needed[slot]
		}
	}
	return needed, s.work
}

// run searches for the slots below a floor, and reports whether it has finished within the limit.
func (s *slotSearch) run(floor int32) bool {
	s.work += len(s.floors)
	if s.work > s.limit {
		return false
	}
	s.needed = make([]bool, floor)
	s.assigned = make([]bool, floor)
	clear(s.floors)
	s.reach(s.start, floor)
	for _, try := range s.tries {
		s.reach(s.f.Code[try].A, min(floor, s.f.Depths[try]))
	}
	for len(s.pending) > 0 && s.work <= s.limit {
		last := len(s.pending) - 1
		next := s.pending[last]
		s.pending = s.pending[:last]
		s.follow(next)
	}
	return len(s.pending) == 0
}

func (s *slotSearch) reach(pc, floor int32) {
	s.work++
	if floor > s.floors[pc] {
		s.floors[pc] = floor
		s.pending = append(s.pending, pc)
	}
}

// follow notes what the instruction at pc reads, and reaches those that may come after it.
func (s *slotSearch) follow(pc int32) {
	in := s.f.Code[pc]
	depth := s.f.Depths[pc]
	lowest := depth - s.program.Pops(in)
	floor := s.floors[pc]
	switch in.Op {
	case code.Local:
		s.read(in.A, in.A+1, floor)
	case code.Captured:
		s.read(s.f.Arity, s.f.Arity+1, floor)
	case code.Slide:
		s.read(depth-1, depth, floor)
	case code.Pop:
	default:
		s.read(lowest, depth, floor)
	}

	floor = min(floor, lowest)
	if in.Op == code.SetLocal && in.A < floor {
		s.assigned[in.A] = true
		if in.A == floor-1 {
			floor--
		}
	}
	if in.Op.Info().Flags&code.Ends == 0 {
		s.reach(pc+1, floor)
	}
	switch in.Op {
	case code.Jump, code.JumpIf, code.JumpIfNot, code.Loop, code.Try:
		s.reach(in.A, floor)
	case code.Switch:
		for _, target := range targetsOf(&s.f.Switches[in.A]) {
			s.reach(target, floor)
		}
	}
}

// read marks the slots from first up to end that are below a floor.
func (s *slotSearch) read(first, end, floor int32) {
	for slot := first; slot < min(end, floor); slot++ {
		s.needed[slot] = true
		s.work++
	}
}
