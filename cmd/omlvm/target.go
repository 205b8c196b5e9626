package main

// This file decides which program a command line means: loose files, or an executable of a project.

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/dune"
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// outsideProject rewords dune.ErrNoProject for a command that was given a folder, or "" for nothing.
func outsideProject(folder string, err error) error {
	switch {
	case !errors.Is(err, dune.ErrNoProject):
		return err
	case folder == "":
		return errors.New("no file or folder is given, and the current folder is not in a dune project (see: omlvm help)")
	}
	return fmt.Errorf("cannot read %s: it is a folder, and not one of a dune project", folder)
}

// programAndArguments parts the arguments of run or debug, and names the program if they do not.
func (c *compilation) programAndArguments(args []string) (files, own []string, err error) {
	if len(args) > 1 && args[0] == "--" {
		args = args[1:]
		_, err = c.openProject("", c.Edition)
		if err == nil && !namesProgram(args[0]) {
			files, err = c.programFiles(nil)
			return files, args, err
		}
	}
	files, own = splitArguments(args)
	if len(files) > 1 && c.takesSourcesAsArguments(files) {
		return args[:1], args[1:], nil
	}
	files, err = c.programFiles(files)
	return files, own, err
}

// takesSourcesAsArguments reports whether files are an executable's main file and its inputs, as
// for an interpreter of ML. Files that compile together are units, as they are outside a project.
func (c *compilation) takesSourcesAsArguments(files []string) bool {
	e, _ := c.moduleOfProject(files[0])
	return e != nil && e.Declared && c.compileAlone(files).err != nil
}

func namesProgram(name string) bool {
	_, isExecutable := dune.CutExtension(name)
	return isExecutable || isProgramFile(name) || holdsBytecode(name)
}

func holdsBytecode(name string) bool {
	if !source.IsRegular(name) {
		return false
	}
	data, err := readBytecode(name)
	if err == nil {
		_, err = bytecode.Decode(name, data)
	}
	return err == nil
}

// programFiles replaces a folder, an executable's bare name, or no file at all, by the path of the
// executable that is meant. It leaves other files as they are.
func (c *compilation) programFiles(files []string) ([]string, error) {
	switch {
	case len(files) == 0:
		return c.soleExecutable("")
	case len(files) > 1:
		return files, nil
	case isFolder(files[0]):
		return c.soleExecutable(files[0])
	case isBareName(files[0]):
		return c.executableCalled(files[0]), nil
	}
	return files, nil
}

// isBareName reports whether a word has no folder and no extension, and is not a file's name.
func isBareName(word string) bool {
	return filepath.Ext(word) == "" && filepath.Base(word) == word && !exists(word)
}

// soleExecutable looks in and below a folder. For "", that is the current one, and then the whole project.
func (c *compilation) soleExecutable(folder string) ([]string, error) {
	files, err := inProject(c, folder, func(p *project) ([]string, error) {
		all := p.Executables()
		if len(all) == 0 && folder == "" {
			p.Widen()
			all = p.Executables()
		}
		switch {
		case len(all) == 1:
			return []string{all[0].Path}, nil
		case len(all) > 1:
			return nil, severalExecutables(all)
		case len(p.Faults()) > 0:
			return nil, p.Faults()[0]
		case folder != "":
			return nil, fmt.Errorf("there is no executable in %s", folder)
		}
		return nil, errors.New("the project has no executable (try: omlvm test, or omlvm check)")
	}).accept()
	return files, outsideProject(folder, err)
}

func severalExecutables(all []*dune.Executable) error {
	var list strings.Builder
	for _, e := range all {
		list.WriteString("\n  " + source.Printable(e.Path))
	}
	return source.Errorf(source.Span{}, "There are several executables. Name one of them:%s", &list)
}

// executableCalled finds the project's executable of a public name, or else its only one of that
// name. If there is none, the name is left to be reported as a missing file.
func (c *compilation) executableCalled(name string) []string {
	p, err := c.openProject("", c.Edition)
	if err != nil {
		return []string{name}
	}
	p.Widen()
	all := p.Executables()
	called := slices.DeleteFunc(slices.Clone(all), func(e *dune.Executable) bool { return e.PublicName != name })
	if len(called) == 0 {
		called = slices.DeleteFunc(all, func(e *dune.Executable) bool { return e.Name() != name })
	}
	if len(called) != 1 {
		return []string{name}
	}
	return []string{called[0].Path}
}
