package driver

import (
	"embed"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

//go:generate go test -run TestPrecompiledLibraryIsCurrent -update

// precompiled has two files for each unit of the library, one of its code and one of its signature,
// so that a build checks none of the library. Where 5.3's file is not 4.13's, it has both.
// The files' format is private to one version of the compiler.
//
//go:embed precompiled
var precompiled embed.FS

// precompiledPath returns the path of a file for one edition.
func precompiledPath(name string, e source.Edition) string {
	if e == source.OCaml53 {
		return "precompiled/" + name + ".5.omlo"
	}
	return "precompiled/" + name + ".omlo"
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
	reader := stored.NewReader(readPrecompiled(u.name, e))
	u.exports = restoreExports(reader.Bytes(nil))
	u.storedObject = reader.Bytes(nil)
}

// signatureFile is the name under which the folder holds the signature of a unit.
func signatureFile(unit string) string { return unit + ".signature" }

// storeLibrarySignature returns the file of a unit whose interface has been checked.
func (b *build) storeLibrarySignature(u *unit) []byte {
	signature := b.storeSignature(b.environment(u), u.signature)
	if signature == nil {
		panic("BUG: the signature of " + u.name + " cannot be stored")
	}
	writer := entryCodec{stored.NewWriter()}
	writer.piece(signature)
	return writer.Written()
}

func (b *build) loadLibrarySignature(u *unit) {
	reader := entryCodec{stored.NewReader(readPrecompiled(signatureFile(u.name), b.Edition))}
	u.signature = b.environment(u).Restore(b.readerOf(reader.piece(nil)))
}

func readPrecompiled(name string, e source.Edition) []byte {
	data, err := precompiled.ReadFile(precompiledPath(name, e))
	if err != nil {
		return must(precompiled.ReadFile(precompiledPath(name, source.OCaml413)))
	}
	return data
}
