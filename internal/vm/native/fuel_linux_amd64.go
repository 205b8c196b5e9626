package native

// This file makes one counter serve as both the safe point and the check of the stack.
//
// The machine's fuel is the number of safe points that may pass before it polls. Every
// function that calls another has a safe point on entry, so the stack grows by at most one
// frame for each unit of fuel. The engine knows a size that no frame exceeds. Each time
// that it resumes generated code, it grants no more fuel than there is room for frames of
// that size:
//
//	| in use | granted * largest frame | spare | not mapped
//	         ^ the stack pointer
//
// Generated code therefore never looks at the stack pointer. When the fuel runs out, the
// engine raises Stack_overflow if the stack is past its limit, and otherwise maps more
// and grants again. Near the limit the grants get small, and in the end are zero.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

const (
	// The bounds of engine.frameShift.
	leastFrameShift = 7
	mostFrameShift  = 25

	// Three frames take no fuel: the rest of the running one, the one that finds the fuel
	// gone, and that of a function that calls no other. spareBytes is for what exits and
	// routines put below the stack pointer.
	spareFrames = 3
	spareBytes  = 32 << 10

	// mostAhead bounds the stack that is mapped before it is needed.
	mostAhead = 16 << 20
	mostStack = 1 << 40
)

// stackReserve returns the address space for a stack with a limit. Beyond the limit, it
// has room for the spare frames at their largest, with a margin.
func stackReserve(limit int64) int {
	return int(roundUp(min(limit, mostStack), chunkSize)) + (2*spareFrames+1)<<mostFrameShift
}

// overflows reports whether a stack that reaches an index is past its limit.
func (e *engine) overflows(index int) bool {
	return int64(e.bytesAbove(index)) > min(e.m.Limits.Stack, mostStack)
}

// neededWithoutFuel returns the bytes of stack that must be mapped for code that is
// resumed at an index, even if it is granted no fuel.
func (e *engine) neededWithoutFuel(index int) int {
	return e.bytesAbove(index) + spareFrames<<e.frameShift + spareBytes
}

// mapFor maps the stack that neededWithoutFuel asks for, and returns its size.
func (e *engine) mapFor(index int) int {
	needed := e.neededWithoutFuel(index)
	if needed > e.region.stackMapped {
		e.region.mapStack(needed + firstStack)
	}
	return needed
}

// grantFuel gives generated code the machine's fuel, or as much as the stack has room for.
func (e *engine) grantFuel(index int) {
	needed := e.mapFor(index)
	untilUnmapped := int64(e.region.stackMapped - needed)
	untilLimit := e.m.Limits.Stack - int64(e.bytesAbove(index))
	room := min(untilUnmapped, untilLimit)
	e.granted = max(min(e.m.Fuel, room>>e.frameShift), 0)
	e.state.Fuel = e.granted
}

// renewFuel is a quicker grantFuel, for after a primitive. The stack still has room for what
// is left of the last grant, even if a nested call made that grant, deeper down. Only a major
// collection trims the stack, and it takes all the machine's fuel.
func (e *engine) renewFuel() {
	e.granted = max(min(e.m.Fuel, e.state.Fuel), 0)
	e.state.Fuel = e.granted
}

// chargeFuel takes from the machine the fuel that generated code has used of its grant.
func (e *engine) chargeFuel() { e.m.Fuel -= e.granted - e.state.Fuel }

// mapAhead maps enough stack for all the machine's fuel to be granted, up to a bound. It
// maps twice that, so that the next poll seldom has to map more.
func (e *engine) mapAhead() {
	needed := e.neededWithoutFuel(e.top)
	ahead := int(min(e.m.Fuel<<e.frameShift, mostAhead))
	if needed+ahead > e.region.stackMapped {
		e.region.mapStack(needed + 2*ahead)
	}
}

// trimStack returns to the system what a deep recursion has left.
func (e *engine) trimStack() {
	kept := e.neededWithoutFuel(e.top) + mostAhead
	if e.region.stackMapped > 2*kept {
		e.region.mapStack(kept)
		e.state.TraceSite = 0 // the frames of the last raise may be gone
	}
}

// allowFrame notes that there is code with a frame of some size.
func (e *engine) allowFrame(size int64) {
	shift := bits.Len64(uint64(size - 1))
	if shift > mostFrameShift {
		panic(heap.ErrNoMemory)
	}
	e.frameShift = max(e.frameShift, shift)
}
