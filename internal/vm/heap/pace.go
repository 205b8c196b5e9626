package heap

// This file decides how large the nursery is, and when the old space is collected. It goes by
// counts of bytes and never by the clock, so that a run can be repeated exactly.

// Sizes in bytes.
const (
	// cachedNursery is the size that any busy nursery reaches: large enough to
	// make the cost of scanning roots small, and small enough to stay in cache.
	cachedNursery = 1 << 20
	// busyNursery is reached only while many blocks survive, and maxNursery only
	// beside as much live data.
	busyNursery = 4 << 20
	maxNursery  = 8 << 20
	// retryLargeAfter is the allocation after which a large nursery is tried again.
	retryLargeAfter = 64 << 20
	// minGrowth is the least that the old space grows between major collections.
	minGrowth = 2 << 20
	// maxBonus is the most that it grows beyond doubling.
	maxBonus = 64 << 20
	// minSpare is how much of the unused old space is never given back to the system.
	minSpare = 8 << 20
)

// briefUse is the number of minor collections up to which a small nursery stays small.
const briefUse = 16

// A pace is what those decisions remember.
type pace struct {
	majorAt Value // the value of old that calls for a major collection
	// allocatedAtMajor is Stats.Allocated at the last major collection.
	allocatedAtMajor int64
	// The nursery does not grow until Stats.Allocated reaches smallUntil.
	smallUntil int64

	// minorsSinceRest counts the minor collections since a call from Go ended in a crowded process.
	minorsSinceRest int
	// hasGrown says that the heap has taken mapped memory since it last shrank, and wasRefused that
	// the system has refused it some.
	hasGrown, wasRefused bool
}

// planMajor sets the next major collection, given how much the old space grew before this one.
//
// Letting the old space double keeps the cost of each allocation level. A program that promotes
// much of what it allocates, as one that rewrites a large tree does, would still spend half
// its time on major collections. So its old space may grow by once or twice as much again, while
// that is little memory. Near the limit some headroom remains, so that a full heap is not collected
// constantly.
func (h *Heap) planMajor(grown Value) {
	allocated := Value(h.stats.Allocated - h.pace.allocatedAtMajor)
	h.pace.allocatedAtMajor = h.stats.Allocated
	sixteenthsPromoted := 16 * grown / max(allocated, 1)
	bonus := min(min(sixteenthsPromoted, 2)*h.old, maxBonus)
	growth := max(h.old, minGrowth) + bonus
	live := h.old + h.owners.weight
	headroom := max(h.limit(), live+h.limit()/8) - live
	scannedOwned := h.owners.weight / 4 // most of a small stack is empty
	h.pace.majorAt = h.old + min(growth+scannedOwned, headroom)
	h.owners.majorAt = h.owners.weight + min(max(live, minGrowth), headroom)
}

// allowOwned lets what blocks own grow by as much as the nursery, before the next collection.
func (h *Heap) allowOwned() { h.owners.minorAt = h.owners.weight + h.nursery() }

// nextNursery chooses the nursery's size from the bytes that survived it. A larger nursery gives
// blocks more time to die, and a smaller one stays in cache. If most blocks survive even the
// largest, it has gained nothing, and the small one is used for a while.
func (h *Heap) nextNursery(survived Value) Value {
	size, used := h.nursery(), h.Alloc-h.Young
	if size > firstNursery/2 {
		size = regionFor(size) // the first full nursery may have been short
	}
	largest := max(min(maxNursery, h.limit()/8, max(busyNursery, Value(h.stats.Live))), firstNursery)
	canGrow := 2*size <= largest
	switch {
	case size < firstNursery && h.stats.Allocated >= h.pace.smallUntil && h.pace.minorsSinceRest > briefUse:
		h.pace.hasGrown = true
		// What the small ones have held counts as part of it. So a long run collects at the same
		// moments as one that starts with a full nursery.
		held := Value(h.stats.Allocated-h.stats.Direct) + used
		if held >= firstNursery/2 {
			return firstNursery
		}
		return firstNursery - held
	case size < firstNursery:
		return max(size, smallNursery)
	case used < size/2:
		return size
	case h.stats.Allocated < h.pace.smallUntil:
		return size
	case size < cachedNursery && canGrow:
		return 2 * size
	case survived > used/64 && canGrow:
		return 2 * size
	case survived > used/2 && size > cachedNursery:
		h.pace.smallUntil = h.stats.Allocated + retryLargeAfter
		return cachedNursery
	}
	return size
}

// nurseryFor returns the size of a nursery for a block that the present one cannot hold.
func nurseryFor(block Value) Value {
	if block > firstNursery {
		return MaxRefill
	}
	return regionFor(block)
}
