package vm_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

// tenant has a little of everything that a machine could get wrong by sharing: globals that differ,
// constants that are written, classes built in another order, and functions that get hot.
var tenant = script("val seed : unit -> int", `
let seed = Host.seed ()
let counter = ref seed
let constant = "constant"
class named = object method name = "named" end
class numbered = object method number = seed method name = "numbered" end
let plain n = object method name = string_of_int n end
let other n = object method size = n method name = "other" end
let name_of first = if first then (plain seed)#name ^ (other 1)#name else (fun o -> (plain seed)#name ^ o) (other 1)#name
let rec triangle n = if n = 0 then 0 else n + triangle (n - 1)
let describe () =
  let names = if seed mod 2 = 0 then [ (new named)#name; (new numbered)#name ] else List.rev [ (new numbered)#name; (new named)#name ] in
  Bytes.set (Bytes.unsafe_of_string constant) (seed mod 8) '!';
  for i = 1 to 1000 do counter := !counter + List.length (List.map (( + ) i) [ 1; 2 ]) + triangle 3 done;
  Printf.sprintf "%s %s %s %d" (String.concat "," names) (name_of (seed mod 3 = 0)) constant !counter
`)

func TestMachinesOfOneProgramDoNotDisturbEachOther(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var hammers sync.WaitGroup
		for hammer := range 8 {
			hammers.Go(func() {
				for round := range 10 {
					if err := describeTenant(t.Context(), config, 10*hammer+round); err != nil {
						t.Error(err)
					}
				}
			})
		}
		hammers.Wait()
	})
}

func describeTenant(ctx context.Context, config vm.Config, seed int) error {
	config.Functions = map[string]any{"seed": func() int { return seed }}
	m, err := vm.New(tenant(), config)
	if err != nil {
		return err
	}
	var got string
	if err := errors.Join(m.Run(ctx), m.Call(ctx, &got, "describe", nil), m.Close()); err != nil {
		return err
	}
	constant := []byte("constant")
	constant[seed%8] = '!'
	if want := fmt.Sprintf("named,numbered %dother %s %d", seed, constant, seed+8000); got != want {
		return fmt.Errorf("got %q, want %q", got, want)
	}
	return nil
}

func TestAFunctionOfAnotherTypeIsCheckedAgain(t *testing.T) {
	for range 2 {
		succeed(t, describeTenant(t.Context(), vm.Config{}, 1))
		_, err := vm.New(tenant(), vm.Config{Functions: map[string]any{"seed": func() string { return "" }}})
		fails(t, err, "Host.seed")
		_, err = vm.New(tenant(), vm.Config{Functions: map[string]any{"seed": (func() int)(nil)}})
		fails(t, err, "no function of that name")
	}
}

func TestAClosedMachineDoesNotReachTheNext(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		m := start(t, plain(), config)
		keep, err := m.Lookup("keep")
		succeed(t, err)
		equal(t, call[int](t, m, "keep", "first"), 5)
		stats := m.Stats()
		succeed(t, m.Close())

		next := start(t, plain(), config)
		var length int
		fails(t, keep.Call(t.Context(), &length, "late"), "closed")
		fails(t, m.Call(t.Context(), &length, "keep", "late"), "closed")
		keep.Release()
		equal(t, call[int](t, next, "keep", "x"), 1)
		equal(t, m.Stats(), stats)
	})
}

var spy = script("", `
let keep (secret : string) = ignore (Sys.opaque_identity secret)
let search () =
  let found = ref 0 in
  for i = 0 to 4095 do if String.unsafe_get (Sys.opaque_identity "") i = '~' then incr found done;
  !found
`)

func TestAMachineFindsNothingOfAClosedOne(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		for range 10 {
			m := start(t, spy(), config)
			if call[int](t, m, "search", nil) >= 100 {
				t.Fatal("a new heap holds what an earlier one did")
			}
			succeed(t, m.Close())
			m = start(t, spy(), config)
			succeed(t, m.Call(t.Context(), nil, "keep", strings.Repeat("~", 600)))
			succeed(t, m.Close())
		}
	})
}

