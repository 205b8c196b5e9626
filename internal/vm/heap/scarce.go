package heap

// This file is what a heap does when memory is scarce: when the system refuses it more, and
// when the process has very many machines.

// makeDo arranges the nursery after the system has refused a larger region. It collects the old
// space unless that has just been done. If there is still no room for extra bytes and for a nursery
// of some size, it panics with ErrNoMemory. The heap is then whole, and has a smaller nursery, so
// that a handler can run.
func (h *Heap) makeDo(extra, nursery Value, isCollected bool) {
	h.pace.wasRefused = true
	h.pace.smallUntil = h.stats.Allocated + retryLargeAfter
	if h.old+extra+2*nursery <= h.end() {
		h.placeNursery(nursery)
		return
	}
	if !isCollected {
		h.collectOld(extra)
	}
	// With less to spare, the program would do little but collect.
	spare := h.old / 16
	if h.tryArrange(extra+spare, nursery) {
		return
	}
	h.planMajor(0) // forgets the extra bytes
	for nursery > smallNursery && h.old+4*nursery > h.end() {
		nursery /= 2
	}
	nursery = min(nursery, (h.end()-h.old)/2)
	h.placeNursery(nursery &^ (WordSize - 1)) // halving may have split a word
	panic(ErrNoMemory)
}

// shrinkAfterRefusal gives back a region that a major collection has nearly emptied, if the system
// is known to be short of memory. Others may need it: the stack, Go, or another machine.
func (h *Heap) shrinkAfterRefusal(extra, nursery Value) {
	size := max(regionFor(2*(h.old+extra+2*nursery)), firstRegion)
	if h.pace.wasRefused && size <= h.end()/4 && h.resize(size, 0) {
		h.pace.wasRefused = false
	}
}

// Rest is called when a call from Go has ended in a crowded process. It reports whether the heap
// should then Shrink.
func (h *Heap) Rest() bool {
	h.pace.minorsSinceRest = 0
	return h.pace.hasGrown
}

// Shrink makes the heap as small as it can cheaply be made, since its machine may stay idle for long.
func (h *Heap) Shrink() {
	// A major collection must be paid for by what has been promoted since the last.
	live := Value(h.stats.Live)
	h.collect(h.old > live+live/4, 0)
	nursery := h.nursery()
	size := regionFor(h.old + h.old/4 + 2*smallNursery)
	if size < h.end() || size == h.end() && h.mapping != nil {
		h.resize(size, restingInGo) // failing only leaves it large
	}
	h.release(h.old, h.end())
	h.touched = h.old
	h.placeNursery(min(smallNursery, nursery))
	h.setRing(smallRemembered)
	h.marks = nil
	h.pace.hasGrown = false
	h.pace.minorsSinceRest = 0
}
