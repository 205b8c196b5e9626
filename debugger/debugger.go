// Package debugger steps through a program, forward and backward, from a command
// line or from an editor. Both are thin clients of one core.
//
// The program runs on the portable interpreter, with all the access of the process:
// its files, its environment and its clock.
package debugger

import (
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/debugger/internal/adapter"
	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/debugger/internal/terminal"
	"github.com/omlvm/omlvm/internal/code"
)

// Options say how Run talks to its user, and how it runs the program.
type Options struct {
	// Args is the program's Sys.argv.
	Args []string
	// Stdin and Stdout are shared by the debugger and the program, and Stderr is the
	// program's alone. A nil Stdin is empty, and a nil writer discards. If they are the
	// process's terminal, commands are read with editing, completion and history.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Script, unless nil, holds the commands, and Stdin is left to the program.
	Script io.Reader
	// Interrupts pauses the running program at each value received.
	Interrupts <-chan os.Signal
	// History is the memory in bytes that going backward may use; by default 256 MB, plus one
	// copy of the heap.
	History int
}

// Run debugs a program by commands, until they end or one is quit. A command that
// fails prints why, and is not an error of Run.
func Run(p *bytecode.Program, o Options) error {
	return terminal.Run(open(p), terminal.Config{
		Config: session.Config{
			Args: o.Args, History: o.History, Stdin: cmp.Or(o.Stdin, io.Reader(strings.NewReader(""))),
			Stdout: cmp.Or(o.Stdout, io.Discard), Stderr: cmp.Or(o.Stderr, io.Discard),
		},
		Script: o.Script, Interrupts: o.Interrupts,
	})
}

// ServeDAP speaks the Debug Adapter Protocol, until the client disconnects or in ends.
// It calls load with the program that a launch or restart request names. If load returns
// a program and also an error, the error is shown as the program's warnings.
//
// A launch request may change the folder and the environment of the process.
func ServeDAP(in io.Reader, out io.Writer, load func(path string) (*bytecode.Program, error)) error {
	return adapter.Serve(in, out, func(path string) (*code.Program, error) {
		p, err := load(path)
		if p == nil {
			return nil, err
		}
		return open(p), err
	})
}

func open(p *bytecode.Program) *code.Program { return (*code.Sealed)(p).Open() }
