package vm_test

// These tests cut threads short, and check that the others go on.

import (
	"context"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var cutShort = script("val abandon : (unit -> unit) -> unit\nval cancel : unit -> unit", `
let rec dive () = Thread.yield (); 1 + dive ()
let overflow () = for _ = 1 to 20 do try ignore (dive ()) with Stack_overflow -> () done
let beside_spinner work =
  let is_done = ref false and has_ended = ref false in
  let spin () = while not !is_done do Thread.yield () done; has_ended := true in
  let spinner = Thread.create spin () in
  work ();
  is_done := true;
  Thread.join spinner;
  !has_ended
let overflow_in_main () = beside_spinner overflow
let overflow_in_thread () = beside_spinner (fun () -> Thread.join (Thread.create overflow ()))

let key = Domain.DLS.new_key (fun () -> "new")
let () = Domain.DLS.set key "main"
let own_value () = Domain.DLS.get key
let spin_in_domain () = Domain.join (Domain.spawn (fun () -> Host.cancel (); while true do () done))
let abandon_domain () =
  Host.abandon spin_in_domain;
  let value = own_value () in
  value ^ Domain.join (Domain.spawn own_value) ^ string_of_int (Thread.id (Thread.self ()))
let abandon_in_thread () = Thread.join (Thread.create Host.abandon spin_in_domain)
`)

// withAbandoning gives Host.abandon, which calls back until Host.cancel, and then returns as usual.
func withAbandoning(t *testing.T, config vm.Config, test func(t *testing.T, m *vm.Machine)) {
	cancel := func() {}
	config.Functions = map[string]any{
		"cancel": func() { cancel() },
		"abandon": func(f func(context.Context) error) {
			ctx, cancelCall := context.WithCancel(t.Context())
			defer cancelCall()
			cancel = cancelCall
			equal(t, f(ctx), context.Canceled)
		},
	}
	onMachines(t, cutShort(), config, test)
}

func TestStackOverflowSparesTheScheduler(t *testing.T) {
	withAbandoning(t, vm.Config{MaxStack: 64 << 10}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[bool](t, m, "overflow_in_main", nil), true)
		equal(t, call[bool](t, m, "overflow_in_thread", nil), true)
	})
}

func TestCallAfterAStopIsInTheMainDomain(t *testing.T) {
	withAbandoning(t, vm.Config{MaxSteps: 100_000}, func(t *testing.T, m *vm.Machine) {
		equal(t, m.Call(t.Context(), nil, "spin_in_domain", nil), vm.ErrStepLimit)
		equal(t, call[string](t, m, "own_value", nil), "main")
	})
}

func TestCancellingACallBackThatWaits(t *testing.T) {
	withAbandoning(t, vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "abandon_domain", nil), "mainnew0")
		equal(t, m.Call(t.Context(), nil, "abandon_in_thread", nil), context.Canceled)
		equal(t, call[string](t, m, "abandon_domain", nil), "mainnew0")
	})
}

var switching = script("", `
let () = ignore (Str.string_match (Str.regexp "main") "main" 0)
let key = Domain.DLS.new_key (fun () -> false)
let () = Domain.DLS.set key true
let switch_after steps =
  for _ = 1 to steps do ignore (Sys.opaque_identity steps) done;
  while true do Domain.join (Domain.spawn ignore) done
let is_in_main_domain () =
  Domain.DLS.get key && Domain.self_index () = 0 && Str.match_end () = 4
`)

func TestStopAtEachStepOfASwitchLeavesTheMainDomainsState(t *testing.T) {
	onMachines(t, switching(), vm.Config{MaxSteps: 2000}, func(t *testing.T, m *vm.Machine) {
		for steps := range 400 {
			equal(t, m.Call(t.Context(), nil, "switch_after", steps), vm.ErrStepLimit)
			if !call[bool](t, m, "is_in_main_domain", nil) {
				t.Fatalf("a stop after a lead of %d steps has left another domain's state", steps)
			}
		}
	})
}
