package main

import (
	"errors"
	"flag"
	"io"
	"strings"

	"github.com/google/pprof/driver"
)

func definePprof(*flag.FlagSet) action { return runPprof }

func runPprof(args []string) int {
	flags := &pprofFlags{FlagSet: flag.NewFlagSet("pprof", flag.ContinueOnError), args: args}
	flags.SetOutput(io.Discard)
	sources := &sourceFolder{flags: flags}
	sources.open()
	defer sources.close()
	flags.sourcePath = sources.searchPath()
	err := driver.PProf(&driver.Options{Flagset: flags, Fetch: sources})
	switch {
	case errors.Is(flags.err, flag.ErrHelp):
		return exitOK
	case flags.err != nil:
		return refuse(errors.New(flags.err.Error() + " (see: omlvm pprof -h)"))
	case err != nil:
		return refuse(err)
	}
	return exitOK
}

// pprofFlags is a driver.FlagSet that reports wrong usage instead of exiting.
type pprofFlags struct {
	*flag.FlagSet
	args       []string
	sourcePath string // the default of -source_path
	extra      []string
	profiles   []string
	err        error
}

func (f *pprofFlags) String(name, value, usage string) *string {
	result := f.FlagSet.String(name, value, usage)
	if name == "source_path" {
		*result = f.sourcePath
	}
	return result
}

func (f *pprofFlags) StringList(name, value, usage string) *[]*string {
	list := []*string{}
	if value != "" {
		list = append(list, &value)
	}
	f.Func(name, usage, func(next string) error {
		list = append(list, &next)
		return nil
	})
	return &list
}

func (f *pprofFlags) ExtraUsage() string         { return strings.Join(f.extra, "\n") }
func (f *pprofFlags) AddExtraUsage(usage string) { f.extra = append(f.extra, usage) }

func (f *pprofFlags) Parse(usage func()) []string {
	f.profiles, f.err = parseFlags(f.FlagSet, f.args, true)
	switch {
	case errors.Is(f.err, flag.ErrHelp):
		usage()
	case f.err == nil && len(f.profiles) == 0:
		f.err = errors.New("no profile is given")
	}
	return f.profiles
}
