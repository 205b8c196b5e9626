package dune

// This file finds a stanza's flags, from its fields and the env stanzas above it.

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// orderedSet makes the evaluator of a field, whose words may be variables or come from (:include FILE).
// Each word goes through normalise.
func (f *folder) orderedSet(standard []string, normalise func(place sexp.Value, word string) string) *orderedSet {
	plain := &orderedSet{standard: standard}
	plain.element = func(v sexp.Value) []string {
		var words []string
		for _, word := range f.newExpander().words(v) {
			words = append(words, normalise(v, word))
		}
		return words
	}
	// An included file cannot include another.
	including := *plain
	including.operators = map[string]func(sexp.Value) []string{
		":include": func(list sexp.Value) []string {
			name := f.newExpander().text(argumentsOf(list, 1)[0])
			included := f.sourceNamed(list, name)
			check(included.refusal)
			file, err := f.project.Read(included.path)
			check(err)
			return plain.evaluate(f.project.parse(file))
		},
	}
	return &including
}

// flagsField evaluates a field of flags. A stanza that lacks it has the standard ones.
func (s *stanza) flagsField(name string, standard []string) []string {
	field, found := s.Field(name)
	if !found {
		return standard
	}
	asWritten := func(_ sexp.Value, word string) string { return word }
	return s.folder.orderedSet(standard, asWritten).evaluate(field.Arguments())
}

// environments returns the cases of env stanzas that apply to the folder, outermost first.
func (f *folder) environments() []*stanza {
	check(f.fault)
	var cases []*stanza
	if f != f.scope.root {
		cases = f.parent.environments()
	}
	applies := func(envCase sexp.Value) bool { return envCase.Head() == "_" || envCase.Head() == f.project.profile }
	for _, env := range f.stanzasOf("env") {
		first := slices.IndexFunc(env.Arguments(), applies)
		if first >= 0 {
			cases = append(cases, &stanza{Value: env.Arguments()[first], folder: f})
		}
	}
	return cases
}

// inheritedFlags returns what :standard means in a field of the folder's stanzas.
func (f *folder) inheritedFlags(name string, initial []string) []string {
	flags := initial
	for _, environment := range f.environments() {
		flags = environment.flagsField(name, flags)
	}
	return flags
}

// incidentalFlags evaluates a field that is mostly about native code or C. One that cannot be
// evaluated, often because a rule probes the system for it, is passed over.
func (s *stanza) incidentalFlags(name string) []string {
	var flags []string
	_ = attempt(func() { flags = s.flagsField(name, s.folder.inheritedFlags(name, nil)) })
	return flags
}

// compilerFlags returns the flags that a stanza's modules are compiled with.
func (s *stanza) compilerFlags() []string {
	// dune's own flags turn on many warnings, which are left to it, and turn off this one.
	initial := []string{"-w", "-40"}
	flags := s.flagsField("flags", s.folder.inheritedFlags("flags", initial))
	return slices.Concat(flags, s.incidentalFlags("ocamlopt_flags"))
}

func (s *stanza) linksAll() bool {
	field := "link_flags"
	if s.Head() == "library" {
		field = "library_flags"
	}
	return slices.Contains(slices.Concat(s.compilerFlags(), s.incidentalFlags(field)), "-linkall")
}

// readFlags keeps the flags that change how a unit is read.
func (s *stanza) readFlags() plan.Flags {
	words := s.compilerFlags()
	flags := plan.Flags{
		RecTypes: slices.Contains(words, "-rectypes"),
		NoLabels: slices.Contains(words, "-nolabels"),
		NoAssert: slices.Contains(words, "-noassert"),
	}
	for i := 1; i < len(words); i++ {
		flag, argument := words[i-1], words[i]
		switch flag {
		case "-open":
			flags.Open = append(flags.Open, strings.Split(argument, ",")...)
		case "-w":
			// Warnings are never errors, so a specification that is not understood does no harm.
			spec := strings.ReplaceAll(argument, "@", "+")
			_, err := source.DefaultWarnings().Apply(spec)
			if err == nil {
				flags.Warnings = append(flags.Warnings, spec)
			}
		case "-pp", "-ppx":
			panic(errorAt(s.placeOf("flags"), "This needs the preprocessor %s, and omlvm runs none.", argument))
		}
	}
	return flags
}

// placeOf returns a field to point at, or the stanza's first word if it has none.
func (s *stanza) placeOf(name string) sexp.Value {
	field, found := s.Field(name)
	if !found {
		return s.Items[0]
	}
	return field
}
