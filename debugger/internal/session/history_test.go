package session

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func mixedProgram() *code.Program {
	return (*code.Sealed)(must(compiler.CompileFiles([]string{"testdata/mixed.ml"}, compiler.Options{}))).Open()
}

// start pauses the mixed program at its first line. It will make so many rounds.
func start(t *testing.T, p *code.Program, rounds int, config Config) (*Session, *strings.Builder) {
	out := &strings.Builder{}
	config.Stdin, config.Stdout = strings.NewReader(fmt.Sprintln(rounds)), out
	s := New(p, config)
	t.Cleanup(s.Close)
	must(s.Restart())
	s.Begin(Step)
	return s, out
}

// A moment is a place in the run, with a digest of every word of the heap and the stacks.
type moment struct {
	position timeline.Position
	place    string
	digest   uint64
}

func (s *Session) moment() moment {
	m, digest := s.timeline.Machine, fnv.New64()
	add := func(words ...heap.Value) {
		for _, w := range words {
			_, _ = digest.Write([]byte{byte(w), byte(w >> 8), byte(w >> 16), byte(w >> 24), byte(w >> 32), byte(w >> 48)})
		}
	}
	var suspended []interp.FiberID
	m.EachBlock(func(v heap.Value, header heap.Header) {
		add(v, header)
		fields := m.Fields(v)
		if m.Is(v, code.TagClosure) { // an expression's functions are numbered afresh each time that it is loaded
			add(heap.Int(int64(m.InstanceOf(v).Index)))
			fields = fields[1:]
		}
		add(fields...)
		if fiber, isSuspended := s.timeline.Task.Suspended(v); isSuspended {
			suspended = append(suspended, fiber)
		}
	})
	add(m.Globals...)
	for f := range s.timeline.Task.Frames {
		add(f.Slots...)
	}
	for _, fiber := range suspended {
		for f := range s.timeline.Task.FramesOf(fiber) {
			add(f.Slots...)
		}
	}
	return moment{s.timeline.Now(), must(s.Frame(0)).String(), digest.Sum64()}
}

func (s *Session) runToRound(i int) {
	b := must(s.BreakOn("round", Trigger{Condition: fmt.Sprint("i = ", i)}))
	must(s.Move(Continue, Forward, 0))
	s.remove(b)
}

// TestForwardBackForward makes N steps forward, K back and K forward again, and checks
// each moment against the first time. Expressions with effects are printed on the way.
func TestForwardBackForward(t *testing.T) {
	p := mixedProgram()
	for seed := range uint64(24) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			motion := []Motion{Step, Instruction}[seed%2]
			config, skipped := Config{}, 1+random.IntN(1500)
			if seed%3 == 0 {
				config.Stress, skipped = 5+random.IntN(20), 1+random.IntN(20)
			}
			s, out := start(t, p, 10_000, config)
			s.runToRound(skipped)
			s.checkForwardBackForward(t, motion, random, out, "shared.value <- 9; Gc.full_major ()", "List.length (build 30)")
		})
	}
}

func (s *Session) checkForwardBackForward(t *testing.T, motion Motion, random *rand.Rand, out *strings.Builder, expressions ...string) {
	move := func(direction Direction) moment {
		must(s.Move(motion, direction, 0))
		if f := s.userFrame(); random.IntN(25) == 0 {
			text := expressions[random.IntN(len(expressions))]
			if e, err := s.Compile(f, text); err == nil {
				must(s.Evaluate(f, "-", e))
			}
		}
		return s.moment()
	}
	n := 1 + random.IntN(150)
	k := 1 + random.IntN(min(n, 30))
	trail := []moment{s.moment()}
	for range n {
		trail = append(trail, move(Forward))
	}
	printed := out.String()
	for i := n - 1; i >= n-k; i-- {
		if got := move(Backward); got != trail[i] {
			t.Fatalf("back at step %d: %v, but it was %v", i, got, trail[i])
		}
	}
	for i := n - k + 1; i <= n; i++ {
		if got := move(Forward); got != trail[i] {
			t.Fatalf("forward again at step %d: %v, but it was %v", i, got, trail[i])
		}
	}
	if out.String() != printed {
		t.Errorf("output was repeated: %q", out.String()[len(printed):])
	}
}

