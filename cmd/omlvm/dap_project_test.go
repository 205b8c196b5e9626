package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-dap"
)

func TestDAPOnAProject(t *testing.T) {
	root, err := filepath.Abs("../../examples/calc")
	if err != nil {
		t.Fatal(err)
	}
	for _, program := range []string{".", "bin/main.exe", "bin/main.ml"} {
		e := initialized(t, object{})
		ask[*dap.LaunchResponse](e, "launch", object{"program": filepath.Join(root, program)})
		e.breaksAt(filepath.Join(root, "lib", "eval.ml"), object{"line": 1})
		ask[*dap.ConfigurationDoneResponse](e, "configurationDone", object{})
		_, frames := e.stops("breakpoint", "line", 1)
		same(t, e.local(frames[0], "text").Value, `"6 * (3 + 4)"`)
		e.disconnects()
	}
}

func TestDAPOnAModuleBesideABrokenExecutable(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{"dune": "(executable (name main))", "main.ml": "let x = y", "sketch.ml": "print_int 1"} {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	e := initialized(t, object{})
	ask[*dap.LaunchResponse](e, "launch", object{"program": filepath.Join(root, "sketch.ml")})
	e.breaksAt(filepath.Join(root, "sketch.ml"), object{"line": 1})
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", object{})
	e.stops("breakpoint", "Sketch", 1)
	e.disconnects()
}
