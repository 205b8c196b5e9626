package native

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const fiberPrelude = `type fiber
external create : unit -> fiber = "fiber_new"
external resume : fiber -> 'a -> 'b = "%fiber_resume"
external throw : fiber -> exn -> 'b = "%fiber_raise"
external yield : 'a -> 'b = "%fiber_yield"
external can_yield : unit -> bool = "%fiber_can_yield"
external preempt : (unit -> unit) -> int -> unit = "fiber_preempt"
let rec deep n k = if n = 0 then k () else (let box = Sys.opaque_identity (ref 1) in let r = deep (n - 1) k in r + !box)
`

// eachTier runs a test with all code evaluated, plain, optimised at once, and changing meanwhile.
func eachTier(t *testing.T, test func(*testing.T, Options)) {
	for name, options := range map[string]Options{
		"evaluated": {WarmUp: math.MaxInt32},
		"plain":     {WarmUp: math.MaxInt32, NoEvaluation: true},
		"optimised": {WarmUp: 1},
		"mixed":     {WarmUp: 5},
	} {
		t.Run(name, func(t *testing.T) { test(t, options) })
	}
}

func expectInEachTier(t *testing.T, source, output string) {
	t.Helper()
	p, want := compileSource(t, source), outcome{output: output}
	if got := interpret(t, p, machine.Limits{}); got != want {
		t.Fatalf("the interpreter gives %+v, want %q", got, output)
	}
	eachTier(t, func(t *testing.T, options Options) {
		for _, stress := range []int{0, 7} {
			if got := run(t, p, machine.Config{NewEngine: options.New, Stress: stress}); got != want {
				t.Errorf("stress %d: got %+v, want %q", stress, got, output)
			}
		}
	})
}

func TestFibersSwitchGrowAndRaise(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let counter n () = let total = ref [] in for i = 1 to n do total := (yield [i] : int) :: !total done; [List.fold_left ( + ) 0 !total]
		let drain n =
		  let f = create () in
		  let last = ref (resume f (counter n)) in
		  for _ = 1 to n do last := resume f (List.hd !last * 2) done;
		  List.hd !last
		let round n =
		  let f = create () in
		  let first = resume f (fun () -> deep (20 * n) (fun () -> try yield (drain n) with Not_found -> drain 4)) in
		  let second = throw f Not_found in
		  let left = try resume (create ()) (fun () -> resume (create ()) (fun () -> deep 3 (fun () -> raise Exit))) with Exit -> 1 in
		  let unstarted = try throw (create ()) Exit with Exit -> 2 in
		  let dropped = resume (create ()) (fun () -> deep 20 (fun () -> yield 7)) in
		  let partial = (resume (create ()) (fun () x -> x + n) : int -> int) 1 in
		  let inside = resume (create ()) can_yield in
		  (first, second, left, unstarted, dropped, partial, inside, can_yield ()) = (n * (n + 1), 20 + 20 * n, 1, 2, 7, n + 1, true, false)
		let () = for n = 1 to 12 do print_char (if round n then '.' else '!') done`, "............")
}

// Whatever a frame knew of the heap before a switch, the other side may have changed.
func TestASwitchMayChangeAnyField(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let watch (r : int ref) rows () =
		  let seen = ref 0 in
		  for _ = 1 to 100 do
		    let before = !r + rows.(0).(0) in
		    yield ();
		    seen := !seen + !r + rows.(0).(0) - before
		  done;
		  !seen
		let change r rows =
		  let f = create () in
		  resume f (watch r rows);
		  for _ = 1 to 99 do incr r; rows.(0) <- [| !r |]; resume f () done;
		  (resume f () : int)
		let poke () =
		  let f = create () and own = ref 0 and sum = ref 0 in
		  resume f (fun () -> while true do incr (yield ()) done);
		  for _ = 1 to 100 do let fresh = ref 1 in resume f own; resume f fresh; sum := !sum + !own + !fresh done;
		  !sum
		let () = Printf.printf "%d %d" (change (ref 0) [| [| 0 |] |]) (poke ())`, "198 5250")
}

