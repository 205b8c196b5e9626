package translate

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
)

// A summary is what must be known of a function before it is walked.
type summary struct {
	// inCells says that the frame is too deep to be copied at each branch, so that
	// its slots are kept in memory. The sets of slots are then not computed.
	inCells  bool
	marks    []mark // by pc
	jumps    int
	counters int32
	loops    map[int32]*loopSummary // by head
	tries    map[int32]*trySummary  // by the pc of the Try
	// assigned has the slots of any SetLocal, and shared those that a handler may
	// find changed, each of which has a cell.
	assigned, shared slotSet
	// resumable says that every handler comes after the loops that it covers.
	resumable bool
	handling  code.Handling

	closureSlot              int     // or None
	callsItself, loopsItself bool    // by a call, and by a tail call
	varying                  slotSet // the entry slots that such a tail call changes
	applied                  slotSet // the entry slots that are called or passed on
}

// A mark annotates an instruction.
type mark struct {
	counter int32 // the first of its counters in a profile
	try     int32 // that of the innermost handler installed, plus one
	// source is the first instruction that jumps forward to this one, plus one.
	source int32
	isHead bool
}

type loopSummary struct {
	head, end int32
	counter   int32 // of arrivals at the head; the next counts those from the end
	written   slotSet
	outermost bool
}

type trySummary struct {
	level    int32
	assigned slotSet
}

// The first counters of every function, which act as those of a loop.
const (
	entryCounter = iota
	selfLoopCounter
	fixedCounters
)

const (
	maxSlots = 256
	// maxSlotCopies bounds the product of a function's jumps and its depth.
	maxSlotCopies = 1 << 20
)

// A slotSet is a set of slots below maxSlots.
type slotSet [maxSlots / 64]uint64

func (s *slotSet) add(slot int32) {
	if slot < maxSlots {
		s[slot/64] |= 1 << (slot % 64)
	}
}

func (s *slotSet) has(slot int) bool { return slot < maxSlots && s[slot/64]>>(slot%64)&1 != 0 }

