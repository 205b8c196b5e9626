package session

// This file has the motions that a perform needs: the stop where it is resumed, and the way back
// from one that never is.

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// endsPerform reports whether a step stops at an instruction because a perform has just returned.
// It does unless the next line is about to start anyway.
func (s *Session) endsPerform(f *code.Function, pc int32) bool {
	if pc == 0 || f.Code[pc-1].Op != code.CallKnown || !s.callsByName(f.Code[pc-1], performName) || !s.hasSource(f) {
		return false
	}
	for !s.startsLine(f, pc) {
		info := f.Code[pc].Op.Info()
		if callsCode(f.Code[pc]) || info.Flags&code.Ends != 0 || info.A == code.OperandTarget {
			return true
		}
		pc++
	}
	return false
}

// awaiting follows a plan that waits for the frames of a fiber. If by the end of the motion that
// fiber is in a continuation which can never be resumed, it goes back to the handler that got it.
func (s *Session) awaiting(fiber interp.FiberID, p plan) *Stop {
	t := s.timeline
	var yieldedAt int64 // the tick, or 0 unless the fiber has yielded and not run since
	note := func(sw interp.Switch) (pause bool) {
		if sw.To == fiber {
			yieldedAt = 0
		} else if sw.From == fiber && sw.IsYield {
			yieldedAt = sw.Tick
		}
		return false
	}
	noting := p
	noting.pace = func(now timeline.Position) *interp.Until {
		until := p.pace(now)
		if until != nil {
			until.Switched = note
		}
		return until
	}
	stop := s.forward(noting)
	if yieldedAt == 0 || s.mayBeResumed(fiber) || !s.backToYield(fiber, yieldedAt) {
		return stop
	}
	s.arm(plan{lines: true, isReplay: true})
	for t.Ended() == nil && !s.atLineStart(t.Now()) {
		t.Advance(*freely(t.Now()))
	}
	return &Stop{Reason: Arrived, Detail: "The continuation is never resumed.", isDiverted: true}
}

// mayBeResumed reports whether the program is running, and still holds a suspended fiber.
func (s *Session) mayBeResumed(fiber interp.FiberID) bool {
	t := s.timeline
	if t.Ended() != nil {
		return false
	}
	isHeld := true
	_ = t.Try(func() error { // if the collection fails, the motion's own stop stands
		t.Machine.CollectMajor()
		isHeld = t.Task.DepthOf(fiber) > 0
		return nil
	})
	return isHeld
}

// backToYield goes to the tick at which a fiber yielded, if it did so for a perform.
func (s *Session) backToYield(fiber interp.FiberID, tick int64) bool {
	return s.goBack("Going back", func() error {
		s.timeline.Task.Disarm()
		if !s.timeline.Seek(timeline.StartOf(tick)) || !s.waitsInPerform(fiber) {
			return errBeforeHistory
		}
		return nil
	}) == nil
}

// resumedText shows the value that the perform before the present instruction has returned.
func (s *Session) resumedText() string {
	at := s.innermost()
	at.PC--
	value, env := show.Value{Word: at.Slots[len(at.Slots)-1]}, s.untyped
	if scope := s.scopeAt(placeOf(at.Frame)); scope != nil {
		value.Type = s.trueType(&Frame{activation: at}, scope.Type)
		env = scope.Env
	}
	return "perform returns " + s.shown(s.printer(env), "-", value).String()
}
