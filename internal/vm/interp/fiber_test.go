package interp

import (
	"errors"
	"fmt"
	"math/rand/v2"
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

// busyFibers nests fibers, grows them, raises into and out of them, drops some, and is preempted.
const busyFibers = fiberPrelude + `
let counter n () = let total = ref [] in for i = 1 to n do total := (yield [i] : int) :: !total done; [List.fold_left ( + ) 0 !total]
let drain n =
  let f = create () in
  let last = ref (resume f (counter n)) in
  for _ = 1 to n do last := resume f (List.hd !last * 2) done;
  List.hd !last
let () = for round = 1 to 3 do
  let f = create () in
  print_int (resume f (fun () -> deep (100 * round) (fun () -> try yield (drain round) with Not_found -> drain 4)));
  print_int (throw f Not_found);
  (try resume (create ()) (fun () -> resume (create ()) (fun () -> deep 3 (fun () -> raise Exit))) with Exit -> print_string "!");
  (try throw (create ()) Exit with Exit -> print_string "?");
  print_int (resume (create ()) (fun () -> deep 20 (fun () -> yield 7)));
  print_int ((resume (create ()) (fun () x -> x + round) : int -> int) 1);
  print_newline ()
done
let last = ref "" and changes = ref 0
let spin name () = for _ = 1 to 150 do Gc.major (); if !last != name then (last := name; incr changes) done; true
let () =
  let a = create () and b = create () in
  preempt (fun () -> if can_yield () then yield false) 20;
  let rec turns f v g w = if resume f v then (while not (resume g w) do () done) else turns g w f (Obj.repr ()) in
  turns a (Obj.repr (spin "a")) b (Obj.repr (spin "b"));
  preempt (Obj.magic ()) 0;
  print_string (if !changes > 10 then "interleaved" else "in turn")
`

func TestFibersSwitchRaiseAndArePreempted(t *testing.T) {
	const want = "2120!?72\n6220!?73\n12320!?74\ninterleaved"
	for _, stress := range []int{0, 1} {
		m, out := load(t, busyFibers, machine.Config{Stress: stress})
		if err := m.Run(); err != nil || out.String() != want {
			t.Errorf("stress %d: printed %q, with error %v", stress, out, err)
		}
	}
}

// A run that pauses at random ends as a free one does.
func TestPausingChangesNoFiber(t *testing.T) {
	free, want := load(t, busyFibers, machine.Config{Stress: 3})
	if err := free.Run(); err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(6) {
		d, random := loadDebugged(t, busyFibers), rand.New(rand.NewPCG(seed, 0))
		move := func() Event {
			before := d.task.Position()
			event := d.task.Step()
			if now := d.task.Position(); now.Tick > before.Tick+1 {
				t.Fatalf("a step from %v has passed a tick, and is at %v", before, now)
			}
			return event
		}
		if seed > 0 {
			move = func() Event { return moveAtRandom(d.task, random) }
		}
		d.runAll(t, move)
		if d.out.String() != want.String() || d.Steps() != free.Steps() || d.Stats() != free.Stats() {
			t.Fatalf("seed %d: %d steps and %+v, against %d and %+v; output:\n%s", seed, d.Steps(), d.Stats(), free.Steps(), free.Stats(), d.out)
		}
	}
}

// A replay from a snapshot puts every block where the first run did.
func TestReplaysFromSnapshotsRepeatTheRun(t *testing.T) {
	d := loadDebugged(t, fiberPrelude+`
let rec down n = if n = 0 then yield () else 1 + down (n - 1)
let turns n () = for i = 1 to 100 do let box = Sys.opaque_identity (ref i) in box := down (n * i) done
let () =
  let fibers = Array.init 4 (fun n -> let f = create () in resume f (turns n); f) in
  for i = 1 to 60 do resume fibers.(3 - i mod 4) 0; if i mod 20 = 0 then Gc.full_major () done`)
	type state struct {
		position Position
		stats    heap.Stats
		stacks   string
	}
	advance := func() state {
		d.task.Resume(Until{Tick: d.task.Position().Tick + 7})
		var stacks strings.Builder
		for _, f := range d.task.eachFiber {
			fmt.Fprint(&stacks, strings.Trim(fmt.Sprint(f.words[:f.top]), "[]"))
			if f.state == fiberSuspended {
				fmt.Fprint(&stacks, " in ", f.size(), "; ")
			}
		}
		return state{d.task.Position(), d.Stats(), stacks.String()}
	}
	last := d.Program.Inits[len(d.Program.Inits)-1]
	d.task.Launch(d.NewClosure(d.Tables.InstanceFor(last, nil)))
	for range 16 {
		blocks, stacks := d.Snapshot(nil), d.task.Snapshot(nil)
		var first []state
		for range 10 {
			first = append(first, advance())
		}
		d.Restore(blocks)
		d.task.Restore(stacks)
		for i := range 8 {
			if again := advance(); again != first[i] {
				t.Fatalf("the replay has\n%v, but the run had\n%v", again, first[i])
			}
		}
	}
}

func TestAFiberKeepsNothingThatItHasGivenAway(t *testing.T) {
	m, out := load(t, fiberPrelude+`let weak = Weak.create 1
let watched () = let box = ref 0 in Weak.set weak 0 (Some box); box
let f = create ()
let () = ignore (resume f (fun () -> yield (watched ()) + 1) : int ref)
let () = Gc.full_major (); print_string (string_of_bool (Weak.check weak 0)); print_int (resume f 1)
let () = print_int (resume (create ()) (fun () -> let box = ref 5 in Gc.full_major (); Gc.full_major (); !(Sys.opaque_identity box)))`,
		machine.Config{})
	if err := m.Run(); err != nil || out.String() != "false25" {
		t.Errorf("printed %q, with error %v", out, err)
	}
}

func TestMisusedFibersFault(t *testing.T) {
	for name, text := range map[string]string{
		"no resumer":  "yield 1",
		"an integer":  "resume (Obj.magic 1) 0",
		"a string":    `resume (Obj.magic "\001\000\000\000\000\000\000") 0`,
		"ended":       "let f = create () in resume f ignore; resume f ignore",
		"number used": "let f = create () in resume f ignore; let g = create () in resume f ignore; resume g ignore",
		"itself":      "let f = create () in resume f (fun () -> resume f ignore)",
		"its resumer": "let f = create () in resume f (fun () -> resume (create ()) (fun () -> resume f ignore))",
		"across Go":   "resume (create ()) (fun () -> probe (fun () -> yield 1))",
	} {
		config := withProbe(func(m *machine.Machine, a machine.Args) heap.Value { return m.Apply(a.At(0), heap.Unit) })
		m, _ := load(t, fiberPrelude+`external probe : (unit -> unit) -> unit = "probe" let () = `+text, config)
		err := m.Run()
		if stop, ok := errors.AsType[*machine.Stop](err); !ok || stop.Kind != machine.Faulted {
			t.Errorf("%s: %v", name, err)
		}
		for _, f := range m.Engine.(*Engine).fibers.byNumber {
			if f != nil && f.state == fiberRunning {
				t.Errorf("%s: a fiber is left running", name)
			}
		}
	}
}

func TestMinorCollectionsScanOnlyFibersThatHaveRun(t *testing.T) {
	listed := -1
	m, out := load(t, fiberPrelude+`external probe : unit -> unit = "probe"
let fibers = Array.init 1000 (fun i -> let f = create () in resume f (fun () -> let r = yield () in yield (); i + !r); f)
let () = Gc.minor (); resume fibers.(5) (ref 1); resume fibers.(6) (ref 2); probe (); Gc.minor ();
  for _ = 1 to 100 do ignore (Sys.opaque_identity (Array.make 3 (-1))) done;
  print_int (resume fibers.(5) () * resume fibers.(6) ())`, withProbe(func(m *machine.Machine, _ machine.Args) heap.Value {
		listed = len(m.Engine.(*Engine).fibers.haveRun)
		return heap.Unit
	}))
	if err := m.Run(); err != nil || out.String() != "48" || listed != 2 {
		t.Errorf("printed %q, with error %v and %d fibers to scan", out, err, listed)
	}
}

func TestFibersAreWithinTheLimits(t *testing.T) {
	limits := machine.Limits{Heap: 4 << 20, Stack: 1 << 18}
	suspend := `let suspend n = let f = create () in ignore (resume f (fun () -> let rec down n = if n = 0 then yield 0 else 1 + down (n - 1) in down n)); f `
	m, out := load(t, fiberPrelude+suspend+`let () = for _ = 1 to 1000 do ignore (suspend 5000) done
let () = try ignore (suspend 100_000) with Stack_overflow -> print_string "overflow"; flush stdout
let kept = List.init 1000 (fun _ -> suspend 5000)`, machine.Config{Limits: limits})
	err := m.Run()
	if stop, ok := errors.AsType[*machine.Stop](err); !ok || stop.Kind != machine.HeapLimit || out.String() != "overflow" {
		t.Errorf("printed %q, with error %v", out, err)
	}
}

func TestBacktracesAndCallStacksCrossFibers(t *testing.T) {
	var walked []machine.Location
	m, _ := load(t, fiberPrelude+`external probe : unit -> unit = "probe"
let inner () = probe (); if can_yield () then raise Exit; 0
let middle () = 1 + resume (create ()) inner
let outer () = 1 + resume (create ()) middle
let () = print_int (outer ())`, withProbe(func(m *machine.Machine, _ machine.Args) heap.Value {
		walked = m.Locate(m.Callstack(10))
		return heap.Unit
	}))
	uncaught, ok := errors.AsType[*machine.Uncaught](m.Run())
	if !ok {
		t.Fatal("nothing is raised")
	}
	for _, locations := range [][]machine.Location{walked, uncaught.Backtrace} {
		var names []string
		for _, l := range locations {
			names = append(names, l.Function)
		}
		if got := strings.Join(names, " "); got != "inner middle outer Main" {
			t.Errorf("the frames are %s", got)
		}
	}
}

func TestSnapshotsShareTheFibersThatHaveNotChanged(t *testing.T) {
	d := loadDebugged(t, fiberPrelude+`
let () = let fibers = Array.init 50 (fun _ -> let f = create () in resume f (fun () -> yield (); yield (); ()); f) in
  Gc.compact (); (try raise Exit with Exit -> ()); resume fibers.(3) (); (try raise Exit with Exit -> ()); ignore (Sys.opaque_identity fibers)`)
	var snapshots []*Snapshot
	d.runAll(t, func() Event {
		if d.task.Position().Raising {
			var last *Snapshot
			if len(snapshots) > 0 {
				last = snapshots[0]
			}
			snapshots = append(snapshots, d.task.Snapshot(last))
		}
		return d.task.Resume(Until{Tick: Never, Raise: true})
	})
	whole, added := snapshots[1].BytesBeyond(nil), snapshots[1].BytesBeyond(snapshots[0])
	if whole < 50*100 || added > whole/5 {
		t.Errorf("a snapshot takes %d bytes, and %d beyond the one before", whole, added)
	}
}
