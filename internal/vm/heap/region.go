package heap

// This file finds the memory for the region, and changes its size.
//
// A region is usually mapped. A small one may lie in Go's heap instead, where it is far quicker to
// make and takes none of the process's mappings. It then has only a short slack, so an engine must
// call Reach before it runs code that goes further past a masked offset.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Sizes in bytes.
const (
	// slack follows a mapped region, so that a static field offset needs no second mask. It
	// is a multiple of every page size.
	slack = (code.MaxFields+1)*WordSize + 64<<10
	// shortSlack follows a region in Go's heap.
	shortSlack = 512
	// MostReach is what Reach can be asked for.
	MostReach = slack - WordSize

	// A region in Go's heap grows up to growingInGo. It is made there up to restingInGo.
	growingInGo = 64 << 10
	restingInGo = 256 << 10
	// tabledRegion is the size from which the mark table is mapped with the region, so that a
	// heap which could be filled can also be collected.
	tabledRegion = 32 << 20
)

// regionFor returns the size of the least region that holds so many bytes.
func regionFor(bytes Value) Value { return 1 << bits.Len64(uint64(bytes-1)) }

// Reach makes it safe to go so many bytes past any masked offset, from now on. The region may
// move, but no block changes its offset. It panics with ErrNoMemory.
func (h *Heap) Reach(bytes int) {
	if !h.TryReach(bytes) {
		panic(ErrNoMemory)
	}
}

// TryReach is Reach, and reports whether the system has given the memory.
func (h *Heap) TryReach(bytes int) bool {
	if bytes+WordSize <= shortSlack || h.needsSlack {
		return true
	}
	h.needsSlack = h.mapping != nil || h.moveToMapping(h.end(), h.end())
	return h.needsSlack
}

// resize gives the region another size, and reports whether the system let it. It keeps the old
// blocks, and the nursery must be empty. The region lies in Go's heap if it can, up to some size.
func (h *Heap) resize(size, mostInGo Value) bool {
	var table *quota.Mapping
	if size >= tabledRegion {
		var err error
		table, err = quota.Map(markTableBytes(size))
		if err != nil {
			return false
		}
	}
	var isResized bool
	switch {
	case size <= mostInGo && !h.needsSlack:
		isResized = h.moveToGo(size)
	case h.mapping == nil:
		isResized = h.moveToMapping(size, h.old)
	default:
		isResized = h.resizeMapping(size)
	}
	if !isResized {
		table.Close()
		return false
	}
	if h.markMemory != table {
		h.markMemory.Close()
		h.markMemory = table
		h.marks = nil
	}
	return true
}

func (h *Heap) moveToGo(size Value) bool {
	if !quota.Allows(int(size) + shortSlack) {
		return false
	}
	memory := make([]byte, size+shortSlack)
	copy(memory, h.memory[:min(h.old, Value(len(h.memory)))])
	h.closeRegion()
	h.adopt(memory, size)
	return true
}

// moveToMapping keeps the bytes that are used at the start of the region.
func (h *Heap) moveToMapping(size, used Value) bool {
	mapping, err := quota.Map(int(size) + slack)
	if err != nil {
		return false
	}
	copy(mapping.Bytes(), h.memory[:min(used, Value(len(h.memory)))])
	h.closeRegion()
	h.mapping = mapping
	h.adopt(mapping.Bytes(), size)
	return true
}

func (h *Heap) resizeMapping(size Value) bool {
	// The nursery moves to the new end. Of the pages that it leaves, the old blocks may need some.
	kept := min(max(h.Young, h.pace.majorAt), h.end())
	if size < h.end() {
		kept = h.old
	}
	h.release(kept, h.end())
	h.touched = kept
	if h.mapping.Resize(int(size)+slack, int(h.old)) != nil {
		return false
	}
	h.adopt(h.mapping.Bytes(), size)
	return true
}

func (h *Heap) closeRegion() {
	if h.mapping == nil {
		quota.Return(len(h.memory))
	}
	h.mapping.Close()
	h.mapping = nil
	h.first = nil
	h.touched = 0
}

// release lets the system take back the pages within a range of offsets.
func (h *Heap) release(from, to Value) {
	const page = 64 << 10 // a multiple of every page size
	from = (from + page - 1) &^ (page - 1)
	to &^= page - 1
	if from < to && h.mapping != nil {
		quota.Discard(h.memory[from:to])
	}
}
