package reconstruct

// This file finds the maker of a part of a match that has effect cases.
//
// The subject and the cases of such a match are functions, which are given to one call of
// Omlvm_effect.handle and to nothing else. That call makes the handler's record, and starts the
// subject's fiber. So the activation that made it is found from the call of a part:
//
//   - the subject is called at the start of its fiber, which handle's own frame has resumed;
//   - a case is called by a frame that holds the record, whose birth is in handle's frame.

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

const (
	effectUnit  = "Omlvm_effect"
	handleName  = effectUnit + ".handle"
	handleArity = 4         // which nothing else has that the compiler calls there
	handlerName = "handler" // of the record, in the frames that call a case
)

// installerOf returns the activation that has installed the handler of which an activation is a
// part. It returns nil for any other activation.
func (s *Solver) installerOf(a *activation) *activation {
	position := positionInHandler(a.function)
	if position < 0 || !s.mayVisit() {
		return nil
	}
	a = s.onStack(a)
	if _, found := s.visit(a); !found || !s.backToHandle(a.level(), position == 0) {
		return nil
	}
	handle := s.running()
	if handle.instance.Function.Name != handleName {
		return nil
	}
	e := s.entryOf(handle, keepsNothing)
	if e == nil || e.caller.function != a.function.outer {
		return nil
	}
	return e.caller
}

// positionInHandler returns which argument of a call of handle a function is, or -1.
func positionInHandler(f *function) int {
	for _, emitted := range f.outer.Calls {
		known, isKnown := emitted.Callee.(ir.Known)
		if !isKnown || object.UnitOf(known.Symbol) != effectUnit || len(emitted.Args) != handleArity {
			continue
		}
		position := slices.IndexFunc(emitted.Args, func(arg ir.Expr) bool { return ir.Bare(arg) == f.Lambda })
		if position >= 0 {
			return position
		}
	}
	return -1
}

// backToHandle goes from the frame of a part to a moment of the call of handle that it was given to.
func (s *Solver) backToHandle(level timeline.Level, isSubject bool) bool {
	if isSubject {
		return s.backToStart(level.Fiber)
	}
	if !s.past.BackToCall(level, nil) {
		return false
	}
	caller := s.innermost()
	for _, local := range caller.Instance.Function.Debug.Locals {
		isLive := local.From <= caller.PC && caller.PC < local.To
		if isLive && local.Name == handlerName && local.Home == code.InSlot {
			return s.past.BackToBirth(caller.Slots[local.Index])
		}
	}
	return false
}

// backToStart goes to just before a fiber was first resumed, past the tail calls of its first frame.
func (s *Solver) backToStart(fiber interp.FiberID) bool {
	for s.past.BackToCall(timeline.Level{Fiber: fiber, Depth: 1}, nil) {
		if s.timeline.Now().Fiber != fiber {
			return true
		}
	}
	return false
}
