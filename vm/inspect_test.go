package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

func TestExportsHaveTheirTypes(t *testing.T) {
	p := script("", backquoted(`
let swap (l : 'x list list) (y : 'y) = (y, l)
let greet ?(loud = false) ~name () = if loud then name else ""
let keep = function §A | §B 1 as x -> x | x -> x
let size = function §Small -> 1 | §Exactly n -> n
let rec depth = function §Leaf -> 0 | §Node t -> 1 + depth t
module M = struct let table : (string, int ref) Hashtbl.t = Hashtbl.create 1 end
class counter start = object method get : int = start end
`))()
	var listed strings.Builder
	for _, e := range vm.Exports(p) {
		fmt.Fprintln(&listed, e.Name, ":", e.Type, e.Class)
	}
	same(t, listed.String(), backquoted(`depth : ([< §Leaf | §Node of 'a ] as 'a) -> int false
greet : ?loud:bool -> name:string -> unit -> string false
keep : ([> §A | §B of int ] as 'a) -> 'a false
size : [< §Exactly of int | §Small ] -> int false
swap : 'a list list -> 'b -> 'b * 'a list list false
counter : int -> Script.counter true
M.table : (string, int Stdlib.ref) Stdlib.Hashtbl.t false
`))
	unexported, err := compiler.CompileString("s.ml", "let x = 1", compiler.Options{})
	succeed(t, err)
	equal(t, len(vm.Exports(unexported))+len(vm.Exports(nil)), 0)
}

func TestASharedTypeIsDescribedOnceAndListedBriefly(t *testing.T) {
	// Written out, each of the last types has 2^40 parts.
	text := "type p0 = int type v0 = [ `A ] type 'a r0 = { x : 'a }\n"
	for i := range 40 {
		text += fmt.Sprintf("type p%[2]d = p%[1]d * p%[1]d type v%[2]d = [ `L of v%[1]d | `R of v%[1]d ]\n", i, i+1)
		text += fmt.Sprintf("type 'a r%[2]d = { l : 'a list r%[1]d option; r : 'a array r%[1]d option }\n", i, i+1)
	}
	p := script("", text+"let f (_ : p40) (_ : v40) = () let g (_ : int r40) = ()")()
	if size, listed := len(p.Strip().Encode()), len(vm.Exports(p)[0].Type); size > 50_000 || listed > 10_000 {
		t.Errorf("the file has %d bytes, and the type %d", size, listed)
	}
	type fork struct {
		L, R *fork
		X    any
	}
	fails(t, start(t, p, vm.Config{}).Call(t.Context(), nil, "g", fork{}), "unfolds into too many others")
}

func TestATypeTooLargeToDescribeIsAnErrorAtItsDefinition(t *testing.T) {
	text := "type 'a t0 = 'a list"
	for i := range 20 {
		text += fmt.Sprintf(" type 'a t%[2]d = 'a t%[1]d t%[1]d", i, i+1)
	}
	text += "\nlet f (x : int t20 list) = ()\nlet g = 1"
	options := compiler.Options{MaxWork: 1_000_000}
	_, err := compiler.CompileString("s.ml", text, options)
	succeed(t, err)
	options.Export = true
	_, err = compiler.CompileString("s.ml", text, options)
	fails(t, err, "too large to compile")
	fails(t, err, "line 2")
}

func TestTypesThatMentionEachOtherUnfoldOnce(t *testing.T) {
	// There are 12! paths through these declarations.
	var fields, text strings.Builder
	for i := range 12 {
		fmt.Fprintf(&fields, "f%d : 'a t%[1]d option; ", i)
	}
	text.WriteString("type start = unit\n")
	for i := range 12 {
		fmt.Fprintf(&text, "and 'a t%d = { %s }\n", i, &fields)
	}
	type node struct{ F0, F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11 *node }
	m := start(t, script("", text.String()+"let f (x : int t0) = x.f3 <> None")(), vm.Config{})
	equal(t, call[bool](t, m, "f", node{F3: &node{}}), true)
}

