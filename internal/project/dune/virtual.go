package dune

// This file joins virtual libraries to their implementations.
//
// Everything is compiled from source, so no linking trick is needed: once a program's choice is
// known, the program is planned again, with the implementation's files in the virtual library's group.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/plan"
)

// virtualLibrary returns the library that s implements, or nil.
func (s *stanza) virtualLibrary() *stanza { return s.libraryInField("implements") }

func (s *stanza) libraryInField(field string) *stanza {
	name := word(s.Value, field)
	if name == "" {
		return nil
	}
	library := s.folder.library(s.placeOf(field), name)
	if library == nil {
		panic(errorAt(s.placeOf(field), "%s is not in the project, and omlvm reads no installed virtual library.", name))
	}
	return library
}

// planWhole plans a stanza with an implementation for each virtual library that it reaches.
func (p *Project) planWhole(s *stanza) *planned {
	reached := p.planner.reachedFrom(s, nil)
	chosen := map[*stanza]*stanza{}
	for _, library := range reached {
		if virtual := library.virtualLibrary(); virtual != nil {
			chosen[virtual] = library
		}
	}
	for _, library := range reached {
		_, isVirtual := library.Field("virtual_modules")
		if !isVirtual || chosen[library] != nil {
			continue
		}
		chosen[library] = library.libraryInField("default_implementation")
		if chosen[library] == nil && s.Head() != "library" {
			panic(errorAt(s.placeOf("libraries"), "No implementation of the virtual library %s is listed.", library.title()))
		}
	}
	if len(chosen) == 0 {
		return p.planner.plan(s)
	}
	return newPlanner(p, chosen).plan(s)
}

// reachedFrom adds to reached a stanza and the project's libraries that it requires, directly or not.
func (pl *planner) reachedFrom(s *stanza, reached []*stanza) []*stanza {
	if slices.Contains(reached, s) {
		return reached
	}
	reached = append(reached, s)
	for _, library := range pl.plan(s).required {
		reached = pl.reachedFrom(library, reached)
	}
	return reached
}

// fillImplementation makes an implementation stand for its virtual library.
func (pl *planner) fillImplementation(result *planned, s *stanza) {
	named := &planned{group: &plan.Group{}}
	pl.requireNamed(named, s.folder, s.placeOf("implements"), word(s.Value, "implements"))
	virtual := pl.plan(named.required[0])
	result.group, result.modules = virtual.group, virtual.modules
	result.required = named.required
}

// implement adds an implementation's modules and libraries to those of its virtual library.
func (pl *planner) implement(virtual *planned, implementation *stanza) {
	pl.require(virtual, implementation)
	modules := implementation.modules()
	implementation.refuseWhatIsLacking(modules)
	for _, m := range modules {
		same := slices.IndexFunc(virtual.modules, func(other *module) bool { return other.name == m.name })
		if same < 0 {
			virtual.modules = append(virtual.modules, m)
			continue
		}
		m.unit.Interface = virtual.modules[same].unit.Interface
		virtual.modules[same] = m
	}
}
