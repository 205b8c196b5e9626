package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *builder) controlInstruction(f *frame, in code.Instr) {
	var operand *ssa.Value
	if in.Op.Operands() > 0 {
		operand = b.pop()
	}
	if in.Op != code.Return {
		b.storeSlots(0)
	}
	switch in.Op {
	case code.Jump:
		b.goTo(f, in.A)
	case code.JumpIf, code.JumpIfNot, code.Switch:
		b.test(f, f.pc, operand)
	case code.Loop:
		b.loopEnd(f, in.A)
	case code.Try:
		b.try(f, f.pc)
	case code.EndTry:
		handler := b.block.Handler
		b.emit(ssa.EndTry, ssa.Nothing, handler.Values[0].Aux)
		b.advance()
		b.block.Handler = handler.Handler
	case code.Raise:
		b.raise(f, in.A, operand)
	case code.Return:
		b.deliver(f.result, operand)
	}
}

// test carries out the conditional jump or the switch at pc of f.
func (b *builder) test(f *frame, pc int32, v *ssa.Value) {
	in := f.Code[pc]
	if in.Op == code.Switch {
		b.cases(f, pc, v)
		return
	}
	jumps, stays := b.splitCounted(f, pc, b.truth(v))
	if in.Op == code.JumpIfNot {
		jumps, stays = stays, jumps
	}
	b.path = jumps
	b.goTo(f, in.A)
	b.path = stays
	b.goTo(f, pc+1)
}

// try installs the handler of the Try at pc. The slots that the body assigns reach
// the handler through their cells.
func (b *builder) try(f *frame, pc int32) {
	try, all, stored := f.summary.tries[pc], f.slots, f.stored
	eachShared := func(visit func(slot int, cell int64)) {
		for slot := range min(int(f.Depths[pc]), maxSlots) {
			if try.assigned.has(slot) {
				visit(slot, int64(f.summary.shared.rank(slot)))
			}
		}
	}
	eachShared(func(slot int, cell int64) { b.emit(ssa.StoreCell, ssa.Nothing, cell, f.slots[slot]) })
	entered := f.profile.counter(f.summary.marks[pc].counter)
	caught := entered.next(1)
	b.increment(entered)
	b.g.Handlers = max(b.g.Handlers, try.level+1)
	b.emit(ssa.Try, ssa.Nothing, int64(try.level))
	raising := min(share(b.count(caught), max(b.count(entered)-b.count(caught), 0)), 0.5)
	body, handler := b.successor(1-raising), b.successor(raising)
	body.block.Handler = handler.block

	b.path = handler
	b.facts = facts{}
	b.private = nil
	exception := b.emit(ssa.Caught, ssa.Tagged, int64(try.level))
	if f.summary.handling.Keeps(f.Code[pc].A) {
		exception.Flags = ssa.KeepsTrace
	} else {
		b.overTrace = true
	}
	if f.slots = all[:f.Depths[pc]]; !f.summary.inCells {
		f.slots = slices.Clone(f.slots)
	}
	eachShared(func(slot int, cell int64) { f.slots[slot] = b.emit(ssa.LoadCell, ssa.Tagged, cell) })
	b.push(exception)
	b.storeSlots(0)
	b.pass(caught)
	b.goTo(f, f.Code[pc].A)
	b.path, f.slots, f.stored = body, all, stored
	b.forget(func(known *fact) bool { return !known.result.IsConstant() })
}

