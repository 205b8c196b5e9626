package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// A cramStep is a command of a run.t file, with what it must print.
type cramStep struct{ command, want string }

// TestCramCases runs the folders NAME.t of testdata/cases, which package casetest describes.
func TestCramCases(t *testing.T) {
	scripts, _ := filepath.Glob("../../testdata/cases/*/*.t/run.t")
	if len(scripts) == 0 {
		t.Fatal("no case was found")
	}
	for _, script := range scripts {
		folder := filepath.Dir(script)
		t.Run(filepath.Base(filepath.Dir(folder))+"/"+filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(script)
			if err != nil {
				t.Fatal(err)
			}
			skipUnlessMet(t, string(text))
			cache := t.TempDir() // shared, so the second engine gets what the first one cached
			for _, engine := range []string{"auto", "interp"} {
				runCram(t, folder, cramSteps(string(text)), engine, cache)
			}
		})
	}
}

// skipUnlessMet obeys the lines "Needs: COMMAND", whose commands must succeed.
func skipUnlessMet(t *testing.T, text string) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	for line := range strings.Lines(text) {
		if command, ok := strings.CutPrefix(line, "Needs: "); ok && exec.Command("sh", "-c", command).Run() != nil {
			t.Skip(line)
		}
	}
}

func cramSteps(text string) (steps []cramStep) {
	for line := range strings.Lines(text) {
		if command, ok := strings.CutPrefix(line, "  $ "); ok {
			steps = append(steps, cramStep{command: strings.TrimSuffix(command, "\n")})
		} else if output, ok := strings.CutPrefix(line, "  "); ok && len(steps) > 0 {
			steps[len(steps)-1].want += output
		}
	}
	return steps
}

// withEngine makes a shell give the engine to the commands that take one.
const withEngine = `omlvm() {
  case "$1" in
  run|test|repl) verb=$1; shift; command omlvm "$verb" -engine %s "$@";;
  *) command omlvm "$@";;
  esac
}
`

func runCram(t *testing.T, folder string, steps []cramStep, engine, cache string) {
	work := filepath.Join(t.TempDir(), "work")
	if err := os.CopyFS(work, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	if len(steps) == 0 {
		t.Fatal("run.t has no command")
	}
	for _, step := range steps {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		shell := exec.CommandContext(ctx, "sh", "-c", fmt.Sprintf(withEngine, engine)+step.command)
		shell.Dir = work
		shell.Env = append(shell.Environ(), "OMLVM_CACHE=", "XDG_CACHE_HOME="+cache, "HOME="+cache)
		var stdout, stderr strings.Builder
		shell.Stdout, shell.Stderr = &stdout, &stderr
		err := shell.Run()
		cancel()
		got := stdout.String()
		if got != "" && !strings.HasSuffix(got, "\n") {
			got += "\n"
		}
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			got += fmt.Sprintf("[%d]\n", exit.ExitCode())
		} else if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(step.want, got); diff != "" {
			t.Fatalf("%s, on engine %s (-want +got):\n%s\nstderr:\n%s", step.command, engine, diff, &stderr)
		}
	}
}
