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

// toEntry is a plan that arrives when a frame at depth is made by a call. With
// lines it also arrives at the start of each line at that depth.
func (s *Session) toEntry(depth int, lines bool) plan {
	outside := false
	return plan{
		pace: func(now timeline.Position) *interp.Until {
			outside = now.Depth < depth
			switch {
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
		depth = s.timeline.Now().Depth
		if stop.Reason != Arrived || depth == 1 {
			return stop
		}
		if len(s.Sources()) == 0 || s.hasSource(s.innermost().Instance.Function) {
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
