package translate

// This file keeps the counters of profiles while the translator has no store.

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// countersFor returns the profile of an instance that is evaluated, and the memory of its counters.
func (t *Translator) countersFor(r *Recorder) (*profile, []heap.Value) {
	count := r.summary.counters
	if t.store != nil {
		p := t.profile(r.instance)
		return p, t.store.Words(int32(p.counters), count)
	}
	t.m.Tables.Translating(r.instance)
	t.early = append(t.early, r)
	return &profile{}, make([]heap.Value, count)
}

// EarlyWords returns the number of words that UseStore will ask for.
func (t *Translator) EarlyWords() (total int) {
	for _, r := range t.early {
		total += len(r.counters)
	}
	return total
}

// UseStore must come before any unit is asked for. It moves the counters to the store, where
// generated code can reach them.
func (t *Translator) UseStore(store Store) {
	t.store = store
	t.units = map[unitKey]*Unit{}
	t.byEntry = map[int32]*Unit{}
	t.profiles = map[*dispatch.Instance]*profile{}
	t.interruptible = isInterruptible(t.m.Program)
	for _, r := range t.early {
		position := store.NewWords(len(r.counters))
		counters := store.Words(position, int32(len(r.counters)))
		copy(counters, r.counters)
		r.counters = counters
		r.profile.counters = counter(position)
		t.profiles[r.instance] = r.profile
	}
	t.early = nil
}
