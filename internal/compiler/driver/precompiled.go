package driver

import (
	"bytes"
	"embed"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
)

//go:generate go test -run TestPrecompiledLibraryIsCurrent -update

// precompiled has a file for each unit of the library, so that a build checks only the
// interfaces that it names. The files' format is private to one version of the compiler.
//
//go:embed precompiled
var precompiled embed.FS

type storedUnit struct {
	Code    []byte
	Steps   []object.Step
	Exports lower.Stored
}

func precompiledPath(unit string) string { return "precompiled/" + unit + ".omlo" }

// storeUnit returns the file of a unit that has been compiled.
func storeUnit(u *unit) []byte {
	var data bytes.Buffer
	encoder := msgpack.NewEncoder(&data)
	encoder.UseArrayEncodedStructs(true)
	encoder.UseCompactInts(true)
	check(encoder.Encode(storedUnit{code.Marshal(u.compiled.Code), u.compiled.Steps, u.exports.Store()}))
	return data.Bytes()
}

func loadPrecompiled(u *unit) {
	if u.compiled != nil {
		return
	}
	var stored storedUnit
	check(msgpack.Unmarshal(must(precompiled.ReadFile(precompiledPath(u.name))), &stored))
	u.exports = stored.Exports.Restore()
	u.compiled = &object.Unit{Name: u.name, Library: true, Code: must(code.Unmarshal(stored.Code)), Steps: stored.Steps}
}
