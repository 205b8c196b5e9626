package timeline

import (
	"cmp"
	"errors"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// What one Try may use.
const (
	trySteps = 200_000_000
	tryBytes = 256 << 20
)

// errNeedsCopy is a Stop so that the machine does not take the panic for a bug.
var errNeedsCopy = &machine.Stop{Kind: machine.Cancelled, Cause: errors.New("a block would change or move")}

// Try calls f, which may run ML code on the machine, and then undoes all that it did.
// The error is f's own, or the *machine.Stop that ended it.
//
// A condition may be tried millions of times, so the heap is not copied unless that
// proves necessary. In that case f is cut short and called again.
func (t *Timeline) Try(f func() error) error {
	t.Task.Screen(t.refuseWriter)
	t.lacksCopy = true
	err := t.try(t.Machine.Checkpoint(), refuseCollection{}, f)
	t.lacksCopy = false
	t.Task.Screen(nil)
	if errors.Is(err, errNeedsCopy) {
		return t.tryOnCopy(nil, f)
	}
	return err
}

// Aside is Try, but may also be called within one. It then undoes only what f does, and
// shares the limits of that Try.
func (t *Timeline) Aside(f func() error) (err error) {
	if !t.journal.sealed {
		return t.tryOnCopy(nil, f)
	}
	t.WillWrite()
	defer t.preserveStacks()()
	defer t.Machine.Restore(t.Machine.Snapshot(t.nearestSnapshot().machine))
	stop := t.Machine.Protect(func() { err = f() })
	return cmp.Or(stop, err)
}

// WillWrite must be called within a Try before anything but ML code changes a block.
func (t *Timeline) WillWrite() {
	if t.lacksCopy {
		panic(errNeedsCopy)
	}
}

// tryOnCopy is a try that may collect, which changes the values on the stacks too.
func (t *Timeline) tryOnCopy(follower heap.Follower, f func() error) error {
	defer t.preserveStacks()()
	return t.try(t.Machine.Snapshot(t.nearestSnapshot().machine), follower, f)
}

// preserveStacks returns a function that puts all stacks back as they are now.
func (t *Timeline) preserveStacks() (restore func()) {
	return t.Task.Preserve(t.Task.Snapshot(t.nearestSnapshot().task))
}

func (t *Timeline) try(before *machine.Snapshot, follower heap.Follower, f func() error) error {
	m := t.Machine
	follower = m.SetFollower(follower)
	t.journal.sealed = true
	err := t.withinLimits(f)
	t.journal.sealed = false
	m.SetFollower(follower)
	m.Restore(before)
	return err
}

// withinLimits calls f, which runs code that is not the program's.
func (t *Timeline) withinLimits(f func() error) (err error) {
	m := t.Machine
	limits, ceiling := m.Limits, m.Stats().Old+tryBytes
	m.Limits.Steps = trySteps
	m.Undisturbed = true
	m.OnPoll = func() {
		if m.Stats().Old > ceiling {
			panic(heap.ErrLimit)
		}
	}
	stop := m.Protect(func() { err = f() })
	m.Limits, m.OnPoll = limits, nil
	m.Undisturbed = false
	return cmp.Or(stop, err)
}

// refuseWriter ends a try that has no copy of the heap, if an instance could need one.
func (t *Timeline) refuseWriter(instance *dispatch.Instance) {
	f := instance.Function
	writes, known := t.writers[f]
	if !known {
		writes = slices.ContainsFunc(f.Code, t.mayWrite)
		t.writers[f] = writes
	}
	if writes {
		panic(errNeedsCopy)
	}
}

func (t *Timeline) mayWrite(in code.Instr) bool {
	switch in.Op {
	case code.SetField, code.SetFloatField, code.SetVariable, code.ArraySet, code.StringSet, code.NumberSet, code.Fill, code.Resume:
		return true
	case code.Primitive:
		return !prim.OnlyComputes(t.Machine.Program.Primitives[in.A].Name)
	default:
		return false
	}
}

// refuseCollection ends such a try before the collector moves anything.
type refuseCollection struct{ heap.Follower }

func (refuseCollection) Collecting() { panic(errNeedsCopy) }
