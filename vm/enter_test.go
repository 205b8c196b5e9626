package vm_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var lingerer = script("val note : unit -> unit", `
external on_return : (unit -> unit) -> unit = "channel_on_return"
let () = on_return (fun () -> Host.note ())
let x = 1
let quiet () = ()
let spin () : unit = while true do () done
`)

func TestTheReturnHookCallsTheHostOnlyAfterACallThatWasNotStopped(t *testing.T) {
	notes := 0
	config := vm.Config{MaxSteps: 10_000, Functions: map[string]any{"note": func() { notes++ }}}
	onMachines(t, lingerer(), config, func(t *testing.T, m *vm.Machine) {
		notes = 0
		x, err := m.Lookup("x")
		succeed(t, err)
		succeed(t, x.Decode(new(int)))
		equal(t, notes, 0)
		equal(t, errors.Is(m.Call(t.Context(), nil, "spin", nil), vm.ErrStepLimit), true)
		equal(t, notes, 0)
		succeed(t, m.Call(t.Context(), nil, "quiet", nil))
		equal(t, notes, 1)
	})
}

// The first finaliser to run raises, which leaves the others due.
var procrastinator = script("val note : unit -> unit", `
let x = 1
let long = Array.make 1_000_000 0
let leave_due () =
  for i = 1 to 3 do Gc.finalise (fun _ -> Host.note (); raise Exit) (ref i) done;
  Gc.full_major ()
let collect () = Gc.full_major ()
`)

func TestLookupRunsNoFinaliser(t *testing.T) {
	notes := 0
	config := vm.Config{Functions: map[string]any{"note": func() { notes++ }}}
	onMachines(t, procrastinator(), config, func(t *testing.T, m *vm.Machine) {
		notes = 0
		equal(t, fmt.Sprint(m.Call(t.Context(), nil, "leave_due", nil)), "exception Stdlib.Exit")
		long, err := m.Lookup("long")
		succeed(t, err)
		succeed(t, long.Decode(new([]int))) // takes so many steps that the next safe point polls
		_, err = m.Lookup("x")
		succeed(t, err)
		equal(t, notes, 1)
		equal(t, fmt.Sprint(m.Call(t.Context(), nil, "collect", nil)), "exception Stdlib.Exit")
		equal(t, notes, 2)
	})
}
