package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/safefile"
)

func defineBuild(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	output := flags.String("o", "", "write to `FILE`; by default, the last source's name with .omlb, or bare with -exe")
	exe := flags.Bool("exe", false, "make a stand-alone executable, which needs neither the sources nor omlvm")
	strip := flags.Bool("strip", false, "leave out the sources and the debug information")
	flags.BoolVar(&options.Export, "export", false, "let a Go program use the top-level values and classes")
	return func(files []string) int {
		files, err := options.programFiles(files)
		if err != nil {
			return refuse(err)
		}
		*output = outputName(*output, files[len(files)-1], *exe)
		var program *bytecode.Program
		if *exe {
			program, err = load(files, options) // it may be bytecode already
		} else {
			program, err = sealed(options.compileProgram(files))
		}
		if err != nil {
			return refuse(err)
		}
		if *strip {
			program = program.Strip()
		}
		err = checkOutput(*output, files)
		if err == nil && *exe {
			err = writeExecutable(*output, program)
		} else if err == nil {
			err = safefile.Write(*output, program.Encode())
		}
		if err != nil {
			return refuse(fmt.Errorf("cannot write %s: %w", *output, cause(err)))
		}
		return exitOK
	}
}

// outputName returns the file that build writes. Chosen is the argument of -o, if any.
func outputName(chosen, target string, isExecutable bool) string {
	stem := strings.TrimSuffix(target, filepath.Ext(target))
	if isExecutable {
		return executableName(cmp.Or(chosen, stem))
	}
	return cmp.Or(chosen, stem+".omlb")
}

// checkOutput refuses a path that leads to a source, by its name or through a link.
func checkOutput(output string, sources []string) error {
	errSource := errors.New("it is a source file")
	target, err := filepath.EvalSymlinks(output)
	if driver.IsSource(strings.ToLower(output)) || err == nil && driver.IsSource(target) {
		return errSource
	}
	existing, err := os.Stat(output)
	for _, name := range sources {
		if info, sourceErr := os.Stat(name); err == nil && sourceErr == nil && os.SameFile(info, existing) {
			return errSource
		}
	}
	return nil
}

func defineCheck(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	printSignature := flags.Bool("i", false, "print the last file's signature")
	dump := flags.Bool("dump-ir", false, "list on stderr the intermediate form of each source")
	return func(files []string) int {
		if *dump {
			options.Dump = os.Stderr
		}
		var signature string
		var err error
		switch {
		case *printSignature:
			signature, err = options.signature(files)
		case len(files) == 0:
			return options.checkProject("")
		case len(files) == 1 && isFolder(files[0]):
			return options.checkProject(files[0])
		default:
			_, err = load(files, options)
		}
		if err != nil {
			return refuse(err)
		}
		return answer(signature)
	}
}

func defineDisasm(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	library := flags.Bool("library", false, "list the library's functions too")
	return func(files []string) int {
		program, err := load(files, options)
		if err == nil {
			err = program.Disassemble(os.Stdout, *library)
		}
		if err != nil {
			return refuse(err)
		}
		return exitOK
	}
}
