package translate

// This file translates loops, and moves a running loop to newer code.
//
// The walk reaches a loop's head before it has seen the body. So it assumes the worst: each
// slot that the summary says the body writes gets a phi, and all that was known of data is
// forgotten. A function's tail calls of itself make a loop in the same way.
//
// A function may be called only once and spend all its time in a loop. So the end of a loop
// that has probes checks the budget, and once that is spent it transfers to a continuation.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// unknownTurns is the guess at how often a loop turns, if it has not run.
const unknownTurns = 4

// maxPassed is the most slots that can be passed to a continuation.
const maxPassed = code.MaxFields

// A loop is a head that paths may jump back to.
type loop struct {
	head *ssa.Block
	// phis has an element for each slot from stored up, which is nil if it does not change.
	stored int
	phis   []*ssa.Value
	// The builder's counts on entry, which tell whether the body has added any.
	probesBefore, samplesBefore int
	isProfiled                  bool
}

// enterBody starts the body of f, whose tail calls of itself may become a loop.
func (b *unitBuilder) enterBody(f *frame) {
	entries := f.profile.counter(entryCounter)
	if b.optimising && f.summary.tailCallsItself {
		if f.stored == 0 {
			f.unpacked = b.findUnpacking(f.summary, f.slots)
		}
		varies := func(slot int) bool { return f.summary.parameters[slot].isVarying }
		f.selfLoop = b.openLoop(f, varies, entries)
	} else {
		b.increment(entries)
	}
}

// loopHead starts the loop whose head is the current instruction.
func (b *unitBuilder) loopHead(f *frame) {
	summary := f.summary.loops[f.pc]
	if f.loops == nil {
		f.loops = map[int32]*loop{}
	}
	changes := func(slot int) bool { return f.summary.changesInLoop(slot, f.pc) }
	f.loops[f.pc] = b.openLoop(f, changes, f.profile.counter(summary.counter))
}

// openLoop starts a loop with the current path. arrivals counts all the paths that
// reach its head, and the next counter those that jump back.
func (b *unitBuilder) openLoop(f *frame, changes func(slot int) bool, arrivals counter) *loop {
	b.sample(workBeforeInline)
	b.halfFillWindow(f)
	b.advance()
	b.work = workBeforeInline // for the turns before the last

	turns := b.count(arrivals)
	if turns == 0 {
		b.block.Frequency *= unknownTurns
	} else {
		entries := turns - b.count(arrivals.next(1))
		b.block.Frequency *= turns / max(entries, 1)
	}

	b.forgetData()
	b.private = nil // the body may hand a block on, and write it before the next turn
	l := &loop{head: b.block, probesBefore: b.probes, samplesBefore: b.samples, isProfiled: turns > 0}
	l.stored = f.stored
	l.phis = b.g.Lists().Make(len(f.slots) - f.stored)
	b.g.Visit(len(l.phis))
	for i := range l.phis {
		slot := l.stored + i
		if changes(slot) {
			l.phis[i] = b.g.NewPhi(l.head, ssa.Tagged, f.slots[slot])
			f.slots[slot] = l.phis[i]
		}
	}
	b.visit(arrivals)
	return l
}

// loopEnd translates a jump back to a loop's head.
func (b *unitBuilder) loopEnd(f *frame, head int32) {
	arrivals := f.profile.counter(f.summary.loops[head].counter)
	b.increment(arrivals.next(1))
	l := f.loops[head]
	if l == nil { // a continuation has reached the end of an enclosing loop
		b.transfer(f, head)
		return
	}
	b.spendOnTurn()
	if b.mayMoveOn(f, l) {
		left := b.emit(ssa.LoadBudget, ssa.Word, int64(b.budget))
		spent, lasting := b.split(condition{ssa.LessEqual, left, b.word(b.overdraft())}, 0)
		b.path = spent
		b.transfer(f, head)
		b.path = lasting
	}
	b.repeat(f, l)
}

// mayMoveOn reports whether a loop is to transfer to newer code once the budget is spent.
func (b *unitBuilder) mayMoveOn(f *frame, l *loop) bool {
	canTransfer := f.outer == nil && f.summary.resumable
	// A probe on the way out of the loop does not count, but a handler may lead back in.
	hasProbes := b.lastProbe > l.probesBefore || f.summary.tries != nil && b.probes > l.probesBefore
	// A function that got hot with this loop in its profile will soon be called again.
	mayRunLong := !l.isProfiled || b.unit.isContinuation
	return canTransfer && hasProbes && mayRunLong
}

// overdraft is the budget at which a loop moves on. A function that is called again
// before then finds its new code, and so needs no continuation.
func (b *unitBuilder) overdraft() int64 {
	if b.unit.isContinuation {
		return 0
	}
	return -b.pace.WarmUp
}

// repeat ends the current path with a jump back to l.
func (b *unitBuilder) repeat(f *frame, l *loop) {
	b.storeBelow(f, l.stored)
	b.g.Visit(len(l.phis))
	for i, phi := range l.phis {
		if phi != nil {
			phi.Args = append(phi.Args, b.slot(l.stored+i))
		}
	}
	b.sampleTurn(l)
	jump := b.emit(ssa.Jump, ssa.Nothing, 0)
	jump.Origin = b.frame.origin() // it is a safe point
	b.g.Link(b.block, l.head)
	b.suspend()
}

// transfer ends the current path with a tail call of the continuation that starts at head.
func (b *unitBuilder) transfer(f *frame, head int32) {
	if b.block.Handler != nil {
		b.emit(ssa.EndTry, ssa.Nothing, 0) // the continuation installs the handlers again
	}
	continuation := b.Continuation(f.instance, head)
	stored := f.stored
	b.callUnit(continuation, b.passSlots(f), nil, &destination{})
	f.stored = stored // for a path that goes on in the loop
}

// leaveContinuation transfers where the current instruction of a continuation belongs to
// another. Otherwise each loop of a long function would translate all that comes after it.
//
// Each later loop has its own continuation, which goes on to the code after that loop. So a
// path that has jumped over such a loop leaves too, unless little code is left. So does one
// that is past the continuation's own loops, since the rest may never be hot: see resume.go.
func (b *unitBuilder) leaveContinuation(f *frame) {
	const shortRest = 500
	loop := f.summary.loops[f.pc]
	atLaterLoop := loop != nil && loop.outermost && f.pc != b.unit.head
	b.passedLoop = b.passedLoop || atLaterLoop || f.pc > b.loopsEnd
	if !b.passedLoop || !b.isAlive() {
		return
	}
	canLeave := !b.overTrace && !f.summary.handling.Matches(f.pc) && f.Depths[f.pc] <= maxPassed
	if atLaterLoop || canLeave && len(f.Code)-int(f.pc) > shortRest {
		b.transfer(f, f.pc)
	}
}

// resumeLoop starts a continuation. It installs the handlers that cover the head of a loop,
// the outermost first, and goes there.
func (b *unitBuilder) resumeLoop(f *frame, head int32) {
	f.start = head
	b.loopsEnd = f.summary.endOfLoopsAround(head)
	for _, try := range f.summary.triesAround(head) {
		b.try(f, try)
	}
	b.goTo(f, head)
	f.pc = head
}
