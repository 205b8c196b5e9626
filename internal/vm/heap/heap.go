package heap

import "github.com/omlvm/omlvm/internal/vm/lookout"

// Sizes in bytes. A heap starts small, so that a process can hold thousands, and
// its nursery grows with use.
const (
	firstRegion  = 512 << 10
	firstNursery = 128 << 10
	// largeBlock is the size from which the runtime puts a block in the old space.
	largeBlock = 64 << 10

	// MaxRefill is the most that Refill can be asked for.
	MaxRefill = 1 << 20
	// maxSize is the ceiling of every heap, whatever its limit. Under it, the number
	// of a block's fields fits in 32 bits.
	maxSize = 32 << 30

	firstRemembered = 1 << 9 // entries
)

// A Client is the machine that a heap serves.
type Client interface {
	// ScanRoots presents each root once.
	ScanRoots(c *Collection)
	// Collecting is called before a collection, and Collected after its minor part
	// and after any major one.
	Collecting()
	Collected(major bool)
}

// Config says how a heap is run.
type Config struct {
	Client Client
	// Limit, unless zero, bounds the bytes of live blocks and of what they own.
	Limit int64
	// Stress, unless zero, forces a collection at every Stress-th allocation, and
	// checks the heap after each.
	Stress int
}

// A Heap is a machine's memory. It must not be copied once opened.
type Heap struct {
	State
	// Meter counts the work on large blocks. A collection starts with a look, and has none within.
	lookout.Meter

	config Config
	memory []byte  // the region and its slack
	words  []Value // the region

	static, old Value // the ends of the constants and of the old blocks
	pace        pace
	touched     Value // the end of the old space's pages that may be resident
	sealed      bool  // whether the constants are complete
	isLent      bool
	ring        []Value

	held       []Value
	handles    handleTable
	weak       weakBlocks
	owners     owners
	keepers    [ownerKinds]Keeper
	collection Collection
	marks      markTable
	sampling   sampling
	follower   Follower
	countdown  int   // allocations until a forced collection
	checked    Value // the bytes of blocks and roots that the last check went through
	stats      Stats
}

// Stats are a heap's totals. Sizes are in bytes, headers included.
type Stats struct {
	MinorCollections, MajorCollections int64
	// Allocated counts all blocks but constants, and Direct those of them that
	// were too large for the nursery.
	Allocated, Direct int64
	Promoted          int64
	// Live is what the last major collection left, and Old what the old space
	// holds now.
	Live, Old int64
	// Peak is the most that the old space and the nursery have taken together.
	Peak    int64
	Nursery int64
}

// Open prepares an empty heap. Until Seal, every block made is a constant.
func (h *Heap) Open(config Config) error {
	memory, err := mapRegion(firstRegion + slack)
	if err != nil {
		return ErrNoMemory
	}
	h.config, h.countdown = config, config.Stress
	h.collection.heap = h
	h.adopt(memory, firstRegion)
	h.setRing(firstRemembered)
	h.old = EmptyArray + WordSize
	h.NextIdentity = Int(0)
	h.Young = h.end()
	h.Alloc, h.Limit = h.Young, h.Young
	return nil
}

// Seal ends the making of constants.
func (h *Heap) Seal() {
	h.sealed, h.static = true, h.old
	h.planMajor(0)
	h.arrange(0, firstNursery)
	h.allowOwned()
}

// Close returns the heap's memory to the system. The heap must not be used again.
func (h *Heap) Close() {
	if h.memory != nil {
		unmapRegion(h.memory)
	}
	*h = Heap{stats: h.Stats()}
}

// IsStatic reports whether v is an integer or a block that never moves.
func (h *Heap) IsStatic(v Value) bool { return v.IsInt() || v < h.static }

// Stats returns the heap's totals so far.
func (h *Heap) Stats() Stats {
	stats := h.stats
	if h.memory != nil {
		stats.Allocated += int64(h.Alloc - h.Young)
		stats.Old, stats.Nursery = int64(h.old), int64(h.nursery())
		stats.Peak = max(stats.Peak, stats.Old+stats.Nursery)
	}
	return stats
}

// Fits reports whether a block of so many words is worth asking for. Under a
// limit any size is, since passing the limit must stop the run.
func (h *Heap) Fits(words int) bool {
	return words >= 0 && (h.config.Limit != 0 || words < maxSize/WordSize)
}

func (h *Heap) end() Value     { return h.Mask + WordSize }
func (h *Heap) nursery() Value { return h.end() - h.Young }

func (h *Heap) limit() Value {
	if h.config.Limit != 0 {
		return min(Value(h.config.Limit), maxSize)
	}
	return maxSize
}

// checkLimit panics if size bytes of live blocks are too many.
func (h *Heap) checkLimit(size Value) {
	switch {
	case size <= h.limit():
	case h.config.Limit != 0 && h.config.Limit <= maxSize:
		panic(ErrLimit)
	default:
		panic(ErrCeiling)
	}
}

// emptyNursery forgets the young blocks, and allows no more until arrange.
func (h *Heap) emptyNursery() {
	h.stats.Allocated += int64(h.Alloc - h.Young)
	h.Alloc, h.Limit = h.Young, h.Young
}

// arrange gives the empty nursery a size. It leaves room after the old blocks for
// extra bytes and for a whole nursery of survivors.
func (h *Heap) arrange(extra, nursery Value) {
	if need := h.old + extra + 2*nursery; need > h.end() {
		h.grow(need)
	}
	h.Young = h.end() - nursery
	h.Alloc = h.Young
	h.setLimit(0)
}

// grow enlarges the region to hold need bytes, keeping the old blocks.
func (h *Heap) grow(need Value) {
	size := h.end()
	for size < need {
		size *= 2
	}
	// The nursery moves to the new end. Of the pages that it leaves, the old blocks may need some.
	kept := min(max(h.Young, h.pace.majorAt), h.end())
	h.release(kept, h.end())
	h.touched = kept
	memory, err := growRegion(h.memory, int(h.old), int(size)+slack)
	if err != nil {
		panic(ErrNoMemory)
	}
	h.adopt(memory, size)
}

// release lets the system take back the pages within a range of offsets.
func (h *Heap) release(from, to Value) {
	const page = 64 << 10
	from, to = (from+page-1)&^(page-1), to&^(page-1)
	if from < to {
		releasePages(h.memory[from:to])
	}
}

func (h *Heap) setRing(entries int) {
	h.ring = make([]Value, entries)
	h.Remembered = &h.ring[0]
	h.RememberedMask = uint64(entries - 1)
	h.RememberedCount = 0
}
