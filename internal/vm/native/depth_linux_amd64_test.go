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
// very deep one is in cells.
func TestFramesOfAnyDepth(t *testing.T) {
	for _, depth := range []int{5, 40, 230, 245, 600} {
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
