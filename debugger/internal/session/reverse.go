package session

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// backward goes to the last earlier moment at which a plan would have stopped. It
// replays stretches of the past that grow as they recede, so that its cost follows
// the distance that it goes.
func (s *Session) backward(p plan) *Stop {
	const firstWidth, growth = 16, 8
	t := s.timeline
	origin := t.Now()
	for end, width := origin, int64(firstWidth); ; width = min(width*growth, t.Spacing()) {
		earliest := t.Earliest()
		s.seek(timeline.StartOf(end.Tick-width), earliest)
		start := t.Now()
		stop, at := s.lastStop(p, start == earliest, end, origin)
		switch {
		case s.isInterrupted(p):
			s.seek(end, earliest)
			return &Stop{Reason: Interrupted}
		case stop != nil:
			s.seek(at, earliest)
			return stop
		case start == earliest:
			return s.toEarliest(origin)
		}
		end = start
	}
}

// seek goes to a moment at full speed, or to the earliest if that is later.
func (s *Session) seek(to, earliest timeline.Position) {
	if to.Compare(earliest) < 0 {
		to = earliest
	}
	s.timeline.Thread.Disarm()
	s.timeline.Seek(to)
}

// lastStop replays up to end, and returns the last stop before origin.
func (s *Session) lastStop(p plan, includeStart bool, end, origin timeline.Position) (last *Stop, at timeline.Position) {
	t := s.timeline
	s.arm(p)
	note := func(stop *Stop) {
		if now := t.Now(); stop != nil && now.Compare(origin) < 0 {
			last, at = stop, now
		}
	}
	if includeStart {
		note(s.stopHere(p))
	}
	for t.Now().Compare(end) < 0 && t.Ended() == nil && !s.isInterrupted(p) {
		note(s.advance(p, &end))
	}
	return last, at
}

// toEarliest goes to the first line that history holds, unless that is after origin.
func (s *Session) toEarliest(origin timeline.Position) *Stop {
	t := s.timeline
	s.seek(t.Earliest(), t.Earliest())
	stop := &Stop{Reason: AtStart, Detail: "This is the start of the program."}
	if !t.IsWhole() {
		stop.Detail = "History goes back no further: its memory budget is used up."
	}
	if len(s.Sources()) > 0 {
		s.arm(s.toLine())
		for t.Now().Compare(origin) < 0 && !s.atLineStart(t.Now()) {
			t.AdvanceWithin(interp.Until{Tick: interp.Never}, origin)
		}
	}
	return stop
}

// toEntry is a plan that arrives when a frame at depth is made by a call. With
// lines it also arrives at the start of each line at that depth.
func (s *Session) toEntry(depth int, lines bool) plan {
	outside := false
	return plan{
		pace: func(now timeline.Position) *interp.Until {
			switch outside = now.Depth < depth; {
			case outside:
				return &interp.Until{Tick: now.Tick + 1}
			case !lines:
				return untilReturn(depth)
			case now.Depth > depth:
				return untilReturn(depth + 1)
			default:
				return nil
			}
		},
		arrived: func(now timeline.Position) bool {
			return outside && now.Depth >= depth || lines && now.Depth == depth && s.atLineStart(now)
		},
	}
}

// reverseFinish goes back to the call that made the frame at a depth, or if that is
// in the library, to the call of the library.
func (s *Session) reverseFinish(depth int) *Stop {
	for {
		stop := s.toCall(depth)
		if depth = s.timeline.Now().Depth; stop.Reason != Arrived || depth == 1 || len(s.Sources()) == 0 ||
			s.hasSource(s.innermost().Instance.Function) {
			return stop
		}
	}
}

// toCall goes back to just before the call that made the frame at a depth.
func (s *Session) toCall(depth int) *Stop {
	p, t := s.toEntry(depth, false), s.timeline
	// The entry may be the present moment, which going backward leaves out.
	if now := t.Now(); now.PC != 0 || now.Depth != depth {
		if stop := s.backward(p); stop.Reason != Arrived {
			return stop
		}
	}
	stop := s.backward(byInstruction())
	if stop.Reason == Arrived && t.Now().Depth >= depth {
		return s.toCall(depth)
	}
	return stop
}

// reverseNext goes back to the start of a line in this frame, or else in its caller.
func (s *Session) reverseNext() *Stop {
	t := s.timeline
	for {
		now := t.Now()
		if t.Ended() == nil && !s.hasSource(s.innermost().Instance.Function) {
			return s.backward(s.toLine())
		}
		if now.PC > 0 || now.Depth <= 1 {
			if stop := s.backward(s.toEntry(max(now.Depth, 1), true)); stop.Reason != Arrived || s.atLineStart(t.Now()) {
				return stop
			}
		}
		// This is the entry of a function, and the line that called it is wanted.
		if stop := s.backward(byInstruction()); stop.Reason != Arrived || s.atLineStart(t.Now()) {
			return stop
		}
	}
}
