package main

// This file opens the dune project around a folder, and compiles in it.

import (
	"errors"
	"os"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/dune"
)

// A project is a dune project, with the settings to compile it with.
type project struct {
	*dune.Project
	settings driver.Options
}

// List and Has make a project a driver.FileSystem. Its plans name every file, so there is nothing to find.
func (*project) List(string) []string { return nil }
func (*project) Has(string) bool      { return false }

func (c *compilation) openProject(folder string, edition source.Edition) (*project, error) {
	found, err := dune.Open(folder, dune.Options{Installed: c.installed, Getenv: os.Getenv, Edition: edition})
	if err != nil {
		return nil, err
	}
	p := &project{Project: found}
	p.settings, err = c.settings()
	p.settings.Edition = edition
	p.settings.Files = p
	return p, err
}

func (p *project) compile(e *dune.Executable) (*driver.Result, error) {
	target, err := e.Target()
	if err != nil {
		return nil, err
	}
	defer paceBuild()()
	result, err := driver.CompileTarget(target, p.settings)
	p.Explain(err)
	return result, err
}

// An outcome is that of a compilation whose warnings are held back, since another may replace it.
type outcome[T any] struct {
	value    T
	warnings []*source.Diagnostic
	err      error
	// warn is where the warnings go in the end.
	warn func(*source.Diagnostic)
}

// hold keeps a warning once, though a library is compiled for each program that uses it.
func (o *outcome[T]) hold(warning *source.Diagnostic) {
	isSame := func(other *source.Diagnostic) bool {
		return other.Span.Start == warning.Span.Start && other.Error() == warning.Error()
	}
	if !slices.ContainsFunc(o.warnings, isSame) {
		o.warnings = append(o.warnings, warning)
	}
}

// accept reports the warnings.
func (o *outcome[T]) accept() (T, error) {
	for _, warning := range o.warnings {
		o.warn(warning)
	}
	return o.value, o.err
}

// inProject does some work in the project around a folder.
//
// Dune files may ask for OCaml's version before any source can tell it. So unless -ocaml is
// given, work that fails with the answer 4.13 is tried again with 5.3.
func inProject[T any](c *compilation, folder string, work func(*project) (T, error)) *outcome[T] {
	askedVersion := false
	try := func(edition source.Edition) *outcome[T] {
		o := &outcome[T]{warn: c.Warn}
		p, err := c.openProject(folder, edition)
		if err != nil {
			o.err = err
			return o
		}
		p.settings.Warn = o.hold
		o.value, o.err = work(p)
		askedVersion = p.AskedVersion()
		return o
	}
	first := try(c.Edition)
	if first.err == nil || !askedVersion || c.Edition != source.AnyEdition {
		return first
	}
	second := try(source.OCaml53)
	gotFurther := isInSource(second.err) && !isInSource(first.err)
	if second.err == nil || gotFurther {
		return second
	}
	return first
}

func isInSource(err error) bool {
	d, ok := errors.AsType[*source.Diagnostic](err)
	return ok && driver.IsSource(d.Span.FileName())
}

// checkProject compiles every module in and below a folder, or of the whole project if folder is empty.
func (c *compilation) checkProject(folder string) int {
	faults, err := inProject(c, folder, func(p *project) ([]error, error) {
		if folder == "" {
			p.Widen()
		}
		groups, faults := p.Groups()
		defer paceBuild()()
		err := driver.Check(groups, p.settings)
		if err != nil {
			p.Explain(err)
			faults = append(faults, err)
		}
		return faults, errors.Join(faults...)
	}).accept()
	if err == nil {
		return exitOK
	}
	if len(faults) == 0 {
		return refuse(outsideProject(folder, err))
	}
	for _, fault := range faults {
		refuse(fault)
	}
	return exitRefused
}
