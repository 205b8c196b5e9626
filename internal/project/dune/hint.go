package dune

// This file says where a module is that a source names and cannot see.

import (
	"errors"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Explain replaces the hints of an error about an unbound module, if a library of the project has it.
func (p *Project) Explain(err error) {
	d, isDiagnostic := errors.AsType[*source.Diagnostic](err)
	if !isDiagnostic || !strings.HasPrefix(d.Message, "Unbound module "+d.Unbound) {
		return
	}
	guesses := d.Hints
	d.Hints = nil
	for _, f := range p.root.descendants() {
		for _, library := range f.stanzasOf("library") {
			_ = attempt(func() { library.hintAt(d) }) // one that cannot be read gives no hint
		}
	}
	if d.Hints == nil {
		d.Hints = guesses
	}
}

func (s *stanza) hintAt(d *source.Diagnostic) {
	name, wrapper := d.Unbound, s.space().unit
	modules := s.modules()
	has := func(name string) bool {
		return slices.ContainsFunc(modules, func(m *module) bool { return m.qualifiedName() == name })
	}
	isOwnFile := slices.ContainsFunc(modules, func(m *module) bool {
		return m.unit.Implementation == d.Span.FileName() || m.unit.Interface == d.Span.FileName()
	})
	switch {
	case isOwnFile:
	case wrapper == name, wrapper == "" && has(name):
		d.AddHint("To use %s, add %s to the libraries in the dune file.", name, s.libraryName())
	case has(name) && has(wrapper):
		d.AddHint("The library %s has a module %s, but others see only what its module %s offers.", s.libraryName(), name, wrapper)
	case has(name):
		d.AddHint("Outside the library %s, its module %s is called %s.%[2]s.", s.libraryName(), name, wrapper)
	}
}
