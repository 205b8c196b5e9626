package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
)

// writeLargeProgram writes the file of a program after a change. A comment makes it large.
func writeLargeProgram(t *testing.T, text string, change func(*code.Program)) (path string) {
	padding := "\n(*" + strings.Repeat(" ", 1<<20) + "*)"
	compiled, err := compiler.CompileString("large.ml", text+padding, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	change((*code.Sealed)(compiled).Open())
	path = filepath.Join(t.TempDir(), "large.omlb")
	if err := os.WriteFile(path, compiled.Encode(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectOfCommand(t *testing.T, status int, output string, args ...string) {
	t.Helper()
	got, err := exec.Command("omlvm", args...).CombinedOutput()
	gotStatus := 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		gotStatus = exit.ExitCode()
	}
	if gotStatus != status || !strings.HasPrefix(string(got), output) {
		t.Errorf("%v: got %v and %q, want status %d and %q", args, err, got, status, output)
	}
}

func TestAForgedFunctionIsRefusedBeforeItRuns(t *testing.T) {
	const text = `let late () = print_int 1 let () = print_endline "early" let () = late ()`
	path := writeLargeProgram(t, text, func(p *code.Program) {
		late := slices.IndexFunc(p.Functions, func(f *code.Function) bool { return f.Name == "late" })
		p.Functions[late].Code[0].Op = code.OpCount
	})
	refusal := "Error: " + path + " is not a valid program: function "
	for _, engine := range runEngines() {
		expectOfCommand(t, exitRefused, "early\n"+refusal, "run", "-engine", engine, path)
	}
	for _, command := range []string{"check", "disasm", "debug"} {
		expectOfCommand(t, exitRefused, refusal, command, path)
	}
	expectOfCommand(t, exitRefused, refusal, "run", "-cpuprofile", path+".prof", path)
}

func TestAProgramOutlivesItsFile(t *testing.T) {
	const text = `let late () = print_endline "late"; raise Exit
let () = if Sys.argv.(1) = "empty" then close_out (open_out Sys.argv.(0)) else Sys.remove Sys.argv.(0)
let () = late ()`
	const end = "late\nFatal error: exception Stdlib.Exit\nRaised at late "
	for _, engine := range runEngines() {
		removed := writeLargeProgram(t, text, func(*code.Program) {})
		expectOfCommand(t, exitUncaught, end+`in file "large.ml", line 1`, "run", "-engine", engine, removed, "remove")
		emptied := writeLargeProgram(t, text, func(*code.Program) {})
		expectOfCommand(t, exitUncaught, end, "run", "-engine", engine, emptied, "empty")
	}
}

func TestAMissingPrimitiveOfALargeProgramIsTracedToItsFile(t *testing.T) {
	const text = `let inner () = Sys.getcwd () let outer () = inner ()`
	path := writeLargeProgram(t, text, func(p *code.Program) {
		inner := slices.IndexFunc(p.Primitives, func(ref code.PrimitiveRef) bool { return strings.Contains(ref.Name, "cwd") })
		p.Primitives[inner].Name = "absent"
	})
	expectOfCommand(t, exitRefused, `Error: the program needs the external function "absent", which is not available (`, "run", path)
}
