package timeline

import (
	"math"
	"slices"
	"sort"

	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const (
	// maxSnapshots is enough for each gap to be a small part of its distance from the present.
	maxSnapshots = 48
	// These space snapshots so that they take a small part of the time. For each tick, so many
	// bytes may be compared with the last snapshot, and so many copied because they have changed.
	comparedPerTick, changedPerTick = 16, 2
)

// A snapshot is all that is needed to run on from a moment.
type snapshot struct {
	position Position
	machine  *machine.Snapshot
	task     *interp.Snapshot
	request  int64 // the number of the next in the journal
	progress
	// changed counts the bytes that differed from those of the snapshot before it.
	changed int
}

// history holds snapshots in order of time. Each shares with the one before it the pages of the
// heap that have not changed.
type history struct {
	snapshots     []*snapshot
	bytes, budget int
	// The budget is raised by the largest state so far, up to heapAllowance.
	heapAllowance, largestState int
	lookAgain                   [2]int64 // the range of ticks in which no snapshot is due
}

// countBy returns the number of snapshots that are not later than a moment.
func (h *history) countBy(p Position) int {
	return sort.Search(len(h.snapshots), func(i int) bool { return h.snapshots[i].position.Compare(p) > 0 })
}

func (h *history) latestBy(p Position) *snapshot {
	if n := h.countBy(p); n > 0 {
		return h.snapshots[n-1]
	}
	return nil
}

func (h *history) remove(from, to int) {
	h.snapshots = slices.Delete(h.snapshots, from, to)
	h.measure()
}

func (h *history) measure() {
	h.bytes = 0
	before := &snapshot{}
	for _, s := range h.snapshots {
		own, _ := s.machine.BytesBeyond(before.machine)
		h.bytes += own + s.task.BytesBeyond(before.task)
		before = s
	}
}

// limit returns the bytes that the snapshots and the journal may take.
func (h *history) limit() int { return h.budget + min(h.largestState, h.heapAllowance) }

// leastUseful returns the snapshot, other than the first, whose loss would leave the
// smallest gap for its distance from the present.
func (h *history) leastUseful(now int64) int {
	worst, least := 1, math.Inf(1)
	for i := 1; i < len(h.snapshots); i++ {
		tick, next := h.snapshots[i].position.Tick, h.snapshots[min(i+1, len(h.snapshots)-1)].position.Tick
		gap := float64(next - h.snapshots[i-1].position.Tick)
		if use := gap / (math.Abs(float64(now-tick)) + 1); use < least {
			worst, least = i, use
		}
	}
	return worst
}

// Earliest returns the first moment that can be gone back to.
func (t *Timeline) Earliest() Position {
	if now := t.Now(); t.history.latestBy(now) == nil {
		return now
	}
	return t.history.snapshots[0].position
}

// IsWhole reports whether history still reaches the start of the program.
func (t *Timeline) IsWhole() bool { return t.Earliest().Tick <= 1 }

// HistoryBytes returns the memory that the snapshots and the journal take.
func (t *Timeline) HistoryBytes() int { return t.history.bytes + t.journal.bytes }

// Spacing returns the number of ticks that it is worth running to avoid a snapshot. It expects
// as much of the heap to change as did before the last one.
func (t *Timeline) Spacing() int64 {
	m := t.Machine
	changed := int(m.Alloc - m.Young)
	if last := t.history.latestBy(t.Now()); last != nil {
		changed += last.changed
	}
	return int64(max(t.stateBytes()/comparedPerTick+changed/changedPerTick, 2*slice))
}

func (t *Timeline) stateBytes() int {
	m := t.Machine
	return int(m.Stats().Old) + int(m.Alloc-m.Young) + t.Task.Bytes()
}

// remember takes a snapshot if one is due, and keeps history within its budget.
func (t *Timeline) remember() {
	if t.isDiverging {
		return
	}
	h, now := &t.history, t.Now()
	if h.lookAgain[0] <= now.Tick && now.Tick < h.lookAgain[1] && t.HistoryBytes() <= h.limit() {
		return
	}
	h.lookAgain = [2]int64{now.Tick, now.Tick + slice}
	last := h.latestBy(now)
	if last == nil || now.Tick-last.position.Tick >= t.Spacing() {
		t.keepSnapshot()
	}
	t.trim(now)
}

// keepSnapshot adds the present to history, unless it is too large. The caller must then trim.
func (t *Timeline) keepSnapshot() {
	h, size := &t.history, t.stateBytes()
	if size > h.heapAllowance+h.budget/2 {
		return
	}
	s := t.capture()
	nearest := t.nearestSnapshot()
	_, s.changed = s.machine.BytesBeyond(nearest.machine)
	s.changed += s.task.BytesBeyond(nearest.task)
	h.largestState = max(h.largestState, size)
	h.snapshots = slices.Insert(h.snapshots, h.countBy(s.position), s)
	h.measure()
}

// approach replays most of a long way to a moment, and keeps a snapshot there. Whoever goes to a
// moment is likely to go back a little from it next.
func (t *Timeline) approach(to Position) {
	const worthwhile = 16 // the part of the usual spacing that makes a way long
	near := StartOf(to.Tick - slice)
	if near.Tick-t.Now().Tick < max(t.Spacing()/worthwhile, 2*slice) {
		return
	}
	t.replayTo(near)
	now := t.Now()
	if last := t.history.latestBy(now); t.ending == nil && last != nil && last.position != now {
		t.keepSnapshot()
		t.trim(now)
	}
}

// nearestSnapshot returns the last snapshot up to the present, or else an empty one.
func (t *Timeline) nearestSnapshot() *snapshot {
	if last := t.history.latestBy(t.Now()); last != nil {
		return last
	}
	return &snapshot{}
}

func (t *Timeline) trim(now Position) {
	h := &t.history
	for len(h.snapshots) > maxSnapshots || t.HistoryBytes() > h.limit() && len(h.snapshots) > 0 {
		if t.journal.bytes > h.budget/2 && h.countBy(now) > 1 || len(h.snapshots) == 1 {
			h.remove(0, 1)
		} else {
			i := h.leastUseful(now.Tick)
			h.remove(i, i+1)
		}
		t.forgetRequests()
	}
	t.forgetRequests()
}

// forgetRequests drops the replies that no replay can reach.
func (t *Timeline) forgetRequests() {
	first := t.journal.next
	if snapshots := t.history.snapshots; len(snapshots) > 0 {
		first = min(first, snapshots[0].request)
	}
	t.journal.forgetBefore(first)
}

func (t *Timeline) capture() *snapshot {
	nearest := t.nearestSnapshot()
	return &snapshot{
		position: t.Now(), machine: t.Machine.Snapshot(nearest.machine), task: t.Task.Snapshot(nearest.task),
		request: t.journal.next, progress: t.progress,
	}
}

func (t *Timeline) restore(s *snapshot) {
	t.Machine.Restore(s.machine)
	t.Task.Restore(s.task)
	t.work += t.CopyingWork()
	t.journal.next, t.progress = s.request, s.progress
}
