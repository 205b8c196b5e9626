package timeline

import (
	"errors"
	"slices"
	"sort"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Trail recognises one block at any moment of a run. A record has no identity, but
// a replay puts it at the same offsets, so the trail lists those. It is extended
// forward as collections happen, and backward by one replay when that is first needed.
type Trail struct {
	header heap.Header
	stays  []stay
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

// ErrFresh says that a block exists only within the try that made it.
var ErrFresh = errors.New("the value is made by the expression itself")

// Follow starts the trail of the block that choose returns. That is called as by Try.
func (t *Timeline) Follow(choose func() (heap.Value, error)) (*Trail, error) {
	m := t.Machine
	trail := &Trail{since: t.Now(), epoch: m.Epoch()}
	old, young, alloc := heap.Value(m.Stats().Old), m.Young, m.Alloc
	var first stay
	if err := t.Try(func() error {
		v, err := choose()
		trail.header = heap.MakeHeader(m.Tag(v), m.Length(v))
		return err
	}); err != nil {
		return nil, err
	}
	// The choice may itself collect, so it is made again with all such blocks traced.
	tr := newTracer(m, trail.header)
	if err := t.tryOnCopy(tr, func() error {
		v, err := choose()
		first = tr.staysOf(v)[0]
		return err
	}); err != nil {
		return nil, err
	}
	if first.epoch != trail.epoch || first.offset >= old && (first.offset < young || first.offset >= alloc) {
		return nil, ErrFresh
	}
	trail.stays, trail.isTraced = []stay{first}, first.isYoung
	// A later snapshot would let the run skip collections that the trail has to see.
	t.history.remove(t.history.countBy(trail.since), len(t.history.snapshots))
	t.trails.followed = append(t.trails.followed, trail)
	m.SetFollower(&t.trails)
	return trail, nil
}

// Abandon stops following a trail.
func (t *Timeline) Abandon(trail *Trail) {
	if t.trails.followed = slices.DeleteFunc(t.trails.followed, func(f *Trail) bool { return f == trail }); len(t.trails.followed) == 0 {
		t.Machine.SetFollower(nil)
	}
}

// TraceBack extends the trails to the start of history. It must be called before the
// run goes back past the moment at which one was started.
func (t *Timeline) TraceBack() {
	m, now := t.Machine, t.Now()
	for _, trail := range t.trails.followed {
		if trail.isTraced || t.Earliest().Compare(trail.since) >= 0 {
			continue
		}
		t.Seek(t.Earliest())
		tr := newTracer(m, trail.header)
		m.SetFollower(tr)
		t.replayTo(trail.since)
		m.SetFollower(&t.trails)
		trail.stays, trail.isTraced = append(tr.staysOf(trail.stays[0].offset), trail.stays...), true
		t.Seek(now)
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

// A tracer notes the stays of every old block that has a certain header.
type tracer struct {
	m      *machine.Machine
	header heap.Header
	blocks [][]stay
}

func newTracer(m *machine.Machine, header heap.Header) *tracer {
	tr := &tracer{m: m, header: header}
	m.EachBlock(func(v heap.Value, h heap.Header) {
		if h == header && v < m.Young {
			tr.blocks = append(tr.blocks, []stay{{epoch: m.Epoch(), offset: v}})
		}
	})
	return tr
}

func (tr *tracer) Collecting() {}

func (tr *tracer) Promoted(from, to heap.Value) {
	if m := tr.m; heap.MakeHeader(m.Tag(to), m.Length(to)) == tr.header {
		tr.blocks = append(tr.blocks, []stay{{m.Epoch() - 1, from, true}, {epoch: m.Epoch(), offset: to}})
	}
}

func (tr *tracer) Compacted(move func(heap.Value) (heap.Value, bool)) {
	for i, stays := range tr.blocks {
		tr.blocks[i] = afterMove(stays, tr.m.Epoch(), move)
	}
	tr.blocks = slices.DeleteFunc(tr.blocks, func(stays []stay) bool { return stays[len(stays)-1].offset == nowhere })
}

// staysOf returns all that is known of the block now at v.
func (tr *tracer) staysOf(v heap.Value) []stay {
	for _, stays := range tr.blocks {
		if stays[len(stays)-1].offset == v {
			return stays
		}
	}
	return []stay{{tr.m.Epoch(), v, v >= tr.m.Young}}
}
