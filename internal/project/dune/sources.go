package dune

// This file lists a folder's sources: its own files, and those that ocamllex, ocamlyacc, menhir,
// copy_files and select would put there. Nothing is generated. Each name leads to the user's file.

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// A sourceFile is what stands for a file that dune would have in a folder.
type sourceFile struct {
	// path is as plans have it.
	path    string
	grammar plan.Grammar
	// refusal is why the file cannot be had.
	refusal error
}

func isModuleFile(name string) bool {
	return slices.Contains([]string{".ml", ".mli", ".re", ".rei"}, filepath.Ext(name))
}

// isSourceName reports whether a file can matter to a build. An .sexp file may hold flags.
func isSourceName(name string) bool {
	return isModuleFile(name) || slices.Contains([]string{".mll", ".mly", ".sexp"}, filepath.Ext(name))
}

// sources returns the folder's sources by name. Folders that copy from each other see what is known so far.
func (f *folder) sources() map[string]*sourceFile {
	if f.sourceFiles == nil && f.fault == nil {
		f.sourceFiles = f.project.sourcesOnDisk(f.path, f.files)
		f.fault = attempt(f.addGeneratedSources)
	}
	check(f.fault)
	return f.sourceFiles
}

func (p *Project) sourcesOnDisk(path string, names []string) map[string]*sourceFile {
	files := map[string]*sourceFile{}
	for _, name := range names {
		if isSourceName(name) {
			files[name] = &sourceFile{path: p.shown(filepath.Join(path, name))}
		}
	}
	return files
}

// addGeneratedSources goes in an order that lets a lexer or a grammar be itself a copy.
func (f *folder) addGeneratedSources() {
	for _, s := range f.stanzasOf("copy_files", "copy_files#") {
		f.addCopies(s)
	}
	for _, s := range f.stanzasOf("rule") {
		f.addRuleTargets(s)
	}
	for _, s := range f.stanzasOf("ocamllex", "ocamlyacc", "menhir") {
		if s.isEnabled() {
			f.addLexersOrGrammars(s)
		}
	}
	for _, s := range f.stanzasOf(buildableKinds()...) {
		for _, selection := range s.selections() {
			f.addSelected(selection)
		}
	}
}

// sourcesAt returns the sources in any folder, even one whose dune file is not read.
func (p *Project) sourcesAt(path string) map[string]*sourceFile {
	f := p.folderAt(path)
	if f != nil {
		return f.sources()
	}
	names, _ := listFolder(path)
	return p.sourcesOnDisk(path, names)
}

// sourceNamed returns the file that a dune file names at a place, or one that is refused as missing.
func (f *folder) sourceNamed(place sexp.Value, name string) *sourceFile {
	path := f.resolve(name)
	if source.IsRegular(path) {
		return &sourceFile{path: f.project.shown(path)}
	}
	generated := f.project.sourcesAt(filepath.Dir(path))[filepath.Base(path)]
	if generated != nil {
		return generated
	}
	return &sourceFile{path: f.project.shown(path), refusal: errorAt(place, "There is no file %s.", name)}
}

// copiedGlob returns the glob of a copy_files stanza.
func (s *stanza) copiedGlob() sexp.Value {
	files, isLongForm := s.Field("files")
	if !isLongForm {
		files = s.Value
	}
	return argumentsOf(files, 1)[0]
}

func (f *folder) addCopies(s *stanza) {
	glob := s.copiedGlob()
	extension := filepath.Ext(glob.Text)
	copiesOnlyData := extension != "" && !isSourceName(extension) && !strings.ContainsAny(extension, "*?[]{}")
	if copiesOnlyData || !s.isEnabled() {
		return
	}
	text := f.newExpander().text(glob)
	slash := strings.LastIndexByte(text, '/')
	originals := f.project.sourcesAt(f.resolve(text[:slash+1]))
	for _, name := range matchingGlob(glob, text[slash+1:], slices.Collect(maps.Keys(originals))) {
		f.sourceFiles[name] = originals[name]
	}
}

func (f *folder) addLexersOrGrammars(s *stanza) {
	modules, isLongForm := s.Field("modules")
	if !isLongForm {
		modules = s.Value
	}
	set := &orderedSet{element: f.newExpander().words}
	names := set.evaluate(modules.Arguments())
	if s.Head() == "ocamllex" {
		for _, name := range names {
			f.sourceFiles[name+".ml"] = f.sourceNamed(modules, name+".mll")
		}
		return
	}
	grammar := plan.Grammar{Tool: plan.Ocamlyacc}
	if s.Head() == "menhir" {
		grammar = plan.Grammar{Tool: plan.Menhir, Flags: s.flagsField("flags", f.inheritedFlags("menhir_flags", nil))}
	}
	if merged := word(s.Value, "merge_into"); merged != "" && len(names) > 0 {
		f.sourceFiles[merged+".ml"] = f.grammarOf(modules, names, grammar)
		return
	}
	for _, name := range names {
		f.sourceFiles[name+".ml"] = f.grammarOf(modules, []string{name}, grammar)
	}
}

// grammarOf joins the .mly files of some names, which are given without their extension.
func (f *folder) grammarOf(place sexp.Value, names []string, grammar plan.Grammar) *sourceFile {
	var paths []string
	for _, name := range names {
		part := f.sourceNamed(place, name+".mly")
		if part.refusal != nil {
			return part
		}
		paths = append(paths, part.path)
	}
	grammar.Merged = paths[1:]
	return &sourceFile{path: paths[0], grammar: grammar}
}

func (f *folder) addSelected(selection sexp.Value) {
	target := argumentsOf(selection, 2)[0]
	f.addOrRefuse(target.Text, func() *sourceFile {
		_, chosen := f.choose(selection)
		return f.sourceNamed(chosen, chosen.Text)
	})
}

// addOrRefuse adds the source that find returns, or one that is refused for find's fault.
func (f *folder) addOrRefuse(name string, find func() *sourceFile) {
	err := attempt(func() { f.sourceFiles[name] = find() })
	if err != nil {
		f.sourceFiles[name] = &sourceFile{path: f.shownFile(name), refusal: err}
	}
}