// TestStopsAreTheSameBothWays checks that going back meets the stops that going
// forward met, with breakpoints, a condition, a catch and a watch of a moving record.
func TestStopsAreTheSameBothWays(t *testing.T) {
	s, _ := start(t, mixedProgram(), 30, Config{Stress: 50})
	s.runToRound(20)
	must(s.WatchIf(must(s.ParseWatch(nil, "shared.value")), Trigger{}))
	must(s.BreakOn("noisy#add", Trigger{Condition: "n mod 4 = 0"}))
	must(s.Catch(""))
	for must(s.Move(Continue, Backward, 0)).Reason != AtStart {
	}
	var stops []string
	describe := func(stop *Stop) string { return fmt.Sprint(stop.Cause(), s.moment()) }
	count := map[Reason]int{}
	for stop := must(s.Move(Continue, Forward, 0)); stop.Reason != Exited; stop = must(s.Move(Continue, Forward, 0)) {
		stops = append(stops, describe(stop))
		count[stop.Reason]++
	}
	// Of 30 rounds, 7 send add twice to a class and its parent, and 14 raise.
	if count[AtWatch] != 30 || count[AtBreakpoint] != 7*4 || count[AtCatch] != 14 {
		t.Errorf("the stops by reason are %v", count)
	}
	for i := len(stops) - 1; i >= 0; i-- {
		if got := describe(must(s.Move(Continue, Backward, 0))); got != stops[i] {
			t.Fatalf("stop %d going back is %s, but it was %s", i, got, stops[i])
		}
	}
}

// TestNextAndFinishReverse checks that reverse-next undoes a next within a frame, and
// that a frame that is left and then entered backward has the same caller.
func TestNextAndFinishReverse(t *testing.T) {
	s, _ := start(t, mixedProgram(), 100, Config{})
	for _, round := range []int{3, 5, 16, 17} {
		s.runToRound(round)
		first := s.moment()
		var lines []moment
		for must(s.Frame(0)).Name == "round" {
			lines = append(lines, s.moment())
			must(s.Move(Next, Forward, 0))
		}
		for must(s.Frame(0)).Name != "round" {
			must(s.Move(Step, Backward, 0))
		}
		for i := len(lines) - 2; i >= 0; i-- {
			if must(s.Move(Next, Backward, 0)); s.moment() != lines[i] {
				t.Fatalf("round %d: reverse-next is at %v, not %v", round, s.moment(), lines[i])
			}
		}
		must(s.Move(Finish, Backward, 0))
		if must(s.Move(Instruction, Forward, 0)); s.moment() != first || len(lines) < 6 {
			t.Fatalf("round %d, of %d lines: the call leads to %v, not %v", round, len(lines), s.moment(), first)
		}
	}
}

func TestHistoryKeepsToItsBudget(t *testing.T) {
	// Each round asks the time, so the journal alone would outgrow the budget.
	const budget, rounds = 6 << 20, 50_000
	s, _ := start(t, mixedProgram(), rounds, Config{History: budget})
	for round := rounds / 10; round <= rounds; round += rounds / 10 {
		if s.runToRound(round); s.timeline.HistoryBytes() > budget {
			t.Fatalf("history takes %d bytes at round %d", s.timeline.HistoryBytes(), round)
		}
	}
	last := s.moment()
	stop := must(s.Move(Continue, Backward, 0))
	if early := s.timeline.Now().Tick; !strings.Contains(stop.Cause(), "budget") || early <= 1000 || early >= last.position.Tick-1000 {
		t.Errorf("going back from tick %d ends at %d: %s", last.position.Tick, early, stop.Cause())
	}
	if s.runToRound(rounds); s.moment() != last {
		t.Errorf("the replay ends at %v, not %v", s.moment(), last)
	}
}

// TestSnapshotsShareALargeHeap runs on while 8 MB lie untouched, and within a budget of 20 MB.
func TestSnapshotsShareALargeHeap(t *testing.T) {
	s, _ := start(t, turnsProgram(), 1_000_000, Config{History: 20 << 20})
	must(s.Until(s.line(inLoop), Forward))
	f := s.userFrame()
	must(s.Set(f, must(s.Compile(f, "Hashtbl.replace table 0 (Obj.magic (Array.make 1_000_000 0))"))))
	must(s.Until(s.line(lastLine), Forward))
	stretches := 0
	for range s.timeline.Recede {
		stretches++
	}
	if bytes := s.timeline.HistoryBytes(); stretches < 5 || bytes > 20<<20 || bytes < 8_000_000 {
		t.Errorf("history has %d snapshots in %d bytes", stretches, bytes)
	}
}

func TestGoingBackSaysWhenNothingIsKept(t *testing.T) {
	const source = `let () = for _ = 1 to 400 do
  ignore (Sys.time ());
  for _ = 1 to 20000 do ignore (Sys.opaque_identity (ref 1)) done
done`
	p := (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open()
	s, _ := start(t, p, 0, Config{History: 16 << 10})
	must(s.Move(Continue, Forward, 0))
	stop := must(s.Move(Step, Backward, 0))
	if !strings.Contains(stop.Cause(), "holds nothing earlier") {
		t.Errorf("the step back ends with %q", stop.Cause())
	}
}
