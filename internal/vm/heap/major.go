package heap

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
)

// A markTable has a bit for each word of the old space, set if the word belongs
// to a live block. A block's new offset is the number of bits set before it, so
// one pass can both move blocks and update their fields, as in Kermany and
// Petrank's "The Compressor: Concurrent, Incremental, and Parallel Compaction".
type markTable struct {
	groups []markGroup
	// dense is the end of the leading live blocks, which do not move.
	dense, end Value
	pending    []fieldRange
	batch      [32]struct{ block, header Value }
	// fibers are the marked blocks whose stacks are yet to be scanned.
	fibers []Value
	// firstPutOff is the first group that may have fields put off.
	firstPutOff int
}

// A markGroup covers groupWords words.
type markGroup struct {
	live uint64
	// before is the bytes that are live in earlier groups. Until marking ends, it
	// has instead a bit for each field that was put off for want of stack.
	before Value
}

const (
	groupWords = 64
	groupBytes = groupWords * WordSize
)

// markTableBytes returns the size of the groups for an old space of some size.
func markTableBytes(old Value) int { return (int(old/groupBytes) + 1) * markGroupBytes }

// newMarks returns the mark table, cleared for the present old space.
func (h *Heap) newMarks() *markTable {
	if h.marks == nil {
		h.marks = &markTable{}
		if h.markMemory != nil {
			h.marks.groups = groupsIn(h.markMemory.Bytes())[:0]
		}
	}
	h.marks.reset(h.old)
	return h.marks
}

// reset clears the table for an old space that ends at end.
func (t *markTable) reset(end Value) {
	n := int(end/groupBytes) + 1
	if n > cap(t.groups) {
		t.groups = make([]markGroup, n, n+n/4)
	} else {
		t.groups = t.groups[:n]
		clear(t.groups)
	}
	t.end, t.firstPutOff = end, n
	t.fibers = t.fibers[:0]
}

func (t *markTable) isMarked(v Value) bool {
	return t.groups[v/groupBytes].live>>(v/WordSize%groupWords)&1 != 0
}

// mark sets the bits of a range of offsets.
func (t *markTable) mark(from, to Value) {
	for from < to {
		t.groups[from/groupBytes].live |= groupBits(from, to)
		from = nextGroup(from)
	}
}

// groupBits returns the bits of a range of offsets in the first group that it meets.
func groupBits(from, to Value) uint64 {
	bit := from / WordSize % groupWords
	return ^uint64(0) >> (groupWords - min((to-from)/WordSize, groupWords-bit)) << bit
}

func nextGroup(v Value) Value { return (v/groupBytes + 1) * groupBytes }

// nextChange returns the first offset from v whose bit, after an exclusive or with
// flip, is set, or else the end.
func (t *markTable) nextChange(v Value, flip uint64) Value {
	for v < t.end {
		if rest := (t.groups[v/groupBytes].live ^ flip) >> (v / WordSize % groupWords); rest != 0 {
			return min(v+Value(bits.TrailingZeros64(rest))*WordSize, t.end)
		}
		v = nextGroup(v)
	}
	return t.end
}

func (t *markTable) nextLive(v Value) Value { return t.nextChange(v, 0) }
func (t *markTable) nextDead(v Value) Value { return t.nextChange(v, ^uint64(0)) }

// total prepares for destination, and returns the number of live bytes.
func (t *markTable) total() Value {
	var live Value
	for i := range t.groups {
		t.groups[i].before = live
		live += Value(bits.OnesCount64(t.groups[i].live)) * WordSize
	}
	t.dense = t.nextDead(0)
	return live
}

// destination returns the offset that the live block v moves to.
func (t *markTable) destination(v Value) Value {
	if v < t.dense || v >= t.end {
		return v
	}
	group := &t.groups[v/groupBytes]
	return group.before + Value(bits.OnesCount64(group.live&(1<<(v/WordSize%groupWords)-1)))*WordSize
}

// compact collects the old space. The nursery must be empty.
func (h *Heap) compact() {
	t := h.newMarks()
	t.mark(0, h.static)
	h.eachBlock(EmptyArray, h.static, func(v Value, header Header) {
		if HoldsValues(code.Tag(header)) {
			h.markFields(v+WordSize, v+blockBytes(header))
		}
	})
	h.scanRoots(marking)
	h.settleWeakBlocks() // which also marks the fields that were put off
	h.orphanUnmarked()

	h.touched = max(h.touched, h.old)
	grown := h.old - Value(h.stats.Live)
	if live := t.total(); live < h.old {
		h.scanRoots(updating)
		h.updateWeakBlocks()
		h.eachOwner(updating)
		move := func(v Value) (Value, bool) { return t.destination(v), v < t.end && t.isMarked(v) }
		s := &h.sampling
		s.old = s.follow(s.old, s.old[:0], move)
		if h.follower != nil {
			h.follower.Compacted(move)
		}
		h.slide()
		h.old = live
	}
	h.planMajor(grown)
	// Pages that the next cycles may need again are kept.
	if keep := h.pace.majorAt + max(h.pace.majorAt/4, minSpare); h.touched > keep {
		h.release(keep, min(h.touched, h.Young))
		h.touched = keep
	}
	h.stats.MajorCollections++
	h.stats.Live = int64(h.old)
}

// eachBlock calls visit on the blocks that fill a range of offsets.
func (h *Heap) eachBlock(from, to Value, visit func(Value, Header)) {
	for from < to {
		header := *h.word(from)
		if from+blockBytes(header) > to {
			panic(ErrCorrupt)
		}
		visit(from, header)
		from += blockBytes(header)
	}
}

// slide updates the fields of the live blocks, and moves each run of them down.
func (h *Heap) slide() {
	t := h.marks
	to := EmptyArray
	for from := to; from < t.end; {
		end := t.nextDead(from)
		h.updateFields(from, end)
		if to != from {
			copy(h.words[to/WordSize:], h.words[from/WordSize:end/WordSize])
		}
		to += end - from
		from = t.nextLive(end)
	}
}

// updateFields updates the blocks that fill a range of offsets.
func (h *Heap) updateFields(block, end Value) {
	s := State{Base: h.Base}
	t := h.marks
	dense := t.dense
	for block < end {
		header := *s.word(block)
		field := block + WordSize
		block += blockBytes(header)
		if block > end {
			panic(ErrCorrupt)
		}
		if !HoldsValues(code.Tag(header)) {
			continue
		}
		for ; field < block; field += WordSize {
			if v := *s.word(field); !v.IsInt() && v >= dense {
				*s.word(field) = t.destination(v)
			}
		}
	}
}