func (s *slotSet) addAll(other slotSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

// rank counts the members below slot.
func (s *slotSet) rank(slot int) (n int) {
	for i, word := range s {
		n += bits.OnesCount64(word & (1<<max(slot-64*i, 0) - 1))
	}
	return n
}

func (t *Translator) summary(f *code.Function) *summary {
	s := t.summaries[f]
	if s == nil {
		s = &summary{marks: make([]mark, len(f.Code)), counters: fixedCounters, resumable: true}
		if s.closureSlot = code.None; f.Captures > 0 {
			s.closureSlot = int(f.Arity)
		}
		s.handling = t.m.Program.Handling(f)
		s.markControl(f)
		if s.inCells = f.MaxDepth >= maxSlots || s.jumps*int(f.MaxDepth) > maxSlotCopies; !s.inCells {
			s.findWrites(f)
			s.traceParameters(t.m.Program, f)
		}
		t.summaries[f] = s
	}
	return s
}

// markControl finds the jumps, loops and handlers, and numbers the counters.
func (s *summary) markControl(f *code.Function) {
	for i, in := range f.Code {
		pc, m := int32(i), &s.marks[i]
		m.counter, s.counters = s.counters, s.counters+countersOf(f, in)
		try := m.try
		switch in.Op {
		case code.Jump, code.JumpIf, code.JumpIfNot:
			s.markJump(pc, in.A)
		case code.Switch:
			table := &f.Switches[in.A]
			for _, targets := range [][]int32{table.Ints, table.Tags, {table.Default}} {
				for _, target := range targets {
					s.markJump(pc, target)
				}
			}
		case code.Loop:
			s.markLoop(in.A, pc)
		case code.Try:
			s.markJump(pc, in.A)
			s.markTry(pc)
			try = pc + 1
		case code.EndTry:
			try = s.marks[try-1].try
		}
		if in.Op.Info().Flags&code.Ends == 0 {
			s.marks[pc+1].try = try
		}
		if m.try != 0 && f.Code[m.try-1].A <= pc {
			s.resumable = false
		}
	}
}

func countersOf(f *code.Function, in code.Instr) int32 {
	switch in.Op {
	case code.JumpIf, code.JumpIfNot, code.Try, code.Test, code.Compare, code.ArrayGet, code.ArraySet:
		return 2
	case code.Switch:
		return int32(len(f.Switches[in.A].Ints) + len(f.Switches[in.A].Tags) + 1)
	default:
		return 0
	}
}

func (s *summary) markJump(from, to int32) {
	s.jumps++
	if m := &s.marks[to]; m.source == 0 {
		m.source, m.try = from+1, s.marks[from].try
	}
}

func (s *summary) markLoop(head, end int32) {
	if s.jumps++; !s.marks[head].isHead {
		if s.loops == nil {
			s.loops = map[int32]*loopSummary{}
		}
		s.marks[head].isHead, s.loops[head] = true, &loopSummary{head: head, counter: s.counters}
		s.counters += 2
	}
	s.loops[head].end = end
}

func (s *summary) markTry(pc int32) {
	if s.tries == nil {
		s.tries = map[int32]*trySummary{}
	}
	s.tries[pc] = &trySummary{}
	if outer := s.marks[pc].try; outer != 0 {
		s.tries[pc].level = s.tries[outer-1].level + 1
	}
}

// findWrites finds the slots that each loop, and the code under each handler, changes.
func (s *summary) findWrites(f *code.Function) {
	var open []*loopSummary
	for i, in := range f.Code {
		m := s.marks[i]
		if m.isHead {
			s.loops[int32(i)].outermost = len(open) == 0
			open = append(open, s.loops[int32(i)])
		}
		if in.Op == code.SetLocal {
			if s.assigned.add(in.A); m.try != 0 {
				s.tries[m.try-1].assigned.add(in.A)
			}
		}
		if len(open) == 0 {
			continue
		}
		switch written := &open[len(open)-1].written; {
		case in.Op == code.SetLocal:
			written.add(in.A)
		case in.Op == code.Try:
			written.add(f.Depths[i])
		case in.Op.Info().Pushes > 0:
			written.add(f.Depths[i+1] - 1)
		}
		for n := len(open) - 1; n >= 0 && open[n].end <= int32(i); n-- {
			if n > 0 {
				open[n-1].written.addAll(open[n].written)
			}
			open = open[:n]
		}
	}
	s.findShared(f)
}

func (s *summary) findShared(f *code.Function) {
	for pc := int32(len(f.Code)) - 1; pc >= 0 && s.tries != nil; pc-- {
		if f.Code[pc].Op != code.Try {
			continue
		}
		assigned := s.tries[pc].assigned
		for slot := range f.Depths[pc] {
			if assigned.has(int(slot)) {
				s.shared.add(slot)
			}
		}
		if outer := s.marks[pc].try; outer != 0 {
			s.tries[outer-1].assigned.addAll(assigned)
		}
	}
}

// traceParameters follows plain copies of the entry slots to the calls that use them.
func (s *summary) traceParameters(p *code.Program, f *code.Function) {
	type copied struct{ from, at int32 } // an entry slot or None, and where it was pushed
	slots := make([]copied, f.MaxDepth+1)
	entry := f.EntryDepth()
	for i, in := range f.Code {
		pc, depth := int32(i), f.Depths[i]
		// What was pushed since a jump to here, or is changed by a loop, may differ.
		if m := s.marks[i]; m.source != 0 || m.isHead {
			for slot := depth - 1; slot >= entry && (m.isHead || slots[slot].at >= m.source-1 || slots[slot].from == code.None); slot-- {
				slots[slot].from = code.None
			}
		}
		switch in.Op {
		case code.Call, code.TailCall:
			if callee := slots[depth-1].from; callee != code.None {
				s.applied.add(callee)
			}
		case code.CallKnown, code.TailCallKnown, code.Closure:
			count, itself := p.Pops(in), p.Functions[in.A] == f
			s.callsItself = s.callsItself || itself && in.Op == code.CallKnown
			s.loopsItself = s.loopsItself || itself && in.Op == code.TailCallKnown
			for slot, arg := range slots[depth-count : depth] {
				if arg.from != code.None {
					s.applied.add(arg.from)
				}
				if itself && in.Op == code.TailCallKnown && arg.from != int32(slot) {
					s.varying.add(int32(slot))
				}
			}
		case code.Try:
			slots[depth] = copied{code.None, pc}
		}
		if in.Op.Info().Pushes > 0 {
			top := f.Depths[i+1] - 1
			slots[top] = copied{code.None, pc}
			if in.Op == code.Local && in.A < entry && !s.assigned.has(int(in.A)) && !s.assigned.has(int(top)) {
				slots[top].from = in.A
			}
		}
	}
}
