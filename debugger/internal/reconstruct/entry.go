package reconstruct

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file finds the call that began an activation, and which of its arguments each parameter is.

// An entry is the call that began an activation.
type entry struct {
	caller *activation
	call   *call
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
// that keeps accepts, and also returns the activation that the call it ends at began.
func (s *Solver) entryOf(a *activation, keeps keeper) (*entry, *activation) {
	if a.moment == nil {
		return nil, a
	}
	a = s.outermost(a, keeps)
	passesLoops := s.loopsKeep(a.index(), keeps)
	cached := &a.entries[0]
	if passesLoops {
		cached = &a.entries[1]
	}
	return cached.get(func() *entry { return s.findEntry(a, passesLoops) }), a
}

// loopsKeep reports whether keeps accepts every tail call that a function can make to itself.
func (s *Solver) loopsKeep(index int32, keeps keeper) bool {
	f := s.functionAt(index)
	for _, pc := range s.loopsOf(index) {
		if !keeps(f, s.callAt(f, pc), f) {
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
	var last step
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
	isCaller := ways.isDirect && !ways.isOpen && len(ways.tails) == 0
	return isCaller && keeps(caller, s.callAt(caller, below.pc), s.functionAt(callee)) && s.loopsKeep(callee, keeps)
}

func (s *Solver) findEntry(a *activation, passesLoops bool) *entry {
	ways := s.waysInto(a.index(), s.frameAt(a.moment, a.depth-1))
	switch {
	case ways.isOpen || !passesLoops:
	case ways.isDirect && len(ways.tails) == 0:
		return s.knownEntry(s.activationAt(a.moment, a.depth-1))
	case !ways.isDirect && len(ways.tails) == 1:
		tail := ways.tails[0]
		instance := &dispatch.Instance{Function: s.program.Functions[tail.function], Index: tail.function}
		return s.knownEntry(&activation{
			function: s.functionAt(tail.function), frame: frame{instance, tail.pc},
			moment: a.moment, depth: a.depth, replacedBy: a,
		})
	}
	return s.searchEntry(a, passesLoops)
}

// knownEntry returns the entry for a caller's instruction that names its function.
func (s *Solver) knownEntry(caller *activation) *entry {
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
