package session

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
)

// A real timer decides where the first run is interrupted. Each replay must be the same to the word.
func TestSignalsAndFinalisersAreReplayed(t *testing.T) {
	p := (*code.Sealed)(must(compiler.CompileFiles([]string{"testdata/async.ml"}, compiler.Options{}))).Open()
	s, _ := start(t, p, 0, Config{})
	must(s.BreakOn("mark", Trigger{}))
	must(s.Catch(""))
	visit := func(direction Direction, end Reason) (stops []string) {
		for stop := must(s.Move(Continue, direction, 0)); stop.Reason != end; stop = must(s.Move(Continue, direction, 0)) {
			stops = append(stops, fmt.Sprint(stop.Cause(), s.moment()))
		}
		return stops
	}
	first := visit(Forward, Exited)
	back := visit(Backward, AtStart)
	slices.Reverse(back)
	again := visit(Forward, Exited)
	const rounds = 6 // each raises once, and calls mark where it catches
	if len(first) != 2*rounds || !slices.Equal(first, back) || !slices.Equal(first, again) {
		t.Errorf("the stops were\n%s\ngoing back\n%s\nand again\n%s",
			strings.Join(first, "\n"), strings.Join(back, "\n"), strings.Join(again, "\n"))
	}
}

func TestAnEndlessFinaliserCanBeInterrupted(t *testing.T) {
	const source = `let () = Gc.finalise (fun _ -> while true do () done) (ref 0); while true do ignore (Array.make 1000 0) done`
	s, _ := start(t, (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open(), 0, Config{})
	defer time.AfterFunc(300*time.Millisecond, s.Interrupt).Stop()
	if stop := must(s.Move(Continue, Forward, 0)); stop.Reason == Exited {
		t.Errorf("the run ended: %s", stop.Cause())
	}
}

func TestAnExpressionRunsNoFinaliser(t *testing.T) {
	const source = "let () = Gc.finalise (fun _ -> raise Exit) (ref 0)\nlet round i = i + 1\nlet _ = round 1"
	s, _ := start(t, (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open(), 0, Config{})
	s.runToRound(1)
	f := s.userFrame()
	if _, err := s.Evaluate(f, "-", must(s.Compile(f, "Gc.full_major ()"))); err != nil {
		t.Error(err)
	}
}
