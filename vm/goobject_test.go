package vm_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

type purse struct {
	owner   string
	balance int
	next    *purse
	wiped   bool
}

func (p *purse) Name() string               { return p.owner }
func (p *purse) Balance() int               { return p.balance }
func (p *purse) Next() *purse               { return p.next }
func (p *purse) Teller() func() int         { return p.Balance }
func (p *purse) Reset()                     { p.balance = 0 }
func (p *purse) Wipe()                      { p.wiped = true }
func (p *purse) With(x *vm.Value) *vm.Value { return x }
func (p *purse) PayTo(other *purse, amount int) {
	p.balance, other.balance = p.balance-amount, other.balance+amount
}

func (p *purse) Withdraw(_ context.Context, amount int) (int, error) {
	if amount > p.balance {
		return 0, errors.New("too much")
	}
	p.balance -= amount
	return p.balance, nil
}

type pile[T any] struct{ items []T }

func (p *pile[T]) Push(x T) *pile[T] { p.items = append(p.items, x); return p }
func (p *pile[T]) Items() []T        { return p.items }

const objectHost = `
class type named = object method name : string end
class type purse = object
  inherit named
  method balance : int
  method next : purse option
  method reset : unit -> unit
  method teller : unit -> int
  method withdraw : int -> int
  method pay_to : purse -> int -> unit
  method with_ : 'a. 'a -> 'a
end
class type ['a] pile = object method push : 'a -> 'a pile method items : 'a list end
val open_purse : string -> int -> purse
val tag : string -> named
val audit : purse -> string
val numbers : unit -> int pile`

var objects = script(objectHost, `
open Host
let use (p : purse) =
  let q = open_purse "Bo" 5 in
  p#pay_to q 10;
  let left = q#withdraw 1 in
  q#reset ();
  Printf.sprintf "%s %d %d %d %s" p#name (p#teller ()) left q#balance (try string_of_int (q#withdraw 1) with Failure s -> s)
let rec names (p : purse) = p#name :: (match p#next with Some q -> names q | None -> [])
let partly (p : purse) = List.map p#withdraw [1; 2]
let polymorphic (p : purse) = p#with_ 1, p#with_ "one"
let coerced (p : purse) = List.map (fun o -> o#name) [(p :> named); object method name = "mine" end; tag "tag"]
let id (p : purse) = p
let narrowed (p : purse) = (p :> named)
let copy (p : purse) = Oo.copy p
let same (p : purse) q = p = q
let name_of o = o#name ^ ""
let keep_open o = ignore (name_of o); o
class loud (p : named) = object method name = String.uppercase_ascii p#name end
let wrapped p = (new loud p :> named)
let total n = let p = open_purse "" n in let sum = ref 0 in for _ = 1 to n do sum := !sum + p#withdraw 1 done; !sum
let piled () = (((numbers ())#push 1)#push 2)#items
let wipe (o : < wipe : unit >) = o#wipe
let magic_wipe (p : purse) = (Obj.magic p : < wipe : unit >)#wipe
let magic_withdraw (o : named) = (Obj.magic o : purse)#withdraw 1
let magic_audit () = audit (Obj.magic (tag "tag"))
let widened () =
  let o = Obj.dup (Obj.repr (open_purse "" 0)) in
  Obj.set_field o 2 (Obj.field (Obj.repr (tag "tag")) 2);
  (Obj.obj o : purse)#withdraw 0
external call_go : int -> Obj.t -> int = "go_call"
let extra_argument (p : purse) = call_go 0 (Obj.repr (1, p))
let no_receiver () = call_go 0 (Obj.repr 1)
let not_go () = call_go 0 (Obj.repr (ref 1))
`)

func objectFunctions() map[string]any {
	return map[string]any{
		"open_purse": func(name string, balance int) *purse { return &purse{owner: name, balance: balance} },
		"tag":        func(name string) *purse { return &purse{owner: name} },
		"audit":      (*purse).Name,
		"numbers":    func() *pile[int] { return &pile[int]{} },
	}
}

