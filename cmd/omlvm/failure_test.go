package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/vm"
)

// No file can hold a planted bug, so this starts where run has loaded its program.
func TestRunReportsOurBugAsAnInternalError(t *testing.T) {
	p, err := compiler.CompileString("main.ml", "let () = try Gc.minor () with _ -> ()", compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	enginetest.PlantBug(p)
	want := regexp.MustCompile(`^Fatal error: internal error in omlvm: .*\n(at .* \(\w+\.(go|s):\d+\)\n)+while running Main in file "main.ml", line 1, .*\n$`)
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	for _, engine := range runEngines() {
		m, err := vm.New(p, vm.Config{Engine: engineNames()[engine]})
		if err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), "stderr")
		if os.Stderr, err = os.Create(path); err != nil {
			t.Fatal(err)
		}
		status := new(runner).conclude(m.Run(t.Context()))
		_, _ = m.Close(), os.Stderr.Close()
		if report, _ := os.ReadFile(path); status != exitUncaught || !want.Match(report) {
			t.Errorf("%s: status %d, and\n%s", engine, status, report)
		}
	}
}
