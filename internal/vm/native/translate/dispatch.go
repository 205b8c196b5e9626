package translate

// This file guesses the target of a send or of a closure's application.
//
// The first field of an object names its class, and that of a closure names its instance.
// The probes tally that word at each call. Optimised code then compares the word with those
// that were seen, and calls each target directly behind its guard: a polymorphic inline
// cache, fixed at translation. When every guard fails, the general call is made.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A dynamicCall is a call whose target depends on the first field of its subject.
type dynamicCall struct {
	subject *ssa.Value                               // the closure or the receiver
	resolve func(word heap.Value) *dispatch.Instance // gives the target for a first field
	direct  func(*dispatch.Instance)                 // ends the path with a call of a known target
	general func()                                   // ends the path with a call of any target
}

const (
	maxGuards = 4
	// leastShare is the part of the remaining calls that makes a guard worth its cost.
	leastShare = 0.25
	// searchedSize is the mean size up to which many targets are all inlined.
	searchedSize = 30
)

// dispatch calls the known target, or guards the likely ones. If f is not nil, the
// call is its current instruction, and so has a profile.
func (b *unitBuilder) dispatch(f *frame, call dynamicCall) {
	if word := b.knownFirstField(call.subject); word != nil {
		call.direct(call.resolve(heap.Value(word.Aux)))
		return
	}
	if f == nil {
		call.general()
		return
	}
	seen := f.profile.targets[f.pc]
	switch {
	case seen == nil || b.unprofiled:
		b.leaveProfile()
	case b.worthSearching(seen, call):
		b.searchTargets(seen, call)
	default:
		b.guardTargets(seen, call)
	}
	if b.isAlive() {
		b.observe(call.subject)
		call.general()
	}
}

// guardTargets tests for the likely targets in turn, and leaves the path on which none was found.
func (b *unitBuilder) guardTargets(seen *tally, call dynamicCall) {
	word := b.fixedField(call.subject, 0)
	b.eachLikely(seen, func(t target, probability float32) { b.guard(word, t, probability, call) })
}

// eachLikely has a guard made for each target that is worth one. The guard is told how
// likely it is to hold, and leaves the path on which it does not.
func (b *unitBuilder) eachLikely(seen *tally, guard func(t target, probability float32)) {
	remaining := seen.total
	for _, t := range seen.targets[:min(len(seen.targets), maxGuards)] {
		probability := float32(t.count) / float32(remaining)
		if probability < leastShare {
			return
		}
		guard(t, probability)
		if !b.isAlive() {
			return
		}
		remaining -= t.count
	}
	if remaining == 0 {
		b.leaveProfile()
	}
}

// guard calls a target if word names it, and leaves the path on which it does not.
func (b *unitBuilder) guard(word *ssa.Value, t target, probability float32, call dynamicCall) {
	expected := b.word(int64(t.word))
	found, other := b.split(condition{ssa.Equal, word, expected}, probability)
	if b.resume(found) {
		b.learn(fieldLoad(call.subject, 0, ssa.Tagged), expected, forever)
		call.direct(call.resolve(t.word))
	}
	b.path = other
}

// worthSearching reports whether a call has too many targets to guard, all of them small.
func (b *unitBuilder) worthSearching(seen *tally, call dynamicCall) bool {
	count := len(seen.targets)
	mayHaveMore := count == maxTargets
	if count <= maxGuards || mayHaveMore || b.block.Frequency < rarely {
		return false
	}
	size := 0
	for _, t := range seen.targets {
		size += b.expandedSize(call.resolve(t.word))
	}
	return size <= searchedSize*count && b.inlinedSize+size <= maxInlined
}

// searchTargets finds the target by bisection, and leaves the path on which none was found.
// The processor predicts the tests of one send from those of the last, far better than it
// does indirect calls.
func (b *unitBuilder) searchTargets(seen *tally, call dynamicCall) {
	word := b.fixedField(call.subject, 0)
	var unseen join
	var bisect func(from path, targets []target, total int)
	bisect = func(from path, targets []target, total int) {
		if !b.resume(from) {
			return
		}
		if len(targets) == 1 {
			b.guard(word, targets[0], 1, call)
			b.arrive(&unseen)
			return
		}
		middle, lower := weightedMedian(targets, total)
		pivot := b.word(int64(targets[middle].word))
		below, above := b.split(condition{ssa.Less, word, pivot}, float32(lower)/float32(total))
		bisect(below, targets[:middle], lower)
		bisect(above, targets[middle:], total-lower)
	}
	byWord := func(x, y target) int { return cmp.Compare(int64(x.word), int64(y.word)) }
	bisect(b.path, slices.SortedFunc(slices.Values(seen.targets), byWord), seen.total)
	b.merge(&unseen)
	if b.isAlive() {
		b.leaveProfile()
	}
}

// weightedMedian divides two or more targets into two parts with about as many calls.
// It returns where the second part starts, and the calls of the first.
func weightedMedian(targets []target, total int) (middle, lower int) {
	middle = 1
	lower = targets[0].count
	for middle < len(targets)-1 && 2*lower+targets[middle].count <= total {
		lower += targets[middle].count
		middle++
	}
	return middle, lower
}
