// Package stdlib holds the standard library's ML sources, embedded in the binary.
//
// The file list.ml is the unit Stdlib__List, which Stdlib aliases as List. Stdlib itself and the
// units whose names start with Omlvm_ or Camlinternal are named after their files. Every unit has
// an interface. A top-level definition that is bound to a name has no effect that matters, so the
// linker drops those that a program does not use.
//
// The library has one text, of which each edition sees a view: see edition.go.
package stdlib

import (
	"bytes"
	"embed"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

//go:embed *.ml *.mli
var files embed.FS

const aliasPrefix = "Stdlib__"

// Pervasives is the unit that has most of Stdlib under its old name.
const Pervasives = aliasPrefix + "Pervasives"

// Interface returns the file name and text of a library unit's interface.
func Interface(unit string, e source.Edition) (name string, text []byte, ok bool) {
	return read(unit, ".mli", e)
}

// Implementation returns the file name and text of a library unit's implementation.
func Implementation(unit string, e source.Edition) (name string, text []byte, ok bool) {
	return read(unit, ".ml", e)
}

// OpensStdlib reports whether a library unit is checked with Stdlib open: all are but Stdlib and
// the units that it stands on.
func OpensStdlib(unit string) bool {
	return unit != "Stdlib" && unit != "CamlinternalFormatBasics" && unit != "Omlvm_hooks"
}

// Units returns the names of an edition's units, in the order of their file names.
func Units(e source.Edition) []string {
	entries, _ := files.ReadDir(".") // an embedded root always lists
	var units []string
	for _, entry := range entries {
		base, ok := strings.CutSuffix(entry.Name(), ".mli")
		if !ok {
			continue
		}
		unit := strings.ToUpper(base[:1]) + base[1:]
		if !namedAfterFile(unit) {
			unit = aliasPrefix + unit
		}
		if _, _, exists := Interface(unit, e); exists {
			units = append(units, unit)
		}
	}
	return units
}

// UnitOf returns the name of the unit that a module of the library is an alias of.
func UnitOf(module string) string { return aliasPrefix + module }

// OutsideStdlib lists the modules that come with OCaml as libraries of their own. Every
// program sees them, whether or not Stdlib has an alias of them.
func OutsideStdlib(e source.Edition) []string {
	modules := []string{"Event", "Str", "Thread", "Unix", "UnixLabels"}
	if e == source.OCaml53 {
		return modules
	}
	return append(modules, "Condition", "Mutex", "Semaphore", "ThreadUnix")
}

// InFirstRelease reports whether omlvm's first release had a module of the library. A program
// of that release may have a unit of its own under the name of any other.
func InFirstRelease(module string) bool {
	const modules = "Arg Array ArrayLabels Atomic Bool Buffer Bytes BytesLabels Char Complex Digest Either " +
		"Filename Float Format Fun Gc Hashtbl In_channel Int Int32 Int64 LargeFile Lazy Lexing List ListLabels Map " +
		"MoreLabels Nativeint Obj Oo Option Out_channel Pervasives Printexc Printf Queue Random Result " +
		"Scanf Seq Set Stack StdLabels Stream String StringLabels Sys Uchar Unit"
	return slices.Contains(strings.Fields(modules), module)
}

func namedAfterFile(unit string) bool {
	return unit == "Stdlib" || strings.HasPrefix(unit, "Omlvm_") || strings.HasPrefix(unit, "Camlinternal")
}

func read(unit, extension string, e source.Edition) (string, []byte, bool) {
	base, aliased := strings.CutPrefix(unit, aliasPrefix)
	if base == "" || aliased == namedAfterFile(base) {
		return "", nil, false
	}
	name := strings.ToLower(base[:1]) + base[1:] + extension
	text, err := files.ReadFile(name)
	if err != nil {
		return "", nil, false
	}
	text = view(text, e)
	return name, text, len(bytes.TrimSpace(text)) > 0
}
