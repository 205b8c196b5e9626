// Package translate turns verified bytecode into the graphs of package ssa.
//
// # The walk
//
// Translation is abstract interpretation. It walks a function once, in order, keeping a
// graph value for each slot of the frame. The bytecode jumps backward only to close a
// loop, so every other path to an instruction has been walked before the instruction is,
// and the phis can be made on arrival. Along the way the walk folds constants, reuses
// results that are still valid, and enters the functions that it inlines.
//
// # Generations
//
// What is compiled as a whole is a unit. One whose start is in a profile, which record.go
// gathers during evaluation, begins at generation 1. Generation 0 is translated plainly,
// with probes that count its branches and note the targets of its calls. The probes also
// spend a budget. When the budget is gone, the unit is translated again and optimised for
// its profile. Paths that had not run keep their probes, and may ask for a few more
// generations.
//
// A running loop moves to newer code by on-stack replacement. It makes a tail call of a
// continuation: a unit that starts at the loop's head, and whose arguments are the slots
// of the frame.
//
// # Invariants
//
//   - Code never becomes wrong, so nothing is deoptimised. Each guess is guarded, and has
//     a general path behind it.
//   - Types are not trusted to say that data is immutable: see memory.go.
//   - Translation reads the heap but never allocates in it.
//   - The cost is proportional to the function's length. Most of a very deep frame stays
//     in memory, and both inlining and what a path knows are bounded.
//
// # Where to start
//
// entry.go opens a unit, and walk.go sends each instruction to the file for its kind.
// builder.go and path.go make the graph's blocks. facts.go, memory.go and condition.go
// hold what a path knows. summary.go is the analysis that precedes the walk, and probe.go
// gathers and reads the profile. shortcut.go keeps small primitives in generated code.
//
// Throughout, the operands of an instruction are listed with the top of the stack first.
package translate
