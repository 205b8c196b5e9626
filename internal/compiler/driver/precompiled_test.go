package driver

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/stdlib"
)

var update = flag.Bool("update", false, "write the precompiled library again")

func TestPrecompiledLibraryIsCurrent(t *testing.T) {
	b := newBuild(Options{})
	b.libraryFromSource = true
	for _, name := range stdlib.Units() {
		u := b.find(name)
		b.implement(u)
		fresh, path := storeUnit(u), precompiledPath(name)
		if stored, _ := precompiled.ReadFile(path); bytes.Equal(stored, fresh) {
			continue
		}
		if !*update {
			t.Errorf("%s is stale: run go generate ./...", path)
		} else if err := os.WriteFile(path, fresh, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if files, _ := precompiled.ReadDir("precompiled"); !*update && len(files) != len(stdlib.Units()) {
		t.Errorf("there are %d files for %d units: delete those of no unit", len(files), len(stdlib.Units()))
	}
}
