package translate

// This file translates handlers and raises.
//
// A handler has one predecessor, its Try, though an exception may come from anywhere in the
// body. So it starts with no facts, and a slot that the body assigns is "shared": each
// assignment also goes to a cell, from which the handler reloads the slot.
//
//	let count = ref 0 in try incr count; f () with Exit -> !count
//
// Package code says which handlers keep a backtrace, and which instructions are the
// matching with which a handler starts. A handler that keeps none may still pass its
// exception on, and the backtrace is then read later from the dead frames under the stack
// pointer. An exit to Go would overwrite those frames. So during the matching, a path is
// overTrace and emits no probe that may exit. If it leaves the profile meanwhile, it only
// notes that it owes some budget, and pays when the matching ends.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxRaising caps the probability of a handler, so that the body is laid out first.
const maxRaising = 0.5

// try installs the handler of the Try at pc, and goes on with the body.
func (b *unitBuilder) try(f *frame, pc int32) {
	level := f.summary.tries[pc].level
	f.eachShared(pc, func(slot int, cell int64) { b.emit(ssa.StoreCell, ssa.Nothing, cell, f.slots[slot]) })
	entered := f.counterAt(pc)
	caught := entered.next(1)
	b.increment(entered)
	b.g.Handlers = max(b.g.Handlers, level+1)
	b.emit(ssa.Try, ssa.Nothing, int64(level))

	completed := max(b.count(entered)-b.count(caught), 0)
	raising := min(share(b.count(caught), completed), maxRaising)
	body := b.successor(1 - raising)
	handler := b.successor(raising)
	body.block.Handler = handler.block

	bodyStored := f.stored
	bodyValues := b.g.Lists().Clone(f.slots[f.stored:])
	b.path = handler
	b.catch(f, pc)
	b.visit(caught)
	b.goTo(f, f.Code[pc].A)

	b.path = body
	f.stored = bodyStored
	f.slots = append(f.slots[:f.stored], bodyValues...)
	// The body is likely to make calls, over which a result would have to be saved.
	b.forget(func(known *fact) bool { return !known.result.IsConstant() })
}

// catch starts the handler of the Try at pc, and leaves the slots as the handler finds them.
func (b *unitBuilder) catch(f *frame, pc int32) {
	b.facts = facts{}
	b.private = nil // the body may have handed a block on, and written it
	exception := b.emit(ssa.Caught, ssa.Tagged, int64(f.summary.tries[pc].level))
	if f.summary.handling.Keeps(f.Code[pc].A) {
		exception.Flags = ssa.KeepsTrace
	} else {
		b.overTrace = true
	}
	b.drop(int32(len(f.slots)) - f.Depths[pc])
	f.eachShared(pc, func(slot int, cell int64) { f.slots[slot] = b.emit(ssa.LoadCell, ssa.Tagged, cell) })
	f.slots = append(f.slots, exception)
}

// eachShared visits the slots that the handler of the Try at pc may find changed, but for
// those that are in their cells anyway.
func (f *frame) eachShared(pc int32, visit func(slot int, cell int64)) {
	if len(f.summary.shared) == 0 {
		return
	}
	end := f.summary.tries[pc].end
	for slot := f.stored; slot < int(f.Depths[pc]); slot++ {
		_, isShared := f.summary.shared[int32(slot)]
		if isShared && f.summary.assignsBetween(slot, pc, end) {
			visit(slot, f.cellOf(int32(slot)))
		}
	}
}

// cellOf returns the cell of a shared slot.
func (f *frame) cellOf(slot int32) int64 {
	if f.hasWindow() {
		return int64(slot)
	}
	return f.summary.shared[slot]
}

// shareWithHandler follows an assignment to a slot, which a handler may have to see.
func (b *unitBuilder) shareWithHandler(f *frame, slot int32, v *ssa.Value) {
	hasHandlers := f.outer == nil
	if hasHandlers && int(slot) >= f.stored && f.summary.isSharedAt(slot, f.pc) {
		b.emit(ssa.StoreCell, ssa.Nothing, f.cellOf(slot), v)
	}
}

func (b *unitBuilder) endTry() {
	handler := b.block.Handler
	level := handler.Values[0].Aux // of its Caught
	b.emit(ssa.EndTry, ssa.Nothing, level)
	b.advance()
	b.block.Handler = handler.Handler
}

func (b *unitBuilder) raise(f *frame, mode int32, exception *ssa.Value) {
	if f.retriesHere() {
		b.arrive(&f.retries)
		return
	}
	b.sample(workBeforeCall)
	switch {
	case mode != code.RaiseAgain:
		b.emit(ssa.Raise, ssa.Nothing, 0, exception)
	case f.summary.handling.Matches(f.pc):
		passOn := b.emit(ssa.Reraise, ssa.Nothing, 0, exception)
		passOn.Flags = ssa.KeepsTrace
		passOn.Origin = nil // the backtrace already ends with this frame
	default:
		b.emit(ssa.Reraise, ssa.Nothing, 0, exception)
	}
	b.suspend()
}

// leaveMatching ends a handler's matching, unless the instruction at pc goes on with it.
func (b *unitBuilder) leaveMatching(f *frame, pc int32) {
	if !b.overTrace || f.summary.handling.Matches(pc) {
		return
	}
	b.overTrace = false
	if b.owesBudget {
		b.owesBudget = false
		b.spend(ssa.Equal)
	}
}
