package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-dap"
)

const tallyProgram = `class tally = object
  val mutable count = 0
  val marks = Array.init 5000 Fun.id
  method add n =
    count <- count + n
end
let () =
  let tally = new tally in
  print_endline ("é " ^ Sys.argv.(1));
  for i = 1 to 5 do
    (* é *) tally#add i
  done;
  (try raise Exit with Exit -> prerr_endline "caught");
  assert (Sys.argv.(1) = "pass")
`

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func saveProgram(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "main.ml")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func initialized(t *testing.T, arguments object) *editor {
	e := openEditor(t)
	can := ask[*dap.InitializeResponse](e, "initialize", arguments).Body
	same(t, can.SupportsStepBack && can.SupportsDataBreakpoints && can.SupportsConditionalBreakpoints, true)
	await[*dap.InitializedEvent](e)
	return e
}

func (e *editor) breaksAt(path string, breakpoints ...object) []dap.Breakpoint {
	e.t.Helper()
	arguments := object{"source": object{"path": path}, "breakpoints": breakpoints}
	return ask[*dap.SetBreakpointsResponse](e, "setBreakpoints", arguments).Body.Breakpoints
}

func TestDAPSession(t *testing.T) {
	path := saveProgram(t, tallyProgram)
	e := initialized(t, object{"adapterID": "omlvm"})
	ask[*dap.LaunchResponse](e, "launch", object{"program": path, "args": []string{"fail"}, "stopOnEntry": true})
	set := e.breaksAt(path, object{"line": 11, "condition": "i = 3"}, object{"line": 6}, object{"line": 9, "condition": "nope"})
	same(t, []any{set[0].Verified, set[1].Verified, set[1].Line, set[2].Verified}, []any{true, true, 5, false})
	set = e.breaksAt(path, object{"line": 11, "condition": "i = 3"})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	e.stops("entry", "Main", 8)
	same(t, len(ask[*dap.ThreadsResponse](e, "threads", nil).Body.Threads), 1)
	e.moves("next", "step", "Main", 9)

	stop, frames := e.moves("continue", "breakpoint", "Main", 11)
	same(t, []any{stop.HitBreakpointIds, frames[0].Source.Path, frames[0].Column, e.printed["stdout"]}, []any{[]int{set[0].Id}, path, 13, "é fail\n"})
	tally := e.local(frames[0], "tally")
	same(t, e.child(tally.VariablesReference, "count"), dap.Variable{Name: "count", Value: "3", Type: "int"})
	marks := e.child(tally.VariablesReference, "marks")
	page := ask[*dap.VariablesResponse](e, "variables", object{"variablesReference": marks.VariablesReference, "filter": "indexed", "start": 4998, "count": 10})
	same(t, []any{marks.IndexedVariables, len(page.Body.Variables), page.Body.Variables[1].Value}, []any{5000, 2, "4999"})
	pair := ask[*dap.EvaluateResponse](e, "evaluate", object{"expression": "(i * 2, [ tally ])", "frameId": frames[0].Id}).Body
	same(t, []any{pair.Type, e.child(pair.VariablesReference, "0").Value}, []any{"int * tally list", "6"})
	e.isRefused("evaluate", object{"expression": "i +. 1.", "frameId": frames[0].Id}, "float")

	info := ask[*dap.DataBreakpointInfoResponse](e, "dataBreakpointInfo", object{"variablesReference": tally.VariablesReference, "name": "marks"})
	same(t, info.Body.DataId, nil)
	info = ask[*dap.DataBreakpointInfoResponse](e, "dataBreakpointInfo", object{"variablesReference": tally.VariablesReference, "name": "count"})
	same(t, strings.HasSuffix(info.Body.Description, ".count"), true)
	e.moves("stepIn", "step", "tally#add", 5)
	e.isRefused("variables", object{"variablesReference": tally.VariablesReference}, "no variable reference")
	e.moves("stepOut", "step", "Main", 11)
	_, frames = e.moves("stepBack", "breakpoint", "Main", 11)
	info = ask[*dap.DataBreakpointInfoResponse](e, "dataBreakpointInfo", object{"frameId": frames[0].Id, "name": "tally.count"})
	ask[*dap.SetDataBreakpointsResponse](e, "setDataBreakpoints", object{"breakpoints": []object{{"dataId": info.Body.DataId}}})
	stop, _ = e.moves("reverseContinue", "data breakpoint", "tally#add", 5)
	same(t, stop.Text, "count: 1 -> 3")

	ask[*dap.SetDataBreakpointsResponse](e, "setDataBreakpoints", object{"breakpoints": []object{}})
	e.breaksAt(path)
	ask[*dap.SetFunctionBreakpointsResponse](e, "setFunctionBreakpoints", object{"breakpoints": []object{{"name": "tally#add", "condition": "n = 5"}}})
	ask[*dap.SetExceptionBreakpointsResponse](e, "setExceptionBreakpoints", object{"filters": []string{}, "filterOptions": []object{{"filterId": "raised", "condition": "Exit"}}})
	_, frames = e.moves("continue", "function breakpoint", "tally#add", 5)
	same(t, e.local(frames[1], "i").Value, "5")
	e.moves("continue", "exception", "Main", 13)
	e.moves("continue", "exception", "Main", 14)
	exception := ask[*dap.ExceptionInfoResponse](e, "exceptionInfo", object{"threadId": 1}).Body
	same(t, []string{exception.ExceptionId, string(exception.BreakMode)}, []string{"Assert_failure", "unhandled"})

	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	same(t, await[*dap.ExitedEvent](e).Body.ExitCode, 2)
	await[*dap.TerminatedEvent](e)
	same(t, []any{e.printed["stdout"], strings.HasPrefix(e.printed["stderr"], "caught\nFatal error")}, []any{"é fail\n", true})
	e.disconnects()
}

