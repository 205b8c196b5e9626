package session

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
)

// A tally numbers the hits of a breakpoint. A hit keeps its number however often the run
// passes it, since a tally belongs to one moment. It moves along with a motion that starts
// from there. After any other, a replay between the two moments brings it up to date.
type tally struct {
	at timeline.Position
	// hits is the number of the last hit up to that moment. It is 0 where the breakpoint was
	// set, and negative before that.
	hits int64
	// ahead counts the hits since startCounting.
	ahead    int64
	isMoving bool
}

// startCounting has the tallies of the present moment move along until stopCounting.
func (s *Session) startCounting() {
	now := s.timeline.Now()
	for _, b := range s.armed {
		b.tally.isMoving = b.tally.at == now
		b.tally.ahead = 0
	}
}

// stopCounting takes the hits of the moment that has been reached.
func (s *Session) stopCounting(hits []hit) {
	for _, h := range hits {
		h.breakpoint.tally.ahead++
	}
	now := s.timeline.Now()
	for _, b := range s.armed {
		if b.tally.isMoving {
			b.tally = tally{at: now, hits: b.tally.hits + b.tally.ahead}
		}
	}
}

// recount brings a breakpoint's tally to the present moment. It fails only if it is interrupted.
func (s *Session) recount(b *Breakpoint) error {
	now, known := s.timeline.Now(), b.tally
	if known.at == now {
		return nil
	}
	from, to := known.at, now
	direction := int64(1)
	if from.Compare(to) > 0 {
		from, to = to, from
		direction = -1
	}
	hits := known.hits
	return s.ask("Counting hits", unlimited, func() error {
		if !s.replay(from, to, []*Breakpoint{b}, func(*Breakpoint, *assignment) { hits += direction }) {
			return ErrAbandoned
		}
		b.tally = tally{at: now, hits: hits}
		return nil
	})
}

// recountForRules brings up to date the tallies on which stopping depends. It reports false if
// that is interrupted, and the motion that follows a plan is to end.
func (s *Session) recountForRules(p plan) bool {
	for _, b := range s.Breakpoints() {
		for b.rule != nil && s.recount(b) != nil {
			if s.isInterrupted(p) {
				return false
			}
		}
	}
	return true
}

// settleHits brings all tallies up to date.
func (s *Session) settleHits() error {
	for _, b := range s.breakpoints {
		if err := s.recount(b); err != nil {
			return err
		}
	}
	return nil
}

// Hits returns the number of a breakpoint's hits from when it was set, or the run began, up to
// the present moment. After a motion backward that takes a replay.
func (s *Session) Hits(b *Breakpoint) (int64, error) {
	if s.timeline == nil {
		return 0, nil
	}
	err := s.recount(b)
	return max(b.tally.hits, 0), err
}

// replay calls visit at each hit of some breakpoints after one moment and up to another, where it
// leaves the program. The assignment is that of a watch. It reports false if it is interrupted.
func (s *Session) replay(from, to timeline.Position, breakpoints []*Breakpoint, visit func(*Breakpoint, *assignment)) bool {
	t := s.timeline
	t.Task.Disarm()
	t.TraceBack()
	s.findBirths(breakpoints)
	s.seek(from, t.Earliest())
	p := s.toBreakpoint()
	p.isReplay = true
	p.visited = breakpoints
	s.arm(p)
	for t.Now().Compare(to) < 0 && t.Ended() == nil {
		if s.isInterrupted(p) {
			return false
		}
		for _, h := range s.advance(p, &to) {
			visit(h.breakpoint, h.assignment)
		}
	}
	return true
}
