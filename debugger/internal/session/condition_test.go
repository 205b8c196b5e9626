package session

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Lines of turns.ml.
const (
	inMethod         = 13
	inMethodsClosure = 14
	inClosure        = 21
	inLoop           = 24
	lastLine         = 30
)

func turnsProgram() *code.Program {
	return (*code.Sealed)(must(compiler.CompileFiles([]string{"testdata/turns.ml"}, compiler.Options{}))).Open()
}

func (s *Session) line(line int) Location { return Location{must(s.MainSource()), line, AnyColumn} }

func (s *Session) valueOfText(text string) string {
	f := s.userFrame()
	return must(s.Evaluate(f, "-", must(s.Compile(f, text)))).Text
}

// How a condition that is false is found to be so.
const (
	inHotLoop = "in the hot loop"
	byGlance  = "by a glance"
	byPause   = "at a pause"
)

// wayOfTesting runs the rest of the program with a breakpoint's trap, and sees what it takes.
func (s *Session) wayOfTesting(b *Breakpoint) string {
	t, plan := s.timeline, s.toBreakpoint()
	s.arm(plan)
	filtered, paused := 0, 0
	t.Task.SetTraps(func(at machine.Frame) interp.Trap {
		trap := s.trapAt(at, plan)
		if filter := trap.Filter; slices.Contains(b.places, placeOf(at)) {
			trap.Filter = func(f *interp.Frame) bool {
				filtered++
				if filter(f) {
					paused++
				}
				return false
			}
		}
		return trap
	})
	for t.Ended() == nil {
		t.Advance(interp.Until{Tick: interp.Never})
	}
	switch {
	case paused > 1:
		return byPause
	case filtered > 1:
		return byGlance
	default:
		return inHotLoop
	}
}

// TestConditionsLeaveNoTrace has each condition hold in turn 700 alone. The run must stop there,
// and end with the same words in the heap as if it had no breakpoint.
func TestConditionsLeaveNoTrace(t *testing.T) {
	const turns = 800
	p := turnsProgram()
	deep := strings.Repeat("(", 20) + "i" + strings.Repeat(" + i * 0)", 20) // more slots than a frame has to spare
	for _, c := range []struct {
		line           int
		condition, way string
	}{
		{inLoop, "i = 700", inHotLoop},
		{inLoop, "!sum = 700 && cells.(i mod 100) = box.n", inHotLoop},
		{inLoop, "match i with 1 | 2 | 3 -> false | n -> let m = ref n in incr m; !m = 701", inHotLoop},
		{inClosure, "count - i = 100", inHotLoop},
		{inMethod, "i = 100 * limit", inHotLoop},
		{inMethod, "seen = 2100 && i > 699 && turn = 699", inHotLoop},
		{inMethod, "turn <- 0; turn = 0 && i = 700", byPause},
		{inMethodsClosure, "turn = 699", byGlance},
		{inLoop, deep + " = 700", byGlance},
		{inLoop, "(sum, 0) = (ref 700, 0)", byGlance},
		{inLoop, "sum == Obj.magic i || i = 700", byGlance},
		{inLoop, "!(if i < 0 then Obj.magic kept else sum) = 700", byGlance},
		{inLoop, "Obj.repr Exit == Obj.repr i || i = 700", byGlance},
		{inLoop, "floats.(i mod 100) = floats.(0) && i = 700", byGlance},
		{inLoop, "float i *. 0.5 = 350.", byGlance},
		{inLoop, `string_of_int i ^ "!" = "700!"`, byGlance},
		{inLoop, "Hashtbl.mem table i", byGlance},
		{inLoop, "try List.assoc i [ (700, true) ] with Not_found -> false", byGlance},
		{inLoop, "let exception E in ignore E; i = 700", byGlance},
		{inLoop, "box.n <- 1; i = 700", byPause},
		{inLoop, "box.f <- 1.; i = 700", byPause},
		{inLoop, "cells.(0) <- 1; i = 700", byPause},
		{inLoop, "incr sum; i = 700", byPause},
		{inLoop, "Bytes.set text 0 'b'; i = 700", byPause},
		{inLoop, "Bigarray.Array1.unsafe_set numbers 0 i; i = 700", byPause},
		{inLoop, "Bytes.set_int16_ne text 0 1; i = 700", byPause},
		{inLoop, "poke () || i = 700", byPause},
		{inLoop, "Array.fill cells 0 2 5; i = 700", byPause},
		{inLoop, "(i mod 300 = 1 && spin 200_000) || i = 700", byPause},
		{inLoop, "(i mod 300 = 1 && Bytes.length (Bytes.create 100_000) = 0) || i = 700", byPause},
		{inLoop, "let rec fill n = n > 0 && Bytes.length (Bytes.create 30_000) > 0 && fill (n - 1) in " +
			"(i mod 300 = 1 && fill 500) || i = 700", byPause},
	} {
		t.Run(c.condition, func(t *testing.T) {
			plain, _ := start(t, p, turns, Config{})
			must(plain.Until(plain.line(lastLine), Forward))

			s, _ := start(t, p, turns, Config{})
			b := must(s.BreakAt(s.line(c.line), Trigger{Condition: c.condition}))
			stop := must(s.Until(s.line(lastLine), Forward))
			if stop.Cause() != b.Title() || s.valueOfText("i") != "700" {
				t.Fatalf("the first stop is %q, at %v", stop.Cause(), stop.Frame)
			}
			must(s.Until(s.line(lastLine), Forward))
			if got, want := s.moment(), plain.moment(); got != want {
				t.Errorf("the run ends as %v, not %v", got, want)
			}

			must(s.Restart())
			s.host.Stdin = strings.NewReader(fmt.Sprintln(turns))
			if way := s.wayOfTesting(b); way != c.way {
				t.Errorf("it is tested %s, not %s", way, c.way)
			}
		})
	}
}

