package vm_test

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/vm"
)

var funcs = script(`
type hooks = { before : string -> string; after : (int -> unit) option }
val counter : unit -> (unit -> int)
val add : int -> (int -> int)
val sort : (int -> int -> int) -> int list -> int list
val attempt : (unit -> int) -> string
val constant : 'a -> (unit -> 'a)
val hooks : unit -> hooks
val apply : ('a -> 'b) -> 'a -> 'b`, `
exception Mine
let count () = let next = Host.counter () in let a = next () in let b = next () in [a; b; Host.counter () ()]
let add a = List.map (Host.add a) [1; 2]
let descending l = Host.sort (fun a b -> b - a) l
let interrupted l = try Host.sort (fun _ _ -> raise Mine) l with Mine -> []
let rec spin () = spin ()
let endless l = try Host.sort (fun _ _ -> spin ()) l with _ -> []
let attempt n = Host.attempt (fun () -> 10 / n)
let hooked s = let h = Host.hooks () in h.before s ^ if h.after = None then "" else "?"
let through s = Host.apply String.length s
let map = List.map
let twice f x = f (f (x + 0))
let fold f n = let sum = ref 0 in for i = 1 to n do sum := f !sum i done; !sum
let scale factor = fun x -> factor / x
let mine () = { Host.before = String.uppercase_ascii; after = None }
let churn n = for _ = 1 to n do let big = Bytes.create 500_000 in ignore (Host.attempt (fun () -> Bytes.length big)) done
let hoard n = List.length (List.init n (fun _ -> Host.constant 1))
let forged () : int -> int = Obj.magic "text"
`)

type hooks struct {
	Before func(string) string
	After  func(int)
}

func funcFunctions() map[string]any {
	return map[string]any{
		"counter": func() func() int {
			n := 0
			return func() int { n++; return n }
		},
		"add":  func(a, b int) int { return a + b },
		"sort": func(order func(a, b int) int, items []int) []int { slices.SortFunc(items, order); return items },
		"attempt": func(ctx context.Context, f func(context.Context) (int, error)) string {
			return fmt.Sprint(f(ctx))
		},
		"constant": func(x *vm.Value) func() *vm.Value { x.Release(); return func() *vm.Value { return nil } },
		"hooks":    func() hooks { return hooks{Before: strings.TrimSpace} },
		"apply":    func(f func(*vm.Value) (*vm.Value, error), x *vm.Value) (*vm.Value, error) { return f(x) },
	}
}

func TestGoFuncsAsMLFunctions(t *testing.T) {
	onMachines(t, funcs(), vm.Config{Functions: funcFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, fmt.Sprint(call[any](t, m, "count", nil)), "[1 2 1]")
		equal(t, fmt.Sprint(call[any](t, m, "add", 10)), "[11 12]")
		equal(t, call[string](t, m, "hooked", " a "), "a")
		equal(t, fmt.Sprint(call[[]int](t, m, "map", strconv.Atoi, []string{"1", "22"})), "[1 22]")
		equal(t, call[int](t, m, "twice", func(n int) int { return n * n }, 3), 81)
		equal(t, errors.Is(m.Call(t.Context(), nil, "map", strconv.Atoi, []string{"x"}), strconv.ErrSyntax), true)
		fails(t, m.Call(t.Context(), nil, "twice", strconv.Itoa, 3), "the Go type string does not match the ML type int")
		fails(t, m.Call(t.Context(), nil, "twice", func(a, b int) int { return a }, 3), "takes 2 arguments, not 1")
		fails(t, m.Call(t.Context(), nil, "twice", (func(int) int)(nil), 3), "the func is nil")
	})
	onMachines(t, funcs(), vm.Config{Functions: funcFunctions()}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "fold", func(a, b int) int { return a - b }, 20_000), -20_000*20_001/2)
	})
}

