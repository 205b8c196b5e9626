package casetest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/vm"
)

func TestCases(t *testing.T) {
	root, err := filepath.Abs("../../testdata/cases")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir()) // for the programs that write files
	count := 0
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if path.Ext(name) == ".t" {
			return fs.SkipDir
		}
		if err == nil && driver.IsSource(name) && path.Ext(name) != ".mli" {
			count++
			t.Run(name, testCase{os.DirFS(filepath.Join(root, path.Dir(name))), path.Base(name)}.check)
		}
		return err
	})
	if err != nil || count == 0 {
		t.Fatalf("found %d cases: %v", count, err)
	}
}

type testCase struct {
	folder fs.FS
	name   string
}

func (c testCase) beside(extension string) (string, bool) {
	text, err := fs.ReadFile(c.folder, strings.TrimSuffix(c.name, path.Ext(c.name))+extension)
	return string(text), err == nil
}

func (c testCase) options() compiler.Options {
	text, _ := fs.ReadFile(c.folder, "FLAGS")
	flags := strings.Fields(string(text))
	o := compiler.Options{FS: c.folder, Subtyping: slices.Contains(flags, "-subtyping"), RecTypes: slices.Contains(flags, "-rectypes")}
	if i := slices.Index(flags, "-w"); i >= 0 {
		o.Warnings = flags[i+1]
	}
	if i := slices.Index(flags, "-ocaml"); i >= 0 {
		o.OCaml = flags[i+1]
	}
	return o
}

func (c testCase) check(t *testing.T) {
	if want, ok := c.beside(".out"); ok {
		c.checkOutput(t, want)
	}
	if want, ok := c.beside(".sig"); ok {
		got, err := compiler.Signature([]string{c.name}, c.options())
		if err != nil || strings.Join(strings.Fields(got), "") != strings.Join(strings.Fields(want), "") {
			t.Errorf("signature (error %v):\n%s\nwant:\n%s", err, got, want)
		}
	}
	if want, ok := c.beside(".err"); ok {
		c.checkError(t, strings.Split(strings.TrimSpace(want), "\n"))
	}
}

func (c testCase) checkError(t *testing.T, want []string) {
	_, err := compiler.CompileFiles([]string{c.name}, c.options())
	d, ok := errors.AsType[*compiler.Diagnostic](err)
	if !ok {
		t.Fatalf("got %v, want a diagnostic", err)
	}
	_, message, _ := strings.Cut(d.Render(false), "\nError")
	lacks := func(text string) bool { return !strings.Contains(message, text) }
	if fmt.Sprint("line ", d.Line) != want[0] || slices.ContainsFunc(want[1:], lacks) {
		t.Errorf("got\n%s\nwant %q", d.Render(false), want)
	}
}

func (c testCase) checkOutput(t *testing.T, want string) {
	program, err := compiler.CompileFiles([]string{c.name}, c.options())
	if err != nil {
		t.Fatal(err)
	}
	file := program.Encode()
	loaded, err := bytecode.Decode(c.name, file)
	if err != nil {
		t.Fatal(err)
	}
	for _, engine := range engines(loaded) {
		stats := c.run(t, c.open(t, file), vm.Config{Engine: engine}, want)
		c.run(t, loaded, vm.Config{Engine: engine, Stress: stressInterval(stats)}, want)
		if engine == vm.Native {
			c.runEagerly(t, c.open(t, file), want)
		}
	}
}

// open returns a program that is read on demand, as the command's is.
func (c testCase) open(t *testing.T, file []byte) *bytecode.Program {
	p, err := code.Open(c.name, io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	if err != nil {
		t.Fatal(err)
	}
	return (*bytecode.Program)(code.Seal(p))
}

// runEagerly has every function optimised at its first call. The public API has no
// setting for that, so it makes the machine itself.
func (c testCase) runEagerly(t *testing.T, p *bytecode.Program, want string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	input, _ := c.beside(".in")
	system := &host.System{
		Stdin: strings.NewReader(input), Stdout: &stdout, Stderr: &stderr, Args: []string{c.name},
		Files: host.AllFiles{}, Getenv: os.LookupEnv, Clock: true, Process: true,
	}
	defer system.CloseAll()
	_, err := enginetest.Eager().Run(enginetest.Open(p), machine.Config{Host: system})
	if stop, ok := errors.AsType[*machine.Stop](err); ok && stop.Kind == machine.Exited && stop.Status == 0 {
		err = nil
	}
	if diff := cmp.Diff(want, stdout.String()); err != nil || diff != "" {
		t.Fatalf("optimised at once: error %v, stderr %q, output (-want +got):\n%s", err, &stderr, diff)
	}
}

// stressInterval forces a collection at every third allocation, or less often in a
// program so large that checking its heap each time would take long.
func stressInterval(stats vm.Stats) int {
	const bytesPerBlock, collections, heapBytesChecked = 24, 3000, 1 << 27
	affordable := min(collections, 1+heapBytesChecked/max(stats.Promoted*4, 1))
	return int(max(3, stats.Allocated/bytesPerBlock/affordable))
}

// engines returns those that this platform has.
func engines(p *bytecode.Program) []vm.Engine {
	m, err := vm.New(p, vm.Config{})
	if err != nil {
		return []vm.Engine{vm.Auto}
	}
	engine := m.Stats().Engine
	_ = m.Close()
	return slices.Compact([]vm.Engine{engine, vm.Interp})
}

func (c testCase) run(t *testing.T, p *bytecode.Program, config vm.Config, want string) vm.Stats {
	t.Helper()
	var stdout, stderr bytes.Buffer
	input, _ := c.beside(".in")
	config.Stdin, config.Stdout, config.Stderr = strings.NewReader(input), &stdout, &stderr
	config.Args, config.Unconfined = []string{c.name}, true
	m, err := vm.New(p, config)
	if err != nil {
		t.Fatal(err)
	}
	err = m.Run(t.Context())
	if exit, ok := errors.AsType[*vm.ExitError](err); ok && exit.Status == 0 {
		err = nil
	}
	stats := m.Stats()
	if diff := cmp.Diff(want, stdout.String()); errors.Join(err, m.Close()) != nil || diff != "" {
		t.Fatalf("engine %v, stress %d: error %v, stderr %q, output (-want +got):\n%s", config.Engine, config.Stress, err, &stderr, diff)
	}
	return stats
}
