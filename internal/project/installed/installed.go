// Package installed finds the libraries that opam or the system has installed, and plans their
// compilation from the sources that were installed with them. It never reads compiled code.
//
// A library is described by its package's dune-package file (dune_package.go), or else by findlib's
// META file (meta.go), which does not list modules, so that they are taken from its folder
// (folder.go). Where packages are sought is in search_path.go.
//
// Invariants:
//   - Nothing is read until a library is asked for.
//   - A Finder gives one *plan.Group for each library.
//   - No file of OCaml's own library is offered: omlvm has its own.
package installed

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Finder finds libraries by the names that findlib gives them. It is not safe for concurrent use.
type Finder struct {
	getenv   func(string) string
	path     []string                       // nil until it is needed
	packages map[string]map[string]*library // by the package's name, then by the library's
	found    map[string]*library
	finding  []string // the libraries whose requirements are being found, outermost first
}

// A library is what a package says about one of its libraries.
type library struct {
	name, folder string
	requires     []string
	// archive is the name of its compiled code, without an extension. It is empty if it has none.
	archive string
	// units, unless nil, lists its units.
	units func() []*plan.Unit
	// unusable, unless empty, says what the library is that omlvm cannot use.
	unusable string

	group *plan.Group // once it is found
}

// NewFinder returns a finder that looks where the variables of an environment say.
func NewFinder(getenv func(string) string) *Finder {
	return &Finder{getenv: getenv, packages: map[string]map[string]*library{}, found: map[string]*library{}}
}

// ErrNotFound is in the error about a library that is not installed.
var ErrNotFound = errors.New("is not installed")

// Library returns the plan of a library such as "re" or "re.pcre", with all that it requires.
// An error is a phrase that names the library.
func (f *Finder) Library(name string) (*plan.Group, error) {
	l, err := f.find(name)
	if err != nil {
		return nil, err
	}
	// One that is only required may go unused, so its units refuse when they are needed.
	if l.archive != "" && !slices.ContainsFunc(l.group.Units, hasCode) {
		return nil, l.withoutSources()
	}
	return l.group, nil
}

func hasCode(u *plan.Unit) bool {
	return u.Refusal == nil && !u.IsAliases()
}

func (l *library) withoutSources() error {
	return fmt.Errorf("the library %s is installed in %s without its sources (.ml files), which omlvm needs to compile it", l.name, l.folder)
}

func (f *Finder) find(name string) (*library, error) {
	if l := f.found[name]; l != nil {
		return l, nil
	}
	if i := slices.Index(f.finding, name); i >= 0 {
		return nil, fmt.Errorf("these installed libraries require one another: %s -> %s", strings.Join(f.finding[i:], " -> "), name)
	}
	l, err := f.describe(name)
	if err != nil {
		return nil, err
	}
	if l.unusable != "" {
		return nil, fmt.Errorf("the library %s is %s", name, l.unusable)
	}
	f.finding = append(f.finding, name)
	defer func() { f.finding = f.finding[:len(f.finding)-1] }()
	group := &plan.Group{Name: name, Silent: true}
	for _, required := range l.requires {
		other, err := f.find(required)
		if err != nil {
			return nil, fmt.Errorf("%s requires %s, and %w", name, required, err)
		}
		group.Requires = append(group.Requires, other.group)
	}
	if l.units != nil {
		group.Units = l.units()
	}
	for _, u := range group.Units {
		// No package records its flags. By custom, such a module relabels another, with -nolabels.
		u.NoLabels = strings.HasSuffix(u.Name, "Labels")
	}
	avoidFork(group)
	l.group = group
	f.found[name] = l
	return l, nil
}

// isBuiltIn reports whether a name is that of a part of OCaml that omlvm's own library stands for,
// or of a package that only gives older compilers what that library has.
func isBuiltIn(name string) bool {
	return slices.Contains([]string{
		"stdlib", "str", "unix", "bigarray", "threads", "threads.posix",
		"bytes", "camlp-streams", "seq", "stdlib-shims", "uchar",
	}, name)
}

// isOptional reports whether a name is that of a package that most programs can do without, since
// Stdlib has had its module for long.
func isOptional(name string) bool { return name == "result" || name == "either" }

// describe returns what is said of a library by the first package on the search path that has its name.
func (f *Finder) describe(name string) (*library, error) {
	if isBuiltIn(name) {
		return &library{name: name}, nil
	}
	packageName, _, _ := strings.Cut(name, ".")
	if packageName == "" || strings.ContainsAny(packageName, `/\:`) {
		return nil, fmt.Errorf("%q is not the name of a library", name)
	}
	if f.path == nil {
		f.path = searchPath(f.getenv)
	}
	libraries, isRead := f.packages[packageName]
	if !isRead {
		var err error
		libraries, err = f.readPackage(packageName)
		if err != nil {
			return nil, err
		}
		f.packages[packageName] = libraries
	}
	switch {
	case libraries[name] != nil:
		return libraries[name], nil
	case libraries != nil:
		return nil, fmt.Errorf("the library %s %w, though the package %s is", name, ErrNotFound, packageName)
	case isOptional(name):
		return &library{name: name}, nil
	}
	return nil, fmt.Errorf("the library %s %w: it is not on OCAMLPATH, in an opam switch or in the system's folder", name, ErrNotFound)
}

// readPackage returns the libraries of a package by their names, or nil if it is not installed.
func (f *Finder) readPackage(name string) (map[string]*library, error) {
	for _, site := range f.path {
		folder := filepath.Join(site, name)
		if file := filepath.Join(folder, "dune-package"); source.IsRegular(file) {
			libraries, err := readDunePackage(file)
			if err != nil || libraries != nil {
				return libraries, err
			}
		}
		for _, file := range []string{filepath.Join(folder, "META"), filepath.Join(site, "META."+name)} {
			if source.IsRegular(file) {
				return readMeta(file, name, standardFolder(f.path))
			}
		}
	}
	return nil, nil
}
