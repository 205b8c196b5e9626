package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A workshop is a temporary folder, with the binary under test.
type workshop struct {
	folder, omlvm string
	ocamlopt5     string // the command that runs the ocamlopt of OCaml 5.3, or empty
}

func newWorkshop(omlvm string) (*workshop, error) {
	folder, err := os.MkdirTemp("", "omlvm-bench")
	if err != nil {
		return nil, err
	}
	w := &workshop{folder: folder, omlvm: filepath.Join(folder, "omlvm")}
	if omlvm != "" {
		w.omlvm, err = filepath.Abs(omlvm)
		return w, err
	}
	build := exec.Command("go", "build", "-o", w.omlvm, "./cmd/omlvm")
	build.Env = append(build.Environ(), "CGO_ENABLED=0") // as the README installs it
	if output, err := build.CombinedOutput(); err != nil {
		return w, fmt.Errorf("go build: %w\n%s", err, output)
	}
	return w, nil
}

func (w *workshop) write(name, text string) error {
	return os.WriteFile(filepath.Join(w.folder, name), []byte(text), 0o666)
}

// build writes a source, and runs the commands that compile it.
func (w *workshop) build(name, text string, commands ...[]string) error {
	if err := w.write(name, text); err != nil {
		return err
	}
	for _, command := range commands {
		if _, err := w.execute(command); err != nil {
			return err
		}
	}
	return nil
}

// A contender is a way to run a program.
type contender struct {
	name      string
	extension string // of its sources
	// build, unless nil, makes the file "program" of the source, and run runs that.
	build, run []string
}

// The names that the report gives a meaning to.
const (
	native   = "native"
	interp   = "interp"
	ocamlrun = "ocamlrun"
	ocamlopt = "ocamlopt"
	// profiled ends the names of those that take a CPU profile, and run only on request.
	profiled = "-profiled"
)

// contenders returns those whose tools are installed.
func (w *workshop) contenders() []contender {
	self, _ := os.Executable() // without it, gopher-lua is left out
	all := []contender{
		w.onEngine(native+profiled, native, "-cpuprofile", "cpu.prof"),
		w.onEngine(native, native),
		w.onEngine(interp+profiled, interp, "-cpuprofile", "cpu.prof"),
		w.onEngine(interp, interp),
		{ocamlrun, ".ml", []string{"ocamlc", "-w", "-a", "-o", "program.byte", "program.ml"}, []string{ocamlrun, "program.byte"}},
		{ocamlopt, ".ml", []string{ocamlopt, "-w", "-a", "-o", "program.exe", "program.ml"}, []string{filepath.Join(w.folder, "program.exe")}},
		{"lua5.4", ".lua", nil, []string{"lua5.4", "program.lua"}},
		{"gopher-lua", ".lua", nil, []string{self, "-gopher-lua", "program.lua"}},
	}
	hasNative := w.hasNativeEngine()
	return slices.DeleteFunc(all, func(c contender) bool {
		return !installed(slices.Concat(c.build, c.run)[0]) || strings.HasPrefix(c.name, native) && !hasNative
	})
}

// onEngine is omlvm on one engine, with more flags of run.
func (w *workshop) onEngine(name, engine string, flags ...string) contender {
	return contender{
		name: name, extension: ".ml",
		build: []string{w.omlvm, "build", "-w", "-a", "-o", "program.omlb", "program.ml"},
		run:   slices.Concat([]string{w.omlvm, "run", "-engine", engine}, flags, []string{"program.omlb"}),
	}
}

func installed(tool string) bool {
	_, err := exec.LookPath(tool)
	return err == nil
}

func (w *workshop) hasNativeEngine() bool {
	if w.write("empty.ml", "") != nil {
		return false
	}
	_, err := w.execute([]string{w.omlvm, "run", "-engine", native, "empty.ml"})
	return err == nil
}

// prepare builds a program for c, and reports whether there is a source in its language.
func (w *workshop) prepare(c contender, program string) (bool, error) {
	path := filepath.Join(programFolder, program+c.extension)
	if c.extension == ".lua" {
		path = filepath.Join(programFolder, "lua", program+c.extension)
	}
	text, err := os.ReadFile(path)
	if os.IsNotExist(err) {
		return false, nil
	}
	if err == nil {
		err = w.write("program"+c.extension, string(text))
	}
	if err == nil && c.build != nil {
		_, err = w.execute(c.build)
	}
	return err == nil, err
}
