package session

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// The stretches that a search of the past replays, in ticks.
const firstWidth, widthGrowth = 16, 8

// maxEncounters bounds the memory of one stretch.
const maxEncounters = 1 << 14

// An encounter is a moment that has reasons to stop.
type encounter struct {
	at    timeline.Position
	stops []*Stop
}

// backward goes to the last earlier moment at which a plan would have stopped. It
// replays stretches of the past that grow as they recede, so that its cost follows
// the distance that it goes, and meets what each one holds in reverse order.
func (s *Session) backward(p plan) *Stop {
	t := s.timeline
	origin := t.Now()
	s.findBirths(s.breakpoints)
	for end, width := origin, int64(firstWidth); ; {
		earliest := t.Earliest()
		s.seek(timeline.StartOf(end.Tick-width), earliest)
		start := t.Now()
		encounters, lost := s.lastEncounters(p, start == earliest, end, origin)
		if s.isInterrupted(p) {
			s.seek(end, earliest)
			return &Stop{Reason: Interrupted}
		}
		for _, e := range slices.Backward(encounters) {
			if stop := s.meet(e.stops); stop != nil {
				s.seek(e.at, earliest)
				return stop
			}
		}
		switch {
		case lost != nil:
			width = max(end.Tick-lost.Tick, 1)
			end = *lost
		case start == earliest:
			return s.toEarliest(origin)
		default:
			width = min(width*widthGrowth, t.Spacing())
			end = start
		}
	}
}

// seek goes to a moment at full speed, or to the earliest if that is later.
func (s *Session) seek(to, earliest timeline.Position) {
	if to.Compare(earliest) < 0 {
		to = earliest
	}
	s.timeline.Task.Disarm()
	s.timeline.Seek(to)
}

// lastEncounters replays up to end, and lists the encounters before origin, from the last at
// which a motion is certain to end. If there are too many, lost is the last that it leaves out.
func (s *Session) lastEncounters(
	p plan, includeStart bool, end, origin timeline.Position,
) (encounters []encounter, lost *timeline.Position) {
	t := s.timeline
	if !s.recountForRules(p) {
		return nil, nil
	}
	s.arm(p)
	note := func(hits []hit) {
		stops, now := s.stopsHere(p, hits), t.Now()
		switch {
		case stops == nil || now.Compare(origin) >= 0:
			return
		case slices.ContainsFunc(stops, (*Stop).isCertain):
			encounters = encounters[:0]
		case len(encounters) == maxEncounters:
			lost = new(encounters[maxEncounters/2-1].at)
			encounters = slices.Delete(encounters, 0, maxEncounters/2)
		}
		encounters = append(encounters, encounter{now, stops})
	}
	if includeStart {
		note(s.hitsHere())
	}
	for t.Now().Compare(end) < 0 && t.Ended() == nil && !s.isInterrupted(p) {
		note(s.advance(p, &end))
	}
	return encounters, lost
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

// toEntry is a plan that arrives when a frame is made at a level: by a call, or by a tail call of
// the plumbing, which is how a handler's case begins. With lines it also arrives at the start of
// each line at that level.
func (s *Session) toEntry(level timeline.Level, lines bool) plan {
	isDue := false // whether the next frame at that level is such a one
	return plan{
		pace: func(now timeline.Position) *interp.Until {
			isHere := now.Level == level
			inPlumbing := isHere && s.isPlumbing(s.innermost().Instance.Function)
			isDue = s.isGone(level) || inPlumbing && s.isAtTailCall(level)
			switch {
			case isOutside(now, level):
				return &interp.Until{Tick: now.Tick + 1}
			case isHere && (lines || inPlumbing):
				return nil
			default:
				return untilReturn(level.Plus(1))
			}
		},
		arrived: func(now timeline.Position) bool {
			isEntry := isDue && now.Fiber == level.Fiber && now.Depth >= level.Depth
			return isEntry || lines && now.Level == level && s.atLineStart(now)
		},
	}
}

// reverseFinish goes back to the call that made the frame at a level, or if that is in the
// library, to the call of the library. The case of a handler has been called by its perform.
func (s *Session) reverseFinish(level timeline.Level) *Stop {
	thread := s.SelectedThread()
	for {
		stop := s.toCall(level)
		level = s.timeline.Now().Level
		switch f := s.innermost().Instance.Function; {
		case stop.Reason != Arrived, len(s.Sources()) == 0, s.hasSource(f):
			return stop
		case s.isPlumbing(f):
			return s.backward(s.inThread(thread, s.toOwnInstruction(s.performer())))
		case isOutermost(level):
			return stop
		}
	}
}

// toOwnInstruction is a plan that arrives at each instruction of the program's own code, in
// one fiber unless that is nil.
func (s *Session) toOwnInstruction(fiber *interp.FiberID) plan {
	// The fiber may have only the library's code, and then the code that started it is sought.
	isElsewhere := func(now timeline.Position) bool {
		return fiber != nil && now.Fiber != *fiber && s.timeline.Task.DepthOf(*fiber) > 0
	}
	return plan{
		pace: func(now timeline.Position) *interp.Until {
			if isElsewhere(now) {
				return &interp.Until{Tick: interp.Never, Switched: func(sw interp.Switch) bool { return sw.To == *fiber }}
			}
			return nil
		},
		arrived: func(now timeline.Position) bool {
			return !isElsewhere(now) && !now.Raising && s.hasSource(s.innermost().Instance.Function)
		},
	}
}

// toCall goes back to just before the call that made the frame at a level.
func (s *Session) toCall(level timeline.Level) *Stop {
	t := s.timeline
	for {
		// The entry may be the present moment, which going backward leaves out.
		if now := t.Now(); now.PC != 0 || now.Level != level {
			if stop := s.backward(s.toEntry(level, false)); stop.Reason != Arrived {
				return stop
			}
		}
		stop := s.backward(byInstruction())
		if stop.Reason != Arrived || s.isGone(level) || s.isPlumbing(s.innermost().Instance.Function) {
			return stop
		}
	}
}

// reverseNext goes back to the start of a line in this frame, or else in its caller.
func (s *Session) reverseNext() *Stop {
	t := s.timeline
	toLine := s.inThread(s.SelectedThread(), s.toLine())
	at := interp.Frame{Level: timeline.Level{Depth: 1}} // that of a program which has ended
	if t.Ended() == nil {
		at = s.stepping()
	}
	for {
		if t.Ended() == nil && (at.Instance == nil || !s.hasSource(at.Instance.Function)) {
			return s.backward(toLine)
		}
		if at.PC > 0 || at.Level != t.Now().Level || isOutermost(at.Level) {
			if stop := s.backward(s.toEntry(at.Level, true)); stop.Reason != Arrived || s.atLineStart(t.Now()) {
				return stop
			}
		}
		// This is the entry of a function, and the line that called it is wanted.
		if stop := s.backward(byInstruction()); stop.Reason != Arrived || s.atLineStart(t.Now()) {
			return stop
		}
		at = s.innermost()
	}
}
