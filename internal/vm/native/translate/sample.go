package translate

// This file emits the checks of the CPU profiler.
//
// While CPU time is sampled, code checks whether a sample is due before control passes
// from one function to another, so that time goes to the function that spent it. A few
// operations are not worth a check, and count for whatever runs next.

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// The least number of operations that is worth a check.
const (
	workBeforeCall   = 6
	workBeforeInline = 24
)

// sample emits a check, if at least so much work has been done since the last.
func (b *unitBuilder) sample(leastWork int) {
	canExit := b.frame != nil && !b.overTrace
	if b.m.SamplesCPU && canExit && b.work >= leastWork {
		b.emit(ssa.Sample, ssa.Nothing, 0)
		b.work = 0
		b.samples++
	}
}

// sampleTurn ends a turn of a loop. A loop that has no other check needs none here: its safe
// point samples it while it runs, and sampleAfterLoop does as it ends.
func (b *unitBuilder) sampleTurn(l *loop) {
	if b.samples > l.samplesBefore {
		b.sample(workBeforeCall)
	}
}

// sampleAfterLoop emits a check at the instruction after a loop, and charges it to the loop.
func (b *unitBuilder) sampleAfterLoop(f *frame) {
	f.pc--
	b.sample(workBeforeCall)
	f.pc++
}
