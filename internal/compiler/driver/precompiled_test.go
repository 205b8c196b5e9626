package driver

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
)

var update = flag.Bool("update", false, "write the precompiled library again")

// compileLibrary returns the files that the folder precompiled should hold, by path.
func compileLibrary(t *testing.T) map[string][]byte {
	files := map[string][]byte{}
	for _, edition := range source.Editions() {
		b := newBuild(Options{Edition: edition})
		b.libraryFromSource = true
		for _, name := range stdlib.Units(edition) {
			fresh, err := compileUnit(b, name)
			if err != nil {
				t.Fatalf("in edition %v: %v", edition, err)
			}
			for file, data := range fresh {
				if !bytes.Equal(data, files[precompiledPath(file, source.OCaml413)]) {
					files[precompiledPath(file, edition)] = data
				}
			}
		}
	}
	return files
}

func compileUnit(b *build, name string) (files map[string][]byte, err error) {
	defer Recover(&err)
	u := b.find(name)
	b.specify(u)
	signature := b.storeLibrarySignature(u)
	b.implement(u)
	return map[string][]byte{name: storeUnit(u), signatureFile(name): signature}, nil
}

func TestPrecompiledLibraryIsCurrent(t *testing.T) {
	files := compileLibrary(t)
	existing, _ := filepath.Glob("precompiled/*")
	for _, path := range existing {
		if _, wanted := files[filepath.ToSlash(path)]; !wanted {
			files[path] = nil
		}
	}
	for path, fresh := range files {
		var err error
		switch stored, _ := os.ReadFile(path); {
		case bytes.Equal(stored, fresh):
		case !*update:
			t.Errorf("%s is stale: run go generate ./...", path)
		case fresh == nil:
			err = os.Remove(path)
		default:
			err = os.WriteFile(path, fresh, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}
