package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Breakpoint is a reason to stop: at some places, after an assignment, or at a raise. A
// logpoint is one that writes a message instead.
type Breakpoint struct {
	Number int
	Kind   Reason // AtBreakpoint, AtWatch or AtCatch
	What   string // such as "at main.ml:3 if n > 0"
	// Location is where a breakpoint that was set by line stops.
	Location Location

	places []place
	// shown, unless zero, is what to show at those places, since it has no code of its own.
	shown source.Span
	// class, unless "", is what the receiver must be or inherit from.
	class string
	// closure, unless nil, gives the one closure that must be running.
	closure   *Expression
	watch     *watch
	exception string // the constructor's name, or "" for any

	trigger Trigger
	sites   map[place]*site // the trigger's expressions at each place
	rule    hitRule
	tally   tally
	ignored int64 // the hits still to be let pass
}

// A place is an instruction of the program.
type place struct{ function, pc int32 }

// Title names the breakpoint by its kind and number.
func (b *Breakpoint) Title() string {
	kind := map[Reason]string{AtBreakpoint: "Breakpoint", AtWatch: "Watch", AtCatch: "Catch"}[b.Kind]
	if b.isLogpoint() {
		kind = "Log"
	}
	return fmt.Sprintf("%s %d", kind, b.Number)
}

func (b *Breakpoint) String() string { return b.Title() + " " + b.What }

// IsOnFunction tells a breakpoint that was set by name from one set by line.
func (b *Breakpoint) IsOnFunction() bool {
	return b.Kind == AtBreakpoint && strings.HasPrefix(b.What, "on ")
}

func (b *Breakpoint) isLogpoint() bool { return b.trigger.Message != nil }

// Breakpoints lists the breakpoints, watches and catches in order of number.
func (s *Session) Breakpoints() []*Breakpoint { return slices.Clone(s.breakpoints) }

func (s *Session) numbered(number int) (*Breakpoint, error) {
	i := slices.IndexFunc(s.breakpoints, func(b *Breakpoint) bool { return b.Number == number })
	if i < 0 {
		return nil, fmt.Errorf("there is no breakpoint, watch or catch %d", number)
	}
	return s.breakpoints[i], nil
}

// Delete removes the breakpoint, watch or catch with a number.
func (s *Session) Delete(number int) error {
	b, err := s.numbered(number)
	if err == nil {
		s.remove(b)
	}
	return err
}

// Ignore lets a breakpoint, watch or catch pass the next count times that a motion meets it,
// in whichever direction.
func (s *Session) Ignore(number int, count int64) (*Breakpoint, error) {
	b, err := s.numbered(number)
	if err == nil {
		b.ignored = count
	}
	return b, err
}

// Ignored returns the number of hits that are still to be let pass.
func (b *Breakpoint) Ignored() int64 { return b.ignored }

func (s *Session) remove(b *Breakpoint) {
	s.breakpoints = slices.DeleteFunc(s.breakpoints, func(other *Breakpoint) bool { return other == b })
	if b.watch != nil && b.watch.trail != nil {
		s.timeline.Abandon(b.watch.trail)
	}
}

func (s *Session) add(b *Breakpoint) *Breakpoint {
	s.lastNumber++
	b.Number = s.lastNumber
	s.breakpoints = append(s.breakpoints, b)
	if s.timeline != nil {
		b.tally.at = s.timeline.Now()
	}
	return b
}

// BreakAt sets a breakpoint at a location in one of Sources.
func (s *Session) BreakAt(at Location, trigger Trigger) (*Breakpoint, error) {
	b, err := s.findLocation(at)
	if err != nil {
		return nil, err
	}
	return s.addBreakpoint(b, trigger)
}

// BreakOn sets a breakpoint on f, M.f, c#m or #m.
func (s *Session) BreakOn(name string, trigger Trigger) (*Breakpoint, error) {
	b, err := s.findFunctions(name)
	if err != nil {
		return nil, err
	}
	return s.addBreakpoint(b, trigger)
}

// compileTrigger keeps the places at which the trigger makes sense, if there are any.
func (s *Session) compileTrigger(b *Breakpoint, trigger Trigger) error {
	if err := b.setTrigger(trigger); err != nil {
		return err
	}
	var kept []place
	var refusal error
	for _, p := range b.places {
		site, err := s.compileSite(p, trigger)
		if err == nil {
			kept = append(kept, p)
			b.sites[p] = site
		} else if refusal == nil || strings.HasPrefix(s.program.Functions[p.function].Name, b.class+"#") {
			refusal = err
		}
	}
	if kept == nil {
		return refusal
	}
	b.places = kept
	return nil
}

func (s *Session) addBreakpoint(b *Breakpoint, trigger Trigger) (*Breakpoint, error) {
	err := s.compileTrigger(b, trigger)
	if err != nil {
		return nil, err
	}
	return s.add(b), nil
}
