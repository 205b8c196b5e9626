package reconstruct

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file finds the call that began an activation, and which of its arguments each parameter is.

// An entry is the call that began an activation.
type entry struct {
	caller *activation
	call   *call
	callee *function // nil for a call that only made a partial application
	// The call's arguments from first up to end became the last parameters.
	first, end int
	// isOwnClosure says that the call's function was the activation's own closure.
	isOwnClosure bool
	// inPartial is set if it was a partial application, which held the earlier parameters. It is
	// the moment at which that was entered.
	inPartial *moment
	earlier   known[*entry]
}

// A keeper says whether a call of callee, at an instruction of caller, hands on unchanged what
// a question is about. Recursion through such calls need not be followed one call at a time.
type keeper func(caller *function, c *call, callee *function) bool

// entryOf returns the call that began an activation, or nil. It goes on out past the calls
// that keeps accepts, so the callee of the entry may be another function.
func (s *Solver) entryOf(a *activation, keeps keeper) *entry {
	if a.moment == nil || a.function == nil {
		return nil
	}
	a = s.outermost(a, keeps)
	passesLoops := s.loopKeeps(a.index(), keeps)
	cached := &a.entries[0]
	if passesLoops {
		cached = &a.entries[1]
	}
	return cached.get(func() *entry { return s.findEntry(a, passesLoops) })
}

// loopKeeps reports whether keeps accepts every tail call within a function's loop.
func (s *Solver) loopKeeps(index int32, keeps keeper) bool {
	for _, tail := range s.tails.loopOf(index).inner {
		caller, callee := s.functionAt(tail.function), s.functionAt(s.tails.target(tail))
		if caller == nil || !keeps(caller, s.callAt(caller, tail.pc), callee) {
			return false
		}
	}
	return true
}

// outermost goes down the stack while each frame is sure to be the caller of the one above,
// by a call that keeps accepts. Each kind of step is judged once, so a deep stack costs little.
func (s *Solver) outermost(a *activation, keeps keeper) *activation {
	type step struct {
		below  frame
		callee int32
	}
	passes := map[step]bool{}
	last := step{callee: code.None}
	depth, callee := a.depth, a.index()
	for {
		next := step{s.frameAt(a.moment, depth-1), callee}
		if next != last && !passes[next] {
			if !s.isKeptBy(next.below, callee, keeps) {
				break
			}
			passes[next] = true
		}
		last = next
		depth--
		callee = next.below.index()
	}
	if depth == a.depth {
		return a
	}
	return s.activationAt(a.moment, depth)
}

func (s *Solver) isKeptBy(below frame, callee int32, keeps keeper) bool {
	caller := s.functionAt(below.index())
	if caller == nil {
		return false
	}
	ways := s.waysInto(callee, below)
	isCaller := ways.direct != code.None && !ways.isOpen && len(ways.tails) == 0
	return isCaller && keeps(caller, s.callAt(caller, below.pc), s.functionAt(ways.direct)) && s.loopKeeps(callee, keeps)
}

func (s *Solver) findEntry(a *activation, passesLoops bool) *entry {
	ways := s.waysInto(a.index(), s.frameAt(a.moment, a.depth-1))
	switch {
	case ways.isOpen || !passesLoops:
	case ways.direct != code.None && len(ways.tails) == 0:
		return s.namedEntry(s.activationAt(a.moment, a.depth-1))
	case ways.direct == code.None && len(ways.tails) == 1:
		tail := ways.tails[0]
		instance := &dispatch.Instance{Function: s.program.Functions[tail.function], Index: tail.function}
		return s.namedEntry(&activation{
			function: s.functionAt(tail.function), frame: frame{instance, tail.pc},
			moment: a.moment, depth: a.depth, replacedBy: a,
		})
	}
	return s.searchEntry(a, passesLoops)
}

// namedEntry returns the entry for a caller's instruction that names its function, or nil.
func (s *Solver) namedEntry(caller *activation) *entry {
	e := s.wholeEntry(caller)
	if e == nil {
		return nil
	}
	e.callee = s.functionAt(caller.instance.Function.Code[caller.pc].A)
	if e.callee == nil {
		return nil
	}
	return e
}

// wholeEntry returns an entry with all the arguments of a caller's instruction, or nil.
func (s *Solver) wholeEntry(caller *activation) *entry {
	c := s.callAt(caller.function, caller.pc)
	if c == nil {
		return nil
	}
	return &entry{caller: caller, call: c, end: c.count(), isOwnClosure: true}
}

// argumentFor returns what became the parameter that is nth from the last, counting from 1,
// and the entry of the call that passed it. That is nil if it is not known.
func (s *Solver) argumentFor(e *entry, n int) (operand, *entry) {
	for e != nil && n > e.end-e.first {
		n -= e.end - e.first
		e = s.earlierCall(e)
	}
	if e == nil {
		return operand{}, nil
	}
	return e.call.argument(e.end - n), e
}
