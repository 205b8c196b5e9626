package heap

// This file has the blocks that refer to values without keeping them alive.
//
//	an ephemeron   | header | data     | key | key ... |
//	a finaliser    | header | function | value |
//
// Both are made in the old space with TagAbstract, so the collector's loops pass over them,
// and a program that has none pays nothing. The collector finds them in lists. Programs
// store in them with the usual write barrier, so a minor collection promotes all that they
// hold, and only a major one finds a value dead. After marking from the roots, that one:
//
//  1. marks the data of the ephemerons whose keys are alive: see ephemeron.go;
//  2. makes due each finaliser that is to be given a dead value. It marks those values,
//     and repeats step 1;
//  3. empties each key that is still dead, and the data beside it;
//  4. makes due each finaliser that only waited for its value's end.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// The fields of an ephemeron and of a finaliser.
const (
	dataField     = 0
	firstKeyField = 1

	functionField = 0
	valueField    = 1
)

// A program that promotes little would wait long for a major collection. So while there
// are weak blocks, one is also due after so much allocation that its cost hardly counts.
const (
	leastWeakPeriod   = 8 << 20 // bytes
	weakPeriodPerLive = 32
)

// weakBlocks lists the ephemerons and the finalisers, each list from the oldest.
type weakBlocks struct {
	// vacant is the block that stands in an empty field of an ephemeron, or Unset.
	vacant     Value
	ephemerons []Value
	// Finalisers in first are given their value. Those in last are given unit, once the
	// value can never be reached again. Those in due wait to be called.
	first, last, due []Value
}

func (w *weakBlocks) lists() [4][]Value { return [...][]Value{w.ephemerons, w.first, w.last, w.due} }

// watching reports whether the program could tell that a value has died.
func (w *weakBlocks) watching() bool { return len(w.ephemerons)+len(w.first)+len(w.last) > 0 }

func (w *weakBlocks) count() int { return len(w.ephemerons) + len(w.first) + len(w.last) + len(w.due) }

func (w weakBlocks) clone() weakBlocks {
	w.ephemerons = slices.Clone(w.ephemerons)
	w.first = slices.Clone(w.first)
	w.last = slices.Clone(w.last)
	w.due = slices.Clone(w.due)
	return w
}

// Vacant returns the block that stands in an empty field of an ephemeron.
func (h *Heap) Vacant() Value {
	if h.weak.vacant == Unset {
		h.weak.vacant = h.NewString("vacant")
	}
	return h.weak.vacant
}

// IsVacant reports whether v is what Vacant returns. It allocates nothing.
func (h *Heap) IsVacant(v Value) bool { return v == h.weak.vacant }

// NewEphemeron makes an ephemeron whose data and keys are vacant.
func (h *Heap) NewEphemeron(keys int) Value {
	h.Vacant()
	if uint64(keys) >= MaxLength {
		h.checkLimit(maxSize + 1)
	}
	h.weak.ephemerons = quota.Grow(h.weak.ephemerons, 1)
	ephemeron := h.newOld(MakeHeader(code.TagAbstract, firstKeyField+keys))
	for i := range firstKeyField + keys {
		h.Work(1)
		h.SetField(ephemeron, i, h.weak.vacant)
	}
	h.weak.ephemerons = append(h.weak.ephemerons, ephemeron)
	return ephemeron
}

// Finalise has function applied to v, once only weak pointers lead to v.
func (h *Heap) Finalise(function, v Value) {
	h.weak.first = quota.Grow(h.weak.first, 1)
	finaliser := h.newFinaliser(function, v)
	h.weak.first = append(h.weak.first, finaliser)
}

// FinaliseLast has function applied to unit, once v can never be reached again.
func (h *Heap) FinaliseLast(function, v Value) {
	h.weak.last = quota.Grow(h.weak.last, 1)
	finaliser := h.newFinaliser(function, v)
	h.weak.last = append(h.weak.last, finaliser)
}

func (h *Heap) newFinaliser(function, v Value) Value {
	heldFunction, heldValue := h.Hold(function), h.Hold(v)
	finaliser := h.newOld(MakeHeader(code.TagAbstract, valueField+1))
	h.SetField(finaliser, functionField, h.Held(heldFunction))
	h.SetField(finaliser, valueField, h.Held(heldValue))
	h.Release(heldFunction)
	return finaliser
}