func TestMLFunctionsAsGoFuncs(t *testing.T) {
	onMachines(t, funcs(), vm.Config{Functions: funcFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, fmt.Sprint(call[any](t, m, "descending", []int{2, 3, 1})), "[3 2 1]")
		equal(t, fmt.Sprint(call[any](t, m, "interrupted", []int{2, 3, 1})), "[]")
		equal(t, call[string](t, m, "attempt", 5), "2 <nil>")
		equal(t, call[string](t, m, "attempt", 0), "0 exception Division_by_zero")
		equal(t, call[int](t, m, "through", "four"), 4)
		equal(t, call[hooks](t, m, "mine", nil).Before("a"), "A")
		fails(t, m.Call(t.Context(), new(func(string) int), "scale", 1), "argument 1: the Go type string")
		fails(t, m.Call(t.Context(), new(func(int) int), "forged", nil), "int -> int")

		scale := call[func(context.Context, int) (int, error)](t, m, "scale", 100)
		equal(t, fmt.Sprint(scale(t.Context(), 4)), "25 <nil>")
		equal(t, fmt.Sprint(scale(t.Context(), 0)), "0 exception Division_by_zero")
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		equal(t, fmt.Sprint(scale(cancelled, 4)), "0 context canceled")
		succeed(t, m.Close())
		equal(t, fmt.Sprint(scale(t.Context(), 4)), "0 vm: the machine is closed")
	})
}

func TestAFuncWithNoErrorPanics(t *testing.T) {
	onMachines(t, funcs(), vm.Config{Functions: funcFunctions(), MaxSteps: 100_000}, func(t *testing.T, m *vm.Machine) {
		equal(t, m.Call(t.Context(), nil, "endless", []int{1, 2}), vm.ErrStepLimit)
		scale := call[func(int) int](t, m, "scale", 100)
		defer func() { equal(t, fmt.Sprint(recover()), "exception Division_by_zero") }()
		scale(0)
	})
}

func TestOnlyTheFuncsThatGoKeepsCountAgainstTheLimit(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	onEngines(t, vm.Config{Functions: funcFunctions(), MaxHeap: 8 << 20}, func(t *testing.T, config vm.Config) {
		succeed(t, start(t, funcs(), config).Call(t.Context(), nil, "churn", 40))

		var kept []func() int
		config.Functions = funcFunctions()
		config.Functions["attempt"] = func(f func() int) string { kept = append(kept, f); return "" }
		equal(t, start(t, funcs(), config).Call(t.Context(), nil, "churn", 40), vm.ErrHeapLimit)
		equal(t, len(kept) > 10, true)
	})
}

func TestThePolymorphicFuncsThatMLKeepsCountWithTheirCodecs(t *testing.T) {
	m := start(t, funcs(), vm.Config{Functions: funcFunctions(), MaxHeap: 2 << 20})
	equal(t, call[int](t, m, "hoard", 500), 500)
	equal(t, m.Call(t.Context(), nil, "hoard", 6000), vm.ErrHeapLimit)
}

func TestAProgramOfTheFirstFormatCannotCallAFunc(t *testing.T) {
	old := *(*code.Sealed)(funcs()).Open()
	old.Primitives = slices.DeleteFunc(slices.Clone(old.Primitives), func(p code.PrimitiveRef) bool { return p.Name == code.CallGo })
	m := start(t, (*bytecode.Program)(code.Seal(&old)), vm.Config{Functions: funcFunctions()})
	fails(t, m.Call(t.Context(), nil, "twice", func(n int) int { return n }, 1), "must be compiled again")
}

func TestAFuncThatReturnsAFuncNeedsParentheses(t *testing.T) {
	p := script("val adder : int -> int -> int", "let f = Host.adder")()
	_, err := vm.New(p, vm.Config{Functions: map[string]any{"adder": func(int) func(int) int { return nil }}})
	fails(t, err, "in parentheses")
}

func TestSeveralResultsGiveATypeVariableItsType(t *testing.T) {
	onMachines(t, funcs(), vm.Config{Functions: funcFunctions()}, func(t *testing.T, m *vm.Machine) {
		halve := func(n int) (int, bool) { return n / 2, n%2 == 0 }
		equal(t, call[*vm.Value](t, m, "map", halve, []int{4, 5}).String(), "[Some 2; None]")
		divide := func(n int) (int, int, error) { return n / 2, n % 2, nil }
		equal(t, call[*vm.Value](t, m, "map", divide, []int{5}).String(), "[(2, 1)]")
	})
}
