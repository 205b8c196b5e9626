package main

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/google/go-dap"
)

func TestDAPStepOutlivesANewBreakpoint(t *testing.T) {
	t.Parallel()
	folder := saveFiles(t, map[string]string{"main.ml": `let wait file = print_endline "waiting"; while not (Sys.file_exists file) do Unix.sleepf 0.002 done
let () =
  wait "first";
  print_endline "done";
  print_endline "last"
`})
	path := filepath.Join(folder, "main.ml")
	e := launched(t, object{"program": path, "cwd": folder}, object{"line": 3})
	e.stops("breakpoint", "Main", 3)
	ask[*dap.NextResponse](e, "next", object{"threadId": 1})
	e.prints("stdout", "waiting")
	e.breaksAt(path, object{"line": 5})
	same(t, len(ask[*dap.ThreadsResponse](e, "threads", nil).Body.Threads), 1)
	if err := os.WriteFile(filepath.Join(folder, "first"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	e.stops("step", "Main", 4)
	e.moves("continue", "breakpoint", "Main", 5)
}

func TestDAPAbandonsAnEndlessExpression(t *testing.T) {
	t.Parallel()
	e := launched(t, object{"program": saveProgram(t, twoLines), "stopOnEntry": true})
	e.stops("entry", "Main", 1)
	endless := object{"expression": "while true do ignore (string_of_float 1.5) done"}

	evaluation := e.send("evaluate", endless)
	pause := e.send("pause", object{"threadId": 1})
	same(t, answerTo[*dap.ErrorResponse](e, evaluation, "evaluate").Message, "the expression was interrupted")
	answerTo[*dap.PauseResponse](e, pause, "pause")

	evaluation = e.send("evaluate", endless)
	queued := e.send("evaluate", endless)
	cancel := e.send("cancel", object{"requestId": queued})
	same(t, answerTo[*dap.ErrorResponse](e, queued, "evaluate").Message, "cancelled")
	answerTo[*dap.CancelResponse](e, cancel, "cancel")
	cancel = e.send("cancel", object{"requestId": evaluation})
	for range 2 { // in either order
		r := e.receive().(dap.ResponseMessage).GetResponse()
		same(t, r.Message, map[int]string{evaluation: "cancelled", cancel: ""}[r.RequestSeq])
	}
	same(t, e.types("1 + 1"), "2")
}

func TestDAPStepsIntoAChosenCall(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let double n =
  2 * n
let succ n =
  let m = n + 1 in
  m
let () =
  let n = double (succ 1) in
  print_int n
`)
	e := launched(t, object{"program": path}, object{"line": 7})
	_, frames := e.stops("breakpoint", "Main", 7)
	targets := ask[*dap.StepInTargetsResponse](e, "stepInTargets", object{"frameId": frames[0].Id}).Body.Targets
	same(t, []any{len(targets), targets[0].Label, targets[1].Label, targets[1].Column}, []any{2, "(succ 1)", "double (succ 1)", 11})
	e.isRefused("stepIn", object{"threadId": 1, "targetId": 9}, "no target 9")
	ask[*dap.StepInResponse](e, "stepIn", object{"threadId": 1, "targetId": targets[1].Id})
	_, frames = e.stops("step", "double", 2)
	same(t, e.local(frames[0], "n").Value, "2")
}

func TestDAPColumnsHitCountsAndLogpoints(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `type point = { x : int }
let () =
  for i = 1 to 9 do
    (* 𝛂 *) if i mod 4 = 0 then print_int i else print_char '.';
    flush stdout
  done
`)
	e := initialized(t, object{"adapterID": "omlvm"})
	ask[*dap.LaunchResponse](e, "launch", object{"program": path})
	locations := func(path string, from int) []dap.BreakpointLocation {
		arguments := object{"source": object{"path": path}, "line": 4, "column": from}
		return ask[*dap.BreakpointLocationsResponse](e, "breakpointLocations", arguments).Body.Breakpoints
	}
	same(t, locations(path, 1), []dap.BreakpointLocation{{Line: 4, Column: 14}, {Line: 4, Column: 34}, {Line: 4, Column: 51}})
	same(t, []int{len(locations(path, 35)), len(locations(path+"i", 1))}, []int{1, 0})

	branch := object{"line": 4, "column": 34, "hitCondition": "2"}
	set := e.breaksAt(path, branch, object{"line": 5, "logMessage": `{i}: {{ x = i }} {"}"}`, "condition": "i < 3"},
		object{"line": 5, "logMessage": "{i"}, object{"line": 5, "hitCondition": "soon"}, object{"line": 5, "condition": "i = 6"})
	same(t, []any{set[0].Column, set[1].Verified, set[2].Verified, set[3].Verified}, []any{34, true, false, false})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	e.stops("breakpoint", "Main", 5)
	same(t, e.printed["console"], "1: {x = 1} \"}\"\n\n2: {x = 2} \"}\"\n")

	// The breakpoint that is sent again keeps its id, and the hit that it has had.
	same(t, e.breaksAt(path, branch)[0].Id, set[0].Id)
	_, frames := e.moves("continue", "breakpoint", "Main", 4)
	same(t, []any{frames[0].Column, e.local(frames[0], "i").Value}, []any{34, "8"})
}

func TestDAPRestartsAFrame(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let count = ref 0
let inner () =
  incr count
let outer n =
  count := n;
  inner ();
  print_int !count
let () = outer 5; outer 7
`)
	e := launched(t, object{"program": path}, object{"line": 3, "condition": "!count = 7"})
	_, frames := e.stops("breakpoint", "inner", 3)
	ask[*dap.RestartFrameResponse](e, "restartFrame", object{"frameId": frames[1].Id})
	e.stops("restart", "outer", 5)
	same(t, e.types("n, !count"), "(7, 6)")
}

func TestDAPCancelsALongSearch(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let cell = ref 0
let () =
  for i = 1 to 4_000_000 do cell := i done;
  print_int !cell
`)
	e := launched(t, object{"program": path}, object{"line": 4})
	e.stops("breakpoint", "Main", 4)
	e.breaksAt(path, object{"line": 3, "column": 29, "condition": "List.length (List.init 300 Fun.id) < i - 4_000_000"})
	ask[*dap.ReverseContinueResponse](e, "reverseContinue", object{"threadId": 1})
	progress := await[*dap.ProgressStartEvent](e).Body
	ask[*dap.CancelResponse](e, "cancel", object{"progressId": progress.ProgressId})
	same(t, await[*dap.ProgressEndEvent](e).Body.ProgressId, progress.ProgressId)
	e.stops("pause", "Main", 4)
}

func TestDAPEndsARunThatIsGoing(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, "let () = print_endline Sys.argv.(1); while true do () done\n")
	e := launched(t, object{"program": path, "args": []string{"first"}})
	e.prints("stdout", "first")
	ask[*dap.RestartResponse](e, "restart", object{"arguments": object{"program": path, "args": []string{"second"}}})
	e.prints("stdout", "second")
	e.isRefused("restart", object{"arguments": object{"program": path, "cwd": path}}, `"cwd"`)
	e.stops("pause", "Main", 1)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	ask[*dap.TerminateResponse](e, "terminate", nil)
	await[*dap.TerminatedEvent](e)

	ask[*dap.RestartResponse](e, "restart", nil)
	if err := errors.Join(e.in.Close(), e.command.Wait()); err != nil {
		t.Errorf("a client that goes away ends the server with %v", err)
	}
}

func TestDAPShowsArgumentsInTheStackIfAsked(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let rec fact n =
  if n = 0 then 1 else n * fact (n - 1)
let () = print_int (fact 2)
`)
	e := launched(t, object{"program": path, "showArguments": true}, object{"line": 2, "condition": "n = 1"})
	_, frames := e.stops("breakpoint", "fact 1", 2)
	same(t, []string{frames[1].Name, frames[2].Name}, []string{"fact 2", "Main"})
}

func TestDAPCommandOutlivesANewBreakpoint(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("the command needs a POSIX shell")
	}
	path := saveProgram(t, `let () =
  let status = Sys.command "echo waiting; sleep 0.5; exit 7" in
  print_int status
`)
	e := launched(t, object{"program": path})
	e.prints("stdout", "waiting")
	e.breaksAt(path, object{"line": 3})
	e.stops("breakpoint", "Main", 3)
	same(t, e.types("status"), "7")
}
