package native

import (
	"regexp"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// likelyCode returns the blocks that are not cold in the last graph made for a function.
func likelyCode(t *testing.T, source, function string) string {
	t.Helper()
	var dump strings.Builder
	p := compileSource(t, source)
	got := run(t, p, machine.Config{NewEngine: Options{WarmUp: 50, Dump: &dump}.New})
	if want := interpret(t, p, machine.Limits{}); got != want || got.err != nil {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	graphs := regexp.MustCompile(`(?m)^== "`+function+`[",].* after .*\n([^=].*\n)*`).FindAllString(dump.String(), -1)
	if len(graphs) == 0 {
		t.Fatalf("%s was not compiled", function)
	}
	return regexp.MustCompile(`(?m)^b.* cold\n(  .*\n)*`).ReplaceAllString(graphs[len(graphs)-1], "")
}

// loopsIn returns the blocks of a listing that run at least ten times for each run of the entry.
func loopsIn(code string) string {
	return strings.Join(regexp.MustCompile(`(?m)^b.* x\d\d+\..*\n(  .*\n)*`).FindAllString(code, -1), "")
}

func TestOptimisations(t *testing.T) {
	const (
		calls       = `call|apply|send|runtime`
		allocations = `alloc|box|rebox`
	)
	for _, c := range []struct{ name, source, absent, present string }{
		{"floats stay unboxed in a loop", `
			let hot x = let s = ref x in for i = 1 to 20 do s := !s *. 0.5 +. float i done; int_of_float !s
			let work i = hot (float i)`, allocations, "float_mul"},
		{"so do boxed integers", `
			let rec mix h n = if n = 0 then h else mix Int64.(logxor (mul h 31L) (of_int n)) (n - 1)
			let hot i = Int64.to_int (mix (Int64.of_int i) 20)
			let work = hot`, allocations + "|" + calls, "xor"},
		{"a known closure is inlined in a library loop", `
			let hot k = List.fold_left (fun s x -> s + k * x) 0 [1; 2; 3]
			let work = hot`, allocations + "|" + calls, "mul"},
		{"a functor's argument is a constant", `
			module F (X : sig val f : int -> int end) = struct let g n = X.f n + 1 end
			module M = F (struct let k = Array.length Sys.argv + 3 let f n = n lxor k end)
			let hot i = M.g i
			let work = hot`, calls + "|load", "xor"},
		{"a send is inlined under a guard", `
			class c = object (self) val mutable n = 0 method get = n method bump = n <- self#get + 1; n end
			let all = [| new c; new c |]
			let hot i = all.(i land 1)#bump
			let work = hot`, calls, "store"},
		{"an object that does not escape is not made", `
			class p x = object val x = x method x : int = x method move d = {< x = x + d >} end
			let hot i = ((new p i)#move i)#x
			let work = hot`, allocations + "|" + calls, "new_identity"},
		{"nor is an option that is only matched", `
			let half n = if n land 1 = 0 then Some (n / 2) else None
			let hot i = match half i with Some h -> h | None -> 3 * i
			let work = hot`, allocations + "|" + calls, "mul"},
		{"nor are a tuple and a record that a call cannot reach", `
			type r = { mutable a : int; b : int * int }
			let rec other n = if n > 0 then 1 + other (n / 2) else 0
			let hot i = let r = { a = i; b = (i, 2) } in let k = (Sys.opaque_identity other) i in k * r.a + snd r.b
			let work = hot`, allocations, "mul"},
		{"an opaque value is made though unused, and costs no call", `
			let hot i = ignore (Sys.opaque_identity (i, i)); i
			let work = hot`, calls, "alloc"},
		{"an opaque constant is not folded", `
			let hot i = i / Sys.opaque_identity 7
			let work = hot`, "mul_high|" + calls, "div"},
		{"a match on strings makes no call", `
			let words = [| "if"; "in"; "of"; "or"; "procedure"; "other" |]
			let hot i = match words.(i mod 6) with "if" -> 1 | "in" -> 2 | "of" -> 3 | "or" -> 4 | "procedure" -> 5 | _ -> 0
			let work = hot`, calls, "load_bytes"},
		{"a function whose handler seldom runs is inlined without it", `
			let cell grid x y = try grid.(x).(y) with Invalid_argument _ -> 0
			let grid = Array.make_matrix 8 8 1
			let hot i = cell grid (i land 7) 3 + cell grid 2 (i land 7)
			let work = Sys.opaque_identity hot`, calls + "|try", "load_element"},
		{"division by a constant is a multiplication", `
			let hot i = i / 7 + i mod 1000
			let work = hot`, "div|mod", "mul_high"},
		{"an allocation moves to the path that needs it", `
			let kept = ref (0, 0)
			let hot i = let pair = (i, i) in if i < 0 then kept := pair; i + 1
			let work = hot`, allocations, "offset"},
	} {
		t.Run(c.name, func(t *testing.T) {
			code := likelyCode(t, c.source+"\nlet () = let s = ref 0 in for i = 1 to 1000 do s := !s + work i done; print_int !s", "hot")
			has := func(ops string) bool { return regexp.MustCompile(`\b(` + ops + `)\b`).MatchString(code) }
			if has(c.absent) || !has(c.present) {
				t.Errorf("want %s and no %s in:\n%s", c.present, c.absent, code)
			}
		})
	}
}

func TestALongLoopMovesToOptimisedCode(t *testing.T) {
	code := likelyCode(t, `
		let square x = x * x
		let once () = let s = ref 0 in (try for i = 1 to 1000 do s := !s + square i done with Exit -> ()); !s
		let () = print_int (once ())`, "once")
	if !strings.Contains(code, `"once" from`) || !strings.Contains(code, "mul") {
		t.Errorf("want a continuation with square inlined, got:\n%s", code)
	}
}
