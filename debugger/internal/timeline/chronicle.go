package timeline

import (
	"sort"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file finds where a block has been, from where it is.
//
// A replay puts every block at the same offsets, but collections tell only where
// blocks go. So a stretch of the past is replayed, and a chronicle notes the little that
// is needed to undo each collection for any one block. The old space grows only at its
// end, and a compaction keeps its order. So the size of the old space tells whether a
// block was new to it, and the gaps that a compaction closed tell how far it slid.
// Which young block was promoted to an offset is then found by a second replay.

// A chronicle is a follower that sums up each epoch of a replay.
type chronicle struct {
	heap   *heap.Heap
	epochs []epochEnd
	direct int64 // the heap's total of large blocks when the present epoch began
}

// An epochEnd is the old space at the end of an epoch.
type epochEnd struct {
	number int64
	// The blocks from firstLarge to end were too large for the nursery, and were made in this epoch.
	firstLarge, end heap.Value
	slides          []slide // of the collection that followed
}

// A slide says that a compaction moved blocks down by a distance: the one that is now
// at an offset, and those that follow it up to the next slide.
type slide struct{ to, distance heap.Value }

func newChronicle(h *heap.Heap) *chronicle { return &chronicle{heap: h, direct: h.Stats().Direct} }

// Collecting ends an epoch. It is also called where the replay ends.
func (c *chronicle) Collecting() {
	stats := c.heap.Stats()
	large := stats.Direct - c.direct
	end := heap.Value(stats.Old)
	c.epochs = append(c.epochs, epochEnd{number: c.heap.Epoch(), firstLarge: end - heap.Value(large), end: end})
	c.direct = stats.Direct
}

func (c *chronicle) Promoted(_, _ heap.Value) {}

func (c *chronicle) Compacted(move func(heap.Value) (heap.Value, bool)) {
	e := &c.epochs[len(c.epochs)-1]
	var distance heap.Value
	c.heap.EachBlock(func(from heap.Value, _ heap.Header) {
		to, alive := move(from)
		if alive && from-to != distance {
			distance = from - to
			e.slides = append(e.slides, slide{to, distance})
		}
	})
}

// beforeSliding returns where the block at v was before the epoch's compaction, if any.
func (e *epochEnd) beforeSliding(v heap.Value) heap.Value {
	n := sort.Search(len(e.slides), func(i int) bool { return e.slides[i].to > v })
	if n == 0 {
		return v
	}
	return v + e.slides[n-1].distance
}

// A pedigree is the stays of a block, latest first, as far back as they are known.
type pedigree struct {
	stays  []stay
	isBorn bool // the last stay is the one in which the block was made
}

// newPedigree starts on the block that is now at v.
func newPedigree(h *heap.Heap, v heap.Value) *pedigree {
	isYoung := v >= h.Young
	return &pedigree{stays: []stay{{h.Epoch(), v, isYoung}}, isBorn: isYoung}
}

func (p *pedigree) earliest() stay { return p.stays[len(p.stays)-1] }

// wasAt notes an old offset of the block, in an epoch earlier than those known.
func (p *pedigree) wasAt(epoch int64, offset heap.Value) {
	if p.earliest().offset == offset {
		p.stays = p.stays[:len(p.stays)-1]
	}
	p.stays = append(p.stays, stay{epoch: epoch, offset: offset})
}

// extend goes back through a chronicle that ends where the pedigree begins. If the block
// was promoted meanwhile, replay must repeat what was chronicled, for another follower.
func (p *pedigree) extend(c *chronicle, replay func(*promotion)) {
	v := p.earliest().offset
	for i := len(c.epochs) - 1; ; i-- {
		p.wasAt(c.epochs[i].number, v)
		p.isBorn = v >= c.epochs[i].firstLarge
		if p.isBorn || i == 0 {
			return
		}
		before := &c.epochs[i-1]
		v = before.beforeSliding(v)
		if v >= before.end {
			sought := &promotion{heap: c.heap, epoch: before.number, to: v}
			replay(sought)
			p.stays = append(p.stays, stay{before.number, sought.from, true})
			p.isBorn = true
			return
		}
	}
}

// A promotion is a follower that finds the young block of an epoch that went to an offset.
type promotion struct {
	heap     *heap.Heap
	epoch    int64
	from, to heap.Value
}

func (p *promotion) Collecting() {}

func (p *promotion) Promoted(from, to heap.Value) {
	if to == p.to && p.heap.Epoch() == p.epoch+1 {
		p.from = from
	}
}

func (p *promotion) Compacted(func(heap.Value) (heap.Value, bool)) {}

// trace returns the pedigree of the block that is now at v, and leaves the run in its past.
func (t *Timeline) trace(v heap.Value) *pedigree {
	h := &t.Machine.Heap
	p := newPedigree(h, v)
	if p.isBorn {
		return p
	}
	compactions := h.Stats().MajorCollections
	for end := range t.Recede {
		start, stats := t.Now(), h.Stats()
		offset := p.earliest().offset
		if stats.MajorCollections == compactions && offset < heap.Value(stats.Old) {
			p.wasAt(h.Epoch(), offset)
			continue
		}
		compactions = stats.MajorCollections
		c := newChronicle(h)
		t.followedBy(c, func() { t.ReplayTo(end) })
		c.Collecting()
		p.extend(c, func(sought *promotion) {
			t.Seek(start)
			t.followedBy(sought, func() { t.ReplayWhile(end, slice, func() bool { return h.Epoch() <= sought.epoch }) })
		})
		if p.isBorn {
			break
		}
	}
	return p
}

func (t *Timeline) followedBy(f heap.Follower, replay func()) {
	usual := t.Machine.SetFollower(f)
	defer t.Machine.SetFollower(usual)
	replay()
}

// BackToBirth goes to just before the instruction that made the block now at v, which is
// no constant. It fails, somewhere in the past, if history does not reach that far.
func (t *Timeline) BackToBirth(v heap.Value) bool {
	present := t.Now()
	p := t.trace(v)
	return p.isBorn && t.backToBefore(present, func() bool { return p.earliest().hasBegun(&t.Machine.Heap) })
}
