package translate

import "github.com/omlvm/omlvm/internal/vm/native/ssa"

// While CPU time is sampled, code checks whether a sample is due before control passes
// from one function to another, so that time goes to the function that spent it. A few
// operations are not worth a check, and count for whatever runs next.
const (
	workBeforeCall   = 6
	workBeforeInline = 24
)

// sample emits a check, if at least so much work has been done since the last.
func (b *builder) sample(leastWork int) {
	if b.m.SamplesCPU && b.work >= leastWork && b.frame != nil && !b.overTrace {
		b.emit(ssa.Sample, ssa.Nothing, 0)
		b.work = 0
		b.samples++
	}
}

// sampleTurn ends a turn of a loop. One that has no other check needs none: the polls
// sample it while it runs, and it is checked as it ends.
func (b *builder) sampleTurn(l *loop) {
	if b.samples > l.samples {
		b.sample(workBeforeCall)
	}
}

// sampleLoop follows the loop that the previous instruction ends, and names that.
func (b *builder) sampleLoop(f *frame) {
	f.pc--
	b.sample(workBeforeCall)
	f.pc++
}