// The last exit is made on a fiber, and the call then ends in generated code, by a return or a raise.
func TestACallEndsOnItsOwnStack(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let f = create ()
		let () = resume f (fun () -> while true do yield (); Gc.minor () done)
		let finaliser _ = resume f ()
		let () = for _ = 1 to 10 do Gc.finalise finaliser (ref 0); Gc.full_major () done
		let failing _ = resume f (); raise Exit
		let () = for _ = 1 to 10 do try Gc.finalise failing (ref 0); Gc.full_major () with Exit -> print_char '.' done`, "..........")
}

// Fibers run between collections in every order, and each holds the only copy of a young block.
func TestSuspendedFibersKeepTheirValues(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let hold () = let last = ref "" in deep 40 (fun () -> while true do last := String.make (yield (String.length !last)) 'x' done; 0)
		let keep n () = let text = ref (string_of_int n) in while true do let s = !text ^ "" in yield (); text := s; yield (int_of_string s) done
		let fibers = Array.init 30 (fun n -> let f = create () in resume f (keep n); f)
		let () =
		  let sum = ref 0 in
		  for i = 1 to 300 do
		    let f = fibers.(i * 7 mod 30) in
		    if i mod 11 = 0 then ignore (resume (create ()) hold);
		    if i mod 3 = 0 then Gc.minor ();
		    if i mod 50 = 0 then Gc.compact ();
		    sum := !sum + resume f ();
		    resume f ()
		  done;
		  print_int !sum`, "4350")
}

