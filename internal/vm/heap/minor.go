package heap

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// CollectMinor empties the nursery, and collects the old space too if that is due.
func (h *Heap) CollectMinor() { h.collect(false, 0) }

// CollectMajor collects the whole heap.
func (h *Heap) CollectMajor() { h.collect(true, 0) }

// Tend collects if the remembered set is filling up or stacks have grown much, which a
// program can bring about without allocating. Safe points call it.
func (h *Heap) Tend() {
	if h.RememberedCount > h.RememberedMask/2 || h.OwnsTooMuch() {
		h.CollectMinor()
	}
}

// collect empties the nursery, collects the old space if asked to or if that is
// due, and leaves room for an old block of extra bytes.
func (h *Heap) collect(major bool, extra Value) {
	h.LookOut()
	if h.follower != nil {
		h.follower.Collecting()
	}
	h.config.Client.Collecting()
	before := h.old
	h.promoteSurvivors()
	if h.follower != nil {
		h.reportPromoted()
	}
	nursery := h.nextNursery(h.old - before)
	h.stats.Peak = max(h.stats.Peak, int64(h.old+h.nursery()))
	h.emptyNursery()
	h.config.Client.Collected(false)
	major = major || h.old+extra > h.pace.majorAt || h.owners.weight > h.owners.majorAt || h.weakPeriodIsOver()
	present := max(h.nursery(), smallNursery)
	if major {
		h.collectOld(extra)
		h.shrinkAfterRefusal(extra, nursery)
	}
	if !h.tryArrange(extra, nursery) {
		h.makeDo(extra, min(nursery, present), major)
	}
	h.allowOwned()
	if h.config.Stress != 0 {
		h.check()
	}
}

// collectOld is the major part of a collection. An old block of extra bytes is to follow.
func (h *Heap) collectOld(extra Value) {
	h.compact()
	isOverLimit := func() bool { return h.old+h.owners.weight+extra > h.limit() }
	for isOverLimit() && h.Reclaim != nil && h.Reclaim() {
		h.compact()
	}
	h.config.Client.Collected(true)
	h.checkLimit(h.old + h.owners.weight + extra)
	h.pace.majorAt = max(h.pace.majorAt, h.old+extra+min(extra, h.limit()/8))
}

// promoteSurvivors copies the live young blocks to the old space, breadth first as
// in Cheney's "A Nonrecursive List Compacting Algorithm".
func (h *Heap) promoteSurvivors() {
	h.identifySamples()
	start := h.old
	scan := start
	if h.RememberedCount > uint64(len(h.ring)) {
		scan = EmptyArray
		h.eachWeakField(promoting)
	} else {
		h.promoteRemembered(start)
	}
	h.scanRoots(promoting)
	h.promoteFrom(scan)
	h.settleYoungOwners()
	if s := &h.sampling; len(s.young) > 0 {
		s.old, s.young = s.follow(s.young, s.old, h.promoted), s.young[:0]
	}
	h.resizeRing()
	h.stats.MinorCollections++
	h.pace.minorsSinceRest++
	h.stats.Promoted += int64(h.old - start)
}

// promoteRemembered reads a batch of fields before it acts on any, so that their cache
// misses overlap. A field that is listed twice is promoted twice, to the same place.
func (h *Heap) promoteRemembered(old Value) {
	var values [32]Value
	for slots := range slices.Chunk(h.ring[:h.RememberedCount], len(values)) {
		for i, slot := range slots {
			if slot >= old {
				panic(ErrCorrupt)
			}
			values[i] = *h.word(slot)
		}
		for i, slot := range slots {
			if v := values[i]; v >= h.Young && !v.IsInt() {
				*h.word(slot) = h.promote(v)
			}
		}
	}
}

// resizeRing empties the remembered set, and enlarges it if it was well used. It
// stops growing once scanning the old space costs little more than filling it.
func (h *Heap) resizeRing() {
	entries := uint64(len(h.ring))
	for entries < 4*h.RememberedCount && entries < max(1<<16, uint64(h.old)/(16*WordSize)) {
		entries *= 2
	}
	if entries > uint64(len(h.ring)) && quota.Allows(int(entries)*WordSize) {
		h.setRing(int(entries))
	}
	h.RememberedCount = 0
}

// promote returns the old copy of the young block v, making it if need be.
func (h *Heap) promote(v Value) Value {
	v &= h.Mask
	header := *h.word(v)
	if code.Tag(header) == tagMoved {
		return header >> LengthShift
	}
	to, bytes := h.old, blockBytes(header)
	if v+bytes > h.Alloc || to+bytes > h.Young {
		panic(ErrCorrupt)
	}
	h.old += bytes
	copy(h.words[to/WordSize:], h.words[v/WordSize:(v+bytes)/WordSize])
	*h.word(v) = to<<LengthShift | Header(tagMoved)
	return to
}

// listCell is the header of a pair or of a list's cell.
const listCell Header = 2 << LengthShift

// promoteFrom promotes whatever the old blocks from scan onward refer to, those
// that this adds included. It is the collector's hottest loop, so it has its own
// copy of promote for small blocks. It follows the tail of a list at once, or the
// cells of all lists would be interleaved and each step along one would miss the cache.
func (h *Heap) promoteFrom(scan Value) {
	s := State{Base: h.Base}
	young, old := h.Young, h.old
	used := h.Alloc - young
	for scan < old {
		header := *s.word(scan)
		field := scan + WordSize
		scan += blockBytes(header)
		if scan > old {
			panic(ErrCorrupt)
		}
		if !HoldsValues(code.Tag(header)) {
			continue
		}
		for ; field < scan; field += WordSize {
			for slot := field; ; slot = old - WordSize {
				v := *s.word(slot)
				if v&(WordSize-1) != 0 || v-young >= used {
					break
				}
				header := *s.word(v)
				if code.Tag(header) == tagMoved {
					*s.word(slot) = header >> LengthShift
					break
				}
				bytes := blockBytes(header)
				if bytes > 4*WordSize || old+4*WordSize > young {
					h.old = old
					*s.word(slot) = h.promote(v)
					old = h.old
					break
				}
				// Copying too much is harmless: slack follows v, and free space follows old.
				*s.word(old) = header
				*s.word(old + WordSize) = *s.word(v + WordSize)
				*s.word(old + 2*WordSize) = *s.word(v + 2*WordSize)
				*s.word(old + 3*WordSize) = *s.word(v + 3*WordSize)
				*s.word(v) = old<<LengthShift | Header(tagMoved)
				*s.word(slot) = old
				old += bytes
				if header != listCell {
					break
				}
			}
		}
	}
	h.old = old
}

// promoted returns where a block is once the survivors are promoted, if it is alive.
func (h *Heap) promoted(v Value) (Value, bool) {
	if v < h.Young {
		return v, true
	}
	header := *h.word(v & h.Mask)
	return header >> LengthShift, code.Tag(header) == tagMoved
}
