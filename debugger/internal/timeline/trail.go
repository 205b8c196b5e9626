package timeline

import (
	"errors"
	"slices"
	"sort"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Trail recognises one block at any moment of a run. A record has no identity, but
// a replay puts it at the same offsets, so the trail lists those. It is extended
// forward as collections happen, and backward by replays when that is first needed.
type Trail struct {
	stays []stay
	// since is when the block was chosen, and epoch the last that stays covers.
	since    Position
	epoch    int64
	isTraced bool // stays goes back to the block's allocation
}

// A stay is the offset of a block from one epoch on. A young one lasts for that epoch only.
type stay struct {
	epoch   int64
	offset  heap.Value // nowhere once the block is dead
	isYoung bool
}

const nowhere = heap.Unit

// hasBegun reports whether the block that a stay starts with has been made.
func (s stay) hasBegun(h *heap.Heap) bool {
	switch {
	case h.Epoch() != s.epoch:
		return h.Epoch() > s.epoch
	case s.isYoung:
		return s.offset < h.Alloc
	default:
		return s.offset < heap.Value(h.Stats().Old)
	}
}

// at returns the block's offset in an epoch.
func (trail *Trail) at(epoch int64) heap.Value {
	n := sort.Search(len(trail.stays), func(i int) bool { return trail.stays[i].epoch > epoch })
	if n == 0 || trail.stays[n-1].isYoung && trail.stays[n-1].epoch != epoch {
		return nowhere
	}
	return trail.stays[n-1].offset
}

// IsAt reports whether a trail's block is now at v.
func (t *Timeline) IsAt(trail *Trail, v heap.Value) bool { return trail.at(t.Machine.Epoch()) == v }

// Find returns a trail's block, if that exists at present.
func (t *Timeline) Find(trail *Trail) (block heap.Value, exists bool) {
	block = trail.at(t.Machine.Epoch())
	return block, block != nowhere && trail.stays[0].hasBegun(&t.Machine.Heap)
}

// ErrFresh says that a block exists only within the try that made it.
var ErrFresh = errors.New("the value is made by the expression itself")

// Locate returns where the block that choose returns is now, or the integer or constant
// that it returns. It is called as by Try, so it may collect.
func (t *Timeline) Locate(choose func() (heap.Value, error)) (heap.Value, error) {
	h := &t.Machine.Heap
	var p *pedigree
	err := t.Try(func() error {
		v, err := choose()
		p = newPedigree(h, v)
		return err
	})
	if err != nil {
		return heap.Unit, err
	}
	if h.IsStatic(p.earliest().offset) {
		return p.earliest().offset, nil
	}
	if p.earliest().epoch != h.Epoch() && !p.isBorn {
		// It is chosen again, to undo the collections. No attempt can fail where the first did not.
		c := newChronicle(h)
		_ = t.tryOnCopy(c, func() error {
			_, err := choose()
			c.Collecting()
			return err
		})
		p.extend(c, func(sought *promotion) {
			_ = t.tryOnCopy(sought, func() error {
				_, err := choose()
				return err
			})
		})
	}
	if !p.earliest().hasBegun(h) {
		return heap.Unit, ErrFresh
	}
	return p.earliest().offset, nil
}

// Follow starts the trail of the block that choose returns. That is called as by Try.
func (t *Timeline) Follow(choose func() (heap.Value, error)) (*Trail, error) {
	v, err := t.Locate(choose)
	if err != nil {
		return nil, err
	}
	m := t.Machine
	p := newPedigree(&m.Heap, v)
	trail := &Trail{stays: p.stays, since: t.Now(), epoch: m.Epoch(), isTraced: p.isBorn}
	// A later snapshot would let the run skip collections that the trail has to see.
	t.history.remove(t.history.countBy(trail.since), len(t.history.snapshots))
	t.trails.followed = append(t.trails.followed, trail)
	m.SetFollower(&t.trails)
	return trail, nil
}

// Abandon stops following a trail.
func (t *Timeline) Abandon(trail *Trail) {
	t.trails.followed = slices.DeleteFunc(t.trails.followed, func(f *Trail) bool { return f == trail })
	if len(t.trails.followed) == 0 {
		t.Machine.SetFollower(nil)
	}
}

// TraceBack extends the trails to the start of history. It must be called before the
// run goes back past the moment at which one was started.
func (t *Timeline) TraceBack() {
	for _, trail := range t.trails.followed {
		if !trail.isTraced && t.Earliest().Compare(trail.since) < 0 {
			t.traceBack(trail)
		}
	}
}

func (t *Timeline) traceBack(trail *Trail) {
	defer t.Leave()()
	t.Seek(trail.since)
	earlier := t.trace(trail.stays[0].offset).stays
	slices.Reverse(earlier)
	trail.stays = append(earlier, trail.stays...)
	trail.isTraced = true
}

// forgetFuture cuts a trail short at the present.
func (trail *Trail) forgetFuture(h *heap.Heap, now Position) {
	trail.stays = slices.DeleteFunc(trail.stays, func(s stay) bool { return !s.hasBegun(h) })
	trail.epoch = h.Epoch()
	if now.Compare(trail.since) < 0 {
		trail.since = now
	}
}

// trails extends the followed trails through the collections that they have not seen.
type trails struct {
	heap     *heap.Heap
	followed []*Trail
	moving   []*Trail // those that the present collection is new to
}

func (ts *trails) Collecting() {
	ts.moving = ts.moving[:0]
	for _, trail := range ts.followed {
		if trail.epoch == ts.heap.Epoch() {
			trail.epoch++
			ts.moving = append(ts.moving, trail)
		}
	}
}

func (ts *trails) Promoted(from, to heap.Value) {
	for _, trail := range ts.moving {
		if trail.at(trail.epoch-1) == from {
			trail.stays = append(trail.stays, stay{epoch: trail.epoch, offset: to})
		}
	}
}

func (ts *trails) Compacted(move func(heap.Value) (heap.Value, bool)) {
	for _, trail := range ts.moving {
		if from := trail.at(trail.epoch); from != nowhere {
			trail.stays = afterMove(trail.stays, trail.epoch, move)
		}
	}
}

// afterMove adds what a compaction does to an old block.
func afterMove(stays []stay, epoch int64, move func(heap.Value) (heap.Value, bool)) []stay {
	from := stays[len(stays)-1].offset
	switch to, alive := move(from); {
	case !alive:
		return append(stays, stay{epoch: epoch, offset: nowhere})
	case to != from:
		return append(stays, stay{epoch: epoch, offset: to})
	default:
		return stays
	}
}