// The fiber under a finaliser has run, although it has not switched.
func TestAFiberThatCallsGoKeepsItsValues(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let churn _ = Gc.minor (); for _ = 1 to 50 do ignore (Sys.opaque_identity (Array.make 3 (-1))) done
		external send : int -> bool = "signal_raise"
		let () = Sys.set_signal Sys.sigusr1 (Signal_handle churn)
		let body () =
		  for i = 1 to 10 do
		    Gc.minor ();
		    let young = Sys.opaque_identity (ref i) in
		    ignore (send Sys.sigusr1);
		    print_int !young
		  done
		let () = resume (create ()) body`, "12345678910")
}

const turnTaking = fiberPrelude + `
	let together a b =
	  preempt (fun () -> Gc.minor (); if can_yield () then yield false) 1;
	  let rec turns f v g w = if resume f v then (while not (resume g w) do () done) else turns g w f (Obj.repr ()) in
	  turns (create ()) (Obj.repr (fun () -> a (); true)) (create ()) (Obj.repr (fun () -> b (); true));
	  preempt (Obj.magic ()) 0
`

func TestALoopThatSpinsSeesAnotherFibersStore(t *testing.T) {
	expectInEachTier(t, turnTaking+`
		let flag = ref false and cells = [| 0; 0 |]
		let on_ref () = while not !flag do () done
		let on_array () = let i = ref 0 in while cells.(!i) = 0 do i := 1 - !i done
		let rec by_calls () = if not !flag then by_other () and by_other () = Sys.opaque_identity by_calls ()
		let later set () = for _ = 1 to 40_000 do () done; set ()
		let () =
		  together on_ref (later (fun () -> flag := true));
		  together on_array (later (fun () -> cells.(1) <- 1));
		  flag := false;
		  together by_calls (later (fun () -> flag := true));
		  print_string "done"`, "done")
}

// Each loop has blocks, integers and floats in registers when the other interrupts it.
func TestPreemptedCodeKeepsItsRegisters(t *testing.T) {
	p := compileSource(t, turnTaking+`
		let work start () =
		  let total = ref 0. and count = ref 0 and last = ref [start] in
		  for i = 1 to 60_000 do
		    total := !total +. float start;
		    count := !count + List.hd !last;
		    last := [start + i land 1]
		  done;
		  Printf.printf "%.0f %d " !total !count
		let () = together (work 1) (work 5)`)
	eachTier(t, func(t *testing.T, options Options) {
		got := run(t, p, machine.Config{NewEngine: options.New})
		if got != (outcome{output: "60000 90000 300000 330000 "}) && got != (outcome{output: "300000 330000 60000 90000 "}) {
			t.Errorf("got %+v", got)
		}
	})
}

func TestTheSchedulersExceptionIsRaisedAtTheSafePoint(t *testing.T) {
	expectInEachTier(t, fiberPrelude+`
		let spin text = try while true do () done with Exit -> print_string text
		let () = preempt (fun () -> raise Exit) 1; spin (String.make 2 'a'); spin (String.make 2 'b'); preempt (Obj.magic ()) 0`, "aabb")
}

func TestBacktracesAcrossFibersAreTheInterpreters(t *testing.T) {
	const functions = fiberPrelude + `
		let fail n = if n > 20 then raise Exit else n
		let inner n () = 1 + fail n
		let middle n () = 1 + resume (create ()) (inner n)
		let waiting () = 1 + (try deep 2 (fun () -> 1 + yield 0) with Not_found -> 0)
		let thrown e = let f = create () in ignore (resume f waiting : int); 1 + throw f e
		let unstarted n = if n > 20 then 1 + throw (create ()) Exit else try throw (create ()) Exit with Exit -> 0
		let again n = try fail n with e -> 1 + thrown e
		let afresh n = 1 + thrown (if n > 20 then Exit else Not_found)
		let out n = 1 + resume (create ()) (middle n)
`
	for _, name := range []string{"out", "again", "afresh", "unstarted"} {
		p := compileSource(t, functions+fmt.Sprintf("let () = for n = 1 to 21 do ignore (%s n) done", name))
		want, ok := errors.AsType[*machine.Uncaught](interpret(t, p, machine.Limits{}).err)
		if !ok {
			t.Fatalf("%s raises nothing", name)
		}
		eachTier(t, func(t *testing.T, options Options) {
			got, ok := errors.AsType[*machine.Uncaught](run(t, p, machine.Config{NewEngine: options.New}).err)
			if !ok || !slices.Equal(got.Backtrace, want.Backtrace) {
				t.Errorf("%s: got %v, want %v", name, got, want.Backtrace)
			}
		})
	}
}

func TestACallStackGoesThroughResumersAndCallsFromGo(t *testing.T) {
	p := compileSource(t, fiberPrelude+`external probe : (unit -> int) -> int = "probe"
		let innermost () = 1 + probe (Obj.magic 0)
		let called () = 1 + resume (create ()) innermost
		let inner () = 1 + probe called
		let middle () = 1 + resume (create ()) inner
		let () = print_int (resume (create ()) middle)`)
	eachTier(t, func(t *testing.T, options Options) {
		var names []string
		got := runWithProbe(t, p, machine.Config{NewEngine: options.New}, func(e *engine, a machine.Args) heap.Value {
			if !a.At(0).IsInt() {
				return e.m.Apply(a.At(0), heap.Unit)
			}
			for _, l := range e.m.Locate(e.m.Callstack(10)) {
				names = append(names, l.Function)
			}
			return heap.Int(0)
		})
		if walked := strings.Join(names, " "); got != (outcome{output: "4"}) || walked != "innermost called inner middle Test" {
			t.Errorf("got %+v, with the frames %s", got, walked)
		}
	})
}

func TestMisusedFibersFaultAndAreFreed(t *testing.T) {
	for name, text := range map[string]string{
		"ended":       "let f = create () in resume f ignore; resume f ignore",
		"number used": "let f = create () in resume f ignore; let g = create () in resume g (fun () -> resume f ignore)",
		"a free copy": "let f = create () in let copy = Obj.magic (Sys.opaque_identity (ref 0)) in probe (f, copy); resume f ignore; resume copy ignore",
		"itself":      "let f = create () in resume f (fun () -> resume f ignore)",
		"its resumer": "let f = create () in resume f (fun () -> resume (create ()) (fun () -> resume f ignore))",
		"across Go":   "resume (create ()) (fun () -> probe ((fun () -> yield 1), 0))",
		"under Go":    "let f = create () in resume f (fun () -> probe ((fun () -> resume f ignore), 0))",
	} {
		p := compileSource(t, fiberPrelude+`external probe : 'a -> unit = "probe" let () = `+text)
		eachTier(t, func(t *testing.T, options Options) {
			var opened []bool
			got := runWithProbe(t, p, machine.Config{NewEngine: options.New}, copyOrApply, func(e *engine) {
				for _, f := range e.fibers {
					opened = append(opened, !f.IsFree())
				}
			})
			if !got.stopped(machine.Faulted) || slices.Contains(opened, true) {
				t.Errorf("%s: got %+v, with these fibers open: %v", name, got, opened)
			}
		})
	}
}

