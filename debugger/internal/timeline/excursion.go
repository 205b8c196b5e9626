package timeline

import "github.com/omlvm/omlvm/internal/vm/interp"

// This file has the moves from which searches of the past are made.

// bytesPerWork is how much state is copied in about the time that a tick takes.
const bytesPerWork = 64

// Work returns a measure of the time spent so far on running and on going back, in ticks.
func (t *Timeline) Work() int64 { return t.work }

// CopyingWork returns the work of taking or restoring a snapshot now.
func (t *Timeline) CopyingWork() int64 { return int64(t.stateBytes() / bytesPerWork) }

// Leave sets the present aside, so that the run may visit its past, with nothing armed.
// Calling comeBack makes all as it was, without a replay.
func (t *Timeline) Leave() (comeBack func()) {
	present, onEscape := t.capture(), t.OnEscape
	t.work += t.CopyingWork()
	t.OnEscape = nil
	putBack := t.Task.SetAside(present.task)
	return func() {
		t.restore(present)
		putBack()
		t.OnEscape = onEscape
	}
}

// Recede goes to the start of one stretch of the past after another, the latest first,
// and yields the end of each. The stretches are those between snapshots, so a search
// that replays them costs about as much as the distance that it goes.
func (t *Timeline) Recede(yield func(end Position) bool) {
	for end := t.Now(); ; {
		from := t.history.latestBy(justBefore(end))
		if from == nil {
			return
		}
		t.restore(from)
		if !yield(end) {
			return
		}
		end = from.position
	}
}

// justBefore returns a position with no moment between it and p.
func justBefore(p Position) Position {
	if !p.Raising {
		p.PC--
	}
	p.Raising = !p.Raising
	return p
}

// ReplayWhile runs on to a later moment that the run has passed. It ends sooner, at a
// pause, if goOn is false there. Pauses are at most pace ticks apart, or with a pace
// of zero one instruction. It returns the last pause at which goOn was true.
func (t *Timeline) ReplayWhile(limit Position, pace int64, goOn func() bool) (last Position) {
	last = t.Now()
	for t.IsBefore(limit) && goOn() {
		last = t.Now()
		if pace == 0 {
			t.Step()
		} else {
			t.AdvanceWithin(interp.Until{Tick: last.Tick + pace}, limit)
		}
	}
	return last
}

// IsBefore reports whether the run can move on towards a moment.
func (t *Timeline) IsBefore(limit Position) bool {
	return t.ending == nil && t.Now().Compare(limit) < 0
}

// ReplayTo runs on to a later moment that the run has passed. Unlike Seek it skips nothing.
func (t *Timeline) ReplayTo(limit Position) {
	t.ReplayWhile(limit, slice, func() bool { return true })
}

// backToBefore goes to just before the instruction that made something happen, which it
// has by limit. It fails if that is earlier than history reaches.
func (t *Timeline) backToBefore(limit Position, hasHappened func() bool) bool {
	if hasHappened() {
		for range t.Recede {
			if !hasHappened() {
				break
			}
		}
	}
	if hasHappened() {
		return false
	}
	for _, pace := range []int64{slice, 16, 0} {
		t.Seek(t.ReplayWhile(limit, pace, func() bool { return !hasHappened() }))
	}
	return true
}

// Diverge lets the run differ from its record in what the heap keeps alive, until rejoin is
// called. No snapshot is taken meanwhile. It is for a run that has been left, and will come back.
func (t *Timeline) Diverge() (rejoin func()) {
	t.isDiverging = true
	return func() { t.isDiverging = false }
}
