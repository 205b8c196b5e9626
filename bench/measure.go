package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// An outcome is that of a command that succeeded.
type outcome struct {
	output  []byte
	seconds float64 // of CPU time, the system's and the children's included
}

// cacheFolder is where in a workshop omlvm has its build cache.
const cacheFolder = ".cache"

func (w *workshop) execute(command []string) (outcome, error) {
	var stderr bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr = w.folder, &stderr
	cmd.Env = append(cmd.Environ(), "OMLVM_CACHE="+filepath.Join(w.folder, cacheFolder), "DUNE_CACHE=disabled")
	output, err := cmd.Output()
	if err != nil {
		return outcome{}, fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &stderr)
	}
	return outcome{output, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()}, nil
}

// inTurn runs the commands one after another, runs times over, and returns the
// median CPU time of each.
func (w *workshop) inTurn(runs int, commands ...[]string) ([]float64, error) {
	samples := make([][]float64, len(commands))
	for range runs {
		for i, command := range commands {
			o, err := w.execute(command)
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], o.seconds)
		}
	}
	medians := make([]float64, len(commands))
	for i := range samples {
		medians[i] = median(samples[i])
	}
	return medians, nil
}

func median(samples []float64) float64 {
	sorted := slices.Sorted(slices.Values(samples))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// check runs a command and compares its output. It returns the peak resident memory
// in megabytes, or 0 without GNU time: what the system tells a Go parent about its
// child includes the parent's own memory.
func (w *workshop) check(command []string, want []byte) (megabytes float64, err error) {
	const report = "peak"
	timer := []string{"time", "-f", "%M", "-o", report}
	if _, err := w.execute(append(timer, w.omlvm, "version")); err != nil {
		timer = nil
	}
	o, err := w.execute(slices.Concat(timer, command))
	switch {
	case err != nil:
		return 0, err
	case !bytes.Equal(o.output, want):
		return 0, fmt.Errorf("%s printed %.200q, not %.200q", strings.Join(command, " "), o.output, want)
	case timer == nil:
		return 0, nil
	}
	text, err := os.ReadFile(filepath.Join(w.folder, report))
	if err != nil {
		return 0, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	return kilobytes / 1024, err
}

func (r *report) addProgram(w *workshop, name string, contenders []contender) error {
	want, err := os.ReadFile(filepath.Join(programFolder, name+".out"))
	if err != nil {
		return err
	}
	result := programResult{name, map[string]float64{}, map[string]float64{}}
	var names []string
	var commands [][]string
	for _, c := range contenders {
		if ported, err := w.prepare(c, name); err != nil {
			return err
		} else if !ported {
			continue
		}
		if result.megabytes[c.name], err = w.check(c.run, want); err != nil {
			return err
		}
		if names, commands = append(names, c.name), append(commands, c.run); !slices.Contains(r.contenders, c.name) {
			r.contenders = append(r.contenders, c.name)
		}
	}
	medians, err := w.inTurn(r.runs, commands...)
	for i, seconds := range medians {
		result.seconds[names[i]] = seconds
	}
	r.programs = append(r.programs, result)
	return err
}
