package vm_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

type overdrawnError struct {
	Account string
	By      float64
}

func (e *overdrawnError) Error() string { return e.Account + " is overdrawn" }

var raising = script(`
type point = { x : float; y : float }
exception Refused of string * point
exception Overdrawn of { account : string; by : float }
exception Unnamed of bool
module Store : sig exception Closed end
val fail : unit -> unit`, `
exception Mine of bool * string list * (int -> int)
exception Cyclic of int list * string
let fail = Host.fail
let caught () = match Host.fail () with
  | () -> "nothing"
  | exception Not_found -> "not found"
  | exception Invalid_argument why -> "invalid: " ^ why
  | exception Host.Refused (why, p) -> Printf.sprintf "refused: %s %g" why p.y
  | exception Host.Overdrawn { account; by } -> Printf.sprintf "overdrawn: %s %g" account by
  | exception Host.Store.Closed -> "closed"
  | exception Failure why -> "failure: " ^ why
let mine () = raise (Mine (true, ["a"], succ))
let cyclic () = let rec l = 1 :: l in raise (Cyclic (l, "after"))
let local () = let exception Local of int * string * int list in raise (Local (1, "a", [2]))
let refuse () = raise (Host.Refused ("no", { x = 1.; y = 2. }))
let overdraw () = raise (Host.Overdrawn { account = "Ada"; by = 2.5 })
let forge () = raise (Obj.magic (Obj.field (Obj.repr (Host.Overdrawn { account = ""; by = 0. })) 0, 1, 2))
let close () = raise Host.Store.Closed
let head () = List.hd []
let find () = List.assoc 1 []
`)

// raisingConfig has a host function that returns whatever failure points to.
func raisingConfig(failure *error) vm.Config {
	return vm.Config{Stress: 1, Functions: map[string]any{
		"fail":             func() error { return *failure },
		"Not_found":        fs.ErrNotExist,
		"Invalid_argument": fs.ErrInvalid,
		"Overdrawn":        &overdrawnError{},
		"Store":            map[string]any{"Closed": fs.ErrClosed},
	}}
}

func TestGoRaisesExceptions(t *testing.T) {
	var failure error
	onMachines(t, raising(), raisingConfig(&failure), func(t *testing.T, m *vm.Machine) {
		for _, c := range []struct {
			failure error
			want    string
		}{
			{vm.Raise("Not_found"), "not found"},
			{vm.Raise("Invalid_argument", "why"), "invalid: why"},
			{fmt.Errorf("wrapped: %w", vm.Raise("Refused", "no", point{1, 2})), "refused: no 2"},
			{vm.Raise("Host.Overdrawn", "Ada", 1.5), "overdrawn: Ada 1.5"},
			{vm.Raise("Store.Closed"), "closed"},
			{vm.Raise("Absent"), "failure: a host function raises Absent, which the program does not have"},
			{vm.Raise("Not_found", 1), "failure: the exception Not_found takes 0 arguments, not 1"},
			{vm.Raise("Failure", 1), "failure: argument 1 of the exception Failure: the Go type int does not match the ML type string"},
			{&vm.Exception{Text: "Not_found", Name: "Not_found"}, "failure: exception Not_found"},

			{&fs.PathError{Err: fs.ErrNotExist}, "not found"},
			{fmt.Errorf("so: %w", fs.ErrInvalid), "invalid: so: invalid argument"},
			{fmt.Errorf("so: %w", &overdrawnError{"Bo", 3}), "overdrawn: Bo 3"},
			{fs.ErrClosed, "closed"},
			{io.EOF, "failure: EOF"},
		} {
			failure = c.failure
			equal(t, call[string](t, m, "caught", nil), c.want)
		}
		failure = vm.Raise("Unnamed", true)
		equal(t, raisedBy(t, m, "fail"), "Host.Unnamed [true]")
	})
}

func raisedBy(t *testing.T, m *vm.Machine, function string) string {
	t.Helper()
	err := m.Call(t.Context(), nil, function, nil)
	exception, raised := errors.AsType[*vm.Exception](err)
	if !raised {
		t.Fatalf("%s gives %v", function, err)
	}
	return fmt.Sprint(exception.Name, " ", exception.Args)
}

func TestGoReadsExceptions(t *testing.T) {
	config := raisingConfig(nil)
	onMachines(t, raising(), config, func(t *testing.T, m *vm.Machine) {
		equal(t, raisedBy(t, m, "head"), "Failure [hd]")
		equal(t, raisedBy(t, m, "find"), "Not_found []")
		equal(t, raisedBy(t, m, "refuse"), "Host.Refused [no map[x:1 y:2]]")
		equal(t, raisedBy(t, m, "mine"), "Script.Mine [true [a] <nil>]")
		equal(t, raisedBy(t, m, "cyclic"), "Script.Cyclic [<nil> <nil>]")
		equal(t, raisedBy(t, m, "local"), "Local [1 a <nil>]")
		equal(t, raisedBy(t, m, "forge"), "Host.Overdrawn [<nil> <nil>]")

		overdrawn, _ := errors.AsType[*overdrawnError](m.Call(t.Context(), nil, "overdraw", nil))
		equal(t, *overdrawn, overdrawnError{"Ada", 2.5})
		equal(t, errors.Unwrap(m.Call(t.Context(), nil, "forge", nil)), nil)
		equal(t, errors.Is(m.Call(t.Context(), nil, "close", nil), fs.ErrClosed), true)
		equal(t, errors.Is(m.Call(t.Context(), nil, "find", nil), fs.ErrNotExist), true)
	})
}

func TestWrongErrorsAreRefusedAtOnce(t *testing.T) {
	config := raisingConfig(nil)
	config.Functions["Refused"] = io.EOF
	_, err := vm.New(raising(), config)
	fails(t, err, "the exception Host.Refused: it takes 2 arguments")
	config.Functions["Refused"] = &overdrawnError{}
	_, err = vm.New(raising(), config)
	fails(t, err, "field By: the Go type float64 does not match")
}

func TestGoRaisesAnExceptionThatTheProgramNeverNames(t *testing.T) {
	p := script("exception Busy val fail : unit -> unit", "let fail () = Host.fail ()")()
	m := start(t, p, vm.Config{Functions: map[string]any{"fail": func() error { return vm.Raise("Busy") }}})
	equal(t, raisedBy(t, m, "fail"), "Host.Busy []")
}
