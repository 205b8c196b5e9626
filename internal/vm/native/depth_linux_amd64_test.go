package native

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A frame of a few slots is in registers, a deeper one is partly in their homes, and a
// very deep one is mostly in cells.
func TestFramesOfAnyDepth(t *testing.T) {
	for _, depth := range []int{5, 40, 245, 300, 900} {
		var source strings.Builder
		source.WriteString("let f n =\n")
		for i := range depth {
			fmt.Fprintf(&source, "let x%d = ref (string_of_int (n + %d)) in\n", i, i)
		}
		fmt.Fprintf(&source, `
			let sum = ref 0. in
			for i = 1 to n mod 7 do
			  try
			    x0 := !x%d ^ (match i with 1 -> "a" | 2 | 5 -> !x1 | _ -> if !x2 < !x3 then "b" else !x0);
			    sum := !sum +. float (6 / (i mod 3));
			    x1 := "c"
			  with Division_by_zero -> x2 := !x0
			done;
			Array.fold_left (^) "" [| string_of_float !sum`, depth-1)
		for i := range depth {
			fmt.Fprintf(&source, "; !x%d", i)
		}
		source.WriteString("|]\nlet () = for n = 1 to 30 do print_endline (f n) done")
		p := compileSource(t, source.String())
		want := interpret(t, p, machine.Limits{})
		if got := run(t, p, machine.Config{Stress: 101}); got != want || got.err != nil {
			t.Errorf("depth %d: got %.200v, want %.200v", depth, got, want)
		}
	}
}

// deepFrame returns the body of a function of n, with so many values live at a call.
func deepFrame(values int) string {
	var text strings.Builder
	for i := range values {
		fmt.Fprintf(&text, "let x%d = n + %d in ", i, i)
	}
	text.WriteString("f (n + 1)")
	for i := range values {
		fmt.Fprintf(&text, " lxor x%d", i)
	}
	return text.String()
}

// manyVariables returns so many definitions of x0, x1 and so on, each with a branch.
func manyVariables(count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "let x%d = if n > %d then n else %[1]d in\n", i, i%7)
	}
	return text.String()
}

// table returns an array of so many floats, each computed by a call.
func table(entries int) string {
	return "[|" + strings.Repeat("(Sys.opaque_identity float) n; ", entries) + "|]"
}

func TestALoopIsOptimisedInAFunctionOfAnySize(t *testing.T) {
	const loop = "for i = 1 to 5000 do sum := !sum +. float i done; "
	for name, body := range map[string]string{
		"after a table":       "let t = " + table(300) + " in " + loop + "t.(9)",
		"after a huge table":  "let t = " + table(3000) + " in " + loop + "t.(9)",
		"over many variables": manyVariables(1500) + "let sum = ref 0. in " + loop + "!sum +. float (x0 + x700 + x1499)",
		"in very long code":   strings.Repeat("if n < 0 then print_int n; ", 10_000) + loop + "0.",
		"among many handlers": strings.Repeat("(try sum := !sum +. float (1 / n) with Division_by_zero -> ()); ", 300) + loop + "0.",
		"before more loops":   loop + strings.Repeat("if n < 0 then for _ = 1 to 2 do print_int n done; ", 300) + "0.",
	} {
		source := "let hot n = let sum = ref 0. in let x = (" + body + ") in int_of_float (x +. !sum)\nlet () = print_int (hot 3)"
		loops := loopsIn(likelyCode(t, source, `hot" from \d+, generation [1-9]`))
		if !strings.Contains(loops, "float_add") || strings.Contains(loops, "box") || strings.Contains(loops, "cell") {
			t.Errorf("%s: want a loop that keeps its sum in a register, got:\n%.2000s", name, loops)
		}
	}
}

