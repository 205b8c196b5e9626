package reconstruct

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file finds a call in the past, and works out which of its arguments an activation got.
//
// One instruction may begin several activations. If "f a b c" finds that f takes one argument,
// glue waits under f's frame with the surplus b and c, and applies f's result to them. That may
// again take too few. Each such function is a stage of the call. A stage may also be a partial
// application, which adds the arguments that it holds and makes a tail call.

// searchEntry finds in the past the call that began an activation, or returns nil.
func (s *Solver) searchEntry(a *activation, passesLoops bool) *entry {
	if !s.mayVisit() {
		return nil
	}
	task, level := s.timeline.Task, a.level()
	if _, found := s.visit(a); !found {
		return nil
	}
	// Two stages that are the same function look like a loop.
	var passed []int32
	if l := s.tails.loopOf(a.index()); passesLoops && !s.mayLoopBlindly(l) && task.Surplus(level.Plus(-1)) == 0 {
		passed = l.members
	}
	if !s.past.BackToCall(level, passed) {
		return nil
	}
	before := s.now()
	surplusBelow, surplusHere := task.Surplus(level.Plus(-1)), task.Surplus(level)
	s.timeline.Step()
	stage := s.now()
	if stage.position.Level != level || before.fiber != level.Fiber || stage.position.Tick == before.position.Tick {
		return nil
	}
	callee := s.functionAt(s.beingEntered().Index)

	// If this is not the first stage, the call is the one that made the glue.
	glueDepth, waiting := 0, 0
	switch {
	case surplusBelow > task.Surplus(level.Plus(-1)) && task.Surplus(level.Plus(-1)) > 0:
		glueDepth, waiting = a.depth-1, surplusBelow
	case surplusHere > 0:
		glueDepth, waiting = a.depth, surplusHere
	}
	if glueDepth > 0 {
		if !s.goTo(before) || !s.past.BackToCall(timeline.Level{Fiber: level.Fiber, Depth: glueDepth}, nil) {
			return nil
		}
		before = s.now()
	}

	e := s.entryAt(before, a.moment)
	if e == nil {
		return nil
	}
	if glueDepth > 0 {
		e.first = e.call.count() - waiting
	}
	entered := stage.frames[0].instance
	e.end = e.first + int(entered.Function.Arity)
	e.isOwnClosure = glueDepth == 0 && !entered.IsPartial()
	if entered.IsPartial() {
		e.inPartial = stage
	}
	e.callee = callee
	if callee == nil || e.first < 0 || e.end > e.call.count() {
		return nil
	}
	return e
}

// beingEntered returns the function that has just been entered or, if that is a partial
// application, the one that it leads to.
func (s *Solver) beingEntered() *dispatch.Instance {
	m, f := s.timeline.Machine, s.innermost()
	if !f.Instance.IsPartial() {
		return f.Instance
	}
	closure := f.Slots[f.Instance.Function.Arity]
	for m.InstanceOf(closure).IsPartial() {
		closure = m.Field(closure, code.FirstCapture)
	}
	return m.InstanceOf(closure)
}

// entryAt returns the entry for the call that is about to be made at a moment, or nil. What it
// began is still running at a later moment, so the frames under that are the same at both.
func (s *Solver) entryAt(before, later *moment) *entry {
	top := before.frames[0]
	if before.later == nil {
		before.later = later
		before.sharedDepth = before.depth
		if top.instance.Function.Code[top.pc].Op.IsTailCall() {
			before.sharedDepth--
		}
	}
	return s.wholeEntry(s.activationAt(before, before.depth))
}

// earlierCall returns the call that made the partial application which an entry calls, or nil.
func (s *Solver) earlierCall(e *entry) *entry {
	return e.earlier.get(func() *entry {
		if e.inPartial == nil || !s.mayVisit() || !s.goTo(e.inPartial) {
			return nil
		}
		m, f := s.timeline.Machine, s.innermost()
		missing := f.Instance.Function.Arity
		partial := f.Slots[missing]
		holdsPartial := m.InstanceOf(m.Field(partial, code.FirstCapture)).IsPartial()
		if holdsPartial { // the next to be entered
			s.timeline.ReplayTo(timeline.StartOf(e.inPartial.position.Tick + 1))
		}
		inner := s.now()
		if !s.goTo(e.inPartial) || !s.past.BackToBirth(partial) {
			return nil
		}
		earlier := s.wholeEntry(s.running())
		if earlier == nil || holdsPartial && !s.leavesMissing(earlier.call, missing) {
			return nil
		}
		earlier.isOwnClosure = !holdsPartial
		if holdsPartial {
			earlier.inPartial = inner
		}
		return earlier
	})
}

// leavesMissing reports whether the call that is about to be made leaves its function short of so
// many arguments. If not, glue has added its surplus, and made another partial application.
func (s *Solver) leavesMissing(c *call, missing int32) bool {
	slots := s.innermost().Slots
	return c.Callee != nil && s.timeline.Machine.InstanceOf(slots[len(slots)-1]).Function.Arity == int32(c.count())+missing
}
