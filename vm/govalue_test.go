package vm_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/omlvm/omlvm/vm"
)

type ticket struct {
	number int
	_      [64]byte
}

type blob struct{ _ [1 << 20]byte }

const abstractHost = `
type ticket
type pass
type blob
type reader
val issue : int -> ticket
val same : unit -> ticket
val number : ticket -> int
val find : int -> ticket option
val number_or_zero : ticket option -> int
val pass : unit -> pass
val admit : pass -> int
val blob : unit -> blob
val text : string -> reader
val read_all : reader -> string
val describe : ticket -> string
val missing : unit -> ticket`

var abstract = script(abstractHost, `
open Host
let sum n = List.fold_left (fun sum t -> sum + number t) 0 (List.init n issue)
let id (t : ticket) = t
let first a _ = a
let options n = number_or_zero (find n)
let kept = ref []
let keep t = kept := (t : ticket) :: !kept
let drop () = kept := []; Gc.full_major ()
let churn n = for _ = 1 to n do ignore (blob ()) done
let hoard n = List.length (List.init n (fun _ -> blob ()))
let hoard_tickets n = List.length (List.init n issue)
let read s = read_all (text s)
let describe n = describe (issue n)
let missing () = ignore (missing ())
let equalities () =
  let table = Hashtbl.create 4 in
  Hashtbl.add table (same ()) "found";
  Gc.full_major ();
  same () = same (), issue 1 = issue 1, Hashtbl.find table (same ())
let marshal () = Marshal.to_string (issue 1) []
let honest () = admit (pass ())
let other_type () = admit (Obj.magic (issue 1))
let from_int () = number (Obj.magic 1)
let from_block () = number (Obj.magic (1, 2, 3))
let copied_owner () =
  let t = Obj.dup (Obj.repr (issue 1)) in
  Obj.set_field t 2 (Obj.dup (Obj.field t 2));
  number (Obj.obj t)
let renumbered () =
  let victim = Obj.repr (issue 1) and t = Obj.repr (issue 2) in
  Obj.set_raw_field (Obj.field t 2) 0 (Obj.raw_field (Obj.field victim 2) 0);
  let n = number (Obj.obj t) in
  ignore (Sys.opaque_identity victim); n
`)

func abstractFunctions() map[string]any {
	theSame := &ticket{number: 7}
	return map[string]any{
		"issue":  func(n int) *ticket { return &ticket{number: n} },
		"same":   func() *ticket { return theSame },
		"number": func(t *ticket) int { return t.number },
		"find": func(n int) *ticket {
			if n == 7 {
				return theSame
			}
			return nil
		},
		"number_or_zero": func(t *ticket) int {
			if t != theSame {
				return 0
			}
			return t.number
		},
		"pass":     func() *ticket { return theSame },
		"admit":    func(t *ticket) int { return t.number },
		"blob":     func() *blob { return new(blob) },
		"text":     strings.NewReader,
		"read_all": io.ReadAll,
		"describe": func(t any) string { return fmt.Sprintf("%T", t) },
		"missing":  func() *ticket { return nil },
	}
}

func TestGoValuesUnderAbstractTypes(t *testing.T) {
	onMachines(t, abstract(), vm.Config{Functions: abstractFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		mine := &ticket{number: 3}
		equal(t, call[*ticket](t, m, "id", mine), mine)
		equal(t, call[any](t, m, "id", mine), any(mine))
		equal(t, call[*ticket](t, m, "id", call[*vm.Value](t, m, "id", mine)), mine)
		equal(t, call[*ticket](t, m, "first", mine, strings.ToUpper), mine)
		equal(t, call[int](t, m, "sum", 20), 190)
		equal(t, call[int](t, m, "options", 7), 7)
		equal(t, call[int](t, m, "options", 8), 0)
		equal(t, call[string](t, m, "read", "all of it"), "all of it")
		equal(t, call[string](t, m, "describe", 1), "*vm_test.ticket")
		equal(t, fmt.Sprint(call[any](t, m, "equalities", nil)), "[true false found]")
		fails(t, m.Call(t.Context(), nil, "marshal", nil), "Invalid_argument")
		fails(t, m.Call(t.Context(), nil, "missing", nil), "the value is nil")
		fails(t, m.Call(t.Context(), nil, "id", "text"), "the host has made that a *vm_test.ticket")
	})
}

func TestAGoValueCannotBeForged(t *testing.T) {
	onMachines(t, abstract(), vm.Config{Functions: abstractFunctions()}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "honest", nil), 7)
		for _, forgery := range []string{"other_type", "from_int", "from_block", "copied_owner", "renumbered"} {
			fails(t, m.Call(t.Context(), nil, forgery, nil), "argument 1 of a host function")
		}
	})
}

func TestAValueOfAnotherGoTypeIsAnError(t *testing.T) {
	p := script("type shape val area : shape -> int val make : unit -> shape", "let f () = Host.area (Host.make ())")()
	functions := map[string]any{
		"area": func(*strings.Builder) int { return 0 },
		"make": func() fmt.Stringer { return context.Background().(fmt.Stringer) },
	}
	fails(t, start(t, p, vm.Config{Functions: functions}).Call(t.Context(), nil, "f", nil), "it holds a context.")
	functions["make"] = func() *ticket { return nil }
	_, err := vm.New(p, vm.Config{Functions: functions})
	fails(t, err, "the abstract type Host.shape is both")
}

func isCollected[T any](pointer weak.Pointer[T]) bool {
	runtime.GC()
	return pointer.Value() == nil
}

func TestAGoValueIsReleasedWhenMLDropsIt(t *testing.T) {
	onMachines(t, abstract(), vm.Config{Functions: abstractFunctions()}, func(t *testing.T, m *vm.Machine) {
		give := func() weak.Pointer[ticket] {
			given := &ticket{}
			succeed(t, m.Call(t.Context(), nil, "keep", given))
			return weak.Make(given)
		}
		first := give()
		equal(t, isCollected(first), false)
		succeed(t, m.Call(t.Context(), nil, "drop", nil))
		equal(t, isCollected(first), true)

		second := give()
		succeed(t, m.Close())
		equal(t, isCollected(second), true)
		runtime.KeepAlive(m)
	})
}

func TestGoValuesCountAgainstTheHeapLimit(t *testing.T) {
	onMachines(t, abstract(), vm.Config{Functions: abstractFunctions(), MaxHeap: 8 << 20}, func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "churn", 40))
		equal(t, call[int](t, m, "hoard", 4), 4)
		equal(t, errors.Is(m.Call(t.Context(), nil, "hoard", 40), vm.ErrHeapLimit), true)
		equal(t, errors.Is(m.Call(t.Context(), nil, "hoard_tickets", 80_000), vm.ErrHeapLimit), true)
	})
}
