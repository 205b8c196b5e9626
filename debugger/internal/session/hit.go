package session

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file finds what a motion meets on its way. That is decided in three stages:
//
//  1. A hit is a moment at which a breakpoint applies and its condition holds.
//  2. A hit that the breakpoint's rule admits, by its number, makes a Stop.
//  3. The motion meets those stops in the order in which it travels. It lets pass the ones that
//     are to be ignored, writes those of logpoints, and ends at the first that remains.
//
// The first two depend on the moment alone, so a motion backward finds its stops by a replay.

// A hit is a breakpoint that applies at the present moment.
type hit struct {
	breakpoint *Breakpoint
	assignment *assignment // of a watch
	failure    error       // of the condition, which then counts as true
}

func placeOf(at machine.Frame) place { return place{at.Instance.Index, at.PC} }

// arm has the task pause wherever a plan or a breakpoint may stop.
func (s *Session) arm(p plan) {
	s.armed = slices.Clone(s.breakpoints)
	if p.isReplay {
		s.armed = p.visited
	}
	s.byPlace = map[place][]*Breakpoint{}
	for _, b := range s.armed {
		for _, at := range b.places {
			s.byPlace[at] = append(s.byPlace[at], b)
		}
	}
	s.timeline.Task.SetTraps(func(at machine.Frame) interp.Trap {
		if p.lines && s.startsLine(at.Instance.Function, at.PC) || p.performs && s.endsPerform(at.Instance.Function, at.PC) {
			return interp.Trap{Filter: interp.Always}
		}
		return s.trapAt(at, p)
	})
}

// setAsideArmed lets a search arm other breakpoints in the middle of a motion.
func (s *Session) setAsideArmed() (putBack func()) {
	armed, byPlace := s.armed, s.byPlace
	return func() { s.armed, s.byPlace = armed, byPlace }
}

// trapAt returns the trap that passes a point with no pause unless a breakpoint may act there.
func (s *Session) trapAt(at machine.Frame, p plan) interp.Trap {
	var filters []interp.Filter
	for _, b := range s.armed {
		if b.watch != nil && s.mayConcern(b.watch, at) {
			filters = append(filters, s.watchFilter(b.watch))
		}
	}
	here := s.byPlace[placeOf(at)]
	if len(here) == 1 && filters == nil {
		// No other filter can pause here, and so have a hit counted twice.
		compiled := here[0].sites[placeOf(at)]
		return interp.Trap{Filter: s.breakpointFilter(here[0], compiled, !p.isReplay), Condition: s.conditionAt(compiled, at)}
	}
	for _, b := range here {
		filters = append(filters, s.breakpointFilter(b, b.sites[placeOf(at)], false))
	}
	if filters == nil {
		return interp.Trap{}
	}
	return interp.Trap{Filter: func(at *interp.Frame) bool {
		return slices.ContainsFunc(filters, func(filter interp.Filter) bool { return filter(at) })
	}}
}

func (s *Session) breakpointFilter(b *Breakpoint, compiled *site, mayCount bool) interp.Filter {
	frame := &Frame{}
	return func(at *interp.Frame) bool {
		frame.activation = *at
		if b.isNarrowed() && !s.applies(b, *at) {
			return false
		}
		if compiled != nil && compiled.condition != nil {
			if s.interrupted.Load() { // with a slow condition, the next pause may be minutes away
				return true
			}
			holds, isSure := s.glanceAtCondition(compiled.condition, frame)
			if !isSure || !holds {
				return !isSure
			}
		}
		return !mayCount || !s.letsPass(b)
	}
}

// letsPass deals with a hit that could not stop the motion, and reports whether it is one.
func (s *Session) letsPass(b *Breakpoint) bool {
	switch {
	case !b.rule.admits(b.tally.hits + b.tally.ahead + 1):
	case b.ignored > 0 && s.isGoingForward:
		b.ignored--
	default:
		return false
	}
	b.tally.ahead++
	return true
}

