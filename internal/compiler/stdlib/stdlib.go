// Package stdlib holds the standard library's ML sources, embedded in the binary.
//
// The file list.ml is the unit Stdlib__List, which Stdlib aliases as List. Stdlib itself and the
// units whose names start with Omlvm_ or Camlinternal are named after their files. Every unit has
// an interface. A top-level definition that is bound to a name has no effect that matters, so the
// linker drops those that a program does not use.
package stdlib

import (
	"embed"
	"strings"
)

//go:embed *.ml *.mli
var files embed.FS

const aliasPrefix = "Stdlib__"

// Pervasives is the unit that has most of Stdlib under its old name.
const Pervasives = aliasPrefix + "Pervasives"

// Interface returns the file name and text of a library unit's interface.
func Interface(unit string) (name string, text []byte, ok bool) { return read(unit, ".mli") }

// Implementation returns the file name and text of a library unit's implementation.
func Implementation(unit string) (name string, text []byte, ok bool) { return read(unit, ".ml") }

// OpensStdlib reports whether a library unit is checked with Stdlib open: all are but Stdlib and
// the unit that it stands on.
func OpensStdlib(unit string) bool {
	return unit != "Stdlib" && unit != "CamlinternalFormatBasics"
}

// Units returns the names of all the library's units, in the order of their file names.
func Units() []string {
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
		units = append(units, unit)
	}
	return units
}

// NotProvided reports whether module comes with OCaml but not with this library.
func NotProvided(module string) bool {
	switch module {
	case "Bigarray", "Callback", "Condition", "Dynlink", "Ephemeron", "Event", "Genlex", "Marshal", "Mutex",
		"Parsing", "Semaphore", "Str", "Thread", "ThreadUnix", "Unix", "UnixLabels", "Weak":
		return true
	}
	return false
}

func namedAfterFile(unit string) bool {
	return unit == "Stdlib" || strings.HasPrefix(unit, "Omlvm_") || strings.HasPrefix(unit, "Camlinternal")
}

func read(unit, extension string) (string, []byte, bool) {
	base, aliased := strings.CutPrefix(unit, aliasPrefix)
	if base == "" || aliased == namedAfterFile(base) {
		return "", nil, false
	}
	name := strings.ToLower(base[:1]) + base[1:] + extension
	text, err := files.ReadFile(name)
	return name, text, err == nil
}
