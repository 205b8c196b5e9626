package session

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
)

// TestAbandonedSearchesChangeNothing interrupts each kind of search at its first report of progress.
func TestAbandonedSearchesChangeNothing(t *testing.T) {
	var s *Session
	var reports []Progress
	interrupts := false
	s, _ = start(t, mixedProgram(), 10_000, Config{OnProgress: func(p Progress) {
		reports = append(reports, p)
		if interrupts {
			s.Interrupt()
		}
	}})
	s.progressDelay = 0
	s.runToRound(9000)
	stood, frame := s.moment(), must(s.Frame(0))
	must(s.Calls(frame, "round", ""))
	searches := map[string]func() error{
		"calls":   func() error { _, err := s.Calls(frame, "round", "i < 0"); return err },
		"more":    func() error { _, err := s.PageFrom(8000); return err },
		"history": func() error { _, err := s.History(must(s.ParseWatch(frame, "shared.value"))); return err },
		"goto":    func() error { _, err := s.Goto(7000); return err },
		"origin":  func() error { _, err := s.Origin(frame, must(s.Compile(frame, "shared"))); return err },
		"reverse-continue": func() error {
			if must(s.Move(Continue, Backward, 0)).Reason == Interrupted {
				return ErrAbandoned
			}
			return nil
		},
	}
	interrupts = true
	for name, search := range searches {
		reports, frame = nil, must(s.Frame(0))
		if err := search(); !errors.Is(err, ErrAbandoned) {
			t.Fatalf("%s gives %v", name, err)
		}
		if s.moment() != stood {
			t.Fatalf("%s leaves the program at %v, not %v", name, s.moment(), stood)
		}
		if len(reports) != 2 || reports[0].Done || reports[0].What == "" || !reports[1].Done {
			t.Errorf("%s reports %v", name, reports)
		}
	}
	interrupts = false
	if page := must(s.PageFrom(0)); page.Total != 9000 || !strings.HasPrefix(page.Entries[0].Text, "round 51 ") {
		t.Errorf("the list goes on with %q, of %d", page.Entries[0].Text, page.Total)
	}
}

func TestSearchKeepsToItsBudget(t *testing.T) {
	s, _ := start(t, mixedProgram(), 10_000, Config{})
	s.runToRound(9000)
	stood := s.moment()
	replay := func() error {
		s.jump(s.timeline.Earliest())
		s.timeline.ReplayTo(stood.position)
		return nil
	}
	const budget = 200_000
	before := s.timeline.Work()
	if err := s.inPast(budget, replay); !errors.Is(err, errTooFar) || s.timeline.Work()-before > 2*budget {
		t.Errorf("the search gives %v after %d ticks", err, s.timeline.Work()-before)
	}
	if err := s.inPast(1, func() error { return nil }); !errors.Is(err, errTooFar) {
		t.Errorf("a search that cannot afford to leave the present gives %v", err)
	}
	if err := s.inPast(unlimited, replay); err != nil || s.moment() != stood {
		t.Errorf("the search gives %v, and ends at %v, not %v", err, s.moment(), stood)
	}
}

func TestQuestionsBeyondHistory(t *testing.T) {
	s, _ := start(t, mixedProgram(), 50_000, Config{History: 6 << 20})
	s.runToRound(10)
	must(s.Calls(nil, "round", ""))
	s.runToRound(49_000)
	stood, f := s.moment(), must(s.Frame(0))
	if _, err := s.Goto(1); err == nil || !strings.Contains(err.Error(), "no longer in the history") {
		t.Errorf("going to an entry that is forgotten gives %v", err)
	}
	if _, err := s.Origin(f, must(s.Compile(f, "shared"))); !errors.Is(err, errBeforeHistory) || s.moment() != stood {
		t.Errorf("the origin of an old value gives %v, at %v", err, s.moment())
	}
	if page := must(s.Calls(nil, "round", "")); !page.LacksEarliest || page.Total == 0 || page.Total >= 49_000 {
		t.Errorf("the list has %d calls, and lacks the earliest: %v", page.Total, page.LacksEarliest)
	}
}

// TestSetIsReplayed checks every word of the heap and the stack around a set, after going back to the start.
func TestSetIsReplayed(t *testing.T) {
	for _, stress := range []int{0, 7} {
		s, out := start(t, mixedProgram(), 100, Config{Stress: stress})
		var moments []moment
		for round := 2; round <= 8; round++ {
			s.runToRound(round)
			if f := must(s.Frame(0)); round%3 == 0 {
				must(s.Set(f, must(s.Compile(f, `shared.value <- List.length (build 30) + Hashtbl.hash "x"; print_endline "set"`))))
			}
			moments = append(moments, s.moment())
		}
		printed := out.String()
		must(s.Move(Continue, Backward, 0))
		for i, want := range moments {
			if s.runToRound(2 + i); s.moment() != want {
				t.Fatalf("round %d is replayed as %v, not %v", 2+i, s.moment(), want)
			}
		}
		if strings.Count(printed, "set\n") != 2 || out.String() != printed {
			t.Errorf("the output is %q, and after the replay %q", printed, out)
		}
	}
}

func TestReenter(t *testing.T) {
	s, _ := start(t, mixedProgram(), 100, Config{})
	s.runToRound(5)
	body := s.moment()
	for range 3 {
		must(s.Move(Next, Forward, 0))
	}
	if must(s.Reenter(must(s.Frame(0)))); s.moment() != body {
		t.Errorf("the frame is entered again at %v, not %v", s.moment(), body)
	}
}

func TestSetAddsNothingToTheRun(t *testing.T) {
	var ends []timeline.Position
	for _, text := range []string{"()", "ignore (Random.int 3)"} {
		s, _ := start(t, mixedProgram(), 3, Config{})
		must(s.Set(nil, must(s.Compile(nil, text))))
		must(s.Move(Continue, Forward, 0))
		ends = append(ends, s.timeline.Now())
	}
	if ends[0] != ends[1] {
		t.Errorf("with more of the library loaded, the run ends at %v and not %v", ends[1], ends[0])
	}
}

// A replay grows and drops a stack that is too large for Go's heap.
func TestFramesOutliveAQuestion(t *testing.T) {
	path := filepath.Join(t.TempDir(), "deep.ml")
	text := "let rec deep n = if n = 0 then 0 else 1 + deep (n - 1)\nlet a = deep 300_000\nlet b = deep 200_000\n"
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	s, _ := start(t, (*code.Sealed)(must(compiler.CompileFiles([]string{path}, compiler.Options{}))).Open(), 0, Config{})
	must(s.BreakOn("deep", Trigger{Condition: "n = 0", Hits: "2"}))
	must(s.Move(Continue, Forward, 0))
	f := must(s.Frame(7))
	must(s.Calls(f, "deep", "n < 0"))
	if now := must(s.Frame(7)); &f.activation.Slots[0] != &now.activation.Slots[0] || f.argument(0).Int() != 7 {
		t.Error("the frame is no longer on the stack")
	}
}
