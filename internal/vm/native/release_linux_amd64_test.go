package native

import (
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const streams = `
	type stream = Cons of int * stream Lazy.t
	let rec from n = Cons (n, lazy (from (n + 1)))
	let rec nth (Cons (x, rest)) n = if n = 0 then x else nth (Lazy.force rest) (n - 1)
	let walk s = print_int (nth s 300_000)
`

// The stream takes several times the limit, if its start is kept.
func runInSmallHeap(t *testing.T, main string) outcome {
	return run(t, compileSource(t, streams+main), machine.Config{Limits: machine.Limits{Heap: 2 << 20}})
}

func TestAnEvaluatedFrameForgetsWhatItNoLongerNeeds(t *testing.T) {
	for name, main := range map[string]string{
		"a parameter":     `let () = walk (from 0)`,
		"a variable":      `let () = let s = from 0 in walk s; flush stdout`,
		"a capture":       `let make s = Sys.opaque_identity (fun () -> walk s; flush stdout) let () = make (from 0) ()`,
		"another branch":  `let f s b = if b then (walk s; flush stdout) else walk s let () = f (from 0) true`,
		"under a result":  `let () = let n = (let s = from 0 in nth s 300_000) in print_int n`,
		"the next turn's": `let () = for i = 0 to 0 do let s = from i in walk s; flush stdout done`,
		"a variable that is assigned": `let () = let r = ref (from 0) in let text = String.make 0 'a' in
			walk !r; r := from 0; ignore (Sys.opaque_identity !r); print_string text`,
		"under a handler": `let () = let s = from 0 in try walk s with Exit -> ()`,
	} {
		if got := runInSmallHeap(t, main); got != (outcome{output: "300000"}) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAnEvaluatedFrameKeepsWhatItMayRead(t *testing.T) {
	const prelude = `let collect () = Gc.full_major () let text () = String.make 2 'a' `
	for name, main := range map[string]string{
		"a variable": `let () = let s = text () in collect (); print_string s`,
		"an operand": `let () = print_string ((collect (); "") ^ text ())`,
		"a capture":  `let () = let s = text () in Sys.opaque_identity (fun () -> collect (); print_string s) ()`,
		"a branch":   `let f b = let s = text () in collect (); if b then () else print_string s let () = f false`,
		"a switch": `type t = A | B | C | D | E
			let f t = let s = text () in collect (); match t with A -> () | B -> exit 1 | C -> print_string s | D -> exit 2 | E -> exit 3
			let () = f C`,
		"the next turn": `let () = let s = text () in for i = 0 to 1 do if i = 1 then print_string s; collect () done`,
		"its handler":   `let () = let s = text () in try collect (); raise Exit with Exit -> print_string s`,
		"an outer handler": `let () = let s = text () in
			try (try collect (); raise Exit with Not_found -> ()) with Exit -> print_string s`,
		"before an assignment": `let () = let r = ref (text ()) in let s = text () in collect (); print_string !r; r := s`,
		"an assignment that is skipped": `let f b = let r = ref (text ()) in let s = "b" ^ text () in
			collect (); if b then r := s; print_string !r let () = f false`,
		"above an assignment": `let () = let r = ref "" in let s = text () in collect (); r := text (); print_string s; ignore (Sys.opaque_identity !r)`,
		"a later handler":     `let () = let s = text () in collect (); try raise Exit with Exit -> print_string s`,
	} {
		t.Run(name, func(t *testing.T) { expectAtEachWarmUp(t, prelude+main, "aa") })
	}
}

// The compiler copies a variable before it slides it, but other bytecode need not.
func TestAnEvaluatedFrameKeepsWhatItSlides(t *testing.T) {
	p := compileSource(t, `
		let f n = let size = n + 1 in let s = String.make size 'a' in Gc.full_major (); s
		let () = print_string (f 1)`)
	f := p.Functions[slices.IndexFunc(p.Functions, func(f *code.Function) bool { return f.Name == "f" })]
	f.Code[slices.Index(f.Code, code.Instr{Op: code.Local, A: 2})] = code.Instr{Op: code.Slide, A: 1}
	if err := code.Verify(p, nil); err != nil {
		t.Fatal(err)
	}
	if got := run(t, p, machine.Config{}); got != (outcome{output: "aa"}) {
		t.Errorf("got %+v", got)
	}
}

func TestAProgramThatWatchesItsValuesKeepsThemInEvaluatedFrames(t *testing.T) {
	expectAtEachWarmUp(t, `let () =
		let w = Weak.create 1 and x = ref 0 in
		Weak.set w 0 (Some x); Gc.full_major (); print_string (string_of_bool (Weak.check w 0))`, "true")
}

func TestTheSearchForNeededSlotsIsBounded(t *testing.T) {
	got := runInSmallHeap(t, `
		let rec deep (r : int ref) n s =
			if n = 0 then (walk s; 0) else
			if n < 0 then (`+strings.Repeat("r := !r + 1; ", mostReleaseWork/400)+`1) else
			let result = deep r (n - 1) s in result + !r
		let () = ignore (deep (ref 0) 200 (from 0))`)
	if !got.stopped(machine.HeapLimit) {
		t.Errorf("got %+v, but the outer frames are beyond the search, and keep the stream", got)
	}
}