func TestATypeThatKeepsGrowingIsGivenUp(t *testing.T) {
	p := script("", `type 'a t = Stop | L of 'a list t | R of 'a array t
let rec grow : 'a. int -> 'a t = fun n -> if n = 0 then Stop else if Random.bool () then L (grow (n - 1)) else R (grow (n - 1))
let path () : int t = grow 100`)()
	for _, givesUp := range []func(*vm.Machine) bool{
		func(m *vm.Machine) bool { return m.Call(t.Context(), new(vm.Variant), "path", nil) != nil },
		func(m *vm.Machine) bool { return strings.Contains(call[*vm.Value](t, m, "path", nil).String(), "...") },
	} {
		m, calls := start(t, p, vm.Config{}), 0
		for calls < 1000 && !givesUp(m) {
			calls++
		}
		if calls < 10 || calls == 1000 {
			t.Errorf("%d values have been unfolded", calls)
		}
	}
}

// printed has expressions, and what OCaml's toplevel prints for each.
var printed = [][2]string{
	{`(-1, 2.5e30, '\n', "é\027", Bytes.of_string "é", 1n, nan)`, `(-1, 2.5e+30, '\n', "é\027", Bytes.of_string "\195\169", 1n, nan)`},
	{"[|Metres { m = 1. }|]", "[|Metres {m = 1.}|]"},
	{"Some (Some (-1.))", "Some (Some (-1.))"},
	{"(succ, object end, ref [], Hashtbl.create 1)", "(<fun>, <obj>, {contents = []}, <abstr>)"},
	{"(lazy (succ 1), lazy 2, let l = lazy (Some (succ 2)) in ignore (Lazy.force l); l)", "(<lazy>, lazy 2, lazy (Some 3))"},
	{`[Not_found; Failure "x"]`, `[Not_found; Failure "x"]`},
	{"(module Unit : Set.OrderedType)", "<module>"},
	{"[Int 1; Pack (1, succ)]", "[Int 1; Pack (<poly>, <fun>)]"},
	{"let rec l = 1 :: 2 :: l in l", "[1; 2; <cycle>]"},
	{"let rec r = Ring (1, r) in r", "Ring (1, <cycle>)"},
	{"let rec r = Fork [r; r] in r", "Fork [<cycle>; <cycle>]"},
	{"List.init 1000 (fun _ -> 0)", "[" + strings.Repeat("0; ", 299) + "...]"},
	{"Array.make 1000 0.5", "[|" + strings.Repeat("0.5; ", 299) + "...|]"},
	{"String.make 1000 'x'", `"` + strings.Repeat("x", 299) + `"... (* string length 1000; truncated *)`},
	{"let rec deep n = if n = 0 then Fork [] else Wrap (deep (n - 1)) in deep 200", strings.Repeat("Wrap (", 100) + "Wrap ..." + strings.Repeat(")", 100)},
	// These are forged.
	{`(Obj.magic (1, "a", 2., [|1|], (1, 2, 3), 7, 8) : string * int * int64 * int list * (int * int) * ring * int array)`, "(" + strings.Repeat("<abstr>, ", 6) + "<abstr>)"},
	{`(Obj.magic ("a", 5, [|1; 2|], (1, 2)) : int option * [ §A ] * int ref * exn)`, "(<abstr>, <variant>, <abstr>, <abstr>)"},
	{"(Obj.magic 0 : knot)", strings.Repeat("Knot (", 100) + "Knot ..." + strings.Repeat(")", 100)},
}

func TestValuesPrint(t *testing.T) {
	text := `type ring = Ring of int * ring | Fork of ring list | Wrap of ring
type _ expr = Int : int -> int expr | Pack : 'a * ('a -> int) -> int expr
type metres = Metres of { m : float } [@@unboxed]
type knot = Knot of knot [@@unboxed]
let many () : ring array array = let a = Array.make 100_000 [||] in Array.fill a 0 100_000 (Obj.magic a); a
`
	for i, c := range printed {
		text += fmt.Sprintf("let v%d () = %s\n", i, backquoted(c[0]))
	}
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		m := start(t, script("", text)(), config)
		for i, c := range printed {
			equal(t, fmt.Sprint(call[*vm.Value](t, m, fmt.Sprint("v", i), nil)), c[1])
		}
		many := call[*vm.Value](t, m, "many", nil)
		if n := len(many.String()); n > 5000 {
			t.Errorf("an array that holds itself takes %d bytes", n)
		}
		released := call[*vm.Value](t, m, "v0", nil)
		released.Release()
		equal(t, released.String(), "<released>")
		succeed(t, m.Close())
		equal(t, many.String()+(*vm.Value)(nil).String(), "<released><nil>")
	})
}
