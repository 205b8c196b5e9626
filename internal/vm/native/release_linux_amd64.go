package native

// This file lets evaluated frames forget the values that they no longer need, as generated code
// does. It waits for a major collection, so evaluation itself pays nothing.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
)

// mostReleaseWork bounds the instructions that one pass of the collector examines. The frames
// beyond that keep their values.
const mostReleaseWork = 1 << 20

// releaseSlots clears the slots of a frame that will never be read again, unless finding them
// takes more than some work. It returns the work that it took.
func (e *engine) releaseSlots(frame evaluate.Frame, limit int) int {
	slots := frame.Slots()[:frame.Live()]
	holdsBlock := slices.ContainsFunc(slots, func(v heap.Value) bool { return !v.IsInt() })
	if !holdsBlock {
		return 0
	}
	f := e.m.Tables.Instance(frame.Instance()).Function
	needed, work := e.analyses().NeededSlots(f, frame.PC(), frame.Live(), limit)
	for slot, isNeeded := range needed {
		if !isNeeded {
			slots[slot] = heap.Unit
		}
	}
	return work
}
