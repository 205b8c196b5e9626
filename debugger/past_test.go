package debugger_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestSetKeepsInputThatTheFutureRead(t *testing.T) {
	p := buildText(t, `let scale = ref 1
let () =
  print_string "";
  let a = read_int () in
  Printf.printf "%d\n" (!scale * (a + read_int ()))
`)
	expect(t, debug(t, p, "3\n4\n", "run", "break 3", "reverse-continue", "set scale := 10", "continue"),
		"7\nexited", "70\nexited with status 0")
}

func TestSetAndFilesOfTheFuture(t *testing.T) {
	p := buildText(t, `let name = ref "a"
let () =
  let file = open_out !name in
  output_string file "text";
  close_out file
`)
	out := debug(t, p, "", "run", "break 5", "reverse-continue", `set name := "b"`, "print !name",
		"break 3", "reverse-continue", `set name := "c"`, "delete", "continue")
	expect(t, out, "closed a file that is open here", `string = "a"`, "- : unit", "exited with status 0")
	if _, err := os.Stat("b"); err == nil || read(t, "a") != "text" || read(t, "c") != "text" {
		t.Errorf("the files are wrong after:\n%s", out)
	}
}

func TestSetAtARaiseKeepsTheException(t *testing.T) {
	p := buildText(t, `let r = ref 0
let () =
  try failwith "first" with Failure text -> print_string text
let () = print_string " and on"
`)
	expect(t, debug(t, p, "", "catch", "run", "set r := (try raise Exit with Exit -> 1)", "continue"), "first and on\nexited with status 0")
}

func TestSetDropsWhatWasKnownOfTheFuture(t *testing.T) {
	p := buildText(t, `let handles = ref false
let () =
  print_string "";
  try raise Exit with Exit when !handles -> print_string "handled"
`)
	out := debug(t, p, "", "run", "break 3", "reverse-continue", "set handles := true", "catch", "continue", "continue")
	expect(t, strings.SplitN(out, "set handles", 2)[1], "handled\nexited with status 0", "! Uncaught")
}

// The collector does not scan again the frames deep in a stack that have not run.
func TestSetOfALocalReferenceDeepInTheStack(t *testing.T) {
	p := buildText(t, `let rec deep n =
  if n = 0 then begin
    Gc.minor ();
    Gc.minor ();
    List.length (List.init 100_000 string_of_int)
  end else 1 + deep (n - 1)
let () =
  let text = ref "old" in
  ignore (deep 1000);
  print_string !text
`)
	expect(t, debug(t, p, "", "break 4", "run", "frame 1001", `set text := (Gc.minor (); String.make 3 'n')`, "continue"), "nnn\nexited with status 0")
}

func TestWatchFollowsItsBlockThroughANewFuture(t *testing.T) {
	p := buildText(t, `let litter = ref (Array.make 20_000 0)
let r = ref 0
let () =
  print_string "";
  Gc.compact ();
  r := 1;
  print_string "end"
`)
	out := debug(t, p, "", "break 7", "run", "watch r", "break 4", "reverse-continue", "set litter := [||]", "continue")
	expect(t, out, "set litter", "Watch 2, contents: 0 -> 1")
}

func TestRefusedSetKeepsTheFuture(t *testing.T) {
	p := buildText(t, `let r = ref 0
let make n text = print_int n; fun () ->
  print_string text
let () = make 1 "once" ()
`)
	out := debug(t, p, "", "run", "break 3", "reverse-continue", "set r := n", "set r := 1 / !r", "continue")
	expect(t, strings.SplitN(out, "set r := n", 2)[1], "n is in a frame that is gone", "Division_by_zero", "exited", "! once")
}

func TestHistoryTellsASetFromAnAssignment(t *testing.T) {
	p := buildText(t, `let early = ref 0
let r = ref [ 0 ]
let o = object val mutable x = 0 method bump = x <- x + 1 end
let () =
  let local = ref 0 in
  for i = 1 to 2 do r := [ i ]; o#bump; incr local done;
  print_int (!local + !early)
`)
	out := debug(t, p, "", "break 2", "run", "set early := 1", "delete", "break 6", "continue", "delete", "watch r", "continue",
		"set r := [ 7 ]; Gc.compact (); o#bump; local := 5", "break 7", "continue", "continue",
		"history r", "history o.x", "history local", "reverse-continue", "reverse-continue")
	expect(t, out, "history r\n1: [0] -> [1], Main at main.ml:6\n2: [1] -> [7], by `set` in Main at main.ml:6\n3: [7] -> [2], Main",
		"history o.x\n1: 0 -> 1, by `set`", "2: 1 -> 2, ", "history local\n1: 0 -> 5, by `set`", "2: 5 -> 6, Main",
		"contents: [7] -> [2]", "contents: [0] -> [1]")
}

func TestSetDropsTheSnapshotsOfTheFuture(t *testing.T) {
	p := buildText(t, `let r = ref 0
let () =
  print_string "";
  for _ = 1 to 1_000_000 do incr r done;
  print_int !r
`)
	out := debug(t, p, "", "run", "break 3", "reverse-continue", "set r := 7", "break 5", "continue", "reverse-stepi", "print !r")
	expect(t, out, "int = 1000007")
}

