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
	// bytesPerTick spaces snapshots so that copying takes a small part of the time.
	bytesPerTick = 2
)

// A snapshot is all that is needed to run on from a moment.
type snapshot struct {
	position Position
	machine  *machine.Snapshot
	thread   *interp.Snapshot
	request  int64 // the number of the next in the journal
	progress
}

func (s *snapshot) bytes() int { return s.machine.Bytes() + s.thread.Bytes() }

// history holds snapshots in order of time.
type history struct {
	snapshots     []*snapshot
	bytes, budget int
	lookAgain     [2]int64 // the range of ticks in which no snapshot is due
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
	for _, s := range h.snapshots[from:to] {
		h.bytes -= s.bytes()
	}
	h.snapshots = slices.Delete(h.snapshots, from, to)
}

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

// Spacing returns the number of ticks that it is worth running to avoid a snapshot.
func (t *Timeline) Spacing() int64 { return int64(max(t.stateBytes()/bytesPerTick, 2*slice)) }

func (t *Timeline) stateBytes() int {
	m := t.Machine
	return int(m.Stats().Old) + int(m.Alloc-m.Young) + t.Thread.Bytes()
}

// remember takes a snapshot if one is due, and keeps history within its budget.
func (t *Timeline) remember() {
	h, now := &t.history, t.Now()
	if h.lookAgain[0] <= now.Tick && now.Tick < h.lookAgain[1] && t.HistoryBytes() <= h.budget {
		return
	}
	h.lookAgain = [2]int64{now.Tick, now.Tick + slice}
	last := h.latestBy(now)
	if (last == nil || now.Tick-last.position.Tick >= t.Spacing()) && t.stateBytes() <= h.budget/2 {
		s := t.capture()
		h.snapshots, h.bytes = slices.Insert(h.snapshots, h.countBy(now), s), h.bytes+s.bytes()
	}
	t.trim(now)
}

func (t *Timeline) trim(now Position) {
	h := &t.history
	for len(h.snapshots) > maxSnapshots || t.HistoryBytes() > h.budget && len(h.snapshots) > 0 {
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
	return &snapshot{t.Now(), t.Machine.Snapshot(), t.Thread.Snapshot(), t.journal.next, t.progress}
}

func (t *Timeline) restore(s *snapshot) {
	t.Machine.Restore(s.machine)
	t.Thread.Restore(s.thread)
	t.work += t.CopyingWork()
	t.journal.next, t.progress = s.request, s.progress
}
