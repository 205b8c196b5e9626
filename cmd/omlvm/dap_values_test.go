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
	e.isRefused("evaluate", object{"expression": "inspect 1", "context": "repl"}, "neither an object")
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
