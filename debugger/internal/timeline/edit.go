package timeline

import (
	"context"
	"sort"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file lets the user change a run. An edit becomes a part of it: a replay pauses at
// the edit's moment and makes the change again, with the host's replies taken from the
// journal. So the state at that moment is always the changed one.

// An edit is a change to the machine that is not the program's.
type edit struct {
	position Position
	change   func() error
}

// Edit calls change, which may run ML code on the machine, and keeps what it does. All
// that was recorded after the present is dropped. Each replay of this moment calls change
// again, so it must depend on nothing but the machine. It should first have passed a Try.
func (t *Timeline) Edit(change func() error) error {
	err := t.journal.dropFuture()
	if err != nil {
		return err
	}
	now := t.Now()
	for _, trail := range t.trails.followed {
		trail.forgetFuture(&t.Machine.Heap, now)
	}
	t.edits = t.edits[:len(t.edits)-len(t.editsAhead())]
	t.edits = append(t.edits, edit{now, change})
	err = t.apply(change)

	h := &t.history
	h.remove(h.countBy(justBefore(now)), len(h.snapshots))
	h.lookAgain = [2]int64{}
	t.remember()
	return err
}

// HasEditsAhead reports whether running on will repeat an edit.
func (t *Timeline) HasEditsAhead() bool { return len(t.editsAhead()) > 0 }

// editsAhead returns the edits that are later than the present.
func (t *Timeline) editsAhead() []edit {
	if len(t.edits) == 0 {
		return nil
	}
	return t.editsAfter(t.Now())
}

func (t *Timeline) editsAfter(p Position) []edit {
	return t.edits[sort.Search(len(t.edits), func(i int) bool { return t.edits[i].position.Compare(p) > 0 }):]
}

// repeatEdits makes the changes of the moment that the run has just reached.
func (t *Timeline) repeatEdits() {
	if len(t.edits) == 0 {
		return
	}
	now := t.Now()
	here := t.editsAfter(justBefore(now))
	here = here[:len(here)-len(t.editsAhead())]
	apply := func() {
		for _, e := range here {
			_ = t.apply(e.change) // it fails only as it did the first time
		}
	}
	around := t.AroundEdits
	if around == nil || len(here) == 0 {
		apply()
		return
	}
	t.AroundEdits = nil // it may itself replay the past
	around(apply)
	t.AroundEdits = around
}

// apply makes a change, and hides from the program that other code has run.
func (t *Timeline) apply(change func() error) error {
	m := t.Machine
	ctx, nextInit := m.Context, m.NextInit
	exception := m.Hold(m.Exception)
	t.SetContext(context.Background())
	t.Task.Screen(func(*dispatch.Instance) {})

	err := t.withinLimits(change)

	t.Task.Screen(nil)
	t.SetContext(ctx)
	m.NextInit = nextInit
	m.Exception = m.Held(exception)
	m.Release(exception)
	// A change may store young blocks in frames that the collector takes to have none.
	t.Task.Restore(t.Task.Snapshot(t.nearestSnapshot().task))
	return err
}
