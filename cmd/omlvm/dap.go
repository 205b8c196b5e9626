package main

import (
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/debugger"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/dune"
)

func defineDAP(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	return func(args []string) int {
		if len(args) > 0 {
			return refuse(errors.New("dap takes no file: the editor names the program in its launch request"))
		}
		err := debugger.ServeDAP(os.Stdin, os.Stdout, func(path string) (*bytecode.Program, error) {
			return loadWithWarnings(path, *options)
		})
		if err != nil {
			return refuse(err)
		}
		return exitOK
	}
}

// loadWithWarnings returns a program's warnings as an error beside it, for the editor to show.
func loadWithWarnings(path string, c compilation) (*bytecode.Program, error) {
	var warnings strings.Builder
	c.Warn = func(d *source.Diagnostic) { warnings.WriteString(d.Render(source.Style{})) }
	program, err := c.loadEdited(path)
	if err == nil && warnings.Len() > 0 {
		err = errors.New(warnings.String())
	}
	return program, err
}

// loadEdited is load, for an editor that names whichever file is open. A module of a dune
// project that is not a main one stands for the executable that it is part of.
func (c *compilation) loadEdited(path string) (*bytecode.Program, error) {
	var users []*dune.Executable
	var built *outcome[*driver.Result]
	var failure error
	for _, e := range c.executablesAround(path) {
		attempt := c.compileInProject(e.Path)
		failure = cmp.Or(failure, attempt.err)
		if attempt.err == nil && hasFile(attempt.value.Program, path) {
			users = append(users, e)
			built = attempt
		}
	}
	switch {
	case len(users) > 1:
		return nil, severalExecutables(users)
	case built != nil:
		return sealed(built.accept())
	}
	// An executable that cannot be built may be the one, so its error is shown. But the module may run without it.
	program, err := load([]string{path}, c)
	if err != nil {
		return nil, cmp.Or(failure, err)
	}
	return program, failure
}

// executablesAround lists those of a project, if a path is one of its modules and not a main one.
func (c *compilation) executablesAround(path string) []*dune.Executable {
	if !driver.IsSource(path) {
		return nil
	}
	p, err := c.openProject(filepath.Dir(path), c.Edition)
	if err != nil {
		return nil
	}
	module, _ := p.Executable(stem(path)) // load reports a fault
	if module == nil || module.Declared {
		return nil
	}
	p.Widen()
	return p.Executables()
}

func hasFile(p *code.Program, path string) bool {
	wanted, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(p.Files, func(f code.File) bool {
		found, err := os.Stat(f.Name)
		return !f.Library && err == nil && os.SameFile(found, wanted)
	})
}
