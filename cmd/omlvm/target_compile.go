package main

// This file compiles the program that target.go has named: in its project, or as loose files.

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/dune"
)

// isProjectExecutable reports whether files are one such as bin/main.exe. What dune may have left
// at that path is not run.
func isProjectExecutable(files []string) bool {
	_, hasExtension := dune.CutExtension(files[0])
	return len(files) == 1 && hasExtension && !holdsBytecode(files[0])
}

// compileProgram compiles the files that programFiles returned.
func (c *compilation) compileProgram(files []string) (*driver.Result, error) {
	switch {
	case isProjectExecutable(files):
		return c.compileExecutable(files[0])
	case len(files) == 1:
		return c.compileSource(files[0])
	}
	return c.compileFiles(files)
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

var errNotInStanza = errors.New("no stanza has the module")

// compileInProject compiles the program whose main module is called after a file.
func (c *compilation) compileInProject(path string) *outcome[*driver.Result] {
	return inProject(c, filepath.Dir(path), func(p *project) (*driver.Result, error) {
		e, err := p.Executable(stem(path))
		if err != nil {
			return nil, err
		}
		if e == nil {
			return nil, errNotInStanza
		}
		return p.compile(e)
	})
}

func (c *compilation) compileExecutable(path string) (*driver.Result, error) {
	result, err := c.compileInProject(path).accept()
	switch {
	case errors.Is(err, dune.ErrNoProject):
		return nil, fmt.Errorf("%s is not a file of bytecode, and its folder is not in a dune project", path)
	case errors.Is(err, errNotInStanza):
		return nil, fmt.Errorf("the project has no executable %s (omlvm run lists them)", path)
	}
	return result, err
}

// compileSource compiles one file, which may or may not be part of a project.
//
// It is tried alone first, so that no dune file changes the order in which its units start, or the
// names of its exceptions. The project comes first only for the main file of an executable that
// has a use for it. If both ways fail, the project knows better why.
func (c *compilation) compileSource(path string) (*driver.Result, error) {
	e, err := c.moduleOfProject(path)
	if e == nil && err == nil {
		return c.compileFiles([]string{path})
	}
	planned := sync.OnceValue(func() *outcome[*driver.Result] { return c.compileInProject(path) })
	loose := c
	if e != nil && e.Declared {
		if needsProject(e, planned) && planned().err == nil {
			return planned().accept()
		}
		loose = c.withWarningsOf(e)
	}
	alone := loose.compileAlone([]string{path})
	if alone.err == nil {
		return alone.accept()
	}
	return planned().accept()
}

// needsProject reports whether an executable may be another program without its project.
// It calls compile only if it has libraries, to learn whether it uses them.
func needsProject(e *dune.Executable, compile func() *outcome[*driver.Result]) bool {
	target, err := e.Target()
	if err != nil || !e.IsPlain() {
		return true
	}
	ofLibraries := map[string]bool{}
	for _, library := range plan.Closure(target.Group.Requires...) {
		for _, unit := range library.Units {
			ofLibraries[unit.Implementation] = true
		}
	}
	if len(ofLibraries) == 0 {
		return false
	}
	compiled := compile()
	isOfLibrary := func(f code.File) bool { return ofLibraries[f.Name] }
	return compiled.err != nil || slices.ContainsFunc(compiled.value.Program.Files, isOfLibrary)
}

// withWarningsOf returns c with the warnings that the dune files choose for e.
func (c *compilation) withWarningsOf(e *dune.Executable) *compilation {
	target, err := e.Target()
	if err != nil {
		return c
	}
	chosen := *c
	chosen.warningSpecs = slices.Concat(c.warningSpecs, target.Group.Flags.Warnings)
	return &chosen
}

func (c *compilation) compileAlone(files []string) *outcome[*driver.Result] {
	o := &outcome[*driver.Result]{warn: c.Warn}
	holding := *c
	holding.Warn = o.hold
	o.value, o.err = holding.compileFiles(files)
	return o
}

// moduleOfProject returns the program that a source file is the main module of. If the file is in
// no project or in no stanza, both results are nil.
func (c *compilation) moduleOfProject(path string) (*dune.Executable, error) {
	if !source.IsRegular(path) || !slices.Contains([]string{".ml", ".mli", ".mll", ".mly"}, filepath.Ext(path)) {
		return nil, nil
	}
	p, err := c.openProject(filepath.Dir(path), c.Edition)
	if errors.Is(err, dune.ErrNoProject) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return p.Executable(stem(path))
}
