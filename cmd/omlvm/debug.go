package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/omlvm/omlvm/debugger"
)

func defineDebug(flags *flag.FlagSet) action {
	options := compilerFlags(flags)
	script := flags.String("x", "", "read the commands from `SCRIPT`, and leave stdin to the program")
	var history size
	flags.Var(&history, "history", "keep at most `SIZE` of memory for going backward (default 256M, plus one copy of the heap)")
	return func(args []string) int {
		files, own, err := options.programAndArguments(args)
		if err != nil {
			return refuse(err)
		}
		program, err := load(files, options)
		if err != nil {
			return refuse(err)
		}
		interrupts := make(chan os.Signal, 1)
		o := debugger.Options{
			Args:  append([]string{files[len(files)-1]}, own...),
			Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Interrupts: interrupts, History: int(history),
		}
		if *script != "" {
			commands, err := os.ReadFile(*script)
			if err != nil {
				return refuse(fmt.Errorf("cannot read %s: %w", *script, cause(err)))
			}
			o.Script = bytes.NewReader(commands)
		}
		signal.Notify(interrupts, os.Interrupt)
		if err := debugger.Run(program, o); err != nil {
			return refuse(err)
		}
		return exitOK
	}
}
