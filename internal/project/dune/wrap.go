package dune

// This file gives units the names that dune does.
//
// A wrapped library, an executable and a qualified folder are each a name space. In the space Shop,
// cart.ml is the unit Shop__Cart. A unit of aliases says "module Cart = Shop__Cart", and every unit
// of the space opens it. The aliases are also what others see as Shop, unless shop.ml is there to
// be the space's face. Then the aliases are called Shop__.

import (
	"maps"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/plan"
)

// executableSpace is the name space of every executable's modules. Messages leave it out.
const executableSpace = "Dune__exe"

// A space is a name space. The zero space is that of an unwrapped library.
type space struct {
	// unit and shown are its own names, in code and in messages.
	unit, shown string
	// face is the name of the module that stands for it, if there is such a module.
	face string
	// depth is the number of qualified folders around its modules.
	depth int
	// open are the aliases of the spaces around it, outermost first.
	open []string
}

func librarySpace(name string) space {
	return space{unit: capitalise(name), shown: capitalise(name), face: capitalise(name)}
}

// namesOf returns those of a member of the space, in code and in messages.
func (s space) namesOf(member string) (unit, shown string) {
	return join(s.unit, "__", member), join(s.shown, ".", member)
}

func join(outer, separator, name string) string {
	if outer == "" {
		return name
	}
	return outer + separator + name
}

// units names the units of the space's modules, and returns them with the units of aliases.
func (s space) units(modules []*module) []*plan.Unit {
	var face *module
	var members []*module
	folders := map[string][]*module{}
	for _, m := range modules {
		switch {
		case len(m.within) > s.depth:
			folders[m.within[s.depth]] = append(folders[m.within[s.depth]], m)
		case m.name == s.face:
			face = m
		default:
			members = append(members, m)
		}
	}

	var units []*plan.Unit
	aliases := &plan.Unit{Name: s.unit, Shown: s.shown}
	if face != nil {
		aliases.Name += "__"
	}
	open := s.open
	// An executable's only module needs no alias. Without one, shop.ml can use a library Shop.
	isOnlyModule := s.unit == executableSpace && len(modules) == 1 && len(members) == 1
	if s.unit != "" && len(members)+len(folders) > 0 && !isOnlyModule {
		open = append(slices.Clip(open), aliases.Name)
		units = append(units, aliases)
	}
	if face != nil {
		face.unit.Name, face.unit.Shown = s.unit, s.shown
		face.unit.Open = open
		units = append(units, face.unit)
	}
	for _, m := range members {
		m.unit.Name, m.unit.Shown = s.namesOf(m.name)
		m.unit.Open = open
		aliases.Aliases = append(aliases.Aliases, plan.Alias{Name: m.name, Unit: m.unit.Name})
		units = append(units, m.unit)
	}
	for _, name := range slices.Sorted(maps.Keys(folders)) {
		inner := space{face: name, depth: s.depth + 1, open: open}
		inner.unit, inner.shown = s.namesOf(name)
		aliases.Aliases = append(aliases.Aliases, plan.Alias{Name: name, Unit: inner.unit})
		units = append(units, inner.units(folders[name])...)
	}
	return units
}

// space returns that of a stanza's modules.
func (s *stanza) space() space {
	switch {
	case s.Head() == "library" && word(s.Value, "wrapped") != "false":
		return librarySpace(s.libraryName())
	case s.Head() != "library" && s.folder.scope.wrapsExecutables():
		return space{unit: executableSpace}
	}
	return space{}
}

// transitionUnits returns those by which a library with (wrapped (transition ...)) keeps the names
// that its modules had before it was wrapped.
func (s *stanza) transitionUnits(modules []*module) []*plan.Unit {
	wrapped, _ := s.Field("wrapped")
	if _, isInTransition := wrapped.Field("transition"); !isInTransition {
		return nil
	}
	var units []*plan.Unit
	for _, m := range modules {
		if len(m.within) == 0 && m.unit.Name != m.name {
			units = append(units, &plan.Unit{Name: m.name, Text: "include " + m.unit.Name})
		}
	}
	return units
}