// FinaliserIsDue reports whether a collection has left a finaliser to be called.
func (h *Heap) FinaliserIsDue() bool { return len(h.weak.due) > 0 }

// TakeFinaliser removes the next finaliser that is due. There must be one.
func (h *Heap) TakeFinaliser() (function, argument Value) {
	finaliser := h.weak.due[0]
	h.weak.due = h.weak.due[1:]
	return h.Field(finaliser, functionField), h.Field(finaliser, valueField)
}

// CollectRecent is the minor collection that a program asks for. It may expect that to empty
// its weak pointers, and what is still young differs between engines. So if the program
// could tell, and the heap is small enough for that to be quick, all of it is collected.
func (h *Heap) CollectRecent() {
	const smallHeap = 8 << 20
	couldTell := len(h.weak.ephemerons)+len(h.weak.last) > 0
	h.collect(couldTell && h.old <= smallHeap, 0)
}

// weakPeriodIsOver reports whether a major collection is due for the sake of weak blocks.
func (h *Heap) weakPeriodIsOver() bool {
	period := max(leastWeakPeriod, weakPeriodPerLive*h.stats.Live)
	return h.weak.watching() && h.stats.Allocated-h.pace.allocatedAtMajor > period
}

// eachWeakField presents the fields of all weak blocks, as if they were roots.
func (h *Heap) eachWeakField(p pass) {
	c := &h.collection
	c.pass, c.Minor = p, p == promoting
	for _, list := range h.weak.lists() {
		for _, block := range list {
			c.VisitAll(h.Fields(block))
		}
	}
}

// settleWeakBlocks takes the four steps above. All that the roots reach is marked, or put off.
func (h *Heap) settleWeakBlocks() {
	w := &h.weak
	for _, finalisers := range [][]Value{w.first, w.last, w.due} {
		for _, finaliser := range finalisers {
			h.markFrom(finaliser)
			h.markFrom(h.Field(finaliser, functionField))
		}
	}
	h.markValuesOf(w.due)
	h.markEphemeronData()

	var revived, ended []Value
	w.first, revived = h.splitFinalisers(w.first)
	if len(revived) > 0 {
		h.markValuesOf(revived)
		h.markEphemeronData()
	}

	w.ephemerons = slices.DeleteFunc(w.ephemerons, h.isDead)
	for _, ephemeron := range w.ephemerons {
		h.emptyDeadKeys(ephemeron)
	}

	w.last, ended = h.splitFinalisers(w.last)
	for _, finaliser := range ended {
		h.InitField(finaliser, valueField, Unit)
	}
	w.due = slices.Concat(w.due, revived, ended)
}

func (h *Heap) markValuesOf(finalisers []Value) {
	for _, finaliser := range finalisers {
		h.markFrom(h.Field(finaliser, valueField))
	}
}

// isDead reports whether v is a block that is not marked.
func (h *Heap) isDead(v Value) bool {
	if v.IsInt() {
		return false
	}
	if v >= h.old || v%WordSize != 0 {
		panic(ErrCorrupt)
	}
	return !h.marks.isMarked(v)
}

// splitFinalisers takes out those whose value is dead, and returns them from the newest.
func (h *Heap) splitFinalisers(finalisers []Value) (waiting, due []Value) {
	waiting = finalisers[:0]
	for _, finaliser := range finalisers {
		if h.isDead(h.Field(finaliser, valueField)) {
			due = append(due, finaliser)
		} else {
			waiting = append(waiting, finaliser)
		}
	}
	slices.Reverse(due)
	return waiting, due
}

func (h *Heap) emptyDeadKeys(ephemeron Value) {
	fields := h.Fields(ephemeron)
	for i := firstKeyField; i < len(fields); i++ {
		if h.isDead(fields[i]) {
			fields[i] = h.weak.vacant
			fields[dataField] = h.weak.vacant
		}
	}
}

// updateWeakBlocks gives the weak blocks and their lists the offsets that blocks move to.
func (h *Heap) updateWeakBlocks() {
	h.eachWeakField(updating)
	for _, list := range h.weak.lists() {
		h.collection.VisitAll(list)
	}
}
