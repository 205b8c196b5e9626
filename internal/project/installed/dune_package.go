package installed

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// This file reads dune-package files. Their layout changes from one dune to the next, but in all of
// them a module is a list with the field obj_name, which is the name of its unit:
//
//	((name Cart) (obj_name shop__Cart) (impl) (intf))                          in dune 2
//	(module (obj_name shop__Cart) (source (path Cart) (impl (path cart.ml))))  in dune 3
//
// So modules are sought at any depth, and which unit opens which is worked out from their names.

// What a library may be that omlvm cannot use.
const (
	preprocessor   = "a preprocessor, and omlvm runs none"
	virtualLibrary = "a virtual library or an implementation of one, which omlvm takes only from a project's own sources"
)

// readDunePackage returns the libraries that a file describes, or nil if it defers to the META file.
func readDunePackage(path string) (map[string]*library, error) {
	stanzas, err := sexp.ReadFile(path)
	if err != nil {
		return nil, err
	}
	libraries := map[string]*library{}
	for _, stanza := range stanzas {
		switch stanza.Head() {
		case "use_meta":
			return nil, nil
		case "library":
			l := duneLibrary(stanza, filepath.Dir(path))
			libraries[l.name] = l
		case "deprecated_library_name":
			old := word(stanza, "old_public_name")
			libraries[old] = &library{name: old, requires: []string{word(stanza, "new_public_name")}}
		}
	}
	if len(libraries) == 0 {
		return nil, nil
	}
	return libraries, nil
}

// word returns the last word of a field, or "".
func word(list sexp.Value, name string) string {
	field, _ := list.Field(name)
	words := field.Words()
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1]
}

func has(list sexp.Value, name string) bool {
	_, found := list.Field(name)
	return found
}

func duneLibrary(stanza sexp.Value, packageFolder string) *library {
	l := &library{name: word(stanza, "name")}
	l.folder = filepath.Join(packageFolder, filepath.Join(strings.Split(l.name, ".")[1:]...))
	requires, _ := stanza.Field("requires")
	for _, required := range requires.Arguments() {
		l.requires = append(l.requires, required.Words()...) // of (re_export NAME)
		if required.Kind != sexp.List {
			l.requires = append(l.requires, required.Text)
		}
	}
	switch {
	case has(stanza, "kind") && !slices.Contains([]string{"normal", "virtual"}, word(stanza, "kind")):
		l.unusable = preprocessor
	case has(stanza, "virtual"), has(stanza, "implements"), word(stanza, "kind") == "virtual":
		l.unusable = virtualLibrary
	}
	modules, _ := stanza.Field("modules")
	records := moduleRecords(modules)
	if slices.ContainsFunc(records, func(record sexp.Value) bool { return !isAliases(record) }) {
		l.archive = l.name
		l.units = func() []*plan.Unit { return l.listedUnits(records, word(stanza, "main_module_name"), packageFolder) }
	}
	return l
}

// moduleRecords returns the lists in v that describe modules.
func moduleRecords(v sexp.Value) []sexp.Value {
	if has(v, "obj_name") {
		return []sexp.Value{v}
	}
	var records []sexp.Value
	for _, item := range v.Items {
		records = append(records, moduleRecords(item)...)
	}
	return records
}

// isAliases reports whether a module is one of aliases that dune wrote.
func isAliases(record sexp.Value) bool {
	kind, _ := record.Field("kind")
	return slices.ContainsFunc(kind.Arguments(), func(v sexp.Value) bool { return v.Text == "alias" || v.Head() == "alias" })
}

// listedUnits returns the units of a library whose package lists them.
func (l *library) listedUnits(records []sexp.Value, mainModule, packageFolder string) []*plan.Unit {
	inFolder := modulesBelow(l.folder)
	for name, m := range modulesIn(l.folder) {
		if m.hasSource() {
			inFolder[name] = m
		}
	}
	var units, holders []*plan.Unit
	for _, record := range records {
		name := capitalised(word(record, "obj_name"))
		u := &plan.Unit{Name: name, Shown: shownName(name)}
		switch {
		case isAliases(record):
			holders = append(holders, u)
		case word(record, "kind") == "wrapped_compat": // a module's name from before the library was wrapped
			u.Text = "include " + mainModule + "__" + name
		default:
			l.addSources(u, record, inFolder, packageFolder)
		}
		units = append(units, u)
	}
	slices.SortFunc(holders, func(a, b *plan.Unit) int { return len(a.Shown) - len(b.Shown) }) // outermost first
	for _, holder := range holders {
		wrap(holder, units, holders)
	}
	return units
}

// addSources finds the files of u, or else gives it a refusal.
func (l *library) addSources(u *plan.Unit, record sexp.Value, inFolder map[string]module, packageFolder string) {
	name := word(record, "name")
	if inner, found := record.Field("source"); found {
		record = inner
		name = word(record, "path")
	}
	find := func(field, guess string) string {
		listed, isListed := record.Field(field)
		if !isListed {
			return ""
		}
		path := filepath.Join(packageFolder, filepath.FromSlash(word(listed, "path")))
		switch {
		case source.IsRegular(path):
			return path
		case guess == "":
			u.Refusal = l.lacksSourceOf(u.Shown)
		}
		return guess
	}
	u.Implementation = find("impl", inFolder[name].implementation())
	u.Interface = find("intf", inFolder[name][".mli"])
	if u.IsAliases() {
		u.Refusal = l.lacksSourceOf(u.Shown)
	}
}

// wrap fills a unit of aliases such as Shop__ with the units one level below it, such as Shop__Cart.
// All the units below it, and the main module Shop, open it.
func wrap(holder *plan.Unit, units, holders []*plan.Unit) {
	main := strings.TrimSuffix(holder.Name, "__")
	for _, u := range units {
		rest, isBelow := strings.CutPrefix(u.Name, main+"__")
		isInnerMember := slices.ContainsFunc(holders, func(inner *plan.Unit) bool {
			return len(inner.Shown) > len(holder.Shown) && strings.HasPrefix(u.Name, strings.TrimSuffix(inner.Name, "__")+"__")
		})
		if isBelow && u != holder && !isInnerMember {
			holder.Aliases = append(holder.Aliases, plan.Alias{Name: rest, Unit: u.Name})
		}
		if (isBelow || u.Name == main) && !slices.Contains(holders, u) {
			u.Open = append(u.Open, holder.Name)
		}
	}
}
