package main

import (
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