// The paths store different numbers of slots, and then meet, loop and raise.
func TestPathsOfADeepFrameAgreeOnItsCells(t *testing.T) {
	sameWhenHot(t, `let f n = let early = ref n in `+manyVariables(1100)+`
		let late = ref 0 and text = ref "" in
		for i = 1 to 40 do
		  if i mod 3 = 0 then late := !late + Array.length `+table(100)+`;
		  (try
		    incr late;
		    for j = 1 to i mod 4 do text := string_of_int (j + !late); incr early done;
		    if i mod 5 = 0 then late := !late + Array.length `+table(100)+`;
		    late := !late + 100 / (i land 1)
		  with Division_by_zero -> early := !early + !late)
		done;
		if n land 1 = 0 then for i = 1 to 30 do early := !early + i done;
		`+strings.Repeat("if !early < 0 then print_int n; ", 100)+`
		Printf.printf "%d %d %s %d\n" !early !late !text (x0 + x8 + x9 + x1099)
		let () = for n = 1 to 4 do f n done`)
}

// The path that makes the table meets one that has never filled the cells. What the stack
// holds there must not be taken for roots.
func TestOnlyADeepPathPaysForItsCells(t *testing.T) {
	source := collecting + `
		let hot n =
		  let size = if n = 90 then Array.length ` + table(1200) + ` else 1200 in
		  let l = fresh size in
		  collect ();
		  is 1200 l && n > 0
		let () = count_wrong (Sys.opaque_identity hot)`
	expectAtEachWarmUp(t, source, "0")
	if usual := likelyCode(t, source, "hot"); strings.Contains(usual, "cell") {
		t.Errorf("want no cell touched on the usual path, got:\n%.2000s", usual)
	}
}

func TestAFunctionOfManyParametersLoops(t *testing.T) {
	var names []string
	for i := range 700 {
		names = append(names, fmt.Sprint("p", i))
	}
	rotated := strings.Join(names[1:], " ") + " (p0 + n)"
	sameWhenHot(t, `let rec f n `+strings.Join(names, " ")+` = if n = 0 then p0 + 3 * p350 + 5 * p699 else f (n - 1) `+rotated+`
		let () = print_int (f 2000`+strings.Repeat(" 1", 700)+`)`)
}

func TestStackOverflowIsCaughtAtAnyFrameSize(t *testing.T) {
	for _, values := range []int{1, 30, 200, 3000} {
		p := compileSource(t, `let rec f n = `+deepFrame(values)+`
			let () = for _ = 1 to 3 do try ignore (f 0) with Stack_overflow -> print_char '.' done`)
		for _, limit := range []int64{1 << 10, 100 << 10, 20 << 20} {
			if got := run(t, p, machine.Config{Limits: machine.Limits{Stack: limit}}); got != (outcome{output: "..."}) {
				t.Errorf("%d values, a stack of %d: got %+v", values, limit, got)
			}
		}
	}
}

// The handler loads more cells than there are registers, and then passes the exception on.
// What it spills must not overwrite the frames of the backtrace, which are yet to be read.
func TestSpillsOfAHandlerSpareTheBacktrace(t *testing.T) {
	var made, set, sum strings.Builder
	for i := range 20 {
		fmt.Fprintf(&made, "let r%d = ref 0 in ", i)
		fmt.Fprintf(&set, "r%d := n + %[1]d; ", i)
		fmt.Fprintf(&sum, " + !r%d", i)
	}
	got := run(t, compileSource(t, `let inner n = if n > 0 then raise Not_found else n
		let middle n = 1 + inner n
		let handle n = `+made.String()+`try `+set.String()+`middle n with Exit -> 0`+sum.String()+`
		let () = print_int (handle 1)`), machine.Config{})
	uncaught, ok := errors.AsType[*machine.Uncaught](got.err)
	if !ok {
		t.Fatalf("got %+v, want an exception", got)
	}
	var lines []int
	for _, frame := range uncaught.Backtrace {
		lines = append(lines, frame.Line)
	}
	if want := []int{1, 2, 3, 4}; !slices.Equal(lines, want) {
		t.Errorf("the backtrace has lines %v, want %v", lines, want)
	}
}
