package heap

// This file marks the data of ephemerons: Hayes, "Ephemerons: A New Finalization Mechanism".
//
// The data is alive if the ephemeron and all its keys are. Marking it may bring other
// ephemerons or keys to life, and going through the list until nothing changes would take
// quadratic time on a chain. So an ephemeron that is not ready waits for one dead block:
// itself, or its first dead key. Marking that block wakes it, and it goes on from that key.
// Each key is thus looked at twice at most, and each block is marked once.
//
// The usual marker cannot report what it marks. It serves for the ephemerons that are ready
// at once, which are most of them, and a plainer one serves once some are waiting.

// A waiter is an ephemeron whose keys before a field are known to be alive.
type waiter struct {
	ephemeron Value
	field     int
	next      *waiter // another that waits for the same block
}

// A fixpoint is the state of the plainer marker.
type fixpoint struct {
	*Heap
	waiting   map[Value]*waiter
	unscanned []Value    // blocks that are marked, but whose fields and waiters are not dealt with
	stacks    Collection // has this marker mark what a fiber holds
}

// markEphemeronData marks all that ephemerons keep alive, and all that was put off.
func (h *Heap) markEphemeronData() {
	var unready []waiter
	for _, ephemeron := range h.weak.ephemerons {
		data := h.Field(ephemeron, dataField)
		if !h.isDead(data) {
			continue
		}
		w := waiter{ephemeron: ephemeron, field: firstKeyField}
		if h.obstacle(&w) == Unset {
			h.markFrom(data)
		} else {
			unready = append(unready, w)
		}
	}
	h.markPutOff()

	f := fixpoint{Heap: h, waiting: map[Value]*waiter{}}
	f.stacks = Collection{heap: h, pass: waking, fixpoint: &f}
	for i := range unready {
		f.advance(&unready[i])
	}
	for len(f.unscanned) > 0 {
		last := len(f.unscanned) - 1
		block := f.unscanned[last]
		f.unscanned = f.unscanned[:last]
		f.scan(block)
	}
}

// obstacle moves w past its live keys, and returns the dead block that it meets, or Unset.
func (h *Heap) obstacle(w *waiter) Value {
	if h.isDead(w.ephemeron) {
		return w.ephemeron
	}
	fields := h.Fields(w.ephemeron)
	for ; w.field < len(fields); w.field++ {
		if h.isDead(fields[w.field]) {
			return fields[w.field]
		}
	}
	return Unset
}

// advance marks the data of w, or has it wait.
func (f *fixpoint) advance(w *waiter) {
	obstacle := f.obstacle(w)
	if obstacle == Unset {
		f.mark(f.Field(w.ephemeron, dataField))
		return
	}
	w.next = f.waiting[obstacle]
	f.waiting[obstacle] = w
}

func (f *fixpoint) mark(v Value) {
	if !f.isDead(v) {
		return
	}
	end := v + blockBytes(*f.word(v))
	if end > f.old {
		panic(ErrCorrupt)
	}
	f.marks.mark(v, end)
	f.unscanned = append(f.unscanned, v)
}

func (f *fixpoint) scan(block Value) {
	for w := f.waiting[block]; w != nil; {
		next := w.next // which advance may change
		f.advance(w)
		w = next
	}
	if HoldsValues(f.Tag(block)) {
		for _, field := range f.Fields(block) {
			f.mark(field)
		}
	}
	f.scanOwnedBy(&f.stacks, block)
}
