package debugger_test

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/debugger"
	"github.com/omlvm/omlvm/internal/code"
)

// The call on line 4 is that line's first instruction, and is in progress when it is armed.
func TestBreakpointOnACallInProgress(t *testing.T) {
	p := buildText(t, "let double n =\n  2 * n\nlet sum a b = let c =\n  double\n    (a + b) in\n  a + c\nlet () = print_int (sum 1 2 + sum 3 4)\n")
	expect(t, debug(t, p, "", "break 2", "run", "break 4", "backtrace", "up", "print b", "delete 1", "continue", "continue"),
		"#2 Main", "int = 4", "main.ml:4", "24\nexited with status 0")
}

func TestFrameShowsTheStageInProgress(t *testing.T) {
	p := buildText(t, "let () =\n  [ 1; 0 ]\n  |> List.map (fun n -> 6 / n)\n  |> List.iter print_int\n")
	expect(t, debug(t, p, "", "run", "backtrace"), "Division_by_zero", "Main at main.ml:3")
}

// Each turn of the loop has a reference of its own, in the same slot.
func TestWatchOfALocalReferenceKeepsToOneTurn(t *testing.T) {
	p := buildText(t, "let () =\n  for i = 1 to 3 do\n    let r = ref 0 in\n    r := i;\n    r |> incr\n  done\n")
	out := debug(t, p, "", "break 5 if i = 2", "run", "delete", "watch r", "continue", "continue",
		"reverse-continue", "reverse-continue", "reverse-continue")
	expect(t, out, "2 -> 3", "exited", "2 -> 3", "0 -> 2", "the start of the program", "! 0 -> 1", "! 0 -> 3")
	for _, f := range (*code.Sealed)(p).Open().Functions {
		for _, local := range f.Debug.Locals {
			if local.Name == "r" && !local.Cell {
				t.Error("the pipeline has put the reference in the heap")
			}
		}
	}
}

func TestWatchConditionOutlivesItsFrame(t *testing.T) {
	p := buildText(t, `let make start =
  let a = [| 0.; 0. |] in
  a.(0) <- start;
  a
let () =
  let b = make 1. in
  for i = 1 to 9 do b.(0) <- float i; Gc.minor () done
`)
	expect(t, debug(t, p, "", "break 4", "run", "watch a.(0) if a.(0) > 4.", "continue"), "a.(0): 4. -> 5.")
	expect(t, debug(t, p, "", "break 4", "run", "watch a.(0) if a.(0) > start", "continue"), "no frame has the variable start")
}

func TestBreakpointOnAFunctorsInstanceInAnotherFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "steps.ml", "module Make (X : sig val by : int end) = struct let add n = n + X.by let bump = add end\n"+
		"module One = Make (struct let by = 1 end)\nmodule Two = Make (struct let by = 2 end)\n")
	write(t, "main.ml", "let () =\n  print_int (Steps.One.bump 1);\n  print_int (Steps.Two.bump 5)\n")
	p := build(t, "main.ml")
	expect(t, debug(t, p, "", "break Two.add", "run", "print n"), "int = 5")
	expect(t, debug(t, p, "", "break 2", "run", "break Steps.Two.bump", "continue", "print n"), "int = 5")
}

// A heap that is larger than half of a given history is not copied, and going back still works.
func TestGoingBackInAHeapThatIsTooLarge(t *testing.T) {
	p := buildText(t, "let a = Array.make 500_000 0\nlet () =\n  for i = 1 to 499_999 do\n    a.(i) <- i\n  done\n")
	for _, history := range []int{0, 1 << 20} {
		var out strings.Builder
		script := strings.NewReader("run\nreverse-step\nreverse-step\nprint i, a.(i - 1), a.(i)")
		if err := debugger.Run(p, debugger.Options{Script: script, Stdout: &out, History: history}); err != nil {
			t.Fatal(err)
		}
		expect(t, out.String(), "(499998, 499997, 0)")
	}
}

func TestStoppingOnVariablesOfAnEnclosingFunction(t *testing.T) {
	p := buildText(t, `let sum l k =
  let total = ref 0 in
  List.iter (fun x ->
    print_int x) l;
  total := k;
  !total
let () = ignore (sum [ 1; 2 ] 4); ignore (sum [ 1; 2 ] 5)
`)
	expect(t, debug(t, p, "", "break 4 if k = 5 && x = 2", "run", "print k, x", "watch total if k = 5", "watch total", "continue"),
		"(5, 2)", "select the one that does", "Watch 2", "contents: 0 -> 5")
}

func TestLogShowsTrueTypes(t *testing.T) {
	p := buildText(t, "let id x = x\nlet twice x =\n  x |> id |> id\nlet () = ignore (twice 'a'); ignore (twice [ true ])\n")
	expect(t, debug(t, p, "", "log id x", "break 3", "run", "next", "delete 2", "continue", "reverse-continue"),
		"passing - : char = 'a'", ": 'a'", ": [true]", "exited", ": [true]", ": 'a'", "the start of the program")
}

// Going backward, a condition may come to be tested before what it names exists.
func TestWatchConditionBeforeItsNamesExist(t *testing.T) {
	p := buildText(t, `let r = ref 0
let () = r := 1
let limit = ref 5
let o = object method size = 5 end
let () = r := 2
`)
	expect(t, debug(t, p, "", "run", "watch r if !limit = 4", "reverse-continue"), "0 -> 1", "has not yet defined")
	expect(t, debug(t, p, "", "break 5", "run", "watch r if @0#size = 4", "delete 1", "continue", "reverse-continue"), "0 -> 1", "there is no object @0")
}

// The sum and its assignment are one instruction of the interpreter, until the watch is set.
func TestWatchOfALocalReferenceInAHotLoop(t *testing.T) {
	p := buildText(t, `let () =
  let r = ref 0 and s = ref 0 in
  for i = 1 to 100_000 do
    r := !r + i;
    s := !s + 1
  done
`)
	out := debug(t, p, "", "break 5 if i = 50_000", "run", "delete", "watch r if i = 70_000", "continue", "print !s",
		"delete", "stepi", "stepi", "watch s", "continue", "reverse-continue")
	expect(t, out, "2449965000 -> 2450035000", "int = 69999", "69999 -> 70000", "69998 -> 69999")
}
