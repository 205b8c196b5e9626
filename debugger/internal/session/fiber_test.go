package session

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/generate"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// concurrentProgram has three threads in two domains, each of which makes rounds under handlers.
func concurrentProgram() *code.Program {
	return (*code.Sealed)(must(compiler.CompileFiles([]string{"testdata/concurrent.ml"}, compiler.Options{}))).Open()
}

// runToSwitch passes some switches, of thread or else of any fiber, and goes back a few lines.
func (s *Session) runToSwitch(count int, ofThread bool) {
	t := s.timeline
	t.Task.Disarm()
	for count > 0 && t.Ended() == nil {
		before := t.Machine.RunningThread()
		t.Advance(interp.Until{Tick: interp.Never, Switched: func(interp.Switch) bool { return true }})
		if !ofThread || t.Machine.RunningThread() != before {
			count--
		}
	}
	for range 4 {
		must(s.Move(Step, Backward, 0))
	}
}

// Each run starts just before one thread takes over from another.
func TestForwardBackForwardAmongThreads(t *testing.T) {
	p := concurrentProgram()
	for seed := range uint64(9) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 18))
			s, out := start(t, p, 2000, Config{Stress: []int{0, 0, 40}[seed%3]})
			s.runToSwitch(1+random.IntN(8), true)
			s.checkForwardBackForward(t, []Motion{Step, Instruction}[seed%2], random, out,
				"Option.iter (fun k -> continue k ()) (Queue.take_opt parked); Gc.full_major ()",
				"Thread.join (Thread.create (fun () -> incr total) ())", "numbered (fun () -> Effect.perform Next)")
		})
	}
}

func TestForwardBackForwardInRandomPrograms(t *testing.T) {
	for seed := range uint64(15) {
		if !generate.UsesEffects(seed) {
			continue
		}
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 19))
			compiled, err := compiler.CompileString("main.ml", generate.Program(seed), compiler.Options{})
			if compiled == nil {
				t.Fatal(err)
			}
			s, out := start(t, (*code.Sealed)(compiled).Open(), 0, Config{})
			for _, motion := range []Motion{Step, Instruction} {
				s.runToSwitch(1+random.IntN(60), false)
				s.checkForwardBackForward(t, motion, random, out, "unpark (); Gc.full_major ()")
			}
		})
	}
}

// The scheduler interrupts a thread at the entry of a function or the head of a loop. A breakpoint
// there is still met once, whether the motion pauses on the way or not.
func TestStopsAreTheSameBothWaysAmongThreads(t *testing.T) {
	const rounds = 150
	s, _ := start(t, concurrentProgram(), rounds, Config{})
	everyCall := must(s.BreakOn("mix", Trigger{Hits: "% 1000"}))
	must(s.BreakOn("round", Trigger{Condition: "i mod 50 = 0"}))
	must(s.Catch("Exit"))
	var stops []string
	describe := func(stop *Stop) string { return fmt.Sprint(stop.Cause(), stop.Thread, s.moment()) }
	for stop := must(s.Move(Continue, Forward, 0)); stop.Reason != Exited; stop = must(s.Move(Continue, Forward, 0)) {
		stops = append(stops, describe(stop))
	}
	if hits := must(s.Hits(everyCall)); hits != 3*rounds*40 {
		t.Errorf("mix is entered %d times", hits)
	}
	for i := len(stops) - 1; i >= 0; i-- {
		if got := describe(must(s.Move(Continue, Backward, 0))); got != stops[i] {
			t.Fatalf("stop %d going back is %s, but it was %s", i, got, stops[i])
		}
	}
}

