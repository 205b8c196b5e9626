// Package amd64 generates machine code from the graphs of package ssa. It holds all
// that the engine knows of the processor: registers, frames and the ways to and from Go.
//
// Generate first orders the blocks and notes where each value is used. It then makes one
// pass over the blocks, the likely ones first, and allocates registers as it emits code.
// A value is stored in the frame only when its register is needed, and the stack pointer
// moves only before a call, so a path does not pay for the frame that another needs.
//
// The files that explain the design are, in reading order:
//
//	convention.go  the registers, and how a function is called
//	frame.go       the layout of a frame
//	sites.go       stack maps: how Go finds the frames and their roots
//	plan.go        what is worked out before any code is emitted
//	registers.go   register allocation within a block
//	edges.go       register allocation between blocks
//	loops.go       what a loop keeps in registers
//	stubs.go       the ways between Go and generated code
//	evaluation.go  the ways to and from functions that have no code yet
//	events.go      safe points
//	room.go        how code stays within its stack
//	fibers.go      switching between stacks
//	spare.go       making and ending fibers without Go
//	bulk.go        filling, copying and comparing runs of bytes
//
// Terms:
//   - A position is a distance in bytes from the start of the engine's region, which
//     holds the State, then data and code.
//   - An offset is a distance in bytes from the start of the ML heap. An ML value that is
//     a block is the offset of the block's header.
//   - An instance is a function, or a method as compiled for one table. A closure holds
//     the number of its instance.
//   - An exit is a transfer of control to Go, which does some work and then resumes the code.
//   - A home is the word of the frame that holds a value when no register does.
//
// Listings in comments use Intel's order, destination first. In them, [Mask] is a field
// of State, and "scratch" and the like are the registers that convention.go names.
//
// Invariants:
//   - Every offset is masked before use, and so is every instance number, class number
//     and table index. No value can reach memory outside the machine.
//   - Every call, and every exit that may collect or raise, has a Site that describes its frame.
//   - A frame may use the memory below the stack pointer, since Go handles signals
//     on a stack of their own.
package amd64
