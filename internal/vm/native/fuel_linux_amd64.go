package native

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// Every function that calls another takes a unit of fuel on entry, so the stack grows
// by at most one frame for each. Only when the fuel runs out is its depth looked at.
const (
	leastFrameShift = 7
	mostFrameShift  = 25
	// Under what the fuel allows lie the rest of the running frame, the frame that finds
	// the fuel gone, and that of a function that calls no other. Exits and routines
	// take a little more.
	spareFrames = 3
	spareBytes  = 32 << 10

	// mostAhead bounds the stack that is mapped before it is needed.
	mostAhead = 16 << 20
	mostStack = 1 << 40
)

// stackReserve returns the address space for a stack with a limit.
func stackReserve(limit int64) int {
	return int(roundUp(min(limit, mostStack), chunkSize)) + (2*spareFrames+1)<<mostFrameShift
}

func (e *engine) indexAt(address uint64) int {
	return len(e.stack) - int(e.region.origin-address)/heap.WordSize
}

func (e *engine) addressAt(index int) uint64 { return e.region.origin - uint64(e.bytesAbove(index)) }

func (e *engine) bytesAbove(index int) int { return (len(e.stack) - index) * heap.WordSize }

func (e *engine) overflows(index int) bool {
	return int64(e.bytesAbove(index)) > min(e.m.Limits.Stack, mostStack)
}

// taken returns the bytes of stack that code entered at an index may use without fuel.
func (e *engine) taken(index int) int {
	return e.bytesAbove(index) + spareFrames<<e.frameShift + spareBytes
}

// grant gives generated code the machine's fuel, or as much as the stack has room for.
func (e *engine) grant(index int) {
	taken := e.taken(index)
	if taken > e.region.stackMapped {
		e.region.mapStack(taken + firstStack)
	}
	room := min(int64(e.region.stackMapped-taken), e.m.Limits.Stack-int64(e.bytesAbove(index)))
	e.granted = max(min(e.m.Fuel, room>>e.frameShift), 0)
	e.state.Fuel = e.granted
}

// settle charges the machine with the fuel that has been used.
func (e *engine) settle() { e.m.Fuel -= e.granted - e.state.Fuel }

// mapAhead maps enough stack for all the machine's fuel to be granted.
func (e *engine) mapAhead() {
	ahead := int(min(e.m.Fuel<<e.frameShift, mostAhead))
	if e.taken(e.top)+ahead > e.region.stackMapped {
		e.region.mapStack(e.taken(e.top) + 2*ahead)
	}
}

// trimStack returns to the system what a deep recursion has left.
func (e *engine) trimStack() {
	if kept := e.taken(e.top) + mostAhead; e.region.stackMapped > 2*kept {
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
