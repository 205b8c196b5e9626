package driver

import (
	"embed"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

//go:generate go test -run TestPrecompiledLibraryIsCurrent -update

// precompiled has a file for each unit of the library, so that a build checks only the
// interfaces that it names. Where 5.3's code is not 4.13's, it has a second file.
// The files' format is private to one version of the compiler.
//
//go:embed precompiled
var precompiled embed.FS

// precompiledPath returns the name of the file that holds a unit for one edition.
func precompiledPath(unit string, e source.Edition) string {
	if e == source.OCaml53 {
		return "precompiled/" + unit + ".5.omlo"
	}
	return "precompiled/" + unit + ".omlo"
}

// storeUnit returns the file of a unit that has been compiled.
func storeUnit(u *unit) []byte {
	writer := stored.NewWriter()
	writer.Bytes(storeExports(u.exports))
	writer.Bytes(u.compiled.Store())
	return writer.Written()
}

func loadPrecompiled(u *unit, e source.Edition) {
	if u.isImplemented() {
		return
	}
	data, err := precompiled.ReadFile(precompiledPath(u.name, e))
	if err != nil {
		data = must(precompiled.ReadFile(precompiledPath(u.name, source.OCaml413)))
	}
	reader := stored.NewReader(data)
	u.exports = restoreExports(reader.Bytes(nil))
	u.storedObject = reader.Bytes(nil)
}
