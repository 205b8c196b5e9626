package main

import (
	"errors"
	"os"
	"testing"
)

func TestCatchBreak(t *testing.T) {
	const source = `let () = Sys.catch_break true; try print_endline "ready"; while true do () done with Sys.Break -> exit 7`
	for _, engine := range runEngines() {
		cmd, stdout, stderr := startProgram(t, source, "-engine", engine, "-timeout", "30s")
		err := errors.Join(cmd.Process.Signal(os.Interrupt), cmd.Wait(), stdout.Close())
		if cmd.ProcessState.ExitCode() != 7 {
			t.Errorf("%s: %v, %q", engine, err, stderr)
		}
	}
}
