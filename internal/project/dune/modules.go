package dune

// This file decides which modules a stanza has, from include_subdirs and its modules field.

import (
	"cmp"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// A module is a unit before it has its final name.
type module struct {
	name string
	// within are the modules around it, which (include_subdirs qualified) makes of folders.
	within []string
	// folder is where dune would have its files.
	folder *folder
	unit   *plan.Unit
}

func (m *module) qualifiedName() string {
	return strings.Join(append(slices.Clip(m.within), m.name), ".")
}

func capitalise(name string) string {
	if name == "" {
		return ""
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

// isModuleName is false for such files as clock.unix.ml, which are only there to be copied.
func isModuleName(name string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return strings.IndexAny(name, letters) == 0 && strings.Trim(name, letters+"0123456789_'") == ""
}

// subfolderMode returns the argument of the folder's include_subdirs, or "".
func (f *folder) subfolderMode() string {
	for _, s := range f.stanzasOf("include_subdirs") {
		return argumentsOf(s.Value, 1)[0].Text
	}
	return ""
}

// owner returns the folder whose stanzas may take f's modules: f, or one above that includes it.
func (f *folder) owner() *folder {
	for above := f; above != nil && above.scope == f.scope; above = above.parent {
		switch above.subfolderMode() {
		case "no":
			return f
		case "qualified", "unqualified":
			return above
		}
	}
	return f
}

// offeredModules returns those of the folder, and of the subfolders that it includes.
func (f *folder) offeredModules(mode string, within []string) []*module {
	modules := f.ownModules(within)
	if mode != "qualified" && mode != "unqualified" {
		return modules
	}
	for _, child := range f.children() {
		if child.subfolderMode() != "" || child.scope != f.scope {
			continue
		}
		inner := within
		if mode == "qualified" {
			name := capitalise(filepath.Base(child.path))
			if !isModuleName(name) {
				continue
			}
			inner = append(slices.Clip(within), name)
		}
		modules = append(modules, child.offeredModules(mode, inner)...)
	}
	return modules
}

func (f *folder) ownModules(within []string) []*module {
	var modules []*module
	byName := map[string]*module{}
	sources := f.sources()
	for _, fileName := range slices.Sorted(maps.Keys(sources)) {
		extension := filepath.Ext(fileName)
		name := capitalise(strings.TrimSuffix(fileName, extension))
		if !isModuleName(name) || !isModuleFile(fileName) {
			continue
		}
		if byName[name] == nil {
			byName[name] = &module{name: name, within: within, folder: f, unit: &plan.Unit{}}
			modules = append(modules, byName[name])
		}
		f.project.addFile(byName[name].unit, extension, sources[fileName])
	}
	return modules
}

func (p *Project) addFile(unit *plan.Unit, extension string, file *sourceFile) {
	unit.Refusal = cmp.Or(unit.Refusal, file.refusal)
	if strings.HasPrefix(extension, ".re") {
		unit.Refusal = source.Errorf(source.Span{}, "%s is written in Reason, which omlvm does not read.", file.path)
	}
	if strings.HasSuffix(extension, "i") {
		unit.Interface = file.path
	} else {
		unit.Implementation = file.path
		unit.FileName = p.fromTop(file.path)
		unit.Grammar = file.grammar
	}
}

// modules returns those of a library, an executable or a test.
func (s *stanza) modules() []*module {
	offered := s.folder.offeredModules(s.folder.subfolderMode(), nil)
	field, isListed := s.Field("modules")
	if isListed {
		isChosen := map[string]bool{}
		for _, name := range s.moduleNames(field.Arguments(), offered) {
			isChosen[name] = true
		}
		offered = slices.DeleteFunc(offered, func(m *module) bool { return !isChosen[m.name] && !isChosen[m.qualifiedName()] })
	}
	byName := map[string]*module{}
	for _, m := range offered {
		if other := byName[m.qualifiedName()]; other != nil {
			both := other.folder.shownPath() + " and " + m.folder.shownPath()
			panic(errorAt(s.Items[0], "The module %s is in both %s.", m.name, both))
		}
		byName[m.qualifiedName()] = m
	}
	return offered
}

// moduleNames evaluates an ordered set of modules. Each that is kept must be offered.
func (s *stanza) moduleNames(items []sexp.Value, offered []*module) []string {
	var all []string
	for _, m := range offered {
		all = append(all, m.qualifiedName())
	}
	places := map[string]sexp.Value{}
	set := s.folder.orderedSet(all, func(place sexp.Value, word string) string {
		parts := strings.Split(word, ".")
		for i, part := range parts {
			parts[i] = capitalise(part)
		}
		name := strings.Join(parts, ".")
		places[name] = place
		return name
	})
	names := set.evaluate(items)
	for _, name := range without(names, all) {
		if !slices.ContainsFunc(offered, func(m *module) bool { return m.name == name }) {
			panic(errorAt(places[name], "There is no module %s in this folder.", name).Suggest(name, all))
		}
	}
	return names
}

// mentions reports whether a unit's sources match a pattern. What cannot be read is taken to.
func (p *Project) mentions(unit *plan.Unit, pattern *regexp.Regexp) bool {
	for _, path := range append([]string{unit.Implementation, unit.Interface}, unit.Grammar.Merged...) {
		if path == "" {
			continue
		}
		file, err := p.Read(path)
		if err != nil || pattern.MatchString(file.Text) {
			return true
		}
	}
	return false
}
