package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

func defineRun(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	flags.String("engine", "auto", "")
	return func(args []string) int {
		files, own := splitArguments(args)
		program, err := load(files, options)
		if err != nil {
			return refuse(err)
		}
		system := &host.System{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Args: append(files[:1:1], own...)}
		m, err := machine.New((*code.Sealed)(program).Open(), machine.Config{NewEngine: interp.New, Primitives: prim.Lookup, Host: system})
		if err != nil {
			return refuse(err)
		}
		if err := m.Run(); err != nil {
			fmt.Fprintln(os.Stderr, err)
			return exitUncaught
		}
		return exitOK
	}
}
