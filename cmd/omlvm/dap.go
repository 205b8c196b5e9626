package main

import (
	"errors"
	"flag"
	"os"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/debugger"
	"github.com/omlvm/omlvm/internal/compiler/source"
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
	program, err := load([]string{path}, &c)
	if err == nil && warnings.Len() > 0 {
		err = errors.New(warnings.String())
	}
	return program, err
}
