package session

import (
	"errors"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file goes back to where a frame began and to where a value was made. Its moves are
// for use within a search, and leave the run anywhere in the past if they fail.

var errConstant = errors.New("the value is a constant, which exists before the program starts")

// backToBirth goes to just before the instruction that made a value of the present moment.
func (s *Session) backToBirth(v heap.Value) error {
	s.timeline.Task.Disarm()
	switch {
	case s.timeline.Machine.IsStatic(v):
		return errConstant
	case !s.timeline.BackToBirth(v):
		return errBeforeHistory
	default:
		return nil
	}
}

// observing calls replay with an observer on the task.
func (s *Session) observing(o interp.Observer, replay func()) {
	s.timeline.Task.Observe(&o)
	defer s.timeline.Task.Observe(nil)
	replay()
}

// activationAt returns the frame at a level. It has no Instance if it is glue, or if there is none.
func (s *Session) activationAt(level timeline.Level) interp.Frame {
	for f := range s.timeline.Task.FramesOf(level.Fiber) {
		if f.Level == level {
			return f
		}
		if f.Depth < level.Depth {
			break
		}
	}
	return interp.Frame{}
}

// again returns a frame, which may be nil, as it is when a replay has come back to its moment.
func (s *Session) again(f *Frame) *Frame {
	if f == nil {
		return nil
	}
	copied := *f
	copied.activation = s.activationAt(f.activation.Level)
	return &copied
}

// findCall follows the chain of calls that led to the frame at a level, within its fiber, and
// returns the tick of the latest that counts.
//
// One stretch of the past is replayed after another. In each, a frame is marked with the
// tick of its call if that counts, and otherwise with its caller's mark. If the frame that is
// sought ends up with the mark of one that is older than the stretch, that one is sought next.
func (s *Session) findCall(level timeline.Level, counts func(call) bool) (tick int64, err error) {
	t := s.timeline
	t.Task.Disarm()
	for end := range t.Recede {
		sh := s.newShadow(level, func(c call) int64 {
			if counts(c) {
				return c.tick
			}
			return c.caller.mark
		})
		s.observing(interp.Observer{See: sh.see}, func() { t.ReplayTo(end) })
		switch mark := sh.frames[level.Depth].mark; {
		case mark > 0:
			return mark, nil
		case mark == 0:
			return 0, errOutermost
		default:
			level.Depth = int(-mark)
		}
	}
	if t.IsWhole() {
		return 0, errOutermost
	}
	return 0, errBeforeHistory
}

// backToCallThat goes to just before the instruction of the call that findCall finds.
// Only calls that a function of the program makes are considered.
func (s *Session) backToCallThat(level timeline.Level, counts func(call) bool) error {
	tick, err := s.findCall(level, func(c call) bool {
		caller := c.caller.instance
		return caller != nil && caller.Index != code.None && counts(c)
	})
	if err != nil {
		return err
	}
	s.backToBefore(tick)
	return nil
}

// backToBefore goes to just before the instruction that leads to the safe point with a number.
func (s *Session) backToBefore(tick int64) {
	t := s.timeline
	s.seek(timeline.StartOf(tick-1), t.Earliest())
	t.Seek(t.ReplayWhile(timeline.StartOf(tick), 0, func() bool { return true }))
}

// runToBody goes on from the entry of a function to where its arguments are bound, but not
// past a limit. It reports whether it has got there.
func (s *Session) runToBody(limit timeline.Position) bool {
	t := s.timeline
	level, f := t.Now().Level, s.innermost().Instance.Function
	body := bodyOf(f)
	for {
		now := t.Now()
		switch {
		case now.Level == level && now.PC == body && !now.Raising:
			return true
		case now.Raising || !t.IsBefore(limit):
			return false
		case !isOutside(now, level.Plus(1)): // the default of an optional argument makes a call, or the scheduler runs
			t.AdvanceWithin(*untilReturn(level.Plus(1)), limit)
		case now.PC > body || f.Code[now.PC].Op.Info().Flags&code.Leaves != 0:
			return false
		default:
			t.Step()
		}
	}
}

// Reenter goes back to the start of the body of a frame's function, whatever breakpoints lie between.
func (s *Session) Reenter(f *Frame) (*Stop, error) {
	t := s.timeline
	present := t.Now()
	err := s.goBack("Going back", func() error {
		tick, err := s.findCall(f.activation.Level, func(call) bool { return true })
		if errors.Is(err, errOutermost) { // it is the program's first
			tick, err = t.Earliest().Tick, nil
		}
		if err == nil {
			s.seek(timeline.StartOf(tick), t.Earliest())
			s.runToBody(present)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.complete(&Stop{Reason: Arrived}), nil
}
