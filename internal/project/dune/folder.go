package dune

// This file reads the tree of folders, and the stanzas that shape it: include, subdir, dirs,
// data_only_dirs and vendored_dirs.

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

const (
	// maxFolders bounds a tree that links make larger than the disk.
	maxFolders = 100_000
	// maxIncludes bounds the files that one dune file includes, and so ends a cycle.
	maxIncludes = 1000
)

// A folder is one that dune would read.
type folder struct {
	project *Project
	parent  *folder
	scope   *scope
	// path is absolute.
	path     string
	vendored bool

	files   []string
	stanzas []*stanza
	// fault is why its stanzas cannot be read.
	fault error

	// subfolders has a key for each one that is read. The value is nil until it is.
	subfolders   map[string]*folder
	vendoredSubs []string
	// handedDown are the stanzas that subdir gives to each subfolder.
	handedDown map[string][]sexp.Value
	includes   int

	sourceFiles map[string]*sourceFile
}

// A stanza is a top-level list of a dune file, with the folder that it speaks of.
type stanza struct {
	sexp.Value
	folder *folder
	// inQuestion is set while its enabled_if is evaluated, which may ask about other stanzas.
	inQuestion bool
	// enabled is the answer of isEnabled, once known. Conditions may share each other many times.
	enabled *bool
}