func TestDAPWhileRunning(t *testing.T) {
	path := saveProgram(t, "let by = [ 1 ] let rec spin n =\n  spin (n + List.hd by)\nlet () = spin 0\n")
	e := initialized(t, object{"adapterID": "omlvm", "linesStartAt1": false})
	ask[*dap.LaunchResponse](e, "launch", object{"program": path})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	e.isRefused("stackTrace", object{"threadId": 1}, "not stopped")
	e.breaksAt(path, object{"line": 1, "condition": "n mod 1000 = 999"})
	_, frames := e.stops("breakpoint", "spin", 1)
	same(t, strings.HasSuffix(e.local(frames[0], "n").Value, "999"), true)
	scopes := ask[*dap.ScopesResponse](e, "scopes", object{"frameId": frames[0].Id}).Body.Scopes
	top := ask[*dap.VariablesResponse](e, "variables", object{"variablesReference": scopes[1].VariablesReference}).Body.Variables
	same(t, []any{len(top), top[0].Name, top[0].Value}, []any{1, "by", "[1]"})
	e.breaksAt(path)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	ask[*dap.PauseResponse](e, "pause", object{"threadId": 1})
	same(t, await[*dap.StoppedEvent](e).Body.Reason, "pause")
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	e.disconnects()
}

func TestDAPOnBytecodeWithoutItsSource(t *testing.T) {
	path := saveProgram(t, tallyProgram)
	if out, err := exec.Command("omlvm", "build", "-o", path+".omlb", path).CombinedOutput(); err != nil || os.Remove(path) != nil {
		t.Fatal(err, string(out))
	}
	e := initialized(t, object{"adapterID": "omlvm"})
	same(t, e.breaksAt(path, object{"line": 5})[0].Verified, false)
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	ask[*dap.LaunchResponse](e, "launch", object{"program": path + ".omlb", "args": []string{"pass"}})
	same(t, await[*dap.BreakpointEvent](e).Body.Breakpoint.Verified, true)
	_, frames := e.stops("breakpoint", "tally#add", 5)
	source := ask[*dap.SourceResponse](e, "source", object{"sourceReference": frames[0].Source.SourceReference})
	same(t, []any{source.Body.Content, strings.Contains(e.printed["console"], "is missing")}, []any{tallyProgram, true})
	e.disconnects()
}

func TestDAPRefusals(t *testing.T) {
	e := initialized(t, object{"adapterID": "omlvm"})
	e.isRefused("continue", object{"threadId": 1}, "no program")
	e.isRefused("attach", nil, "not supported")
	e.isRefused("launch", nil, `needs "program"`)
	e.isRefused("launch", object{"program": 3}, "malformed")
	e.isRefused("launch", object{"program": saveProgram(t, "let x = 1 + true")}, "line 1")
	if _, err := e.in.Write([]byte("Content-Length: 2\r\n\r\n{{")); err != nil {
		t.Fatal(err)
	}
	if err := e.command.Wait(); e.command.ProcessState.ExitCode() != exitRefused {
		t.Errorf("a broken message ends the server with %v", err)
	}
}
