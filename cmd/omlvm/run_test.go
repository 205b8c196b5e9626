package main

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/pprof/profile"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/omlvm/omlvm/internal/vm/native"
)

func runEngines() []string {
	if native.Supported {
		return []string{"interp", "native"}
	}
	return []string{"interp"}
}

// TestRun runs the scripts of testdata/run with each $ENGINE. In them, "status N
// COMMAND..." runs a command that must exit with status N.
func TestRun(t *testing.T) {
	status := func(ts *testscript.TestScript, _ bool, args []string) {
		got := "exit status 0"
		if err := ts.Exec(args[1], args[2:]...); err != nil {
			got = err.Error()
		}
		if got != "exit status "+args[0] {
			ts.Fatalf("got %s, want %s", got, args[0])
		}
	}
	for _, engine := range runEngines() {
		t.Run(engine, func(t *testing.T) {
			testscript.Run(t, testscript.Params{
				Dir:  "testdata/run",
				Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
				Setup: func(env *testscript.Env) error {
					env.Setenv("ENGINE", "-engine="+engine)
					ledger, err := os.ReadFile("../../examples/ledger.ml")
					return errors.Join(err, useOwnCache(env), os.WriteFile(filepath.Join(env.WorkDir, "ledger.ml"), ledger, 0o600))
				},
			})
		})
	}
}

// startProgram runs a source, and returns once that has printed a line.
func startProgram(t *testing.T, text string, flags ...string) (cmd *exec.Cmd, stdout *os.File, stderr *strings.Builder) {
	if runtime.GOOS == "windows" {
		t.Skip("this needs Unix's signals and pipes")
	}
	cmd, stderr = exec.Command("omlvm", append(append([]string{"run"}, flags...), "main.ml")...), new(strings.Builder)
	stdout, pipe, err := os.Pipe()
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.TempDir(), pipe, stderr
	if err = errors.Join(err, os.WriteFile(filepath.Join(cmd.Dir, "main.ml"), []byte(text), 0o600), cmd.Start(), pipe.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := bufio.NewReader(stdout).ReadString('\n'); err != nil {
		t.Fatal(err, cmd.Wait(), stderr)
	}
	return cmd, stdout, stderr
}

func TestAnInterruptedRunLeavesItsProfile(t *testing.T) {
	for _, engine := range runEngines() {
		cmd, stdout, stderr := startProgram(t, `let o = object method go = print_endline "ready" end let () = o#go; while true do () done`,
			"-engine", engine, "-sendprofile", "sends")
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted || stderr.String() != "Interrupted\n" {
			t.Errorf("%s: %v, %q", engine, err, stderr)
		}
		data, readErr := os.ReadFile(filepath.Join(cmd.Dir, "sends"))
		if p, err := profile.ParseData(data); errors.Join(readErr, err, stdout.Close()) != nil || len(p.Sample) != 1 {
			t.Errorf("%s: the profile is %v, %v", engine, p, err)
		}
	}
}

func TestAClosedPipe(t *testing.T) {
	const (
		diedOfSigpipe = 141
		ignore        = "Sys.set_signal Sys.sigpipe Sys.Signal_ignore;"
		handle        = "Sys.set_signal Sys.sigpipe (Sys.Signal_handle ignore);"
		restore       = "Sys.set_signal Sys.sigpipe Sys.Signal_default;"
		flood         = `try while true do print_endline "more" done with Sys_error why -> prerr_endline why; exit 7`
	)
	for _, c := range []struct {
		before, stderr string
		status         int
	}{
		{`at_exit (fun () -> prerr_endline "at exit");`, "", diedOfSigpipe},
		{`prerr_string "buffered";`, "buffered", diedOfSigpipe},
		{ignore, "Broken pipe\n", 7},
		{handle, "Broken pipe\n", 7},
		{ignore + restore, "", diedOfSigpipe},
	} {
		for _, engine := range runEngines() {
			cmd, stdout, stderr := startProgram(t, "let () = "+c.before+flood, "-engine", engine)
			err := errors.Join(stdout.Close(), cmd.Wait())
			if cmd.ProcessState.ExitCode() != c.status || stderr.String() != c.stderr {
				t.Errorf("%s, after %s: %v, %q", engine, c.before, err, stderr)
			}
		}
	}
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{
		"64M": "64M", "64mb": "64M", "1.5GiB": "1536M", "1000": "1000", "2048k": "2M",
		"": "", "0": "", "-1M": "", "M": "", "1MK": "", "NaN": "", "1e30": "",
	} {
		var s size
		if err := s.Set(text); (err == nil) != (want != "") || err == nil && s.String() != want {
			t.Errorf("%q gave %v, %v", text, s, err)
		}
	}
}
