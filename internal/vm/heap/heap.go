package heap

import (
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Sizes in bytes. The nursery grows with use.
const (
	firstRegion  = 512 << 10
	firstNursery = 128 << 10
	// smallNursery is that of a heap from OpenWith, of which a process can hold very many.
	smallNursery = 1 << 10
	// largeBlock is the size from which the runtime puts a block in the old space.
	largeBlock = 64 << 10

	// MaxRefill is the most that Refill can be asked for.
	MaxRefill = 1 << 20
	// maxSize is the ceiling of every heap, whatever its limit. Under it, the number
	// of a block's fields fits in 32 bits.
	maxSize = 32 << 30

	firstRemembered = 1 << 9 // entries
	smallRemembered = 1 << 3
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
	// StartsRoomy has OpenWith give the heap the nursery that Open does.
	StartsRoomy bool
}

// A Heap is a machine's memory. It must not be copied once opened.
type Heap struct {
	State
	// Meter counts the work on large blocks. A collection starts with a look, and has none within.
	lookout.Meter
	// Reclaim, unless nil, is asked to free handles while the live blocks pass the limit. It
	// reports whether it has, and is asked again if so.
	Reclaim func() bool

	config Config
	memory []byte  // the region and its slack
	words  []Value // the region
	// mapping holds the memory, unless that is in Go's heap. It must if needsSlack.
	mapping    *quota.Mapping
	needsSlack bool
	// first, unless nil, is the memory that the heap started in, and still uses.
	first *firstMemory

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
	marks      *markTable     // nil until it is needed
	markMemory *quota.Mapping // for its groups, if the region is large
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

// Open prepares an empty heap, with all the slack that Reach can ask for. Until Seal, every block
// made is a constant.
func (h *Heap) Open(config Config) error {
	h.needsSlack = true
	if !h.moveToMapping(firstRegion, 0) {
		return ErrNoMemory
	}
	h.begin(config, firstRemembered)
	h.old = EmptyArray + WordSize
	h.Young = h.end()
	h.Alloc, h.Limit = h.Young, h.Young
	return nil
}

func (h *Heap) begin(config Config, remembered int) {
	h.config, h.countdown = config, config.Stress
	h.collection.heap = h
	h.setRing(remembered)
	h.NextIdentity = Int(0)
}

// Seal ends the making of constants.
func (h *Heap) Seal() { h.seal(firstNursery) }

func (h *Heap) seal(nursery Value) {
	h.static = h.old
	h.planMajor(0)
	h.arrange(0, nursery)
	h.sealed = true
	h.allowOwned()
}

// Close returns the heap's memory to the system. The heap must not be used again.
func (h *Heap) Close() {
	// Memory that a heap merely outgrows is not recycled, in case a slice of it is still in use.
	if h.first != nil {
		h.first.recycle()
	}
	h.closeRegion()
	h.markMemory.Close()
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
// extra bytes and for a whole nursery of survivors, or panics with ErrNoMemory.
func (h *Heap) arrange(extra, nursery Value) {
	switch {
	case h.tryArrange(extra, nursery):
	case h.sealed:
		h.makeDo(extra, nursery, false)
	default:
		panic(ErrNoMemory)
	}
}

// tryArrange is arrange, and reports whether the system has given the memory.
func (h *Heap) tryArrange(extra, nursery Value) bool {
	need := h.old + extra + 2*nursery
	if need > h.end() {
		if !h.resize(regionFor(need), growingInGo) {
			return false
		}
		h.pace.hasGrown = h.mapping != nil
	}
	h.placeNursery(nursery)
	return true
}

func (h *Heap) placeNursery(size Value) {
	h.Young = h.end() - size
	h.Alloc = h.Young
	h.setLimit(0)
}

func (h *Heap) setRing(entries int) {
	h.ring = make([]Value, entries)
	h.Remembered = &h.ring[0]
	h.RememberedMask = uint64(entries - 1)
	h.RememberedCount = 0
}
