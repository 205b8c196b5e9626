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
	// The call's arguments from first up to end became the last parameters.
	first, end int
	// isOwnClosure says that the call's function was the activation's own closure.
	isOwnClosure bool
	// isPartial says that it was a partial application, which held the earlier parameters.
	isPartial bool
	before    *moment // just before the call, if it has been found in the past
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

// searchEntry finds in the past the call that began an activation.
func (s *Solver) searchEntry(a *activation, passesLoops bool) *entry {
	if !s.mayVisit() {
		return nil
	}
	_, found := s.visit(a)
	if !found || !s.past.BackToCall(a.depth, passesLoops && !s.mayLoopBlindly(a.index())) {
		return nil
	}
	e := s.knownEntry(s.running())
	if e == nil {
		return nil
	}
	in := e.caller.instance.Function.Code[e.caller.pc]
	exactDepth := e.caller.depth + 1
	if isTailCall(in) {
		exactDepth--
	}
	e.before = s.now()
	if e.before != a.moment && e.before.later == nil {
		e.before.later = a.moment
		e.before.sharedDepth = exactDepth - 1
		e.caller = s.running()
	}
	s.timeline.Step()
	entered := s.innermost()
	if !e.align(entered.Instance, a.depth > exactDepth) {
		return nil
	}
	return e
}

// align works out which arguments an activation got, from the first function that the call
// entered. A function that is given too many runs one level deeper, and its result takes the rest.
func (e *entry) align(entered *dispatch.Instance, isDeeper bool) bool {
	surplus := e.call.count() - int(entered.Function.Arity)
	e.isPartial = entered.Index == code.None && e.call.Callee != nil
	e.isOwnClosure = entered.Index != code.None
	switch {
	case surplus == 0 && !isDeeper:
		return e.isPartial || e.isOwnClosure
	case surplus == 1 && isDeeper:
		e.end--
		return e.isPartial || e.isOwnClosure
	case surplus > 0 && !isDeeper:
		// Other functions may have had a share of the surplus, but the last argument is this one's.
		e.first = e.end - 1
		e.isPartial = false
		e.isOwnClosure = false
		return true
	default:
		return false
	}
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

// earlierCall returns the call that made the partial application which an entry calls, or nil.
func (s *Solver) earlierCall(e *entry) *entry {
	return e.earlier.get(func() *entry {
		if !e.isPartial || !s.mayVisit() || !s.goTo(e.before) {
			return nil
		}
		f := s.innermost()
		partial := f.Slots[len(f.Slots)-1]
		m := s.timeline.Machine
		held := m.Length(partial) - code.FirstCapture - 1
		holdsPartial := m.InstanceOf(m.Field(partial, code.FirstCapture)).Index == code.None
		if !s.past.BackToBirth(partial) {
			return nil
		}
		earlier := s.knownEntry(s.running())
		if earlier == nil || earlier.call.count() != held {
			return nil
		}
		earlier.isPartial = holdsPartial && earlier.call.Callee != nil
		earlier.before = s.now()
		earlier.isOwnClosure = !holdsPartial
		return earlier
	})
}
