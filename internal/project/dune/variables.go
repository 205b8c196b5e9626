package dune

// This file expands variables such as %{profile}, and evaluates conditions.

import (
	"cmp"
	"fmt"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// An expander gives variables the values that they have in a folder.
type expander struct {
	*folder
	// bound are the variables of one rule or test, such as %{targets}.
	bound map[string][]string
}

func (f *folder) newExpander() expander { return expander{f, map[string][]string{}} }

// words expands an atom or a string. Only an atom that is one variable can give several words.
func (e expander) words(v sexp.Value) []string {
	if v.Kind == sexp.List {
		panic(errorAt(v, "A word is expected here, not a list."))
	}
	var text strings.Builder
	done := 0
	for _, variable := range v.Variables {
		value := e.value(v, variable)
		spendOnWords(v, value)
		if v.Kind == sexp.Atom && variable.End-variable.Start == len(v.Text) {
			return value
		}
		text.WriteString(v.Text[done:variable.Start])
		text.WriteString(strings.Join(value, " "))
		done = variable.End
	}
	return []string{text.String() + v.Text[done:]}
}

func (e expander) text(v sexp.Value) string { return strings.Join(e.words(v), " ") }

func (e expander) allWords(values []sexp.Value) []string {
	var words []string
	for _, v := range values {
		words = append(words, e.words(v)...)
	}
	return words
}

// value returns that of a variable, which is written at a place.
func (e expander) value(place sexp.Value, v sexp.Variable) []string {
	if value, isBound := e.bound[v.Name]; isBound {
		return value
	}
	if v.Name == "read-lines" || v.Name == "read-strings" {
		return strings.Split(strings.TrimSuffix(e.contents(place, v.Argument), "\n"), "\n")
	}
	value, known := e.singleValue(place, v)
	if !known {
		panic(errorAt(place, "omlvm does not know the variable %s.", place.Text[v.Start:v.End]))
	}
	return []string{value}
}

func (e expander) singleValue(place sexp.Value, v sexp.Variable) (value string, known bool) {
	switch v.Name {
	case "dep", "exe", "bin":
		return v.Argument, true
	case "read":
		return e.contents(place, v.Argument), true
	case "env":
		name, fallback, _ := strings.Cut(v.Argument, "=")
		return cmp.Or(e.project.Getenv(name), fallback), true
	case "version":
		return e.scope.packageVersion(v.Argument), true
	case "lib-available":
		return strconv.FormatBool(e.hasLibrary(v.Argument, map[*stanza]bool{})), true
	case "bin-available":
		return "false", true // no command is run
	case "project_root":
		return e.pathTo(e.scope.root), true
	case "workspace_root":
		return e.pathTo(e.project.root), true
	case "ocaml-config":
		return e.project.configuration(v.Argument)
	}
	return e.project.configuration(v.Name)
}

func (e expander) pathTo(above *folder) string {
	path, _ := filepath.Rel(e.path, above.path) // both are absolute
	return filepath.ToSlash(path)
}

// contents returns the text of a file on the disk.
func (e expander) contents(place sexp.Value, name string) string {
	path := e.resolve(name)
	if !source.IsRegular(path) {
		panic(errorAt(place, "There is no file %s, and omlvm runs no rule to make it.", name))
	}
	file, err := source.ReadFile(e.project.shown(path))
	check(err)
	return file.Text
}

// configuration returns a variable that describes the compiler or the system.
func (p *Project) configuration(name string) (value string, known bool) {
	if name == "ocaml_version" || name == "version" {
		p.askedVersion = true
		major, minor := p.Edition.Version()
		return fmt.Sprintf("%d.%d.%d", major, minor, patchLevel(p.Edition)), true
	}
	system, osType := runtime.GOOS, "Unix"
	switch runtime.GOOS {
	case "darwin":
		system = "macosx"
	case "windows":
		system, osType = "mingw64", "Win32"
	}
	value, known = map[string]string{
		"profile": p.profile, "context_name": "default", "ignoring_promoted_rules": "false",
		"system": system, "os_type": osType, "architecture": runtime.GOARCH, "model": "default",
		"arch_sixtyfour": "true", "word_size": "64", "int_size": "63", "flambda": "false",
		"ext_exe": ".exe", "null": "/dev/null",
	}[name]
	return value, known
}

// patchLevel completes the editions' versions, which are 4.13.1 and 5.3.0.
func patchLevel(e source.Edition) int {
	if e == source.OCaml53 {
		return 0
	}
	return 1
}

// holds evaluates an expression of dune's Boolean language.
func (e expander) holds(condition sexp.Value) bool {
	if condition.Kind != sexp.List {
		text := e.text(condition)
		if text != "true" && text != "false" {
			panic(errorAt(condition, "This condition is neither true nor false."))
		}
		return text == "true"
	}
	switch operator := condition.Head(); operator {
	case "not":
		return !e.holds(argumentsOf(condition, 1)[0])
	case "and", "or":
		decisive := operator == "or"
		for _, operand := range condition.Arguments() {
			if e.holds(operand) == decisive {
				return decisive
			}
		}
		return !decisive
	case "=", "<>", "<", "<=", ">", ">=":
		operands := argumentsOf(condition, 2)
		// dune compares texts, also when they are versions. An operator is spelt with the outcomes that it accepts.
		order := strings.Compare(e.text(operands[0]), e.text(operands[1]))
		return strings.Contains(operator, []string{"<", "=", ">"}[order+1])
	}
	panic(errorAt(condition, "This is not a condition."))
}

// isEnabled evaluates a stanza's enabled_if, or a test's build_if.
func (s *stanza) isEnabled() bool {
	field, found := s.Field("enabled_if")
	if !found {
		field, found = s.Field("build_if")
	}
	if !found {
		return true
	}
	if s.enabled != nil {
		return *s.enabled
	}
	spend(field, stanzaSteps)
	if s.inQuestion {
		panic(errorAt(field, "This condition depends on itself."))
	}
	s.inQuestion = true
	defer func() { s.inQuestion = false }()
	s.enabled = new(s.folder.newExpander().holds(argumentsOf(field, 1)[0]))
	return *s.enabled
}

// mayBeEnabled is for listing stanzas. A fault in the condition is reported when the stanza is planned.
func (s *stanza) mayBeEnabled() bool {
	enabled := true
	_ = attempt(func() { enabled = s.isEnabled() })
	return enabled
}
