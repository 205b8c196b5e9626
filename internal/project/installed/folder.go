package installed

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file tells a library's units from the files in its folder.
//
// Dune installs the module Cart of a wrapped library Shop as cart.ml, though the unit is
// Shop__Cart. That shows in the file of aliases beside it, shop__.ml or shop.ml, which says
// "module Cart = Shop__Cart".

// A module is the files of one name in a folder, by extension.
type module map[string]string

// modulesIn returns the modules of a folder by their names.
func modulesIn(folder string) map[string]module {
	modules := map[string]module{}
	entries, _ := os.ReadDir(folder) // a folder that cannot be read has no sources
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		if entry.IsDir() || !slices.Contains([]string{".ml", ".mli", ".mll", ".mly", ".cmi", ".cmx"}, extension) {
			continue
		}
		name := capitalised(strings.TrimSuffix(entry.Name(), extension))
		if modules[name] == nil {
			modules[name] = module{}
		}
		modules[name][extension] = filepath.Join(folder, entry.Name())
	}
	return modules
}

// modulesBelow returns the modules in the folders of a folder, where dune keeps the layout of the
// sources. A folder with compiled interfaces holds another library.
func modulesBelow(folder string) map[string]module {
	all := map[string]module{}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		inner := filepath.Join(folder, entry.Name())
		modules := modulesIn(inner)
		if !anyIsCompiled(modules) {
			maps.Copy(all, modulesBelow(inner))
			maps.Copy(all, modules)
		}
	}
	return all
}

func anyIsCompiled(modules map[string]module) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(modules)), func(m module) bool { return m[".cmi"] != "" })
}

func capitalised(name string) string {
	if name == "" {
		return ""
	}
	return strings.ToUpper(name[:1]) + name[1:]
}

func (m module) implementation() string {
	for _, extension := range []string{".ml", ".mll", ".mly"} {
		if m[extension] != "" {
			return m[extension]
		}
	}
	return ""
}

func (m module) hasSource() bool { return m.implementation() != "" || m[".mli"] != "" }

// unitsInFolder returns the units of a library whose package does not list them.
func (l *library) unitsInFolder() []*plan.Unit {
	if isStandardFolder(l.folder) {
		return nil
	}
	modules := modulesIn(l.folder)
	isCompiled := anyIsCompiled(modules)
	units := l.takeWrapped(modules)
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		m := modules[name]
		// A module that the library keeps to itself has a .cmx file and no .cmi. A script has neither.
		if isCompiled && m[".cmi"] == "" && m[".cmx"] == "" {
			continue
		}
		u := &plan.Unit{Name: name, Implementation: m.implementation(), Interface: m[".mli"]}
		isOnlyInterface := m[".mli"] != "" && m[".cmx"] == ""
		if u.Implementation == "" && !isOnlyInterface {
			u.Refusal = l.lacksSourceOf(name)
		}
		units = append(units, u)
	}
	// Interfaces alone must not pass for a library that has code.
	if l.archive != "" && !slices.ContainsFunc(units, func(u *plan.Unit) bool { return u.Implementation != "" }) {
		for _, u := range units {
			u.Refusal = l.lacksSourceOf(u.Name)
		}
	}
	return units
}

func (l *library) lacksSourceOf(module string) error {
	return source.Errorf(source.Span{}, "The module %s cannot be compiled: %v.", module, l.withoutSources())
}

// takeWrapped returns the units of a wrapped library, and takes their files out of modules.
func (l *library) takeWrapped(modules map[string]module) []*plan.Unit {
	holder, aliases := findAliases(modules)
	if holder == "" {
		return nil
	}
	main := strings.TrimSuffix(holder, "__")
	below := modulesBelow(l.folder)
	units := []*plan.Unit{{Name: holder, Shown: main, Aliases: aliases}}
	delete(modules, holder)
	if holder != main {
		aliases = append(slices.Clip(aliases), plan.Alias{Name: main, Unit: main})
	}
	for _, alias := range aliases {
		m := modules[alias.Name]
		if !m.hasSource() {
			m = below[alias.Name]
		}
		u := &plan.Unit{Name: alias.Unit, Shown: shownName(alias.Unit), Open: []string{holder}}
		u.Implementation, u.Interface = m.implementation(), m[".mli"]
		isCompiled := modules[alias.Unit][".cmx"] != ""
		if !m.hasSource() || isCompiled && u.Implementation == "" {
			u.Refusal = l.lacksSourceOf(u.Shown)
		}
		units = append(units, u)
		delete(modules, alias.Name)
		delete(modules, alias.Unit)
	}
	return units
}

// shownName turns Shop__Cart into Shop.Cart, and Shop__ into Shop.
func shownName(unit string) string {
	return strings.ReplaceAll(strings.TrimSuffix(unit, "__"), "__", ".")
}

// findAliases returns the module that gives short names to units with no file of their own, or "".
func findAliases(modules map[string]module) (holder string, aliases []plan.Alias) {
	aliasLine := regexp.MustCompile(`(?m)^module (\w+) = ((\w+?)__(\w+))\s*$`)
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(modules))) { // Shop__ before Shop
		if modules[name][".ml"] == "" {
			continue
		}
		file, err := source.ReadFile(modules[name][".ml"])
		if err != nil { // the driver reports it, if it is needed
			continue
		}
		for _, match := range aliasLine.FindAllStringSubmatch(file.Text, -1) {
			short, unit, prefix, suffix := match[1], match[2], match[3], match[4]
			if short == suffix && prefix == strings.TrimSuffix(name, "__") && !modules[unit].hasSource() {
				aliases = append(aliases, plan.Alias{Name: short, Unit: unit})
			}
		}
		if len(aliases) > 0 {
			return name, aliases
		}
	}
	return "", nil
}
