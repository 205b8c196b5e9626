// Package native is the engine that compiles bytecode to machine code.
//
// Package evaluate runs a function at first, and gathers its profile. Once the function has
// run long enough, package translate turns the bytecode into a graph of package ssa, and
// package amd64 turns that into code with the encoder of package x64. This package owns
// the memory, passes control between Go and generated code, and reads the stacks: one for
// each call from Go, and one for each fiber.
//
// Invariants:
//   - Generated code runs on the stacks of package stack, and holds no pointer that Go's
//     collector needs to see. It returns to Go whenever its fuel runs out.
//   - No page is writable and executable at once.
//   - A stack may move when it grows, so it holds no address of itself. It has no guard
//     page: code checks for room, as amd64/room.go describes.
//   - Nothing that ML can write decides an address, unless it is first masked.
package native

import (
	"errors"
	"io"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// ErrUnsupported is the cause of a failure to make an engine on this system.
var ErrUnsupported = errors.New("the native engine is not available")

// Options adjust an engine.
type Options struct {
	// WarmUp is the number of calls or iterations after which code is optimised. Zero
	// means the default, or very few if the machine's collector is under stress.
	WarmUp int
	// NoEvaluation has each function compiled at its first call, so that it warms up in
	// plain code. So does a WarmUp of 1.
	NoEvaluation bool
	// DormantSteps is how long nothing is compiled, as when the system refuses the memory for code.
	DormantSteps int64
	// Check has each graph verified after translation and after each pass. So does a
	// collector that is under stress.
	Check bool
	// CompilerBytes bounds the memory of one compilation. Zero means the default.
	CompilerBytes int64
	// Baseline keeps to the instructions that every processor of the platform has.
	Baseline bool
	// Dump, unless nil, receives each graph after each pass, and then its code in hexadecimal.
	Dump io.Writer
}

// New makes an engine with the default options.
func New(m *machine.Machine) (machine.Engine, error) { return Options{}.New(m) }
