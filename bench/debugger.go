package main

import (
	"bytes"
	"fmt"
	"os"
	"strings"
)

// This file measures the debugger on a program that makes 20 million calls and then fails an
// assertion. Its argument is the number of values that it keeps: 3 million take 280 MB.

const (
	longRunSource        = "bench/debugger/long_run.ml"
	smallHeap, largeHeap = "1000", "3000000"
	// longRunTurns is the least number of runs. These are short, and the cost of fresh memory varies much.
	longRunTurns = 15
)

// A longRun is a job of the debugger's, as a ratio of CPU times.
type longRun struct {
	job, beside string
	ratio       float64
}

func (r *report) addDebugger(w *workshop) error {
	source, err := os.ReadFile(longRunSource)
	if err != nil {
		return err
	}
	// A plain run must succeed to be timed, so its assertion is the other way round.
	files := map[string]string{
		"failing.ml": string(source),
		"passing.ml": strings.Replace(string(source), "!total < 0", "!total > 0", 1),
		"run":        "run\n",
		"condition":  "break step if i = 20_000_000\nrun\n",
		"back":       "run\n" + strings.Repeat("reverse-step\n", 10),
	}
	for name, text := range files {
		if err := w.write(name, text); err != nil {
			return err
		}
	}
	for _, name := range []string{"failing.ml", "passing.ml"} {
		if _, err := w.execute([]string{w.omlvm, "build", name}); err != nil {
			return err
		}
	}
	for _, size := range []string{smallHeap, largeHeap} {
		if err := r.addLongRun(w, size); err != nil {
			return err
		}
	}
	return nil
}

func (r *report) addLongRun(w *workshop, size string) error {
	debug := func(script string) []string { return []string{w.omlvm, "debug", "-x", script, "failing.omlb", size} }
	endings := map[string]string{"run": "Uncaught exception", "condition": "Breakpoint 1\nstep at", "back": "step at failing.ml:7"}
	for script, want := range endings {
		o, err := w.execute(debug(script))
		if err != nil {
			return err
		}
		if !bytes.Contains(o.output, []byte(want)) {
			return fmt.Errorf("the debugger did not print %q, but:\n%s", want, o.output)
		}
	}
	interpret := []string{w.omlvm, "run", "-engine", "interp", "passing.omlb", size}
	seconds, err := w.inTurn(max(r.runs, longRunTurns), interpret, debug("run"), debug("condition"), debug("back"))
	if err != nil {
		return err
	}
	plain, recorded, conditional, back := seconds[0], seconds[1], seconds[2], seconds[3]
	job := func(name string) string { return name + ", with " + size + " values" }
	r.longRuns = append(r.longRuns,
		longRun{job("a run under the debugger"), "`-engine interp`", recorded / plain},
		longRun{job("a condition tested 20 million times"), "a run under the debugger", conditional / recorded},
		longRun{job("ten steps back"), "a run under the debugger", max(back-recorded, 0) / recorded})
	return nil
}

func (r *report) debuggerTable() string {
	rows := [][]string{{"job", "beside", "ratio"}}
	for _, run := range r.longRuns {
		rows = append(rows, []string{run.job, run.beside, fmt.Sprintf("%.2f", run.ratio)})
	}
	return fmt.Sprintf("CPU time of the debugger on `%s`, median of %d runs:\n\n", longRunSource, max(r.runs, longRunTurns)) + markdown(rows)
}
