package session

import (
	"fmt"
	"slices"
	"testing"
)

// turnsMet lists the turn of each stop in one direction.
func (s *Session) turnsMet(direction Direction) (turns []string) {
	for must(s.Move(Continue, direction, 0)).Reason == AtBreakpoint {
		turns = append(turns, s.valueOfText("i"))
	}
	return turns
}

func TestHitsKeepTheirNumbers(t *testing.T) {
	p := turnsProgram()
	// The breakpoint is set in turn 4, so its hits are the turns 6, 9, 12, 15 and 18.
	for rule, want := range map[string][]string{
		"2": {"9"}, "> 3": {"15", "18"}, ">= 3": {"12", "15", "18"}, "< 2": {"6"}, "<= 2": {"6", "9"}, "% 2": {"9", "15"}, "% 0": nil,
	} {
		s, _ := start(t, p, 20, Config{})
		for range 4 {
			must(s.Until(s.line(inLoop), Forward))
		}
		b := must(s.BreakAt(s.line(inLoop), Trigger{Condition: "i mod 3 = 0", Hits: rule}))
		for _, direction := range []Direction{Forward, Backward, Forward} {
			got := s.turnsMet(direction)
			if direction == Backward {
				slices.Reverse(got)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%q stops in the turns %v, with backward = %v", rule, got, direction)
			}
		}
		if hits := must(s.Hits(b)); hits != 5 {
			t.Errorf("%q has %d hits", rule, hits)
		}
	}
	s, _ := start(t, p, 1, Config{})
	if _, err := s.BreakAt(s.line(inLoop), Trigger{Hits: "often"}); err == nil || len(s.Breakpoints()) > 0 {
		t.Error("a rule that means nothing is accepted")
	}
}

func TestTwoBreakpointsAtOnePlaceEachCountOnce(t *testing.T) {
	s, _ := start(t, turnsProgram(), 20, Config{})
	ignored := must(s.BreakAt(s.line(inLoop), Trigger{}))
	must(s.BreakAt(s.line(inLoop), Trigger{Condition: "i mod 5 = 0"}))
	must(s.Ignore(ignored.Number, 18))
	if got := s.turnsMet(Forward); !slices.Equal(got, []string{"5", "10", "15", "19", "20"}) || must(s.Hits(ignored)) != 20 {
		t.Errorf("the stops are in the turns %v, after %d hits", got, must(s.Hits(ignored)))
	}
}

// TestPassingManyHitsBackward passes more hits than one stretch of a replay keeps.
func TestPassingManyHitsBackward(t *testing.T) {
	const turns, passed = 4 * maxEncounters, 3*maxEncounters + 5
	var logged []string
	s, _ := start(t, turnsProgram(), turns, Config{OnLog: func(_ *Breakpoint, _ *Frame, text string) { logged = append(logged, text) }})
	must(s.Until(s.line(lastLine), Forward))
	b := must(s.BreakAt(s.line(inLoop), Trigger{}))
	must(s.Ignore(b.Number, passed))
	must(s.BreakAt(s.line(inClosure), Trigger{Condition: "i mod 1000 = 0", Message: []Piece{{"i is ", false}, {"i", true}}}))
	must(s.Move(Continue, Backward, 0))
	if got := s.valueOfText("i"); got != fmt.Sprint(turns-passed) || b.Ignored() != 0 {
		t.Errorf("the stop is in turn %s, with %d hits still to pass", got, b.Ignored())
	}
	var want []string
	for i := turns / 1000 * 1000; i > turns-passed; i -= 1000 {
		want = append(want, fmt.Sprint("i is ", i))
	}
	if !slices.Equal(logged, want) {
		t.Errorf("the log is %v", logged)
	}
}

func TestLocations(t *testing.T) {
	s := New(turnsProgram(), Config{})
	var got []string
	for _, at := range s.Locations(must(s.MainSource()), 8, 13) {
		got = append(got, fmt.Sprint(at.Line, ":", at.Column))
		if b := must(s.BreakAt(at, Trigger{})); b.Location != at {
			t.Errorf("a breakpoint at %v is set at %v", at, b.Location)
		}
	}
	for _, want := range []string{"8:14", "8:34", "9:17", "13:4"} {
		if !slices.Contains(got, want) {
			t.Errorf("%s is not among %v", want, got)
		}
	}
}

func TestHitsAfterASetThatDropsTheFuture(t *testing.T) {
	s, _ := start(t, turnsProgram(), 20, Config{})
	b := must(s.BreakAt(s.line(inLoop), Trigger{Condition: "box.n = 0"}))
	for range 10 {
		must(s.Move(Continue, Forward, 0))
	}
	for range 7 {
		must(s.Move(Continue, Backward, 0))
	}
	must(s.Move(Step, Forward, 0))
	f := s.userFrame()
	must(s.Set(f, must(s.Compile(f, "box.n <- 1"))))
	if hits := must(s.Hits(b)); hits != 3 {
		t.Errorf("there have been %d hits", hits)
	}
}
