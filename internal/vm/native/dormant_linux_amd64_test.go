package native

import (
	"math"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// everything has on its stacks all that waking must relocate: handlers, fibers that are new,
// suspended and running, a call from Go within a call, and applications of every wrong arity.
const everything = `
open Effect
open Effect.Deep
type _ Effect.t += Next : int -> int Effect.t
let add3 a b c = a + b + c
let curried a = print_string ""; fun b -> print_string ""; fun c d -> a + b + c + d
let o = object method sum a b = a + b method later a = print_string ""; fun b -> a * b end
let rec walk n =
  if n = 0 then raise Not_found;
  try
    let f = Sys.opaque_identity add3 n in
    let partly = o#sum n in
    perform (Next (f 1 2 + Sys.opaque_identity curried n 1 2 3 + partly 1 + o#later n 2)) + walk (n - 1)
  with Not_found when n mod 3 = 0 -> n | Exit -> -n
let waiting = Queue.create ()
let total = ref 0
let spawn n =
  match_with walk n
    { retc = (fun x -> total := !total + x); exnc = (fun _ -> total := !total + 1000);
      effc = (fun (type a) (e : a Effect.t) -> match e with
        | Next x -> Some (fun (k : (a, unit) continuation) ->
            Queue.push (fun () -> if x mod 7 = 0 then discontinue k Exit else continue k x) waiting)
        | _ -> None) }
let drain () = while not (Queue.is_empty waiting) do Queue.pop waiting () done
let () =
  let fresh = Effect.Shallow.fiber (fun x -> x + 1) in
  List.iter spawn [ 2; 4; 7 ];
  Gc.finalise_last (fun () -> try spawn 5; drain () with Exit -> ()) (ref (Sys.opaque_identity 0));
  (try Gc.full_major (); spawn 6; drain (); raise Exit with Exit -> ());
  Effect.Shallow.continue_with fresh !total { retc = print_int; exnc = raise; effc = (fun _ -> None) }
`

func TestAnEngineMayWakeAtAnyStep(t *testing.T) {
	p := compileSource(t, everything)
	want := interpret(t, p, machine.Limits{})
	if want.err != nil {
		t.Fatal(want.err)
	}
	var steps int64
	never := Options{WarmUp: 1, DormantSteps: math.MaxInt64}
	got := runWithProbe(t, p, machine.Config{NewEngine: never.New, Stress: 3}, nil, func(e *engine) {
		steps = e.m.Steps()
		if !e.isDormant() {
			t.Error("the engine has woken")
		}
	})
	if got != want {
		t.Errorf("dormant: got %v, want %v", got, want)
	}
	for wake := int64(0); wake < steps; wake += 7 {
		got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 2, DormantSteps: wake}.New})
		if got != want {
			t.Fatalf("waking at step %d: got %v, want %v", wake, got, want)
		}
	}
}

func TestAProgramThatNeverGetsHotHasNoRegion(t *testing.T) {
	p := compileSource(t, `let () = for i = 1 to 5 do Printf.printf "%d%s" i " " done`)
	got := runWithProbe(t, p, machine.Config{}, nil, func(e *engine) {
		if e.region.memory != nil {
			t.Error("the engine has mapped its region")
		}
	})
	if want := (outcome{output: "1 2 3 4 5 "}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
