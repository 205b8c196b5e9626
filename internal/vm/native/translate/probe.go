package translate

// This file emits the probes that gather a profile, and reads the profile back.
//
// Only an unprofiled path has probes. In generation 0 that is every path, and each call and
// each turn of a loop spends one from the unit's budget. In later generations a path becomes
// unprofiled where it takes a way that had never run, and spends one there. So code whose
// profile stays true has no cost from probes, and code whose profile fails is soon replaced.

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// count reads a counter. Code that is not optimised does not depend on any.
func (b *unitBuilder) count(c counter) float32 {
	if !b.optimising {
		return 0
	}
	return float32(*b.store.Word(int32(c)))
}

// share returns the probability of the first of two weighted outcomes.
func share(first, second float32) float32 {
	if first+second == 0 {
		return 0.5
	}
	return first / (first + second)
}

// isProbing reports whether the current path is to have probes.
func (b *unitBuilder) isProbing() bool { return b.unprofiled && b.budget != 0 }

// visit notes that the current path goes by a counter, which may never have been reached.
func (b *unitBuilder) visit(c counter) {
	if !b.isAlive() {
		return
	}
	if b.count(c) == 0 {
		b.leaveProfile()
	}
	b.increment(c)
}

func (b *unitBuilder) increment(c counter) {
	if b.isProbing() {
		b.emit(ssa.Count, ssa.Nothing, int64(c))
	}
}

// observe tallies the class or instance of the subject of a call.
func (b *unitBuilder) observe(subject *ssa.Value) {
	if b.isProbing() {
		b.observeWord(b.fixedField(subject, 0))
	}
}

// observeWord tallies a word for the current instruction.
func (b *unitBuilder) observeWord(word *ssa.Value) {
	if b.isProbing() {
		b.emit(ssa.Observe, ssa.Nothing, int64(b.budget), word)
	}
}

// leaveProfile notes that the current path has never run. Each time that it does run, it
// spends some of the budget.
func (b *unitBuilder) leaveProfile() {
	if b.unprofiled {
		return
	}
	b.unprofiled = true
	if b.overTrace {
		b.owesBudget = true
	} else {
		b.spend(ssa.Equal)
	}
}

// spend takes one from the budget, and asks for the next generation if the rest then
// compares with zero as exhausted says.
func (b *unitBuilder) spend(exhausted ssa.Cond) {
	if b.budget != 0 {
		spend := b.emit(ssa.Spend, ssa.Nothing, int64(b.budget))
		spend.Cond = exhausted
		b.countProbe()
	}
}

func (b *unitBuilder) countProbe() {
	b.probes++
	b.lastProbe = b.probes
}

// spendOnTurn pays for a turn of a loop. Generation 0 asks for nothing here, since a function
// that is never called again would not use its new code.
func (b *unitBuilder) spendOnTurn() {
	switch {
	case !b.isProbing():
	case b.optimising:
		b.spend(ssa.Equal)
	default:
		b.emit(ssa.Drain, ssa.Nothing, int64(b.budget))
		b.countProbe()
	}
}

// splitCounted splits the current path on a condition, whose outcomes are counted by the
// two counters of the instruction at pc.
func (b *unitBuilder) splitCounted(f *frame, pc int32, c condition) (yes, no path) {
	held := f.counterAt(pc)
	failed := held.next(1)
	yes, no = b.split(c, share(b.count(held), b.count(failed)))
	return b.visiting(yes, held), b.visiting(no, failed)
}

// visiting returns p after a visit to a counter, and leaves a dead path.
func (b *unitBuilder) visiting(p path, c counter) path {
	b.path = p
	b.visit(c)
	return b.suspend()
}