func TestGoValuesAsObjects(t *testing.T) {
	onMachines(t, objects(), vm.Config{Functions: objectFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		p := &purse{owner: "Ada", balance: 100, next: &purse{owner: "Cy"}}
		equal(t, call[string](t, m, "use", p), "Ada 90 14 0 too much")
		equal(t, fmt.Sprint(call[any](t, m, "names", p)), "[Ada Cy]")
		equal(t, fmt.Sprint(call[any](t, m, "partly", p)), "[89 87]")
		equal(t, fmt.Sprint(call[any](t, m, "polymorphic", p)), "[1 one]")
		equal(t, fmt.Sprint(call[any](t, m, "coerced", p)), "[Ada mine tag]")
		equal(t, fmt.Sprint(call[any](t, m, "piled", nil)), "[1 2]")
		equal(t, call[string](t, m, "name_of", p), "Ada")
		equal(t, call[bool](t, m, "same", p, p), true)
		equal(t, call[bool](t, m, "same", p, p.next), false)
		for _, function := range []string{"id", "narrowed", "copy"} {
			equal(t, call[*purse](t, m, function, p), p)
			equal(t, call[any](t, m, function, p), any(p))
		}

		var text string
		succeed(t, call[*vm.Value](t, m, "wrapped", p).Send(t.Context(), &text, "name"))
		equal(t, text, "ADA")
		succeed(t, call[*vm.Value](t, m, "id", p).Send(t.Context(), nil, "reset", nil))
		equal(t, p.balance, 0)
		fails(t, m.Call(t.Context(), &p, "wrapped", p), "the object was made in ML")
	})
}

func TestSendsToGoOnceHot(t *testing.T) {
	onMachines(t, objects(), vm.Config{Functions: objectFunctions()}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "total", 20_000), 20_000*19_999/2)
	})
}

func TestOnlyTheMethodsOfAClassTypeAreReached(t *testing.T) {
	onMachines(t, objects(), vm.Config{Functions: objectFunctions()}, func(t *testing.T, m *vm.Machine) {
		p := &purse{balance: 5}
		var ofNamed *vm.Value
		succeed(t, m.Call(t.Context(), &ofNamed, "keep_open", p))
		fails(t, ofNamed.Send(t.Context(), nil, "withdraw", 1), "has no method withdraw")
		fails(t, m.Call(t.Context(), nil, "wipe", p), "only of a class type of Host")
		// A send that typing would have refused finds no method, or one that the object has.
		_ = m.Call(t.Context(), nil, "magic_wipe", p)
		equal(t, p.wiped, false)
		_ = m.Call(t.Context(), nil, "magic_withdraw", p)
		equal(t, p.balance, 5)
		fails(t, m.Call(t.Context(), nil, "magic_audit", nil), "argument 1 of a host function")
		fails(t, m.Call(t.Context(), nil, "widened", nil), "no such method")
		fails(t, m.Call(t.Context(), nil, "extra_argument", p), "no such method")
		fails(t, m.Call(t.Context(), nil, "no_receiver", nil), "no receiver")
		fails(t, m.Call(t.Context(), nil, "not_go", nil), "not a Go value")
	})
}

func TestAPolymorphicMethodCannotReturnWhatAnotherCallWasGiven(t *testing.T) {
	p := script("class type echo = object method echo : 'a. 'a -> 'a end", `let both (o : Host.echo) = let n = o#echo 1 in n, o#echo "one"`)()
	fails(t, start(t, p, vm.Config{}).Call(t.Context(), nil, "both", &parrot{}), "is expected")
}

// A parrot says again the first thing that it has heard.
type parrot struct{ heard *vm.Value }

func (p *parrot) Echo(x *vm.Value) *vm.Value {
	p.heard = cmp.Or(p.heard, x)
	return p.heard
}

func TestGoIsCalledFromEffectHandlersAndProfiles(t *testing.T) {
	p := script(objectHost, `
		type _ Effect.t += Amount : int Effect.t
		let drain (p : Host.purse) =
		  match List.init 3 (fun _ -> p#withdraw (Effect.perform Amount)) with
		  | left -> left
		  | effect Amount, k -> Effect.Deep.continue k (p#balance / 2)`)()
	onMachines(t, p, vm.Config{Profiles: vm.CPUProfile | vm.SendProfile}, func(t *testing.T, m *vm.Machine) {
		equal(t, fmt.Sprint(call[any](t, m, "drain", &purse{balance: 16})), "[8 4 2]")
		succeed(t, m.WriteProfile(io.Discard, vm.SendProfile))
	})
}

func TestMethodsAreCheckedAtOnce(t *testing.T) {
	functions := objectFunctions()
	functions["tag"] = func(string) fmt.Stringer { return nil }
	_, err := vm.New(objects(), vm.Config{Functions: functions})
	fails(t, err, "it has no exported method for name")

	functions["tag"] = func(string) interface{ Name() int } { return nil }
	_, err = vm.New(objects(), vm.Config{Functions: functions})
	fails(t, err, "the method name of interface { Name() int }: the result: the Go type int does not match")
}
