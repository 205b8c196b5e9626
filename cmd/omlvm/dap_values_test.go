package main

import (
	"strings"
	"testing"

	"github.com/google/go-dap"
)

func TestDAPReachesEveryChild(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let () =
  let some = List.init 1500 Fun.id and many = Array.init 1_200_000 Fun.id in
  ignore (some, many)
`)
	e := launched(t, object{"program": path}, object{"line": 3})
	_, frames := e.stops("breakpoint", "Main", 3)
	same(t, e.child(e.local(frames[0], "some").VariablesReference, "1499").Value, "1499")

	many := e.local(frames[0], "many")
	outer := e.child(many.VariablesReference, "[1000000..1199999]")
	inner := e.child(outer.VariablesReference, "[1199000..1199999]")
	same(t, e.child(inner.VariablesReference, "1199999").Value, "1199999")
	page := ask[*dap.VariablesResponse](e, "variables", object{"variablesReference": many.VariablesReference, "start": 7, "count": 2000})
	same(t, []any{len(page.Body.Variables), page.Body.Variables[0].Value}, []any{2000, "7"})
}

func TestDAPConsole(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, strings.Replace(tallyProgram, "let () =", "let inspect_me = 1 let locals = 7 let () =", 1))
	e := launched(t, object{"program": path, "args": []string{"pass"}}, object{"line": 13})
	e.stops("breakpoint", "Main", 13)
	same(t, strings.HasPrefix(e.types("inspect tally"), "object @"), true)
	same(t, e.types("locals"), "7")
	same(t, strings.Contains(e.types("help"), "reverse-step"), true)
	e.isRefused("evaluate", object{"expression": "inspect 1", "context": "repl"}, "not an object")
	e.isRefused("evaluate", object{"expression": "inspect tally", "context": "hover"}, "Unbound value inspect")
	e.isRefused("evaluate", object{"expression": "quit", "context": "repl"}, "Unbound value quit")

	complete := func(text string, column int) []dap.CompletionItem {
		return ask[*dap.CompletionsResponse](e, "completions", object{"text": text, "column": column}).Body.Targets
	}
	same(t, complete(`"𝛂", tally#a)`, 14), []dap.CompletionItem{{Label: "add", Start: 13, Length: 1}})
	same(t, complete("insp", 5), []dap.CompletionItem{{Label: "inspect_me", Start: 1, Length: 4}, {Label: "inspect", Start: 1, Length: 4}})
	same(t, complete("inspect tal", 12), []dap.CompletionItem{{Label: "tally", Start: 9, Length: 3}})

	e.types("reverse-step")
	same(t, await[*dap.StoppedEvent](e).Body.Reason, "goto")
}

func TestDAPSetsVariables(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `type point = { mutable x : float; y : float }
class box = object val mutable items = [ "a" ] method items = items end
let () =
  let p = { x = 1.; y = 2. } and row = [| 1; 2 |] and b = new box and local = ref 0 in
  incr local;
  Printf.printf "%g %d %s %d" p.x row.(1) (String.concat "" b#items) !local
`)
	e := launched(t, object{"program": path}, object{"line": 6})
	_, frames := e.stops("breakpoint", "Main", 6)
	locals := ask[*dap.ScopesResponse](e, "scopes", object{"frameId": frames[0].Id}).Body.Scopes[0].VariablesReference
	change := func(owner, name, value string) object {
		reference := locals
		if owner != "" {
			reference = e.child(locals, owner).VariablesReference
		}
		return object{"variablesReference": reference, "name": name, "value": value}
	}
	set := func(arguments object) string {
		return ask[*dap.SetVariableResponse](e, "setVariable", arguments).Body.Value
	}
	same(t, set(change("p", "x", "p.y +. 0.5")), "2.5")
	same(t, set(change("row", "1", "row.(1) * 20")), "40")
	same(t, set(change("b", "items", `[]`)), "[]")
	same(t, set(change("b", "items", `[ "b" ^ "c" ]`)), `["bc"]`)
	same(t, set(change("local", "contents", "8")), "8")
	same(t, set(change("", "local", "!local + 1")), "{contents = 9}")
	e.isRefused("setVariable", change("p", "y", "0."), "p.y cannot be set")
	e.isRefused("setVariable", change("", "row", "[||]"), "row cannot be set")
	e.isRefused("setVariable", change("row", "0", `"one"`), "has type int, but this value has type string")
	e.isRefused("setVariable", change("row", "0", "1 / 0"), "Division_by_zero")

	// The past is as it was, and a replay makes the changes again.
	e.moves("stepBack", "step", "Main", 5)
	same(t, e.types("p.x"), "1.")
	e.moves("continue", "breakpoint", "Main", 6)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	e.exits(0)
	same(t, e.printed["stdout"], "2.5 40 bc 9")
}

func TestDAPAsksAboutThePast(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, tallyProgram)
	e := launched(t, object{"program": path, "args": []string{"pass"}}, object{"line": 13})
	e.stops("breakpoint", "Main", 13)
	same(t, strings.Contains(e.types("calls #add"), "#add 4 = ()"), true)
	same(t, strings.Contains(e.types("history tally.count"), "3: 3 -> 6"), true)
	e.types("goto 3")
	_, frames := e.stops("goto", "tally#add", 5)
	same(t, e.local(frames[0], "n").Value, "3")
	e.types("origin self")
	e.stops("goto", "Main", 8)
}

func TestDAPHoversOverAHiddenName(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let other total = total
let () =
  let total = ref (Array.length Sys.argv) in
  let total = string_of_int total.contents in
  print_string total
`)
	e := launched(t, object{"program": path}, object{"line": 5})
	e.stops("breakpoint", "Main", 5)
	hover := func(text string, line, column int) object {
		return object{"expression": text, "context": "hover", "source": object{"path": path}, "line": line, "column": column}
	}
	value := func(arguments object) string { return ask[*dap.EvaluateResponse](e, "evaluate", arguments).Body.Result }
	same(t, value(hover("total", 3, 9)), "{contents = 1}")
	same(t, value(hover("total", 4, 7)), `"1"`)
	same(t, value(hover("total.contents", 4, 40)), "1")
	e.isRefused("evaluate", hover("total", 1, 20), "no value in the selected frame")
}

func TestDAPOpensContainers(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `module Names = Map.Make (String)
module Tank : sig type t val full : unit -> t end = struct type t = { mutable level : int } let full () = { level = 9 } end
let () =
  let tanks = Names.of_seq (List.to_seq (List.init 3000 (fun i -> (Printf.sprintf "%04d" i, Tank.full ())))) in
  ignore (Sys.opaque_identity tanks)
`)
	e := launched(t, object{"program": path}, object{"line": 5})
	_, frames := e.stops("breakpoint", "Main", 5)
	tanks := e.local(frames[0], "tanks")
	page := ask[*dap.VariablesResponse](e, "variables", object{"variablesReference": tanks.VariablesReference, "start": 2998, "count": 1})
	tank := page.Body.Variables[0]
	same(t, []any{tanks.IndexedVariables, tank.Name, tank.Value}, []any{3000, `"2998"`, "{level = 9}"})
	ask[*dap.SetVariableResponse](e, "setVariable", object{"variablesReference": tank.VariablesReference, "name": "level", "value": "4"})
	same(t, e.types(`(Names.find "2998" tanks).level`), "4")
}