func (b *builder) raise(f *frame, mode int32, exception *ssa.Value) {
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
func (b *builder) leaveMatching(f *frame, pc int32) {
	if !b.overTrace || f.summary.handling.Matches(pc) {
		return
	}
	b.overTrace = false
	if b.owes {
		b.owes = false
		b.spend(ssa.Equal)
	}
}

// A loop is a head that paths may jump back to.
type loop struct {
	head            *ssa.Block
	phis            []*ssa.Value // by slot; nil for one that does not change
	probes, samples int          // the builder's, on entry
	hot             bool
}

// openLoop starts a loop with the current path. arrivals counts all the paths that
// reach its head, and the next counter those that jump back.
func (b *builder) openLoop(f *frame, changing *slotSet, arrivals counter) *loop {
	const unknownTurns = 4
	b.sample(workBeforeInline)
	b.advance()
	b.work = workBeforeInline // for the turns before the last
	all, back := b.count(arrivals), b.count(arrivals.next(1))
	if all == 0 {
		b.block.Frequency *= unknownTurns
	} else {
		b.block.Frequency *= all / max(all-back, 1)
	}
	b.forgetData()
	b.private = nil // the body may hand a block on, and write it before the next turn
	l := &loop{head: b.block, probes: b.probes, samples: b.samples, hot: all > 0}
	if !f.summary.inCells {
		l.phis = make([]*ssa.Value, len(f.slots))
	}
	for slot := range l.phis {
		if changing.has(slot) {
			l.phis[slot] = b.g.NewPhi(l.head, ssa.Tagged, f.slots[slot])
			f.slots[slot] = l.phis[slot]
		}
	}
	b.pass(arrivals)
	return l
}

// repeat ends the current path with a jump back to l.
func (b *builder) repeat(l *loop, slots []*ssa.Value) {
	for slot, phi := range l.phis {
		if phi != nil {
			phi.Args = append(phi.Args, slots[slot])
		}
	}
	b.sampleTurn(l)
	b.emit(ssa.Jump, ssa.Nothing, 0).Origin = b.frame.origin()
	b.g.Link(b.suspend().block, l.head)
}

// enter starts the body of f, whose tail calls of itself may become a loop.
func (b *builder) enter(f *frame) {
	if b.optimising && f.summary.loopsItself {
		f.selfLoop = b.openLoop(f, &f.summary.varying, f.profile.counter(entryCounter))
	} else {
		b.increment(f.profile.counter(entryCounter))
	}
}

func (b *builder) loopHead(f *frame) {
	s := f.summary.loops[f.pc]
	if resume := b.unit.resume; f.outer == nil && resume != 0 && resume-1 != f.pc && s.outermost {
		// Otherwise each loop of a long function would translate all those after it.
		b.transfer(f, f.pc)
		return
	}
	if f.loops == nil {
		f.loops = map[int32]*loop{}
	}
	f.loops[f.pc] = b.openLoop(f, &s.written, f.profile.counter(s.counter))
}

func (b *builder) loopEnd(f *frame, head int32) {
	b.increment(f.profile.counter(f.summary.loops[head].counter + 1))
	l := f.loops[head]
	if l == nil { // a continuation has reached the end of an enclosing loop
		b.transfer(f, head)
		return
	}
	if b.unprofiled && b.optimising {
		b.spend(ssa.Equal)
	} else if b.unprofiled && b.budget != 0 {
		b.emit(ssa.Drain, ssa.Nothing, int64(b.budget))
		b.probes++
	}
	// A loop that may run long moves on once the budget is spent.
	if f.outer == nil && f.summary.resumable && b.probes > l.probes && (!l.hot || b.unit.resume != 0) {
		spent, lasting := b.split(test{ssa.LessEqual, b.emit(ssa.LoadBudget, ssa.Word, int64(b.budget)), b.word(b.overdraft())}, 0)
		b.path = spent
		b.transfer(f, head)
		b.path = lasting
	}
	b.repeat(l, f.slots)
}

// overdraft is the budget at which a loop moves on. A function that is called again
// before then finds its new code, and so needs no continuation.
func (b *builder) overdraft() int64 {
	if b.unit.resume != 0 {
		return 0
	}
	return -b.warmUp
}

// transfer ends the current path with a tail call of the continuation at a loop's head.
func (b *builder) transfer(f *frame, head int32) {
	if b.block.Handler != nil {
		b.emit(ssa.EndTry, ssa.Nothing, 0)
	}
	b.callUnit(b.unitFor(unitKey{instance: f.instance, resume: head + 1}), f.slots, nil, &destination{})
}