func (p *Project) newFolder(parent *folder, path string, handedDown []sexp.Value) *folder {
	f := &folder{project: p, parent: parent, path: path, subfolders: map[string]*folder{}, handedDown: map[string][]sexp.Value{}}
	if parent != nil {
		f.scope = parent.scope
		f.vendored = parent.vendored || slices.Contains(parent.vendoredSubs, filepath.Base(path))
	}
	var subfolders []string
	f.files, subfolders = listFolder(path)
	kept := slices.DeleteFunc(slices.Clone(subfolders), isHidden)
	f.fault = attempt(func() {
		f.readScope()
		f.addStanzas(handedDown, path)
		if slices.Contains(f.files, "dune") {
			f.addStanzas(p.readStanzas(filepath.Join(path, "dune")), path)
		}
		kept = f.chooseSubfolders(slices.AppendSeq(subfolders, maps.Keys(f.handedDown)))
	})
	if f.fault != nil {
		f.stanzas = nil
	}
	for _, name := range kept {
		f.subfolders[name] = nil
	}
	return f
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") }

// listFolder returns the names in a folder, without the links that lead back to it or above it.
func listFolder(path string) (files, subfolders []string) {
	entries, _ := os.ReadDir(path) // what cannot be read offers nothing
	for _, entry := range entries {
		kind := entry.Type()
		if kind&fs.ModeSymlink != 0 {
			target, err := os.Stat(filepath.Join(path, entry.Name()))
			if err != nil || isAtOrAbove(target, path) {
				continue
			}
			kind = target.Mode().Type()
		}
		if kind.IsRegular() {
			files = append(files, entry.Name())
		} else if kind.IsDir() && entry.Name() != "_build" {
			subfolders = append(subfolders, entry.Name())
		}
	}
	return files, subfolders
}

func isAtOrAbove(target fs.FileInfo, path string) bool {
	info, err := os.Stat(path)
	if err == nil && os.SameFile(info, target) {
		return true
	}
	return path != filepath.Dir(path) && isAtOrAbove(target, filepath.Dir(path))
}

func (f *folder) readScope() {
	hasOwn := slices.Contains(f.files, "dune-project")
	if hasOwn || f.parent == nil {
		f.scope = &scope{root: f}
	}
	if hasOwn {
		f.scope.settings.Items = f.project.readStanzas(filepath.Join(f.path, "dune-project"))
	}
}

func (p *Project) readStanzas(path string) []sexp.Value {
	file, err := source.ReadFile(p.shown(path))
	check(err)
	if strings.HasPrefix(file.Text, "(* -*- tuareg -*- *)") {
		panic(source.Errorf(file.LineSpan(1), "This dune file is an OCaml script, which omlvm does not run."))
	}
	return p.parse(file)
}

// addStanzas takes the values of a file that lies in the folder at origin.
func (f *folder) addStanzas(values []sexp.Value, origin string) {
	for _, v := range values {
		switch v.Head() {
		case "":
			panic(errorAt(v, "A stanza is expected here, such as (executable (name main))."))
		case "include":
			f.include(argumentsOf(v, 1)[0], origin)
		case "subdir":
			f.handDown(v)
		default:
			f.stanzas = append(f.stanzas, &stanza{Value: v, folder: f})
		}
	}
}

func (f *folder) include(name sexp.Value, origin string) {
	f.includes++
	if f.includes > maxIncludes {
		panic(errorAt(name, "The includes go round in a cycle, or are more than the limit of %d.", maxIncludes))
	}
	path := filepath.Join(origin, name.Text)
	if !source.IsRegular(path) {
		panic(errorAt(name, "There is no file %s to include.", name.Text))
	}
	f.addStanzas(f.project.readStanzas(path), filepath.Dir(path))
}

// handDown passes (subdir a/b STANZAS) to a, as (subdir b STANZAS).
func (f *folder) handDown(subdir sexp.Value) {
	path := argumentsOf(subdir, 1)[0]
	if !filepath.IsLocal(path.Text) || filepath.Clean(path.Text) == "." {
		panic(errorAt(path, "The folder of a subdir stanza must lie below this one."))
	}
	first, rest, isDeeper := strings.Cut(filepath.ToSlash(filepath.Clean(path.Text)), "/")
	stanzas := subdir.Items[2:]
	if isDeeper {
		subdir.Items = slices.Clone(subdir.Items)
		subdir.Items[1].Text = rest
		stanzas = []sexp.Value{subdir}
	}
	f.handedDown[first] = append(f.handedDown[first], stanzas...)
}

// chooseSubfolders returns those that are read, and notes which of them are vendored.
func (f *folder) chooseSubfolders(all []string) []string {
	standard := slices.DeleteFunc(slices.Clone(all), isHidden)
	kept := standard
	var ignored []string
	for _, s := range f.stanzas {
		switch s.Head() {
		case "dirs":
			kept = matchingNames(s.Arguments(), all, standard)
		case "data_only_dirs", "ignored_subdirs":
			ignored = append(ignored, matchingNames(s.Arguments(), all, nil)...)
		case "vendored_dirs":
			f.vendoredSubs = append(f.vendoredSubs, matchingNames(s.Arguments(), all, nil)...)
		}
	}
	return without(kept, ignored)
}

// subfolder returns the subfolder of a name, or nil if it is not read.
func (f *folder) subfolder(name string) *folder {
	sub, isRead := f.subfolders[name]
	if sub != nil || !isRead {
		return sub
	}
	path := filepath.Join(f.path, name)
	f.project.folderCount++
	if f.project.folderCount > maxFolders {
		fault := source.Errorf(source.Span{}, "The project has more folders than the limit of %d.", maxFolders)
		sub = &folder{project: f.project, parent: f, scope: f.scope, path: path, fault: fault}
	} else {
		sub = f.project.newFolder(f, path, f.handedDown[name])
	}
	f.subfolders[name] = sub
	return sub
}

func (f *folder) children() []*folder {
	var children []*folder
	for _, name := range slices.Sorted(maps.Keys(f.subfolders)) {
		children = append(children, f.subfolder(name))
	}
	return children
}

// descendants returns f and every folder below it.
func (f *folder) descendants() []*folder {
	all := []*folder{f}
	for _, child := range f.children() {
		all = append(all, child.descendants()...)
	}
	return all
}

// folderAt returns the folder at an absolute path, or nil if the project does not read it.
func (p *Project) folderAt(path string) *folder {
	relative, err := filepath.Rel(p.root.path, path)
	if err != nil {
		return nil
	}
	f := p.root
	for name := range strings.SplitSeq(relative, string(filepath.Separator)) {
		if f != nil && name != "." {
			f = f.subfolder(name)
		}
	}
	return f
}

// resolve returns the absolute form of a path that a dune file gives.
func (f *folder) resolve(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(f.path, path)
}

// shownPath returns the folder's path as plans have it.
func (f *folder) shownPath() string { return f.project.shown(f.path) }

// shownFile returns, as plans have it, a path that a dune file gives.
func (f *folder) shownFile(path string) string { return f.project.shown(f.resolve(path)) }

// stanzasOf returns f's stanzas of some kinds.
func (f *folder) stanzasOf(kinds ...string) []*stanza {
	var found []*stanza
	for _, s := range f.stanzas {
		if slices.Contains(kinds, s.Head()) {
			found = append(found, s)
		}
	}
	return found
}

// ownStanzas returns those of some kinds in and below the opened folder, but for vendored ones.
func (p *Project) ownStanzas(kinds ...string) []*stanza {
	var found []*stanza
	for _, f := range p.start.descendants() {
		if !f.vendored {
			found = append(found, f.stanzasOf(kinds...)...)
		}
	}
	return found
}
