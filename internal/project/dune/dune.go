// Package dune reads a dune project, and plans its libraries, executables and tests for the
// driver. It follows dune's manual; docs/projects.md says what is and is not read.
//
// A Project is a tree of folders, each with the stanzas of its dune file (folder.go). A folder's
// sources are its files and those that its stanzas would generate (sources.go). A library or an
// executable takes some of them as its modules (modules.go), which are named as dune names them
// (wrap.go) and make a plan.Group (group.go).
//
// Invariants:
//   - Nothing is written, no command is run, and _build is not read.
//   - Folders are read on demand, and a fault in one is an error only for what needs it.
//   - An error about a dune file is a *source.Diagnostic at its place there. Inside the package it
//     travels as a panic, which each exported function recovers.
package dune

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/sexp"
)

// Installed finds the libraries that a project names and does not define.
type Installed interface {
	Library(name string) (*plan.Group, error)
}

// Options are what a project learns from outside its folders.
type Options struct {
	Installed Installed
	Getenv    func(name string) string
	// Edition gives %{ocaml_version}.
	Edition source.Edition
}

// ErrNoProject is the error of Open for a folder that no project holds.
var ErrNoProject = errors.New("no dune project is found")

// A Project is a dune workspace, seen from one of its folders. It is not safe for concurrent use.
type Project struct {
	Options
	// start is the folder that it was opened from.
	root, start *folder
	// workingFolder is what the paths in plans and messages are relative to. If it is empty, they are absolute.
	workingFolder string
	budget        *source.Budget
	folderCount   int

	profile      string
	askedVersion bool
	libraryIndex map[string][]*stanza
	planner      *planner
	// written holds the texts that rules would write, by the paths that plans give them.
	written map[string]string
}

// Open finds the project around a folder. The paths in its plans are absolute if that of the folder is.
func Open(path string, o Options) (*Project, error) {
	workingFolder := physical(".")
	base := ""
	if !filepath.IsAbs(path) {
		base = workingFolder
	}
	start := filepath.Join(base, path)
	if len(markedRoots(start)) == 0 && len(markedRoots(physical(start))) > 0 {
		start = physical(start) // a link leads into a project from outside
	}
	for _, root := range rootsAbove(start, workingFolder) {
		p := &Project{Options: o, workingFolder: base, written: map[string]string{}}
		p.budget = source.NewBudget(context.Background(), 0)
		p.planner = newPlanner(p, nil)
		p.root = p.newFolder(nil, root, nil)
		p.profile = p.workspaceProfile()
		p.start = p.folderAt(start)
		if p.start != nil {
			return p, nil
		}
	}
	return nil, ErrNoProject
}

// physical returns an absolute path with no links in it, so that ".." means to the system what it does to filepath.
func physical(path string) string {
	absolute, _ := filepath.Abs(path)
	resolved, err := filepath.EvalSymlinks(absolute)
	if err != nil {
		return absolute
	}
	return resolved
}

// Widen makes p as if it were opened from its top folder.
func (p *Project) Widen() { p.start = p.root }

// AskedVersion reports whether an answer so far has depended on Options.Edition.
func (p *Project) AskedVersion() bool { return p.askedVersion }

// Read reads a source that a plan names: from the disk, or from the rule that would write it.
func (p *Project) Read(path string) (*source.File, error) {
	text, isWritten := p.written[path]
	if isWritten {
		return source.Decode(path, []byte(text))
	}
	return source.ReadFile(path)
}

// Faults returns why dune files in and below the opened folder cannot be read.
func (p *Project) Faults() []error {
	var faults []error
	for _, f := range p.start.descendants() {
		if f.fault != nil && !f.vendored {
			faults = append(faults, f.fault)
		}
	}
	return faults
}

// shown converts an absolute path to the form that plans and messages have.
func (p *Project) shown(path string) string {
	relative, err := filepath.Rel(p.workingFolder, path)
	if err != nil {
		return path
	}
	return relative
}

// fromTop converts a path of a plan to the form that programs see under dune, wherever they are built from.
func (p *Project) fromTop(path string) string {
	relative, err := filepath.Rel(p.root.path, filepath.Join(p.workingFolder, path))
	if err != nil {
		return path
	}
	return filepath.ToSlash(relative)
}

// attempt returns the diagnostic that work panics with, if any.
func attempt(work func()) (err error) {
	defer source.Recover(&err)
	work()
	return nil
}

// check panics with an error that attempt or the reading of a file returned.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func errorAt(v sexp.Value, format string, args ...any) *source.Diagnostic {
	return source.Errorf(v.Span, format, args...)
}

// argumentsOf returns the arguments of a list, which must have at least count.
func argumentsOf(list sexp.Value, count int) []sexp.Value {
	if len(list.Arguments()) < count {
		panic(errorAt(list, "An argument of %s is missing.", list.Head()))
	}
	return list.Arguments()
}
