// Package enginetest lets a test run a program in each way that a machine can run it.
// Only tests import it.
//
// The public API always waits for code to get hot before it optimises, so a short program
// run through it never meets the optimiser. The Eager engine optimises at once.
package enginetest

import (
	"bytes"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// An Engine is one way to run a program.
type Engine struct {
	Name string
	// New is a value for machine.Config.NewEngine.
	New func(*machine.Machine) (machine.Engine, error)
}

// Interp returns the interpreter.
func Interp() Engine { return Engine{"interp", interp.New} }

// Native returns the native engine, which optimises code after warmUp calls or turns of
// a loop, or after the usual number if that is zero. It verifies each graph, and needs
// native.Supported.
func Native(warmUp int) Engine {
	return Engine{"native", native.Options{WarmUp: warmUp, Check: true}.New}
}

// Eager returns the native engine with a warm-up of 1. It needs native.Supported.
func Eager() Engine { return Engine{"eager", Native(1).New} }

// All returns the engines that this platform has: Interp, then Native(0) and Eager.
func All() []Engine {
	if !native.Supported {
		return []Engine{Interp()}
	}
	return []Engine{Interp(), Native(0), Eager()}
}

// Open returns the insides of a compiled program, for Run.
func Open(p *bytecode.Program) *code.Program { return (*code.Sealed)(p).Open() }

// Run runs a program to its end, with the library's primitives. Unless config has a Host,
// the program is granted only a standard output, and Run returns what it wrote there.
// The error is that of machine.Machine.Run.
func (e Engine) Run(p *code.Program, config machine.Config) (output string, err error) {
	var stdout bytes.Buffer
	if config.Host == nil {
		config.Host = &host.System{Stdout: &stdout}
	}
	config.NewEngine = e.New
	config.Primitives = prim.Lookup
	m, err := machine.New(p, config)
	if err != nil {
		return "", err
	}
	defer m.Close()
	err = m.Run()
	return stdout.String(), err
}