func TestSetKeepsTheProgramsBacktrace(t *testing.T) {
	p := buildText(t, `let () =
  Printexc.record_backtrace true;
  try raise Exit with Exit ->
    print_string (Printexc.get_backtrace ())
`)
	out := debug(t, p, "", "break 4", "run", "set try raise Not_found with Not_found -> ()", "continue")
	expect(t, out, "continue\nRaised at Main", "line 3")
}

func TestOriginAmongBlocksPromotedToOneOffset(t *testing.T) {
	p := buildText(t, `let litter = ref (Array.init 100 ref)
let () = Gc.minor ()
let kept = Array.init 4 (fun i -> Array.make (1 + i mod 2) i)
let () =
  Gc.minor (); litter := [||]; Gc.compact ();
  litter := Array.init 200 ref; Gc.minor (); print_string "";
  print_int (Array.length !litter + Array.length kept)
`)
	for i := range 4 {
		out := debug(t, p, "", "break 7", "run", fmt.Sprintf("origin kept.(%d)", i), "print i")
		expect(t, out, "(fun) at main.ml:3", fmt.Sprint("int = ", i))
	}
}

func TestMoreHistoryAfterTheFrameIsGone(t *testing.T) {
	p := buildText(t, `let fill cells =
  for i = 1 to 60 do cells.(0) <- i done;
  print_string ""
let () = fill [| 0 |]; print_int (List.length (List.init 9 succ))
`)
	expect(t, debug(t, p, "", "break 3", "run", "history cells.(0)", "continue", "more"), "exited", "51: 50 -> 51", "60: 59 -> 60")
}

func TestTailCallsOlderThanTheRecentPast(t *testing.T) {
	p := buildText(t, `let rec spin n =
  if n > 0 then spin (n - 1) else
    print_string ""
let () = spin 3_000_000
`)
	expect(t, debug(t, p, "", "break 3", "run", "backtrace"),
		"spin 8 at main.ml:2 (tail call)\n     ... and earlier tail calls\n  #1 Main", "! more tail calls")
}

func TestQuestionsAboutBlocksThatSlide(t *testing.T) {
	p := buildText(t, `let litter = ref (Array.make 20_000 0)
let large = Array.make 10_000 0
let small = ref 0
let () =
  large.(5) <- 1; small := 1;
  litter := [||];
  Gc.compact ();
  large.(5) <- 2; small := 2;
  litter := Array.make 20_000 0;
  print_string "end"
`)
	expect(t, debug(t, p, "", "break 10", "run", "history large.(5)", "history small", "origin small", "origin large"),
		"1: 0 -> 1, Main at main.ml:5\n2: 1 -> 2, Main at main.ml:8\n", "1: 0 -> 1, Main at main.ml:5\n2: 1 -> 2, Main at main.ml:8\n",
		"Main at main.ml:3", "Main at main.ml:2")
	// An expression that collects names the same block.
	expect(t, debug(t, p, "", "break 7", "run", "origin (Gc.compact (); small)", "origin (Gc.compact (); large)", "origin (Gc.minor (); ref 0)"),
		"Main at main.ml:3", "Main at main.ml:2", "made by the expression itself")
}

// A replay grows and drops a stack that is too large for Go's heap.
func TestBacktraceOfADeepStack(t *testing.T) {
	p := buildText(t, `let rec deep n =
  if n = 0 then
    0
  else 1 + deep (n - 1)
let start n = deep n
let () = print_int (deep 300_000)
let () = print_int (start 200_000)
`)
	out := debug(t, p, "", "break 3", "run", "continue", "backtrace 2", "calls start", "frame 200000", "print n")
	expect(t, out, "#0 deep 0 at", "#1 deep 1 at", "200000 more", "1: start 200000 is still running", "int = 200000")
}

func TestTailCallsThroughOverApplication(t *testing.T) {
	p := buildText(t, `let last a b =
  a + b
let make a =
  print_string ""; last a
let choose a = make a
let first f a = f a 2
let () = for i = 1 to 2 do ignore (first choose i) done
`)
	out := debug(t, p, "", "break 4 if a = 2", "break 2 if a = 2", "run", "backtrace", "continue", "backtrace")
	const outer = " 2 at main.ml:6 (tail call)\n  #1 Main"
	expect(t, out, "> #0 make 2 at main.ml:4\n     choose 2 at main.ml:5 (tail call)\n     first <fun", outer,
		"> #0 last 2 2 at main.ml:2\n     first <fun", outer, "! choose 1", "! last 1")
}

func TestQuestionsAboutAStrippedProgram(t *testing.T) {
	out := debug(t, buildText(t, squares).Strip(), "", "run", "calls square", "goto 1", "calls square if n = 1", "origin x")
	expect(t, out, "1: square ", "7", " = ", "49", "square at instruction 0", "Error: a condition", "Error: the program has no debug")
}
