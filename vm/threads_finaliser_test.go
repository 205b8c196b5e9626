package vm_test

// These tests have finalisers come due in a thread other than the main one.

import (
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var finalisingThreads = script("", `
type _ Effect.t += Ask : string Effect.t
let kept = ref []
let litter i =
  kept := (if i mod 100 = 0 then [] else Array.make 1000 i :: !kept)
let until_run finaliser =
  let has_run = ref false and i = ref 0 in
  Gc.finalise_last (fun () -> has_run := true; finaliser ()) (ref !i);
  while not !has_run do incr i; litter !i done
let in_thread f = Thread.join (Thread.create f ())

let awaits_main () =
  let lock = Mutex.create () and stage = ref 0 in
  Mutex.lock lock;
  let thread = Thread.create until_run (fun () -> stage := 1; Mutex.protect lock (fun () -> stage := 2)) in
  while !stage < 1 do Thread.yield () done;
  Mutex.unlock lock;
  while !stage < 2 do () done;
  Thread.join thread;
  !stage
let performs () =
  let answer = ref "" in
  let ask () = answer := try Effect.perform Ask with Effect.Unhandled Ask -> "unhandled" in
  in_thread (fun () -> try until_run ask with effect Ask, k -> Effect.Deep.continue k "handled");
  !answer
let raises () =
  let caught = ref 0 in
  in_thread (fun () -> for _ = 1 to 2 do try until_run (fun () -> raise Exit) with Exit -> incr caught done);
  !caught
let is_alone () =
  let is_nested = ref false and was_nested = ref true in
  let collect () =
    Gc.finalise_last (fun () -> is_nested := true) (ref !kept);
    Gc.full_major ();
    was_nested := !is_nested
  in
  in_thread (fun () -> until_run collect);
  not !was_nested
let spins () = in_thread (fun () -> until_run (fun () -> while true do () done))
`)

func TestFinalisersInThreads(t *testing.T) {
	onMachines(t, finalisingThreads(), vm.Config{MaxSteps: 30_000_000}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "awaits_main", nil), 2)
		equal(t, call[string](t, m, "performs", nil), "unhandled")
		equal(t, call[bool](t, m, "is_alone", nil), true)
		equal(t, m.Call(t.Context(), nil, "spins", nil), vm.ErrStepLimit)
		equal(t, call[int](t, m, "raises", nil), 2)
	})
}
