package interp

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file lets a debugger search a run: it follows calls without pausing at each,
// and comes back to the stack that it left. None of it costs anything until it is used.

// A SafePoint is the entry of a function, or a turn of a loop.
type SafePoint struct {
	Instance *dispatch.Instance
	Tick     int64
	Level
	IsEntry bool
	Slots   []heap.Value // of the frame, until See returns
	// Site is the call that waits for the frame. A tail call leaves it as it was.
	Site machine.Frame
	// IsOverApplied says that the frame's result is to be applied to more arguments,
	// by glue that is one level further out.
	IsOverApplied bool
}

// An Observer is shown the safe points that a task passes.
type Observer struct {
	// Entries, unless nil, limits the observer to the entries of some instances. All
	// else then runs at full speed.
	Entries func(*dispatch.Instance) bool
	// See reports whether to pause at the safe point.
	See func(SafePoint) (pause bool)
}

// Observe sets the observer of a debugged task, or with nil removes it.
func (t *Task) Observe(o *Observer) {
	t.observer = o
	for _, r := range t.e.routines {
		if r != nil {
			t.markEntry(r)
		}
	}
}

// markEntry makes the hot loop leave at the header of an observed routine, by having
// it ask for more stack than there is.
func (t *Task) markEntry(r *routine) {
	r.isObserved = t.observer != nil && t.observer.Entries != nil && t.observer.Entries(r.instance)
	r.code[0].a = t.e.frameBytes(r.instance)
	if r.isObserved {
		r.code[0].a = math.MaxInt32
	}
}

// frameBytes returns the room that an instance needs on the stack.
func (e *Engine) frameBytes(instance *dispatch.Instance) int32 {
	if e.debug != nil {
		return offset(instance.Function.MaxDepth + frameSlack + detourRoom)
	}
	return offset(instance.Function.MaxDepth + frameSlack)
}

func (t *Task) observesAll() bool { return t.observer != nil && t.observer.Entries == nil }

// show tells the observer of the safe point at ip.
func (t *Task) show(isEntry bool) {
	instance := t.e.states.at(t.ip.state).Instance
	isWanted := t.observesAll() || isEntry && t.e.routines[instance.Number].isObserved
	if !isWanted {
		return
	}
	p := SafePoint{Instance: instance, Tick: t.ticks, Level: Level{t.id, t.depth}, IsEntry: isEntry, Slots: t.words[t.fp:t.top]}
	outer := t.depth
	for outer > 1 && t.caller(outer).state == glueState {
		outer--
	}
	p.Site = t.e.states.at(t.caller(outer).state).Frame
	p.IsOverApplied = outer < t.depth
	if t.observer.See(p) {
		t.until.Tick = 0
	}
}

// SetAside has a paused task go on with a copy of its stack, with nothing armed or observed.
// Once putBack is called it is as in a snapshot of the present, and its old Frames are valid again.
func (t *Task) SetAside(present *Snapshot) (putBack func()) {
	restore, own := t.Preserve(present), t.root.stack
	choose, observer := t.e.debug.choose, t.observer
	t.root.stack = stack{limit: own.limit}
	t.restoreFiber(&t.root, present.fibers[0])
	t.Disarm()
	t.Observe(nil)
	return func() {
		t.root.unmap()
		t.root.stack = own
		restore()
		t.SetTraps(choose)
		t.Observe(observer)
	}
}
