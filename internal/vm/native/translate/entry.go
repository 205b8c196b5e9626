package translate

// This file builds the start of each kind of unit, and decides whether to optimise it.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A unit gets a further warm-up for each valuesPerWarmUp values of its graph, so that its
// probes have cost about as much as compiling it again will.
const valuesPerWarmUp = 64

// buildFunction builds a general unit, a variant or a continuation.
func (b *unitBuilder) buildFunction() {
	u := b.unit
	if u.generation == 0 && !u.isGeneral() {
		b.m.Tables.Translating(u.instance) // the general unit is paid for with the profile
	}
	f := b.newFrame(u.instance, &destination{})
	b.planGeneration(f)
	f.window = b.windowFor(f)
	b.g.Cells = f.cellCount()
	b.frame = f
	slots := b.entrySlots(f)
	if u.isGeneral() {
		b.g.Arity = f.Arity
		b.g.Closed = f.Captures == 0
	}
	if b.optimising {
		b.firstFields = map[*ssa.Value]*ssa.Value{}
		b.assumeKnownSlots(slots)
		b.assumeClassOfSelf(f, slots)
	}
	poll := b.emit(ssa.Poll, ssa.Nothing, 0)
	if u.isContinuation {
		poll.Aux = ssa.BeforeHandlers
	}
	if !b.optimising {
		b.spend(ssa.LessEqual)
	}
	if f.summary.tries != nil {
		b.openCells() // a handler may be entered from anywhere
	}
	for _, v := range slots {
		b.push(v)
	}
	if u.isContinuation {
		b.resumeLoop(f, u.head)
	} else {
		b.enterBody(f)
	}
	b.walk(f)
	b.fillBudget()

	if b.optimising && !u.isContinuation {
		f.profile.expandedSize = sizeOf(f.Function) + b.inlinedSize
	}
	// A unit that calls nothing cannot recurse, and its loops have safe points of their own.
	if !b.callsML {
		poll.Block.Values = slices.DeleteFunc(poll.Block.Values, func(v *ssa.Value) bool { return v == poll })
	}
}

// planGeneration decides whether to optimise, and gives the unit a budget if it may be
// translated again.
func (b *unitBuilder) planGeneration(f *frame) {
	u := b.unit
	if u.generation == 0 && b.entryHasRun(f) {
		u.generation = 1 // the profile that the instance already has will do
	}
	b.optimising = u.generation > 0
	b.unprofiled = !b.optimising
	if u.generation < lastGeneration {
		b.budget = b.store.NewWords(1)
	}
}

// fillBudget sets the budget, once the size of the unit is known.
func (b *unitBuilder) fillBudget() {
	if b.budget == 0 {
		return
	}
	warmUps := int64(1)
	if b.pace.WeighsWork {
		warmUps += int64(b.g.ValueCount() / valuesPerWarmUp)
	}
	*b.store.Word(b.budget) = uint64(warmUps * b.pace.WarmUp << b.unit.generation)
}

// entryHasRun reports whether the instance's profile covers the start of the unit.
func (b *unitBuilder) entryHasRun(f *frame) bool {
	if b.unit.isContinuation {
		return b.loopHasRun(f.profile, f.summary.loops[b.unit.head])
	}
	return *b.store.Word(int32(f.profile.counter(entryCounter))) > 0
}

// openGraph makes the entry block, which takes n arguments, and returns them.
func (b *unitBuilder) openGraph(n int32) []*ssa.Value {
	b.block = b.g.NewBlock()
	b.block.Frequency = 1
	args := make([]*ssa.Value, n, n+1) // with room for a closure
	for i := range args {
		args[i] = b.emit(ssa.Param, ssa.Tagged, int64(i))
	}
	return args
}

// entrySlots opens the graph, and returns the slots that f starts with, unless they are in
// cells. A function has its arguments, the last first, and then its closure if it captures
// anything.
func (b *unitBuilder) entrySlots(f *frame) []*ssa.Value {
	if b.unit.isContinuation && f.hasWindow() {
		b.receiveSlots(f, f.Depths[b.unit.head])
		return nil
	}
	if b.unit.isContinuation {
		return b.openGraph(f.Depths[b.unit.head])
	}
	passed := b.openGraph(b.passedCount(f))
	var closure []*ssa.Value
	if f.Captures > 0 {
		closure = append(closure, b.emit(ssa.Param, ssa.Tagged, ssa.ClosureParam))
	}
	slots := b.repack(f, passed)
	slices.Reverse(slots)
	return append(slots, closure...)
}

// assumeClassOfSelf records the class of a method's receiver. A method has an instance for
// each class that inherits it, so the receiver's class is the instance's own.
func (b *unitBuilder) assumeClassOfSelf(f *frame, slots []*ssa.Value) {
	binding := f.instance.Binding
	selfSlot := int(f.Arity - 1)
	// After an update, a method may run on an object of a class derived from its own.
	if binding == nil || selfSlot >= len(slots) || f.summary.assigns(selfSlot) || b.m.Program.UpdatesMethods {
		return
	}
	isThisMethod := func(m code.Method) bool { return m.Function == f.instance.Index }
	if slices.ContainsFunc(binding.Class.Methods, isThisMethod) {
		b.self = slots[selfSlot]
		b.firstFields[b.self] = b.constant(binding.Table.Word())
	}
}

// cellCount returns the number of slots that may have to be in memory.
func (f *frame) cellCount() int32 {
	if f.hasWindow() {
		return f.MaxDepth
	}
	return int32(len(f.summary.shared))
}

// openCells makes the cells ready for use, unless the path has done so. That takes time in a
// deep frame, so it waits until a cell is needed.
func (b *unitBuilder) openCells() {
	if !b.cellsOpen && b.g.Cells > 0 {
		b.emit(ssa.OpenCells, ssa.Nothing, 0)
		b.cellsOpen = true
	}
}

// buildAdaptor builds the application of an unknown instance to too few or too many arguments.
func (b *unitBuilder) buildAdaptor() {
	mismatch := b.unit.adaptor
	args := b.openGraph(mismatch.Count)
	var closure *ssa.Value
	if !mismatch.Closed {
		closure = b.emit(ssa.Param, ssa.Tagged, ssa.ClosureParam)
	}
	twiceInstance := b.emit(ssa.Param, ssa.Word, ssa.InstanceParam)
	instance := b.offset(twiceInstance, 1) // as an ML integer
	if mismatch.Count < mismatch.Arity {
		b.emit(ssa.Return, ssa.Nothing, 0, b.partial(instance, closure, args, mismatch.Arity))
		return
	}

	b.emit(ssa.Poll, ssa.Nothing, 0)
	if closure == nil {
		closure = b.constant(heap.Unit)
	}
	taken := slices.Clip(args[:mismatch.Arity])
	leftOver := args[mismatch.Arity:]
	function := b.emit(ssa.CallInstance, ssa.Tagged, 0, append(taken, closure, instance)...)
	function.Flags = ssa.WithClosure
	rest := b.emit(ssa.Apply, ssa.Nothing, 0, append(leftOver, function)...)
	rest.Flags = ssa.Tail
}
