package dune

// This file finds the files that dune would make for a test, and that omlvm can make too: copies,
// and the project's executables.

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// A Supply is a file that a test expects and that is not on the disk.
type Supply struct {
	// Path is where the test expects it, from the project's top.
	Path string
	// It is either a copy of the file Original, or Executable.
	Original   string
	Executable *Executable
}

// findSupplies sorts out the files that a test may read: the data that is copied to its folder, its
// dependencies and its arguments. It notes the dependencies that cannot be supplied as Absent.
func (t *Test) findSupplies(e expander) {
	copiedData := slices.DeleteFunc(slices.Sorted(maps.Keys(e.copies())), isSourceName)
	for _, name := range slices.Concat(copiedData, e.bound["deps"], t.Arguments) {
		path := e.shownFile(name)
		_, err := os.Stat(path)
		if err == nil || path == t.Executable.Path {
			continue
		}
		supply := e.supplyOf(name)
		switch {
		case supply != nil:
			t.Supplies = append(t.Supplies, *supply)
		case slices.Contains(e.bound["deps"], name):
			t.Absent = append(t.Absent, path)
		}
	}
}

// supplyOf returns what can stand for a file that a dune file of the folder names, or nil.
func (f *folder) supplyOf(name string) *Supply {
	holder := f.project.folderAt(filepath.Dir(f.resolve(name)))
	if holder == nil {
		return nil
	}
	supply := &Supply{Path: f.project.fromTop(f.shownFile(name)), Original: holder.copies()[filepath.Base(name)]}
	if stem, isExecutable := CutExtension(filepath.Base(name)); isExecutable {
		supply.Executable = holder.executable(stem)
	}
	if supply.Original == "" && supply.Executable == nil {
		return nil
	}
	return supply
}

// copies returns the originals of the files that copy_files and rules copy to the folder, by name.
func (f *folder) copies() map[string]string {
	originals := map[string]string{}
	for _, s := range f.stanzasOf("copy_files", "copy_files#", "rule") {
		// A stanza that is not understood may have nothing to do with the test.
		_ = attempt(func() { s.addCopiesTo(originals) })
	}
	return originals
}

func (s *stanza) addCopiesTo(originals map[string]string) {
	e := s.folder.newExpander()
	action := rule{e, s}.action()
	switch {
	case !s.isEnabled():
	case s.Head() != "rule":
		for _, name := range e.filesMatching(s.copiedGlob()) {
			originals[filepath.Base(name)] = e.shownFile(name)
		}
	case action.Head() == "copy":
		rule{e, s}.bindVariables()
		files := argumentsOf(action, 2)
		originals[e.text(files[1])] = e.shownFile(e.text(files[0]))
	}
}
