package native

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// In backtracePrelude, show prints each new backtrace of f as that gets hot. Its handler
// keeps a backtrace whether or not the program records them.
const backtracePrelude = `
external reraise : exn -> 'a = "%reraise"
exception Other of int
let recording = Printexc.backtrace_status ()
let show name f =
  let last = ref [||] in
  for n = 1 to 80 do
    match f n with
    | _ -> ()
    | exception e ->
      Printexc.record_backtrace true;
      let trace = Printexc.get_raw_backtrace () in
      Printexc.record_backtrace recording;
      if Printexc.raw_backtrace_entries trace <> !last then print_string (name ^ "\n" ^ Printexc.raw_backtrace_to_string trace);
      last := Printexc.raw_backtrace_entries trace
  done
let saved = ref Exit
let cleanup () = ignore (Sys.opaque_identity (string_of_int 1))
let swallow e = try raise e with _ -> ()
let throw e = 1 + reraise e
`

// backtraceRaises define how the innermost function fails, given n.
var backtraceRaises = []string{
	"raise Not_found",
	"raise (Other n)",
	"raise_notrace Not_found",
	"reraise Not_found",
	"n / (n - n)",
	"[| 1; 2 |].(n + 2)",
	`int_of_string "x"`,
	"compare (fun () -> n) (fun () -> 0)",
	"(match n with 0 -> 0)",
	"List.fold_left (fun s x -> s + List.assoc x []) 0 [n]",
	"Lazy.force (lazy (n + raise Not_found))",
	"if n > 60 then raise (Other n) else raise Exit",
}

// backtraceHandlers go round the call CALL.
var backtraceHandlers = []string{
	"CALL",
	"try CALL with Exit -> 0",
	"try CALL with Exit | End_of_file -> 0 | Other k when k < 0 -> k",
	`try CALL with Failure "y" -> 0`,
	"try CALL with Other k when String.length (string_of_int k) > 5 -> 0",
	"try CALL with e -> raise e",
	"try CALL with e -> cleanup (); raise e",
	"try CALL with e -> raise_notrace e",
	"try CALL with e -> throw e",
	"try CALL with e -> swallow Exit; raise e",
	"try CALL with e -> swallow e; raise e",
	"try CALL with Not_found -> reraise Not_found",
	"try CALL with (Not_found | Other _) as e -> if n > 70 then cleanup (); raise e",
	"try (try CALL with Exit -> 0) with End_of_file -> 1",
	"(try ignore CALL with e -> saved := e); cleanup (); reraise !saved",
	"match CALL with x -> x | exception Exit -> 0",
	"match (try Ok CALL with e -> Error e) with Ok x -> x | Error e -> throw e",
	"Fun.protect ~finally:cleanup (fun () -> CALL)",
	"try CALL with e -> Printexc.raise_with_backtrace e (Printexc.get_raw_backtrace ())",
	"try CALL with e -> let k = ref 2 in while !k > 0 do decr k; swallow Exit done; raise e",
	"let s = ref 0 in for i = 0 to 2 do try s := !s + CALL with Exit -> () done; !s",
	// An allocation that only the handler needs, and more variables than there are registers.
	"let p = (n, n) in try if n < 50 then 0 else CALL with Exit -> Hashtbl.hash p | End_of_file -> Hashtbl.hash (p, 0)",
	"let " + eachOf(20, "r# = ref #", " and ") + " in try " + eachOf(20, "r# := n", "; ") + "; CALL with Exit -> " + eachOf(20, "!r#", " + "),
}

// eachOf repeats a text, with a different number for each #.
func eachOf(count int, text, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.ReplaceAll(text, "#", fmt.Sprint(i))
	}
	return strings.Join(parts, separator)
}

func TestBacktracesAreTheSameOnBothEngines(t *testing.T) {
	var program strings.Builder
	for r, raise := range backtraceRaises {
		fmt.Fprintf(&program, "let inner%d n : int = %s\nlet middle%[1]d n = 1 + inner%[1]d n\n", r, raise)
		for h, handler := range backtraceHandlers {
			handler = strings.ReplaceAll(handler, "CALL", fmt.Sprintf("(middle%d n)", r))
			fmt.Fprintf(&program, "let handle n = %s\nlet () = show \"raise %d, handler %d\" (fun n -> 1 + handle n)\n", handler, r, h)
		}
	}
	for _, recording := range []bool{false, true} {
		t.Run(fmt.Sprint("recording ", recording), func(t *testing.T) {
			got := sameWhenHot(t, fmt.Sprint("let () = Printexc.record_backtrace ", recording)+backtracePrelude+program.String())
			if strings.Count(got, "Raised at") < len(backtraceRaises)*len(backtraceHandlers) {
				t.Errorf("too few backtraces in:\n%.2000s", got)
			}
		})
	}
}

func TestReraiseKeepsTheFramesOfTheFirstRaise(t *testing.T) {
	p := compileSource(t, `
		external reraise : exn -> 'a = "%reraise"
		let deepest n = if n > 0 then raise Exit else n
		let middle n = 1 + deepest n
		let passes n = try middle n with Not_found -> 0
		let report e = if Hashtbl.hash e >= 0 then reraise e
		let () = match passes 1 with _ -> () | exception e -> report e`)
	for _, result := range []outcome{interpret(t, p, machine.Limits{}), run(t, p, machine.Config{})} {
		uncaught, ok := errors.AsType[*machine.Uncaught](result.err)
		if !ok {
			t.Fatalf("got %v, want an exception", result.err)
		}
		var lines []int
		for _, frame := range uncaught.Backtrace {
			lines = append(lines, frame.Line)
		}
		if want := []int{3, 4, 5, 7, 6, 7}; !slices.Equal(lines, want) {
			t.Errorf("the backtrace has lines %v, want %v", lines, want)
		}
	}
}

// From round 100, the handler passes on an exception for the first time, and goes on doing
// so for longer than its unit's budget lasts.
func TestAHandlerThatLeavesItsProfileLosesNoFrames(t *testing.T) {
	got := sameWhenHot(t, `
		let () = Printexc.record_backtrace false
		let rec deep d e = if d > 0 then 1 + deep (d - 1) e else raise e
		let handle e = try deep 40 e with Exit -> 0
		let frames () =
		  Printexc.record_backtrace true;
		  let n = Printexc.(raw_backtrace_length (get_raw_backtrace ())) in
		  Printexc.record_backtrace false; n
		let () = for round = 1 to 299 do
		  try ignore (handle (if round < 100 then Exit else Not_found))
		  with e -> ignore (Sys.opaque_identity e); Printf.printf "%d " (frames ())
		done`)
	if want := strings.Repeat("43 ", 200); got != want {
		t.Errorf("the backtraces have these lengths: %s", got)
	}
}

// A handler copies frames to a log of limited size. A deep stack, or many handlers in a row, fill it.
func TestBacktracesOutgrowTheLog(t *testing.T) {
	sameWhenHot(t, `let () = Printexc.record_backtrace false`+backtracePrelude+`
		let rec deep d = if d = 0 then raise Exit else 1 + Sys.opaque_identity deep (d - 1)
		let rec nested handlers depth =
		  if handlers = 0 then deep depth else try nested (handlers - 1) depth with e -> cleanup (); raise e
		let () = [0, 3; 3, 3; 3, 900; 300, 3; 1, 3] |> List.iter (fun (handlers, depth) ->
		  show (Printf.sprintf "%d, %d" handlers depth) (fun _ -> nested handlers depth))`)
}