// Some of these rounds are preempted, or wait for the mutex, while other threads make theirs.
func TestNextAndFinishStayInTheirFrame(t *testing.T) {
	s, _ := start(t, concurrentProgram(), 2000, Config{})
	const wanted = 2
	interrupted := 0
	for try := 0; try < 30 && interrupted < wanted; try++ {
		s.runToSwitch(2, true)
		if s.userFrame().Name != "mix" && s.userFrame().Name != "round" {
			continue
		}
		for s.userFrame().Name != "round" {
			must(s.Move(Step, Backward, 0))
		}
		must(s.Move(Finish, Backward, 0))
		thread := must(s.Move(Step, Forward, 0)).Thread
		level := s.timeline.Now().Level
		var lines []moment
		for s.timeline.Now().Level == level && s.userFrame().Name == "round" {
			lines = append(lines, s.moment())
			if stop := must(s.Move(Next, Forward, 0)); stop.Thread != thread {
				t.Fatalf("next has gone from thread %d to %d", thread, stop.Thread)
			}
		}
		end := s.timeline.Now()
		if len(lines) != 48 {
			t.Fatalf("next has stopped at %d lines of a round", len(lines))
		}
		if lines[47].position.Tick-lines[0].position.Tick > 5000 {
			interrupted++
		}
		s.jump(lines[47].position)
		for i := 46; i >= 0; i-- {
			if must(s.Move(Next, Backward, 0)); s.moment() != lines[i] {
				t.Fatalf("reverse-next is at %v, not %v", s.moment(), lines[i])
			}
		}
		stop := must(s.Move(Finish, Forward, 0))
		if now := s.timeline.Now(); stop.Thread != thread || now.Compare(lines[47].position) < 0 || now.Compare(end) > 0 {
			t.Fatalf("finish ends at %v in thread %d", now, stop.Thread)
		}
	}
	if interrupted < wanted {
		t.Errorf("%d rounds have been interrupted", interrupted)
	}
}

func TestContinuationsCountInTheHistory(t *testing.T) {
	const source = `type _ Effect.t += Stop : unit Effect.t
let rec deep n = if n = 0 then (Effect.perform Stop; 0) else 1 + deep (n - 1)
let kept = ref []
let () = for _ = 1 to 200 do try ignore (deep 1000) with effect Stop, k -> kept := Obj.repr k :: !kept done
let () = for _ = 1 to 5_000_000 do ignore (Sys.opaque_identity 0) done`
	p := (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open()
	s, _ := start(t, p, 0, Config{})
	must(s.Move(Continue, Forward, 0))
	stretches := 0
	for range s.timeline.Recede {
		stretches++
	}
	const stacks = 200 * 1000 * 16 // at least, with a value and a return address in each frame
	if bytes := s.timeline.HistoryBytes(); stretches < 5 || bytes < stacks || bytes > 2*stacks {
		t.Errorf("history has %d snapshots in %d bytes", stretches, bytes)
	}
}

// An expression may run a suspended thread, and so move its stack, while a client holds its frame.
func TestFramesOutliveAnExpressionThatRunsTheirThread(t *testing.T) {
	const source = `let rec deep n = if n = 0 then 0 else 1 + deep (n - 1)
let turn = Semaphore.Binary.make false
let sleeper word = Semaphore.Binary.acquire turn; deep (String.length word * 1000)
let thread = Thread.create sleeper "hello"
let () = Thread.yield ()
let () = print_int 1`
	s, _ := start(t, (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open(), 0, Config{})
	must(s.Until(s.line(6), Forward))
	f := must(s.Thread(1)).Frame
	must(s.Evaluate(nil, "-", must(s.Compile(s.userFrame(), "Semaphore.Binary.release turn; Thread.join thread"))))
	if got := must(s.Locals(f)); len(got) != 1 || got[0].Text != `"hello"` {
		t.Errorf("the variables are %v", got)
	}
}

// A condition that resumes a fiber assigns nothing itself, but must be undone all the same.
func TestAConditionMayResumeAFiber(t *testing.T) {
	const source = `type fiber
external create : unit -> fiber = "fiber_new"
external resume : fiber -> 'a -> int = "%fiber_resume"
external yield : int -> unit = "%fiber_yield"
let counter = create ()
let _ = resume counter (fun () -> for i = 0 to 100 do yield i done)
let count () =
  print_int (resume counter ())
let () = count (); count (); count (); print_newline ()`
	s, out := start(t, (*code.Sealed)(must(compiler.CompileString("main.ml", source, compiler.Options{}))).Open(), 0, Config{})
	must(s.BreakOn("count", Trigger{Condition: "resume counter () < 0"}))
	if must(s.Move(Continue, Forward, 0)); out.String() != "123\n" {
		t.Errorf("the program has printed %q", out)
	}
}
