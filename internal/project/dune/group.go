package dune

// This file makes the plan.Group of a stanza, after those of the libraries that it requires.

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// buildableKinds are the stanzas that have modules.
func buildableKinds() []string {
	return []string{"library", "executable", "executables", "test", "tests"}
}

// A planner makes each group once.
type planner struct {
	project *Project
	planned map[*stanza]*planned
	// underWay are the stanzas that are being planned, each of which requires the next.
	underWay []*stanza
	// implementations holds the one chosen for each virtual library.
	implementations map[*stanza]*stanza
}

// planned is the outcome for one stanza.
type planned struct {
	group   *plan.Group
	modules []*module
	// required are the project's own libraries that it names.
	required []*stanza
	err      error
}

func newPlanner(p *Project, implementations map[*stanza]*stanza) *planner {
	return &planner{project: p, planned: map[*stanza]*planned{}, implementations: implementations}
}

func (pl *planner) plan(s *stanza) *planned {
	result := pl.planned[s]
	if result == nil {
		result = &planned{}
		pl.underWay = append(pl.underWay, s)
		result.err = attempt(func() { pl.fill(result, s) })
		pl.underWay = pl.underWay[:len(pl.underWay)-1]
		pl.planned[s] = result
	}
	check(result.err)
	return result
}

func (pl *planner) fill(result *planned, s *stanza) {
	spend(s.Value, stanzaSteps+len(pl.underWay))
	if !s.isEnabled() {
		panic(errorAt(s.placeOf("enabled_if"), "This %s is not enabled.", s.Head()))
	}
	if s.Head() == "library" && !isModuleName(s.libraryName()) {
		panic(errorAt(s.placeOf("name"), "A library needs a name that can be a module's."))
	}
	if s.virtualLibrary() != nil {
		pl.fillImplementation(result, s)
		return
	}
	result.group = &plan.Group{Name: s.title(), Flags: s.readFlags(), Silent: s.folder.vendored, LinkAll: s.linksAll()}
	pl.require(result, s)
	result.modules = s.modules()
	s.refuseWhatIsLacking(result.modules)
	if implementation := pl.implementations[s]; implementation != nil {
		pl.implement(result, implementation)
	}
	for _, e := range s.executables() {
		for _, m := range result.modules {
			m.unit.IsMain = m.unit.IsMain || e.isMain(m)
		}
	}
	result.group.Units = s.space().units(result.modules)
	result.group.Units = append(result.group.Units, s.transitionUnits(result.modules)...)
	if name := word(s.Value, "root_module"); name != "" {
		result.group.Units = append(result.group.Units, rootModule(capitalise(name), result.group))
	}
}

// title is what messages call a stanza's group.
func (s *stanza) title() string {
	if s.Head() == "library" {
		return s.libraryName()
	}
	var names []string
	for _, e := range s.executables() {
		names = append(names, e.Path)
	}
	return strings.Join(names, ", ")
}

// require adds to result the libraries that a stanza names.
func (pl *planner) require(result *planned, s *stanza) {
	for _, place := range s.requirements() {
		for _, name := range s.folder.newExpander().words(place) {
			pl.requireNamed(result, s.folder, place, name)
		}
	}
}

func (pl *planner) requireNamed(result *planned, f *folder, place sexp.Value, name string) {
	library := f.library(place, name)
	if library != nil && library.Head() == "deprecated_library_name" {
		name = word(library.Value, "new_public_name")
		library = f.library(place, name)
	}
	if library == nil {
		result.group.Requires = append(result.group.Requires, f.installedLibrary(place, name))
		return
	}
	if first := slices.Index(pl.underWay, library); first >= 0 {
		var cycle []string
		for _, member := range pl.underWay[first:] {
			cycle = append(cycle, member.title())
		}
		panic(errorAt(place, "These libraries require one another: %s -> %s.", strings.Join(cycle, " -> "), library.title()))
	}
	result.required = append(result.required, library)
	result.group.Requires = append(result.group.Requires, pl.plan(library).group)
}

func (f *folder) installedLibrary(place sexp.Value, name string) *plan.Group {
	group, err := f.project.Installed.Library(name)
	if err == nil {
		return group
	}
	if disabled := f.visibleLibraries(name); len(disabled) > 0 {
		panic(errorAt(place, "The library %s is not enabled.", name).
			WithNote(disabled[0].placeOf("enabled_if").Span, "This does not hold."))
	}
	d := errorAt(place, "%s.", capitalise(strings.TrimSuffix(err.Error(), ".")))
	d.AddSuggestion(name, without(slices.Collect(maps.Keys(f.project.libraryIndex)), []string{name}))
	for _, other := range f.project.root.descendants() {
		if fault, isDiagnostic := errors.AsType[*source.Diagnostic](other.fault); isDiagnostic {
			panic(d.WithNote(fault.Span, "It may be defined here, in a file that cannot be read: %s", fault.Message))
		}
	}
	panic(d)
}

// rootModule makes the unit through which a group reaches libraries that its own modules hide.
func rootModule(name string, group *plan.Group) *plan.Unit {
	root := &plan.Unit{Name: name}
	for _, library := range group.Requires {
		for _, unit := range library.Units {
			if !strings.Contains(unit.Name, "__") {
				root.Aliases = append(root.Aliases, plan.Alias{Name: unit.Name, Unit: unit.Name})
			}
		}
	}
	return root
}

// Groups plans the libraries, executables and tests in and below the opened folder, but for
// vendored ones. It also returns why some cannot be planned.
func (p *Project) Groups() ([]*plan.Group, []error) { return p.groupsOf(buildableKinds()...) }

// Libraries is Groups for libraries alone.
func (p *Project) Libraries() ([]*plan.Group, []error) { return p.groupsOf("library") }

func (p *Project) groupsOf(kinds ...string) ([]*plan.Group, []error) {
	var groups []*plan.Group
	faults := p.Faults()
	for _, s := range p.ownStanzas(kinds...) {
		err := attempt(func() {
			if s.isEnabled() && !s.isOptionalAndLacking(map[*stanza]bool{}) {
				groups = append(groups, p.planWhole(s).group)
			}
		})
		if err != nil && !slices.Contains(faults, err) {
			faults = append(faults, err)
		}
	}
	return groups, faults
}
