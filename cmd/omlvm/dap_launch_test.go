package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-dap"
)

// launched starts a program, with breakpoints in its file.
func launched(t *testing.T, arguments object, breakpoints ...object) *editor {
	t.Helper()
	e := initialized(t, object{"adapterID": "omlvm", "supportsProgressReporting": true})
	ask[*dap.LaunchResponse](e, "launch", arguments)
	if len(breakpoints) > 0 {
		for _, b := range e.breaksAt(arguments["program"].(string), breakpoints...) {
			same(t, b.Message, "")
		}
	}
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	return e
}

func (e *editor) exits(status int) {
	e.t.Helper()
	same(e.t, await[*dap.ExitedEvent](e).Body.ExitCode, status)
	await[*dap.TerminatedEvent](e)
}

func saveFiles(t *testing.T, files map[string]string) (folder string) {
	folder = t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

const twoLines = "let () = print_string \"one\"\nlet () = print_string \"two\"\n"

func TestDAPKnowsAFileThroughALink(t *testing.T) {
	t.Parallel()
	folder := saveFiles(t, map[string]string{"real/main.ml": twoLines})
	link := filepath.Join(folder, "link")
	if err := os.Symlink("real", link); err != nil {
		t.Skip(err)
	}
	e := initialized(t, object{"adapterID": "omlvm"})
	ask[*dap.LaunchResponse](e, "launch", object{"program": filepath.Join(folder, "real", "main.ml")})
	e.breaksAt(filepath.Join(link, "main.ml"), object{"line": 2})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	_, frames := e.stops("breakpoint", "Main", 2)
	same(t, frames[0].Source.Path, filepath.Join(link, "main.ml"))

	e = launched(t, object{"program": "main.ml", "cwd": link, "stopOnEntry": true})
	_, frames = e.stops("entry", "Main", 1)
	same(t, frames[0].Source.Path, filepath.Join(link, "main.ml"))
}

func TestDAPTellsFilesOfOneNameApart(t *testing.T) {
	t.Parallel()
	folder := saveFiles(t, map[string]string{"a/main.ml": twoLines, "b/main.ml": twoLines})
	e := initialized(t, object{"adapterID": "omlvm"})
	ask[*dap.LaunchResponse](e, "launch", object{"program": "main.ml", "cwd": filepath.Join(folder, "a")})
	other := e.breaksAt(filepath.Join(folder, "b", "main.ml"), object{"line": 1})[0]
	same(t, []bool{other.Verified, strings.Contains(other.Message, "has no file")}, []bool{false, true})
	e.breaksAt(filepath.Join(folder, "a", "main.ml"), object{"line": 2})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
	e.stops("breakpoint", "Main", 2)
}

func TestDAPEnvironmentWarningsAndRestart(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let show name = print_endline (Option.value (Sys.getenv_opt name) ~default:"unset")
let first (x :: _) = x
let () = show "COLOUR"; show "PATH"
let () = print_endline "old"
`)
	e := launched(t, object{"program": path, "env": object{"COLOUR": "red", "PATH": nil}}, object{"line": 4})
	e.stops("breakpoint", "Main", 4)
	same(t, []any{e.printed["stdout"], strings.Contains(e.printed["console"], "Warning 8")}, []any{"red\nunset\n", true})

	edit := func(old, new string) {
		text, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(path, []byte(strings.Replace(string(text), old, new, 1)), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	edit(`"old"`, "1")
	e.isRefused("restart", nil, `main.ml", line 4`)
	same(t, e.types(`Sys.getenv "COLOUR"`), `"red"`)

	edit("print_endline 1", `print_endline "new"`)
	clear(e.printed)
	ask[*dap.RestartResponse](e, "restart", object{"arguments": object{"program": path}})
	e.stops("breakpoint", "Main", 4)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	e.exits(0)
	same(t, e.printed["stdout"], "unset\n"+os.Getenv("PATH")+"\nnew\n")
}

func TestDAPGoesBackFromTheEnd(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, "let total = ref 1\nlet () = total := 2\nlet () = exit 3\n")
	e := launched(t, object{"program": path, "stopOnExit": true})
	_, frames := e.stops("exit", "(end of the program)", 3)
	same(t, e.local(frames[0], "total").Value, "{contents = 2}")
	e.breaksAt(path, object{"line": 2})
	e.moves("reverseContinue", "breakpoint", "Main", 2)
	same(t, e.types("!total"), "1")
	e.moves("continue", "exit", "(end of the program)", 3)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	e.exits(3)

	// A client that stays after it has been told of the exit can go back too.
	e = launched(t, object{"program": path})
	e.exits(3)
	e.moves("stepBack", "step", "Main", 3)
}

func TestDAPInputFromTheConsole(t *testing.T) {
	t.Parallel()
	path := saveProgram(t, `let () =
  try while true do
    let line = read_line () in
    print_endline (String.uppercase_ascii line)
  done with End_of_file -> print_endline "end"
`)
	e := launched(t, object{"program": path, "stdin": "-"})
	e.prints("console", "Type a line here")
	e.types("one")
	e.prints("stdout", "ONE\n")
	e.breaksAt(path, object{"line": 4})
	e.types("two")
	e.stops("breakpoint", "Main", 4)
	same(t, e.types("line"), `"two"`)
	ask[*dap.ContinueResponse](e, "continue", object{"threadId": 1})
	e.types("^D")
	e.exits(0)
	same(t, e.printed["stdout"], "ONE\nTWO\nend\n")

	e = launched(t, object{"program": path})
	e.exits(0)
	same(t, strings.Contains(e.printed["console"], `"stdin": "-"`), true)
}

func TestDAPTakesTheTargetsOfAProject(t *testing.T) {
	t.Parallel()
	folder := saveFiles(t, map[string]string{
		"dune-project": "(lang dune 2.9)",
		"lib/dune":     "(library (name shop))",
		"lib/main.ml":  "let double n =\n  2 * n\n",
		"bin/dune":     "(executable (name main) (libraries shop))",
		"bin/main.ml":  "let () =\n  print_int (Shop.Main.double 21)\n",
	})
	library := filepath.Join(folder, "lib", "main.ml")
	for _, arguments := range []object{
		{"program": folder},
		{"program": library},
		{"program": "main.ml", "cwd": filepath.Join(folder, "bin")},
		{"program": "bin/main.exe", "cwd": folder},
	} {
		e := initialized(t, object{"adapterID": "omlvm"})
		ask[*dap.LaunchResponse](e, "launch", arguments)
		e.breaksAt(library, object{"line": 2})
		ask[*dap.ConfigurationDoneResponse](e, "configurationDone", nil)
		_, frames := e.stops("breakpoint", "double", 2)
		same(t, frames[0].Source.Path, library)
		_, frames = e.moves("stepOut", "step", "Main", 2)
		same(t, frames[0].Source.Path, filepath.Join(folder, "bin", "main.ml"))
	}
}
