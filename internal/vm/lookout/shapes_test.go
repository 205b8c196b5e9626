package lookout_test

// This file has programs that do much work in few steps.

import (
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A shape is the source of a program. It calls start once it has made its data.
type shape struct{ name, source string }

const prelude = `
external give : 'a ref -> unit = "test_give"
let progress = ref 0
let start () = give progress
let keep x = ignore (Sys.opaque_identity x)
`

// lines repeats some text, with its number in place of each #.
func lines(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
		all.WriteByte('\n')
	}
	return all.String()
}

// repeating shapes add one to progress for every few operations. They have so many lines, and
// add about total.
func repeating(length, total int) []shape {
	body := lines(length, "incr progress;")
	short := lines(20, "incr progress;")
	turns := total / length
	return []shape{
		{"long loop", fmt.Sprintf("let () = start (); for _ = 1 to %d do %s done", turns, body)},
		{"long branches", fmt.Sprintf("let () = start (); for i = 1 to %d do %s done", turns,
			lines(length, "if i <> # then incr progress;"))},
		{"long leaf", fmt.Sprintf("let leaf () = %s () let () = start (); for _ = 1 to %d do leaf () done", body, turns)},
		{"inlined leaves", fmt.Sprintf("let leaf () = %s () let () = start (); for _ = 1 to %d do %s done",
			short, turns, lines(length/20, "leaf ();"))},
		{"loops of one turn", fmt.Sprintf("let once = Sys.opaque_identity (ref 1) let () = start (); for _ = 1 to %d do %s done",
			turns, lines(length/20, "for _ = 1 to !once do "+short+" done;"))},
		{"returns", fmt.Sprintf(`let rec down n = if n > 0 then (for _ = 0 to 1 do keep n done; down (n - 1); incr progress)
			let () = start (); down %d`, total/6)},
		{"long returns", fmt.Sprintf("let rec down n = if n > 0 then (down (n - 1); %s) let () = start (); down %d", body, turns)},
		{"handlers", fmt.Sprintf(`let rec down n = if n = 0 then raise Exit else try down (n - 1) with e -> incr progress; raise e
			let () = start (); try down %d with Exit -> ()`, total/32)},
	}
}

// primitives are the shapes that make one call of a primitive, on about so many bytes.
func primitives(size int) (shapes []shape) {
	const (
		text     = "let s = String.make n '0'"
		texts    = "let s = String.make n 'a' and t = String.make n 'a'"
		buffer   = "let b = Bytes.create n"
		array    = "let a = Array.make (n / 8) 0"
		floats   = "let a = Array.make (n / 8) 0. and b = Array.make (n / 8) 0."
		list     = "let l = List.init (n / 32) Fun.id"
		bigarray = "open Bigarray let a = Array1.create int c_layout (n / 8) and b = Array1.create int c_layout (n / 8)"
	)
	for _, p := range [][2]string{
		{"", "Bytes.create n"}, {"", "Array.make (n / 8) (ref 0)"}, {"", "Array.create_float (n / 8)"}, {"", "Weak.create (n / 8)"},
		{buffer, "Bytes.fill b 0 n 'x'"}, {buffer, "Bytes.blit b 0 b 1 (n - 1)"}, {buffer, "Bytes.blit b 1 b 0 (n - 1)"},
		{text, "String.sub s 1 (n - 1)"}, {text, "s ^ s"}, {text, "String.concat s [s; s]"}, {text, "String.index_opt s 'x'"},
		{"let s = String.make n '\\000'", "String.escaped s"}, {texts, "compare s t"}, {text, "Hashtbl.hash s"},
		{text, "Digest.string s"}, {text, "int_of_string s"}, {text, "print_string s"},
		{text, `Printf.sprintf "%S%d" s 1`}, {"", `Printf.sprintf "%*d" n 1`}, {"", `Printf.sprintf "%.*e" n 1.`},
		{text + " let f : (string, unit, string) format = Obj.magic s", "Printf.sprintf f"},
		{array, "Array.fill a 0 (n / 8) 1"}, {array, "Array.blit a 0 a 1 (n / 8 - 1)"}, {array, "Array.copy a"},
		{array, "Array.append a a"}, {array, "Obj.dup (Obj.repr a)"}, {array, "Obj.reachable_words (Obj.repr a)"},
		{"let a = Array.make (n / 8) (ref 0)", "Array.fill a 0 (n / 8) (ref 1)"},
		{floats, "a = b"}, {floats, "Hashtbl.hash_param max_int 1 a"}, {list + " let m = List.rev (List.rev l)", "l = m"},
		{text, "Marshal.to_string s []"}, {floats, "Marshal.to_string a []"}, {list, "Marshal.to_string l []"},
		{text + " let m = Marshal.to_string s []", "(Marshal.from_string m 0 : string)"},
		{floats + " let m = Marshal.to_string a []", "(Marshal.from_string m 0 : float array)"},
		{list + " let m = Marshal.to_string l []", "(Marshal.from_string m 0 : int list)"},
		{bigarray, "Array1.fill a 1"}, {bigarray, "Array1.blit a b"}, {bigarray, "compare a b"}, {bigarray, "Marshal.to_bytes a []"},
		{bigarray + " let m = Marshal.to_string a []", "(Marshal.from_string m 0 : Obj.t)"},
		{text, `Str.string_match (Str.regexp "[0-9]*") s 0`},
		{text, `try Str.search_forward (Str.regexp "[xy]") s 0 with Not_found -> 0`},
		{text, `try Str.search_backward (Str.regexp "x") s n with Not_found -> 0`},
	} {
		shapes = append(shapes, shape{p[1], fmt.Sprintf("let n = %d %s let () = start (); keep (%s)", size, p[0], p[1])})
	}
	return shapes
}

// manyLets is a function f with a deep frame.
func manyLets(n int) string {
	return "let f x = " + lines(n, "let x# = Sys.opaque_identity (x + #) in") + lines(n, "x# +") + "0\n"
}

// nestedLoops is a function f that takes time and memory to compile as the square of n.
func nestedLoops(n int) string {
	return "let f x = " + lines(n, "for i# = x to x do") + "progress := " + lines(n, "i# +") + "0 " + lines(n, "done") + "\n"
}

func (s shape) compile(t testing.TB) *code.Program {
	t.Helper()
	p, err := compiler.CompileString("shape.ml", prelude+s.source, compiler.Options{Warnings: "-a", OCaml: "4.13"})
	if err != nil {
		t.Fatal(err)
	}
	return enginetest.Open(p)
}

// A subject is a machine whose program gives the test a reference.
type subject struct {
	*machine.Machine
	hasStarted bool
	reference  heap.Root
}

func load(t testing.TB, p *code.Program, config machine.Config) *subject {
	t.Helper()
	s := &subject{}
	give := func(m *machine.Machine, a machine.Args) heap.Value {
		s.reference = m.Hold(a.At(0))
		s.hasStarted = true
		return heap.Unit
	}
	config.Primitives = func(name string) (machine.Primitive, bool) {
		if name == "test_give" {
			return machine.Primitive{Arity: 1, Call: give}, true
		}
		return prim.Lookup(name)
	}
	var err error
	s.Machine, err = machine.New(p, config)
	succeed(t, err)
	return s
}

func (m *subject) given() heap.Value { return m.Field(m.Held(m.reference), 0) }

func (m *subject) progress() int64 {
	if !m.hasStarted {
		return 0
	}
	return m.given().Int()
}

// onLook calls f each time that the machine looks out.
func (m *subject) onLook(f func()) {
	look := m.Look
	m.Look = func() {
		f()
		look()
	}
}
