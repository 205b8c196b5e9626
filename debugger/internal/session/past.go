package session

import (
	"errors"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file goes back to where a frame began and to where a value was made. Its moves are
// for use within a search, and leave the run anywhere in the past if they fail.

var errConstant = errors.New("the value is a constant, which exists before the program starts")

// backToBirth goes to just before the instruction that made a value of the present moment.
func (s *Session) backToBirth(v heap.Value) error {
	s.timeline.Thread.Disarm()
	switch {
	case s.timeline.Machine.IsStatic(v):
		return errConstant
	case !s.timeline.BackToBirth(v):
		return errBeforeHistory
	default:
		return nil
	}
}

// observing calls replay with an observer on the thread.
func (s *Session) observing(o interp.Observer, replay func()) {
	s.timeline.Thread.Observe(&o)
	defer s.timeline.Thread.Observe(nil)
	replay()
}

// activationAt returns the frame at a depth and the call that waits for it. The frame has
// no Instance if it is glue, or if there is none.
func (s *Session) activationAt(depth int) (found interp.Frame, site machine.Frame) {
	for f := range s.timeline.Thread.Frames {
		if f.Depth < depth {
			return found, f.Frame
		}
		if f.Depth == depth {
			found = f
		}
	}
	return found, machine.Frame{}
}

// backToEntry goes to the entry of the function that is running at a depth. If isLoop is
// not nil and holds of that function, the tail calls that it made to itself are passed over.
func (s *Session) backToEntry(depth int, isLoop func(*code.Function) bool) error {
	t := s.timeline
	t.Thread.Disarm()
	sought, _ := s.activationAt(depth)
	passesOver := isLoop != nil && isLoop(sought.Instance.Function)
	for end := range t.Recede {
		// A function that is entered at a depth, with nothing run further out since the last
		// one there and with the same call waiting, has been entered by a tail call.
		running, site := s.activationAt(depth)
		var entered int64
		o := interp.Observer{See: func(p interp.SafePoint) bool {
			if p.Depth < depth {
				running.Instance = nil
			} else if p.Depth == depth && p.IsEntry {
				isOwnTailCall := p.Instance == running.Instance && p.Site == site
				if !passesOver || !isOwnTailCall {
					entered = p.Tick
				}
				running.Instance = p.Instance
				site = p.Site
			}
			return false
		}}
		if !passesOver {
			o.Entries = func(i *dispatch.Instance) bool { return i == sought.Instance }
		}
		s.observing(o, func() { t.ReplayTo(end) })
		if entered != 0 {
			t.Seek(timeline.StartOf(entered))
			return nil
		}
	}
	return errBeforeHistory
}

// backToCall goes to just before the call, or the tail call, that began the function that is
// running at a depth. It goes on through partial applications. isLoop is as for backToEntry.
func (s *Session) backToCall(depth int, isLoop func(*code.Function) bool) error {
	t := s.timeline
	for {
		err := s.backToEntry(depth, isLoop)
		if err != nil {
			return err
		}
		entry := t.Now()
		if entry.Depth == 1 {
			return errOutermost
		}
		s.seek(timeline.StartOf(entry.Tick-1), t.Earliest())
		t.Seek(t.ReplayWhile(entry, 0, func() bool { return true }))
		at := s.innermost()
		if at.Depth > entry.Depth {
			return s.backToOverApplication(entry.Depth)
		}
		isPartialApplication := at.Instance.Index == code.None
		if !isPartialApplication {
			return nil
		}
		depth = at.Depth
		isLoop = nil
	}
}

// backToOverApplication goes back to a call that gave a function more arguments than it
// takes. The function is about to return to glue at a depth, which will apply its result to them.
func (s *Session) backToOverApplication(depth int) error {
	for s.timeline.Now().Depth > depth {
		err := s.backToCall(s.timeline.Now().Depth, func(*code.Function) bool { return true })
		if err != nil {
			return err
		}
	}
	return nil
}
