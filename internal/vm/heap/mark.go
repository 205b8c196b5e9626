package heap

import (
	"math/bits"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A fieldRange is the offsets of some fields that are yet to be scanned.
type fieldRange struct{ from, to Value }

// minPending is the number of ranges that the marking stack may always hold.
const minPending = 1 << 12

// markFrom marks v and all that it reaches, by way of the unused word at offset 0.
func (h *Heap) markFrom(v Value) {
	*h.word(0) = v
	h.markFields(0, WordSize)
	*h.word(0) = 0
}

// markFields marks all that a range of fields reaches, roughly depth first. Only the
// rest of each block waits on the stack, so a list or an array takes no room there.
//
// Blocks are found in batches, and their headers read in a loop that no branch
// depends on, so that the processor waits for many cache misses at once.
func (h *Heap) markFields(field, end Value) {
	s := State{Base: h.Base}
	t := h.marks
	groups, old := t.groups, h.old
	for {
		n := 0
		for n < len(t.batch) {
			if field == end {
				if len(t.pending) == 0 {
					break
				}
				next := t.pending[len(t.pending)-1]
				t.pending = t.pending[:len(t.pending)-1]
				field, end = next.from, next.to
			}
			v := *s.word(field)
			field += WordSize
			if v.IsInt() {
				continue
			}
			if v >= old || v%WordSize != 0 {
				panic(ErrCorrupt)
			}
			if group, bit := &groups[v/groupBytes], uint64(1)<<(v/WordSize%groupWords); group.live&bit == 0 {
				group.live |= bit
				t.batch[n].block = v
				n++
			}
		}
		if n == 0 {
			return
		}
		for i := range t.batch[:n] {
			t.batch[i].header = *s.word(t.batch[i].block)
		}
		for n--; n >= 0; n-- {
			v, header := t.batch[n].block, t.batch[n].header
			bit, words := v/WordSize%groupWords, fieldWords(header)+1
			after := v + words*WordSize
			if after > old {
				panic(ErrCorrupt)
			}
			if bit+words < groupWords {
				groups[v/groupBytes].live |= (1<<(words%groupWords) - 1) << bit
			} else {
				t.mark(v, after)
			}
			if !HoldsValues(code.Tag(header)) {
				if code.Tag(header) == code.TagFiber {
					t.fibers = append(t.fibers, v)
				}
				continue
			}
			if field < end {
				if len(t.pending) == cap(t.pending) {
					t.pending = t.makeRoom(t.pending)
				}
				t.pending = append(t.pending, fieldRange{field, end})
			}
			field, end = v+WordSize, after
		}
	}
}

// makeRoom enlarges a full stack, to a thirty-second of the old space at most. After
// that, or if the system has no room, it puts off all that waits there, so no shape of data takes more memory.
func (t *markTable) makeRoom(pending []fieldRange) []fieldRange {
	const rangeBytes = 2 * WordSize
	mayGrow := len(pending) < len(t.groups)/2 && quota.Allows(2*len(pending)*rangeBytes)
	if len(pending) < minPending || mayGrow {
		return slices.Grow(pending, len(pending)+1)
	}
	for _, fields := range pending {
		t.firstPutOff = min(t.firstPutOff, int(fields.from/groupBytes))
		for from := fields.from; from < fields.to; from = nextGroup(from) {
			t.groups[from/groupBytes].before |= Value(groupBits(from, fields.to))
		}
	}
	return pending[:0]
}

// markPutOff marks from the fields that were put off, and from the stacks of marked fibers.
// Either may lead to more of the other.
func (h *Heap) markPutOff() {
	t := h.marks
	h.markFieldsPutOff()
	for len(t.fibers) > 0 {
		last := len(t.fibers) - 1
		fiber := t.fibers[last]
		t.fibers = t.fibers[:last]
		h.scanOwnedBy(&h.collection, fiber)
		h.markFieldsPutOff()
	}
}

// markFieldsPutOff searches for the fields that were put off. The search goes back only
// after the stack has filled again, which pays for it.
func (h *Heap) markFieldsPutOff() {
	for t := h.marks; t.firstPutOff < len(t.groups); {
		group := &t.groups[t.firstPutOff]
		if group.before == 0 {
			t.firstPutOff++
			continue
		}
		field := Value(t.firstPutOff*groupBytes + bits.TrailingZeros64(uint64(group.before))*WordSize)
		group.before &= group.before - 1
		h.markFields(field, field+WordSize)
	}
}