// hitsHere lists the hits of the present moment, but for those of watches.
func (s *Session) hitsHere() (hits []hit) {
	switch {
	case s.timeline.Ended() != nil:
		return nil
	case s.timeline.Now().Raising:
		return s.catchesHere()
	}
	at := s.innermost()
	here := placeOf(at.Frame)
	for _, b := range s.byPlace[here] {
		if !s.applies(b, at) {
			continue
		}
		h, holds := hit{breakpoint: b}, true
		if compiled := b.sites[here]; compiled != nil && compiled.condition != nil {
			holds, h.failure = s.test(compiled.condition, &Frame{activation: at})
		}
		if holds || h.failure != nil {
			hits = append(hits, h)
		}
	}
	return hits
}

// advance runs to the next pause, but not past limit unless that is nil. It counts the hits on
// the way, and returns those of the moment that it reaches.
func (s *Session) advance(p plan, limit *timeline.Position) (hits []hit) {
	t := s.timeline
	now := t.Now()
	until := p.pace(now)
	assignments := s.assignmentsAhead()
	s.startCounting()
	s.isGoingForward = limit == nil
	if t.HasEditsAhead() {
		t.AroundEdits = func(apply func()) {
			hits = s.acrossSets(assignments, apply)
			assignments = nil
		}
		defer func() { t.AroundEdits = nil }()
	}
	switch {
	case until == nil || assignments != nil:
		t.Step()
	case limit != nil:
		t.AdvanceWithin(*until, *limit)
	default:
		until.Raise = until.Raise || slices.ContainsFunc(s.armed, func(b *Breakpoint) bool { return b.Kind == AtCatch })
		until.Unhandled = true
		t.Advance(*until)
	}
	s.isGoingForward = false
	t.AroundEdits = nil // a condition may replay the past
	hits = slices.Concat(hits, s.assignmentsDone(assignments), s.hitsHere())
	s.stopCounting(hits)
	return hits
}

// stopsHere lists the reasons to stop at the present moment, whose hits have been counted.
func (s *Session) stopsHere(p plan, hits []hit) (stops []*Stop) {
	now := s.timeline.Now()
	switch {
	case s.timeline.Ended() != nil:
		return []*Stop{{Reason: Exited}}
	case s.escapes[now], s.isUnhandled(now):
		s.escapes[now] = true
		return []*Stop{{Reason: Uncaught}}
	}
	for _, h := range hits {
		if b := h.breakpoint; b.rule.admits(b.tally.hits) {
			stops = append(stops, s.stopFor(h))
		}
	}
	if p.arrived(now) {
		stops = append(stops, &Stop{Reason: Arrived})
	}
	return stops
}

// isUnhandled reports whether an exception is first raised at the present moment, with no handler
// at all. That spares forward its way back from the end of the program.
func (s *Session) isUnhandled(now timeline.Position) bool {
	task := s.timeline.Task
	return now.Raising && task.Origin() == now && !task.HasHandler()
}

func (s *Session) stopFor(h hit) *Stop {
	b := h.breakpoint
	stop := &Stop{Reason: b.Kind, Breakpoint: b}
	if h.assignment != nil {
		stop.Detail = s.watchDetail(b, h.assignment)
	}
	if b.isLogpoint() {
		stop.Frame = s.describe(0, s.innermost())
		stop.Frame.show(b.shown)
	}
	switch {
	case h.failure != nil && h.assignment != nil:
		stop.Detail += ", and its condition failed: " + h.failure.Error()
	case h.failure != nil:
		stop.Detail = "its condition failed: " + h.failure.Error()
	case b.isLogpoint():
		stop.Detail = s.messageText(b, stop.Frame)
	}
	return stop
}

// isCertain reports whether a motion ends at a stop whatever it has met before.
func (stop *Stop) isCertain() bool {
	b := stop.Breakpoint
	return b == nil || b.ignored == 0 && !b.isLogpoint()
}

// meet acts on the stops of one moment, and returns the one that ends the motion, if any.
func (s *Session) meet(stops []*Stop) (ending *Stop) {
	for _, stop := range stops {
		b := stop.Breakpoint
		switch {
		case stop.isCertain() && ending == nil:
			ending = stop
		case stop.isCertain():
		case b.ignored > 0:
			b.ignored--
		case s.config.OnLog != nil:
			s.config.OnLog(b, stop.Frame, stop.Detail)
		}
	}
	return ending
}
