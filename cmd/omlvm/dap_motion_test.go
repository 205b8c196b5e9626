package main

import (
	"os"
	"path/filepath"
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
	endless := object{"expression": "while true do () done"}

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
