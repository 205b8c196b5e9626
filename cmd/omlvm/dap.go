package main

import (
	"errors"
	"flag"
	"os"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/debugger"
)

func defineDAP(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	return func(args []string) int {
		if len(args) > 0 {
			return refuse(errors.New("dap takes no file: the editor names the program in its launch request"))
		}
		err := debugger.ServeDAP(os.Stdin, os.Stdout, func(path string) (*bytecode.Program, error) {
			return load([]string{path}, options)
		})
		if err != nil {
			return refuse(err)
		}
		return exitOK
	}
}