// copyOrApply takes a pair. It applies the first if the second is an integer, and otherwise
// overwrites the second, header and all, with the first.
func copyOrApply(e *engine, a machine.Args) heap.Value {
	m := e.m
	first, second := m.Field(a.At(0), 0), m.Field(a.At(0), 1)
	if second.IsInt() {
		return m.Apply(first, heap.Unit)
	}
	m.InitField(second, -1, m.Field(first, -1))
	m.InitField(second, 0, m.Field(first, 0))
	return heap.Unit
}

func TestMinorCollectionsScanOnlyFibersThatHaveRun(t *testing.T) {
	p := compileSource(t, fiberPrelude+`external probe : unit -> unit = "probe"
		let fibers = Array.init 1000 (fun _ -> let f = create () in resume f (fun () -> while true do yield () done); f)
		let () = Gc.minor (); resume fibers.(5) (); resume fibers.(6) (); resume fibers.(5) (); probe ()`)
	eachTier(t, func(t *testing.T, options Options) {
		listed := 0
		got := runWithProbe(t, p, machine.Config{NewEngine: options.New}, func(e *engine, _ machine.Args) heap.Value {
			for f := e.state.HaveRun; f != e.fibers[0]; f = f.NextRun {
				listed++
			}
			return heap.Unit
		})
		if got.err != nil || listed != 2 {
			t.Errorf("got %+v, with %d fibers to scan", got, listed)
		}
	})
}

func TestFibersAreWithinTheLimits(t *testing.T) {
	const suspend = fiberPrelude + `let rec down n = if n = 0 then yield 0 else 1 + down (n - 1)
		let suspend n = let f = create () in ignore (resume f (fun () -> down n)); f
`
	limits := machine.Limits{Heap: 4 << 20, Stack: 1 << 20}
	dropping := compileSource(t, suspend+`let () = for _ = 1 to 300 do ignore (suspend 4000) done
		let () = try ignore (suspend 1_000_000) with Stack_overflow -> print_string "overflow"`)
	keeping := compileSource(t, suspend+`let kept = List.init 300 (fun _ -> suspend 4000)`)
	nesting := compileSource(t, suspend+`let rec nest () = resume (create ()) nest let () = nest ()`)
	eachTier(t, func(t *testing.T, options Options) {
		config := machine.Config{NewEngine: options.New, Limits: limits}
		if got := run(t, dropping, config); got != (outcome{output: "overflow"}) {
			t.Errorf("dropping fibers: %+v", got)
		}
		if got := run(t, keeping, config); !got.stopped(machine.HeapLimit) {
			t.Errorf("keeping fibers: %+v", got)
		}
		if got := run(t, nesting, config); !got.stopped(machine.HeapLimit) {
			t.Errorf("nesting fibers: %+v", got)
		}
	})
}
