package translate

// This file lets a continuation hand a frame back to evaluation.
//
// A long function that runs once, such as the body of a functor, may have one hot loop. Only
// that loop is worth compiling. Its continuation ends soon after it, by calling another that
// starts there, and the engine evaluates that one until it has been called often.

import "slices"

// A Resumption says how to evaluate a continuation.
type Resumption struct {
	PC int32
	// Tries has the Try of each handler that is to be installed, the outermost first.
	Tries []int32
}

// runsPerCall is what a call of a continuation counts for in its warm-up, since it may
// evaluate much of a long function.
const runsPerCall = 8

// IsCold counts a call of a continuation that has no code, and reports whether it is not yet
// worth any.
func (t *Translator) IsCold(u *Unit) bool {
	u.calls++
	s := t.summary(u.instance.Function)
	return u.calls*runsPerCall <= t.pace.WarmUp && !t.loopHasRun(t.profile(u.instance), s.loops[u.head])
}

// Resumption says how to evaluate a continuation.
func (t *Translator) Resumption(u *Unit) Resumption {
	return Resumption{PC: u.head, Tries: t.summary(u.instance.Function).triesAround(u.head)}
}

// loopHasRun reports whether a profile has seen the head of a loop, which may be nil.
func (t *Translator) loopHasRun(p *profile, loop *loopSummary) bool {
	return loop != nil && *t.store.Word(int32(p.counter(loop.counter))) > 0
}

// triesAround lists the Try of each handler that covers an instruction, the outermost first.
func (s *summary) triesAround(pc int32) (tries []int32) {
	for try := s.marks[pc].try; try != noPC; try = s.marks[try].try {
		tries = append(tries, try)
	}
	slices.Reverse(tries)
	return tries
}

// endOfLoopsAround returns the end of the outermost loop that holds an instruction, or the
// function's last instruction if no loop does.
func (s *summary) endOfLoopsAround(pc int32) int32 {
	head := pc
	for head > 0 && (!s.marks[head].isHead || !s.loops[head].outermost) {
		head--
	}
	loop := s.loops[head]
	if loop == nil || loop.end < pc {
		return int32(len(s.marks) - 1)
	}
	return loop.end
}
