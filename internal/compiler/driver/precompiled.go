package driver

import (
	"bytes"
	"embed"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

//go:generate go test -run TestPrecompiledLibraryIsCurrent -update

// precompiled has a file for each unit of the library, so that a build checks only the
// interfaces that it names. Where 5.3's code is not 4.13's, it has a second file.
// The files' format is private to one version of the compiler.
//
//go:embed precompiled
var precompiled embed.FS

type storedUnit struct {
	Code    []byte
	Steps   []object.Step
	Exports lower.Stored
}

// precompiledPath returns the name of the file that holds a unit for one edition.
func precompiledPath(unit string, e source.Edition) string {
	if e == source.OCaml53 {
		return "precompiled/" + unit + ".5.omlo"
	}
	return "precompiled/" + unit + ".omlo"
}

// storeUnit returns the file of a unit that has been compiled.
func storeUnit(u *unit) []byte {
	var data bytes.Buffer
	encoder := msgpack.NewEncoder(&data)
	encoder.UseArrayEncodedStructs(true)
	encoder.UseCompactInts(true)
	check(encoder.Encode(storedUnit{code.Marshal(u.compiled.Code), u.compiled.Steps, u.exports.Store()}))
	return data.Bytes()
}

func loadPrecompiled(u *unit, e source.Edition) {
	if u.compiled != nil {
		return
	}
	var stored storedUnit
	data, err := precompiled.ReadFile(precompiledPath(u.name, e))
	if err != nil {
		data = must(precompiled.ReadFile(precompiledPath(u.name, source.OCaml413)))
	}
	check(msgpack.Unmarshal(data, &stored))
	u.exports = stored.Exports.Restore()
	u.compiled = &object.Unit{Name: u.name, Library: true, Code: must(code.Unmarshal(stored.Code)), Steps: stored.Steps}
}
