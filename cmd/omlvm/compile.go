package main

import (
	"flag"
	"os"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/buildcache"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/project/installed"
)

// A compilation holds the flags of every command that takes sources.
type compilation struct {
	driver.Options
	warningSpecs []string
	packages     []string
	installed    *installed.Finder
}

// compilerFlags declares those flags.
func compilerFlags(flags *flag.FlagSet) *compilation {
	c := &compilation{installed: installed.NewFinder(os.Getenv)}
	c.Options = driver.Options{Files: driver.Disk{}, Warn: report, Scripts: true, FindLibrary: c.installed.Library}
	flags.Func("I", "also look for modules in `DIR`; may be repeated", appendTo(&c.Include))
	flags.Func("package", "use the installed library `NAME`; may be repeated, or be a list with commas", func(names string) error {
		c.packages = append(c.packages, strings.Fields(strings.ReplaceAll(names, ",", " "))...)
		return nil
	})
	flags.Func("open", "open `MODULE` before the first line of each file; may be repeated", appendTo(&c.Open))
	flags.Func("w", "turn warnings on or off by an OCaml `SPEC`; -w -a silences all", appendTo(&c.warningSpecs))
	flags.Func("ocaml", "follow OCaml `VERSION`, 4.13 or 5.3 (default: 4.13 if the program compiles so)", func(version string) (err error) {
		c.Edition, err = source.ParseEdition(version)
		return err
	})
	flags.Int64Var(&c.MaxWork, "max-work", 0, "let compiling take `N` steps (default: 40 million, and more for larger sources)")
	flags.BoolVar(&c.RecTypes, "rectypes", false, "allow any recursive type")
	flags.BoolVar(&c.NoLabels, "nolabels", false, "ignore labels in types, but for optional ones")
	flags.BoolVar(&c.Subtyping, "subtyping", false, "infer types by subtyping constraints")
	return c
}

func appendTo(list *[]string) func(string) error {
	return func(value string) error {
		*list = append(*list, value)
		return nil
	}
}

// settings returns what the flags ask of the driver.
func (c *compilation) settings() (o driver.Options, err error) {
	o = c.Options
	for _, name := range c.packages {
		library, err := c.installed.Library(name)
		if err != nil {
			return o, err
		}
		o.Libraries = append(o.Libraries, library)
	}
	if cache := buildcache.Open(); cache != nil {
		o.Cache = cache
	}
	o.Warnings = source.DefaultWarnings()
	for _, spec := range c.warningSpecs {
		o.Warnings, err = o.Warnings.Apply(spec)
		if err != nil {
			return o, err
		}
	}
	return o, nil
}

// compileFiles compiles loose files, which are units in order.
func (c *compilation) compileFiles(names []string) (*driver.Result, error) {
	var files []*source.File
	for _, name := range names {
		file, err := readSource(name)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return c.compileSources(files...)
}

func (c *compilation) compileSources(files ...*source.File) (*driver.Result, error) {
	o, err := c.settings()
	if err != nil {
		return nil, err
	}
	defer paceBuild()()
	result, err := driver.Compile(files, o)
	if err != nil && len(files) > 0 {
		explainNotScript(err, files[len(files)-1])
	}
	return result, err
}

// signature returns that of the last file, which may have weak type variables.
func (c *compilation) signature(names []string) (string, error) {
	c.KeepWeak = true
	names, err := c.programFiles(names)
	if err != nil {
		return "", err
	}
	result, err := c.compileProgram(names)
	if err != nil {
		return "", err
	}
	return result.Signature()
}

// sealed returns the program of a compilation that may have failed.
func sealed(result *driver.Result, err error) (*bytecode.Program, error) {
	if err != nil {
		return nil, err
	}
	return (*bytecode.Program)(code.Seal(result.Program)), nil
}