// wide writes a field far past a forged block at the end of the heap.
var wide = sync.OnceValue(func() string {
	var text strings.Builder
	text.WriteString("type wide = {")
	for i := range 3000 {
		fmt.Fprintf(&text, " mutable f%d : int;", i)
	}
	text.WriteString(`}
let poke n = let r : wide = Obj.magic (Sys.opaque_identity (-4)) in r.f2999 <- n`)
	return text.String()
})

// A small heap lies among Go's objects, so a write past its slack would damage those.
func TestAFarFieldStaysWithinASmallHeap(t *testing.T) {
	p := script("", wide())()
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var machines []*vm.Machine
		var neighbours [][]byte
		for i := range 20 {
			config.Profiles = vm.Profile(i%2) * vm.SendProfile // the interpreter then shares no code
			machines = append(machines, start(t, p, config))
			for range 8 {
				neighbours = append(neighbours, make([]byte, 4096+512))
			}
		}
		for _, m := range machines {
			for range 1000 {
				succeed(t, m.Call(t.Context(), nil, "poke", -1))
			}
		}
		for _, neighbour := range neighbours {
			if bytes.Count(neighbour, []byte{0}) != len(neighbour) {
				t.Fatal("a machine has written to Go's memory")
			}
		}
	})
}

var plain = script("", `
let mix n x b s () = if b then Printf.sprintf "%d %g %s" n x s else s
let halve x = x /. 2.
let is_even n = n mod 2 = 0
let forged (_ : int) : int = Obj.magic "text"
let kept = ref []
let keep (s : string) = kept := s :: !kept; String.length (String.concat "" !kept)
`)

// Plain calls take a short way, which must check and convert as the long one does.
func TestPlainCalls(t *testing.T) {
	onMachines(t, plain(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		for i := range 1000 { // through collections, and until the functions are compiled
			text := strings.Repeat("x", i%300)
			equal(t, call[string](t, m, "mix", i, 0.5, true, text, nil), fmt.Sprint(i, " 0.5 ", text))
			equal(t, call[float64](t, m, "halve", float64(i)), float64(i)/2)
			equal(t, call[bool](t, m, "is_even", i), i%2 == 0)
			equal(t, call[int](t, m, "keep", "ab"), 2*(i+1))
		}
		var n int
		var b bool
		for range 2 {
			fails(t, m.Call(t.Context(), &n, "forged", 1), "not of type int")
			fails(t, m.Call(t.Context(), &n, "is_even", 1), "does not match")
			fails(t, m.Call(t.Context(), &b, "is_even", true), "does not match")
			fails(t, m.Call(t.Context(), &b, "is_even", math.MaxInt), "does not fit")
			fails(t, m.Call(t.Context(), &b, "is_even", 1, 2), "cannot take 2")
			fails(t, m.Call(t.Context(), (*bool)(nil), "is_even", 1), "needs a pointer")
		}
	})
}

var formatter = script("", `
let say n = Format.printf "n = %d" n
let boxed () = Format.printf "@[<v 2>a@,b"; Format.eprintf "warning"
let fail () = Format.printf "before"; raise Exit
let spin () = Format.printf "spinning"; while true do () done
let quiet () = ()
let watch () = Format.set_formatter_output_functions (output_substring stdout) (fun () -> print_string "|")
`)

func TestFormatIsFlushedAfterEachCall(t *testing.T) {
	var out, errs bytes.Buffer
	onMachines(t, formatter(), vm.Config{Stdout: &out, Stderr: &errs, MaxSteps: 10_000}, func(t *testing.T, m *vm.Machine) {
		outputOf := func(name string, arg any) (string, error) {
			out.Reset()
			errs.Reset()
			err := m.Call(t.Context(), nil, name, arg)
			return out.String() + errs.String(), err
		}
		for _, c := range []struct {
			name        string
			arg         any
			output, err string
		}{
			{"say", 1, "n = 1", "<nil>"},
			{"boxed", nil, "a\n  bwarning", "<nil>"},
			{"fail", nil, "before", "exception Stdlib.Exit"},
			{"spin", nil, "spinning", vm.ErrStepLimit.Error()},
			{"watch", nil, "", "<nil>"},
			{"say", 2, "n = 2|", "<nil>"},
			{"quiet", nil, "", "<nil>"},
		} {
			output, err := outputOf(c.name, c.arg)
			equal(t, output, c.output)
			equal(t, fmt.Sprint(err), c.err)
		}
	})
}