func TestConditionThatFailsWhenHot(t *testing.T) {
	p := turnsProgram()
	for condition, failure := range map[string]string{
		"1 / (700 - i) > 1":                "Division_by_zero",
		"cells.(i / 7) < 0":                "index out of bounds",
		`i = 700 && failwith "late"`:       "late",
		"i = 700 && (poke, 1) = (poke, 2)": "functional value",
	} {
		s, _ := start(t, p, 3000, Config{})
		must(s.BreakAt(s.line(inLoop), Trigger{Condition: condition}))
		if stop := must(s.Move(Continue, Forward, 0)); !strings.Contains(stop.Cause(), failure) || s.valueOfText("i") != "700" {
			t.Errorf("%s stops with %q", condition, stop.Cause())
		}
	}
}

// TestWatchConditionsSeeTheNewValue also checks that trying the assignment leaves no trace.
func TestWatchConditionsSeeTheNewValue(t *testing.T) {
	p := turnsProgram()
	for _, c := range []struct {
		line                    int
		cell, condition, detail string
	}{
		{inLoop, "sum", "!sum = 700", "contents: 699 -> 700"},
		{inLoop, "sum", "poke () || i = 700", "contents: 699 -> 700"},
		{inLoop, "kept", "List.length !kept = 3 && i = 2", ""},
		{inMethod, "seen", "seen = 21", "seen: 15 -> 21"},
	} {
		s, _ := start(t, p, 3000, Config{Stress: 100})
		must(s.Until(s.line(c.line), Forward))
		must(s.WatchIf(must(s.ParseWatch(s.userFrame(), c.cell)), Trigger{Condition: c.condition}))
		stop := must(s.Move(Continue, Forward, 0))
		if !strings.HasPrefix(stop.Detail, c.detail) || (stop.Reason == Exited) != (c.detail == "") {
			t.Errorf("%s if %s stops with %q", c.cell, c.condition, stop.Cause())
		}
	}
}

// The object moves at each collection, and does not exist at the start of the run.
func TestConditionOnAnObjectByIdentity(t *testing.T) {
	s, _ := start(t, turnsProgram(), 300, Config{Stress: 40})
	must(s.Until(s.line(inLoop), Forward))
	object := "@" + s.valueOfText("Oo.id meter")
	must(s.BreakAt(s.line(inLoop), Trigger{Condition: object + "#seen = 840"}))
	for _, direction := range []Direction{Forward, Backward} {
		if got := s.turnsMet(direction); !slices.Equal(got, []string{"280", "281"}) && !slices.Equal(got, []string{"281", "280"}) {
			t.Errorf("the stops are in the turns %v", got)
		}
	}
}
