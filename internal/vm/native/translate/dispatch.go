package translate

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A dispatcher is a call whose target depends on the first field of a closure or a receiver.
type dispatcher struct {
	subject *ssa.Value
	resolve func(word heap.Value) *dispatch.Instance
	call    func(*dispatch.Instance)
	general func()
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
func (b *builder) dispatch(f *frame, d dispatcher) {
	if word := b.knownFirstField(d.subject); word != nil {
		d.call(d.resolve(heap.Value(word.Aux)))
		return
	}
	if f == nil {
		d.general()
		return
	}
	if seen := f.profile.targets[f.pc]; seen == nil || b.unprofiled {
		b.leaveProfile()
	} else if b.worthSearching(seen, d) {
		b.search(seen, d)
	} else {
		b.guard(seen, d)
	}
	if b.block != nil {
		b.observe(d.subject)
		d.general()
	}
}

// guard tests for the likely targets, and leaves the path on which none was found.
func (b *builder) guard(seen *tally, d dispatcher) {
	word, remaining := b.fixedField(d.subject, 0), seen.total
	for _, t := range seen.seen[:min(len(seen.seen), maxGuards)] {
		probability := float32(t.count) / float32(remaining)
		if probability < leastShare || !b.callIf(word, t, probability, d) {
			return
		}
		remaining -= t.count
	}
	if remaining == 0 {
		b.leaveProfile()
	}
}

// callIf calls a target if word names it, and reports whether it may not.
func (b *builder) callIf(word *ssa.Value, t target, probability float32, d dispatcher) bool {
	expected := b.word(int64(t.word))
	found, other := b.split(test{ssa.Equal, word, expected}, probability)
	if b.resume(found) {
		b.learn(fieldLoad(d.subject, 0, ssa.Tagged), expected, forever)
		d.call(d.resolve(t.word))
	}
	return b.resume(other)
}

// worthSearching reports whether a call has too many targets to guard, all of them small.
func (b *builder) worthSearching(seen *tally, d dispatcher) bool {
	if len(seen.seen) <= maxGuards || len(seen.seen) == maxTargets || b.block.Frequency < rarely {
		return false
	}
	size := 0
	for _, t := range seen.seen {
		size += b.expandedSize(d.resolve(t.word))
	}
	return size <= searchedSize*len(seen.seen) && b.inlined+size <= 2*unitSize
}

// search finds the target by bisection. The processor predicts the tests of one send
// from those of the last, far better than it does indirect calls.
func (b *builder) search(seen *tally, d dispatcher) {
	word := b.fixedField(d.subject, 0)
	var unseen join
	var bisect func(targets []target, total int)
	bisect = func(targets []target, total int) {
		if b.block == nil {
			return
		}
		if len(targets) == 1 {
			b.callIf(word, targets[0], 1, d)
			b.arrive(&unseen)
			return
		}
		middle, lower := 1, targets[0].count
		for ; middle < len(targets)-1 && 2*lower+targets[middle].count <= total; middle++ {
			lower += targets[middle].count
		}
		below, above := b.split(test{ssa.Less, word, b.word(int64(targets[middle].word))}, float32(lower)/float32(total))
		b.path = below
		bisect(targets[:middle], lower)
		b.path = above
		bisect(targets[middle:], total-lower)
	}
	bisect(slices.SortedFunc(slices.Values(seen.seen), func(x, y target) int { return cmp.Compare(int64(x.word), int64(y.word)) }), seen.total)
	if b.merge(&unseen); b.block != nil {
		b.leaveProfile()
	}
}
