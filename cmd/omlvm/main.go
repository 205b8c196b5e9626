// Command omlvm compiles, runs, debugs and profiles Objective ML programs.
//
// It holds flags, exit statuses and terminals. The work is done by the packages
// compiler, bytecode, vm and debugger.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/standalone"
)

const version = "0.1.0"

// The exit statuses, besides those that a program chooses.
const (
	exitOK       = 0
	exitRefused  = 1
	exitUncaught = 2
	exitLimit    = 3
)

// A command is a row of the table that gives dispatch and help.
type command struct {
	name, usage, summary string
	// define declares the flags, and returns the action.
	define func(flags *flag.FlagSet) action
	// flagsAnywhere lets flags follow the other arguments.
	flagsAnywhere bool
}

// An action carries out a command on the arguments that are not flags, and returns
// the exit status.
type action func(args []string) int

func commands() []command {
	return []command{
		{"run", "[flags] [FILE... | DIR] [--] [ARG...]", "run sources, an executable of a dune project, or an .omlb file", defineRun, false},
		{"build", "[flags] [FILE... | DIR]", "compile sources to an .omlb file", defineBuild, true},
		{"check", "[flags] [FILE... | DIR]", "report what build would, and write nothing", defineCheck, true},
		{"test", "[flags] [DIR]", "run the tests of a dune project", defineTest, true},
		{"disasm", "[flags] [FILE... | DIR]", "list bytecode between its source lines", defineDisasm, true},
		{"repl", "[flags] [DIR] [FILE...]", "read phrases, run them and print their values", defineRepl, true},
		{"reduce", "[flags] FILE.sigma", "print each step of the reduction of terms of the ς-calculus", defineReduce, true},
		{"pprof", "[pprof's flags] PROFILE", "view a profile with pprof, whose flags omlvm pprof -h lists", definePprof, false},
		{"debug", "[flags] [FILE... | DIR] [--] [ARG...]", "step through a program, forward and backward", defineDebug, false},
		{"dap", "[flags]", "serve the Debug Adapter Protocol on stdin and stdout, for an editor", defineDAP, false},
		{"version", "", "print the version", defineVersion, false},
		{"help", "[COMMAND]", "describe the commands, or one of them", defineHelp, true},
	}
}

func main() {
	setHeapGrowth(goHeapGrowth)
	bytecode, err := standalone.Program()
	switch {
	case errors.Is(err, standalone.ErrNoProgram):
		os.Exit(dispatch(os.Args[1:]))
	case err != nil:
		os.Exit(refuse(err))
	default:
		os.Exit(runStandalone(bytecode))
	}
}

func dispatch(args []string) int {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return exitRefused
	}
	name := args[0]
	switch strings.TrimLeft(name, "-") {
	case "h", "help":
		name = "help"
	case "version":
		name = "version"
	}
	c, err := findCommand(name)
	if err != nil && namesScript(name) {
		return runScript(args)
	}
	if err != nil {
		return refuse(err)
	}
	flags, act := c.flags()
	if c.name == "pprof" {
		return act(args[1:]) // it declares its flags as it runs
	}
	rest, err := parseFlags(flags, args[1:], c.flagsAnywhere)
	switch {
	case errors.Is(err, flag.ErrHelp):
		return answer(c.help())
	case err != nil:
		return refuse(fmt.Errorf("%w (see: omlvm help %s)", err, c.name))
	}
	return act(rest)
}

func findCommand(name string) (command, error) {
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, c.name)
	}
	advice := "see: omlvm help"
	if near := source.Nearest(name, names); len(near) > 0 {
		advice = "did you mean " + near[0] + "?"
	} else if exists(name) {
		advice = "to run it: omlvm run " + name
	}
	return command{}, fmt.Errorf("there is no command %q (%s)", name, advice)
}

func (c command) flags() (*flag.FlagSet, action) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags, c.define(flags)
}

// parseFlags returns the arguments that are not flags.
func parseFlags(flags *flag.FlagSet, args []string, anywhere bool) ([]string, error) {
	var others []string
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		ended := len(rest) < len(args) && args[len(args)-len(rest)-1] == "--"
		if ended && !anywhere && len(rest) > 0 {
			others = append(others, "--") // what follows may be the arguments of a project's executable
		}
		if ended || !anywhere || len(rest) == 0 {
			return append(others, rest...), nil
		}
		others, args = append(others, rest[0]), rest[1:]
	}
}

func (c command) help() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage: omlvm %s\n\n%s%s.\n", strings.TrimSpace(c.name+" "+c.usage), strings.ToUpper(c.summary[:1]), c.summary[1:])
	flags, _ := c.flags()
	var defaults strings.Builder
	flags.SetOutput(&defaults)
	if flags.PrintDefaults(); defaults.Len() > 0 {
		text.WriteString("\nFlags:\n" + defaults.String())
	}
	return text.String()
}

func overview() string {
	var text strings.Builder
	text.WriteString("omlvm compiles, runs, debugs and profiles Objective ML, written as OCaml 4.13 or 5.3.\n\nUsage: omlvm COMMAND [ARGUMENTS]\n       omlvm SCRIPT [ARGUMENTS]\n\n")
	for _, c := range commands() {
		fmt.Fprintf(&text, "  %-8s %s\n", c.name, c.summary)
	}
	text.WriteString("\nomlvm help COMMAND lists a command's flags.\n")
	return text.String()
}

func defineHelp(*flag.FlagSet) action {
	return func(args []string) int {
		if len(args) == 0 {
			return answer(overview())
		}
		c, err := findCommand(args[0])
		if err != nil {
			return refuse(err)
		}
		return answer(c.help())
	}
}

func defineVersion(*flag.FlagSet) action {
	return func([]string) int {
		return answer(fmt.Sprintf("omlvm %s %s/%s, bytecode format %d\n", version, runtime.GOOS, runtime.GOARCH, code.FormatVersion))
	}
}
