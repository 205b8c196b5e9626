package translate

// This file finds the control structure of a function, and numbers its counters.
// writes.go and parameters.go complete the summary. Each is a linear pass over the code.

import (
	"sync"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A summary is what must be known of a function before it is walked.
type summary struct {
	passesDone int // of summaryPasses

	marks    []mark                 // by pc
	loops    map[int32]*loopSummary // by head
	tries    map[int32]*trySummary  // by the pc of the Try
	handling code.Handling
	counters int32 // how many a profile needs
	// resumable says that every handler comes after the code that it covers, so that a
	// continuation can install it and reach it by a forward jump; and that the slots at each
	// loop can be passed as arguments.
	resumable   bool
	closureSlot int // or None

	isTooDeep bool // see window.go

	assignments []assignment // by slot, and then by pc
	// shared numbers the slots that a handler may find changed, each of which has a cell.
	shared map[int32]int64

	callsItself, tailCallsItself bool
	parameters                   []parameter // by entry slot
}

// noPC stands for no instruction.
const noPC = -1

// A mark annotates an instruction.
type mark struct {
	counter   int32 // the first of its counters in a profile
	try       int32 // the Try of the innermost handler installed, or noPC
	firstJump int32 // the first instruction that jumps forward to this one, or noPC
	isHead    bool  // of a loop
}

// isMeeting reports whether control can come from elsewhere than the instruction before.
func (m mark) isMeeting() bool { return m.firstJump != noPC || m.isHead }

type loopSummary struct {
	end          int32 // the last jump back to the head
	counter      int32 // of arrivals at the head; the next counts those from the end
	lowestPushed int32 // the slots from this one up are pushed in the loop
	outermost    bool
}

type trySummary struct {
	level   int32 // how many handlers enclose it
	end     int32 // the last instruction that it covers
	visible int32 // how many slots its handler, or one around it, can see
}

// The first counters of every function, which act as those of a loop.
const (
	entryCounter = iota
	selfLoopCounter
	fixedCounters
)

func (t *Translator) summary(f *code.Function) *summary {
	s := t.summaries[f]
	if s == nil {
		f.Load()
		s = t.startSummary(f)
		t.summaries[f] = s
	}
	if s.passesDone < len(summaryPasses) {
		t.finishSummary(s, f)
	}
	return s
}

// sharedSummaries is a template's memo: the finished summary of each function, by its address.
// A finished summary is never changed.
type sharedSummaries struct{ sync.Map }

// sharedFor returns where the machines of a template share the summary of a function, or nil.
func (t *Translator) sharedFor(f *code.Function) *sharedSummaries {
	// A hidden function may be one that this machine has made up.
	if t.m.Template == nil || f.Debug.Hidden {
		return nil
	}
	return machine.Memo[sharedSummaries](t.m.Template)
}

// startSummary returns the summary that another machine has made, or else a new one.
func (t *Translator) startSummary(f *code.Function) *summary {
	if shared := t.sharedFor(f); shared != nil {
		if s, found := shared.Load(f); found {
			return s.(*summary)
		}
	}
	return newSummary(f)
}

// finishSummary makes the passes that are left. If the run ends between two, the next goes on from there.
func (t *Translator) finishSummary(s *summary, f *code.Function) {
	for ; s.passesDone < len(summaryPasses); s.passesDone++ {
		t.m.Work(ssa.VisitWork * len(f.Code))
		summaryPasses[s.passesDone](s, t.m.Program, f)
	}
	if shared := t.sharedFor(f); shared != nil {
		shared.Store(f, s)
	}
}

// CanResume reports whether each loop of a function can have a continuation.
func (t *Translator) CanResume(f *code.Function) bool { return t.summary(f).resumable }

// Handling describes the handlers of a function.
func (t *Translator) Handling(f *code.Function) code.Handling { return t.summary(f).handling }

func newSummary(f *code.Function) *summary {
	s := &summary{counters: fixedCounters, resumable: true, closureSlot: code.None}
	if f.Captures > 0 {
		s.closureSlot = int(f.Arity)
	}
	return s
}

var summaryPasses = [...]func(*summary, *code.Program, *code.Function){
	func(s *summary, p *code.Program, f *code.Function) { s.handling = p.Handling(f) },
	func(s *summary, _ *code.Program, f *code.Function) { s.markControl(f) },
	func(s *summary, p *code.Program, f *code.Function) { s.isTooDeep = isTooDeep(p, f) },
	func(s *summary, _ *code.Program, f *code.Function) { s.findAssignments(f) },
	func(s *summary, _ *code.Program, f *code.Function) { s.findLoopPushes(f) },
	(*summary).traceParameters,
	(*summary).findFieldsRead,
}

// markControl finds the jumps, loops and handlers, and numbers the counters. Each instruction
// passes its innermost handler on to its successors.
func (s *summary) markControl(f *code.Function) {
	s.marks = make([]mark, len(f.Code))
	for pc := range s.marks {
		s.marks[pc] = mark{try: noPC, firstJump: noPC}
	}
	for i, in := range f.Code {
		pc := int32(i)
		s.marks[pc].counter = s.counters
		s.counters += countersOf(f, in)

		try := s.marks[pc].try
		if try != noPC && f.Code[try].A <= pc {
			s.resumable = false
		}
		switch in.Op {
		case code.Jump, code.JumpIf, code.JumpIfNot:
			s.markJump(pc, in.A)
		case code.Switch:
			for _, target := range targetsOf(&f.Switches[in.A]) {
				s.markJump(pc, target)
			}
		case code.Loop:
			s.markLoop(in.A, pc)
			s.resumable = s.resumable && f.Depths[pc] <= maxPassed
		case code.Try:
			s.markJump(pc, in.A)
			s.markTry(pc, f.Depths[pc])
			try = pc
		case code.EndTry:
			try = s.marks[try].try
		}
		if in.Op.Info().Flags&code.Ends == 0 {
			s.marks[pc+1].try = try
		}
	}
}

// countersOf returns the number of outcomes that an instruction may have to count.
func countersOf(f *code.Function, in code.Instr) int32 {
	switch in.Op {
	case code.JumpIf, code.JumpIfNot, code.Try, code.Test, code.Compare, code.ArrayGet, code.ArraySet:
		return 2
	case code.Switch:
		table := &f.Switches[in.A]
		return int32(len(table.Ints) + len(table.Tags) + 1)
	default:
		return 0
	}
}

func (s *summary) markJump(from, to int32) {
	target := &s.marks[to]
	if target.firstJump == noPC {
		target.firstJump = from
		target.try = s.marks[from].try
	}
}

func (s *summary) markLoop(head, end int32) {
	if s.loops == nil {
		s.loops = map[int32]*loopSummary{}
	}
	if !s.marks[head].isHead {
		s.marks[head].isHead = true
		s.loops[head] = &loopSummary{counter: s.counters}
		s.counters += 2
	}
	s.loops[head].end = end
}

func (s *summary) markTry(pc, depth int32) {
	if s.tries == nil {
		s.tries = map[int32]*trySummary{}
	}
	try := &trySummary{end: pc, visible: depth}
	s.tries[pc] = try
	if outer := s.tries[s.marks[pc].try]; outer != nil {
		try.level = outer.level + 1
		try.visible = max(depth, outer.visible)
	}
}
