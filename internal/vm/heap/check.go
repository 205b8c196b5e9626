package heap

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
)

// Stressed reports whether collections are being forced.
func (h *Heap) Stressed() bool { return h.config.Stress != 0 }

// stress counts an allocation, and collects if one is due. A collection is checked
// in time proportional to the heap, so they thin out as it grows.
func (h *Heap) stress() {
	h.countdown--
	if h.countdown > 0 {
		return
	}
	used := h.words[h.Young/WordSize : h.Alloc/WordSize]
	start, young := h.Base, h.Young
	// A forced major collection would show, by emptying weak pointers early.
	h.collect(h.stats.MinorCollections%4 == 3 && !h.weak.watching(), 0)
	if h.Base == start && h.Young == young {
		for i := range used {
			used[i] = poison
		}
	}
	const smallHeap = 32 << 10
	h.countdown = h.config.Stress * int(1+h.checked/smallHeap*(1+h.checked/smallHeap))
}

// poison fills the nursery under stress, so that a stale reference is soon noticed.
const poison Value = 0xdead_dead_dead_dea8

// check panics unless the old space is a sequence of well-formed blocks, and every
// root and field refers to the start of one. The nursery must be empty.
func (h *Heap) check() {
	h.newMarks().mark(0, WordSize) // Unset
	h.checked = h.old
	h.eachBlock(EmptyArray, h.old, func(v Value, header Header) {
		if code.Tag(header) > code.MaxTag {
			panic(fmt.Errorf("%w: the block at %#x has tag %d", ErrCorrupt, v, code.Tag(header)))
		}
		h.marks.mark(v, v+WordSize)
	})
	h.eachBlock(EmptyArray, h.old, func(v Value, header Header) {
		if HoldsValues(code.Tag(header)) {
			for _, field := range h.Fields(v) {
				h.checkValue(field)
			}
		}
	})
	h.scanRoots(checking)
	h.eachWeakField(checking)
	h.eachOwner(checking)
}

func (h *Heap) checkValue(v Value) {
	if !v.IsInt() && (v >= h.old || v%WordSize != 0 || !h.marks.isMarked(v)) {
		panic(fmt.Errorf("%w: %#x is not a block", ErrCorrupt, v))
	}
}
