// Package lacking explains the errors that come from something that omlvm does not have: a part
// of OCaml, a well-known outside library, or a preprocessor. Without it, the user of such a thing
// would read only "Unbound" or "Syntax error", and look for a mistake in the program.
//
// It only rewords an error. It never changes whether a program is accepted.
package lacking

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Explain rewords d if it knows a cause. The sources are all the files of the program.
func Explain(d *source.Diagnostic, sources []*source.File) {
	cause := causeOf(d, sources)
	if cause == "" {
		return
	}
	d.Message = strings.TrimSuffix(d.Message, ".") + ": " + cause + "."
	d.Hints = nil // they take the name for a slip of the pen
}

func causeOf(d *source.Diagnostic, sources []*source.File) string {
	switch {
	case d.Unbound == "" && strings.HasPrefix(d.Message, "Syntax error"):
		return foreignSyntax(d.Span)
	case d.Unbound == "":
		return ""
	}
	name := strings.TrimPrefix(d.Unbound, "Stdlib.")
	if comesWithOCaml(name) {
		return "it comes with OCaml, but omlvm does not provide it"
	}
	if strings.HasSuffix(name, ".MenhirInterpreter") || strings.HasSuffix(name, ".Incremental") && hasGrammar(sources) {
		return "a parser has Menhir's incremental API only if its dune file gives the flag --table"
	}
	if library := libraryOf(name); library != "" && strings.HasPrefix(d.Message, "Unbound module") {
		return "it belongs to the library " + library + ", which is not part of OCaml. If it is installed, name it with -package " +
			library + " or in the libraries of a dune file"
	}
	if deriver := deriverOf(name, sources); deriver != "" {
		return "[@@deriving " + deriver + "] would define it, but that takes a preprocessor, and omlvm runs none"
	}
	return ""
}

func hasGrammar(sources []*source.File) bool {
	return slices.ContainsFunc(sources, func(f *source.File) bool { return strings.HasSuffix(f.Name, ".mly") })
}
