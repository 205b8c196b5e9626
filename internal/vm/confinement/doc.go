// Package confinement tests that no program reaches memory outside its machine,
// whatever values it forges. It has no code but those tests.
//
// A probe is one instruction, a short sequence or a primitive, with well-typed
// operands. Every opcode and every primitive must have one. Each probe runs in the
// interpreter and in plain and optimised native code, and is attacked in two ways.
//
// With aliases. A mask drops the high bits of an offset, so adding a multiple of the
// region's size to a block, or the like to an index, must change nothing. One such
// multiple leads to a decoy, a part of the test's own memory that is full of canaries:
//
//	heap   |   block   |           decoy   | canaries ... canaries |
//	           ^ masked                         ^ not masked
//
// An access that lacks its mask reads canaries or overwrites them, and does not touch
// the block. So the outcome differs from the honest one, even though nothing faults.
//
// With wild values: integers, the bits of floats, offsets outside the heap, and blocks
// of the wrong tag or size. These may give any result, or end the run as the program's
// fault. They must not cause an internal error, in the probe or in the next collection.
//
// A program in ML, testdata/forgeries.ml, also hands wild values to the compiler's own
// code for matches, classes and modules, and to the library.
package confinement
