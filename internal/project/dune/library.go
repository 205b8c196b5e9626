package dune

// This file finds libraries by name, and reads the libraries field.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/project/sexp"
)

// libraryName returns the name that a library has in code.
func (s *stanza) libraryName() string {
	return cmp.Or(word(s.Value, "name"), word(s.Value, "public_name"))
}

// librariesNamed returns the stanzas that define a name, public or private, in any scope.
func (p *Project) librariesNamed(name string) []*stanza {
	if p.libraryIndex != nil {
		return p.libraryIndex[name]
	}
	p.libraryIndex = map[string][]*stanza{}
	for _, f := range p.root.descendants() {
		for _, s := range f.stanzasOf("library", "deprecated_library_name") {
			for _, known := range slices.Compact([]string{word(s.Value, "name"), s.publicName()}) {
				p.libraryIndex[known] = append(p.libraryIndex[known], s)
			}
		}
	}
	return p.libraryIndex[name]
}

func (s *stanza) publicName() string {
	return cmp.Or(word(s.Value, "public_name"), word(s.Value, "old_public_name"))
}

// visibleLibraries returns the stanzas that a name may mean in a folder: those of its own scope,
// or else the public ones of other scopes.
func (f *folder) visibleLibraries(name string) []*stanza {
	var own, public []*stanza
	for _, s := range f.project.librariesNamed(name) {
		switch {
		case s.folder.scope == f.scope:
			own = append(own, s)
		case s.publicName() == name:
			public = append(public, s)
		}
	}
	if len(own) > 0 {
		return own
	}
	return public
}

// library returns the project's library that is named at a place, or nil if it has none.
func (f *folder) library(place sexp.Value, name string) *stanza {
	enabled := slices.DeleteFunc(f.visibleLibraries(name), func(s *stanza) bool { return !s.isEnabled() })
	switch len(enabled) {
	case 0:
		return nil
	case 1:
		return enabled[0]
	}
	panic(errorAt(place, "Two libraries are called %s.", name).
		WithNote(enabled[0].Items[0].Span, "This is one.").
		WithNote(enabled[1].Items[0].Span, "This is the other."))
}

// hasLibrary reports whether a library can be had. Those in asked are being looked into already.
func (f *folder) hasLibrary(name string, asked map[*stanza]bool) bool {
	defined := f.visibleLibraries(name)
	if len(defined) == 0 {
		_, err := f.project.Installed.Library(name)
		return err == nil
	}
	return slices.ContainsFunc(defined, func(s *stanza) bool {
		if asked[s] {
			return true
		}
		asked[s] = true
		return s.isEnabled() && !s.isOptionalAndLacking(asked)
	})
}

// isOptionalAndLacking reports whether dune would leave the stanza out for want of a library.
func (s *stanza) isOptionalAndLacking(asked map[*stanza]bool) bool {
	_, isOptional := s.Field("optional")
	field, _ := s.Field("libraries")
	return isOptional && slices.ContainsFunc(field.Words(), func(name string) bool { return !s.folder.hasLibrary(name, asked) })
}

// requirements returns the names in a stanza's libraries field, with each select decided.
func (s *stanza) requirements() []sexp.Value {
	var names []sexp.Value
	field, _ := s.Field("libraries")
	for _, item := range field.Arguments() {
		switch item.Head() {
		case "re_export":
			names = append(names, item.Arguments()...)
		case "select":
			libraries, _ := s.folder.choose(item)
			names = append(names, libraries...)
		default:
			names = append(names, item)
		}
	}
	return names
}

func (s *stanza) selections() []sexp.Value {
	field, _ := s.Field("libraries")
	return slices.DeleteFunc(slices.Clone(field.Arguments()), func(item sexp.Value) bool { return item.Head() != "select" })
}

// choose decides (select TARGET from (a !b -> FILE) ...), by the first case whose libraries can be
// had and whose negated ones cannot.
func (f *folder) choose(selection sexp.Value) (libraries []sexp.Value, file sexp.Value) {
	for _, choice := range argumentsOf(selection, 2)[2:] {
		arrow := len(choice.Items) - 2
		if arrow < 0 || choice.Items[arrow].Text != "->" {
			panic(errorAt(choice, "A case of select has the form (LIBRARIES -> FILE)."))
		}
		libraries = nil
		applies := true
		for _, literal := range choice.Items[:arrow] {
			name, isNegated := strings.CutPrefix(literal.Text, "!")
			applies = applies && f.hasLibrary(name, map[*stanza]bool{}) != isNegated
			if !isNegated {
				libraries = append(libraries, literal)
			}
		}
		if applies {
			return libraries, choice.Items[arrow+1]
		}
	}
	panic(errorAt(selection, "No case of this select has its libraries."))
}
