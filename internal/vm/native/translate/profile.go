package translate

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A profile is what the probes have seen of an instance, wherever it was inlined.
type profile struct {
	counters int32 // the position of the first
	targets  map[int32]*tally
	variants int
	// expanded is the length of the instance with all that was last inlined in it.
	expanded int
}

// A tally counts the first fields, which name a class or an instance, of the
// receivers or closures at one call.
type tally struct {
	seen  []target // the most frequent first
	total int
}

type target struct {
	word  heap.Value
	count int
}

const maxTargets = 32

func (t *Translator) profile(instance *dispatch.Instance) *profile {
	p := t.profiles[instance]
	if p == nil {
		p = &profile{}
		if s := t.summary(instance.Function); !s.inCells {
			p.counters = t.store.NewWords(int(s.counters))
		}
		t.profiles[instance] = p
	}
	return p
}

// Observe notes the first field of the receiver or closure at a call.
func (t *Translator) Observe(call machine.Frame, word heap.Value) {
	p := t.profiles[call.Instance]
	y := p.targets[call.PC]
	if y == nil {
		if p.targets == nil {
			p.targets = map[int32]*tally{}
		}
		y = &tally{}
		p.targets[call.PC] = y
	}
	y.total++
	i := slices.IndexFunc(y.seen, func(seen target) bool { return seen.word == word })
	if i < 0 {
		if len(y.seen) < maxTargets {
			y.seen = append(y.seen, target{word, 1})
		}
		return
	}
	for y.seen[i].count++; i > 0 && y.seen[i].count > y.seen[i-1].count; i-- {
		y.seen[i], y.seen[i-1] = y.seen[i-1], y.seen[i]
	}
}

// A counter is the position of one of a profile's counters, or 0 if there is none.
type counter int32

func (p *profile) counter(index int32) counter { return counter(p.counters).next(int(index)) }

// next returns the counter that is n after c.
func (c counter) next(n int) counter {
	if c == 0 {
		return 0
	}
	return c + counter(n*heap.WordSize)
}

// count reads a counter. Code that is not optimised does not depend on any.
func (b *builder) count(c counter) float32 {
	if c == 0 || !b.optimising {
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

// pass notes that the current path goes by a counter.
func (b *builder) pass(c counter) {
	if b.block == nil {
		return
	}
	if b.count(c) == 0 {
		b.leaveProfile()
	}
	b.increment(c)
}

func (b *builder) increment(c counter) {
	if b.unprofiled && b.budget != 0 {
		b.emit(ssa.Count, ssa.Nothing, int64(c))
	}
}

// leaveProfile notes that the current path has never run. Each time that it does, it
// spends some of the budget.
func (b *builder) leaveProfile() {
	if b.unprofiled {
		return
	}
	b.unprofiled = true
	if b.overTrace {
		b.owes = true
	} else {
		b.spend(ssa.Equal)
	}
}

func (b *builder) spend(exhausted ssa.Cond) {
	if b.budget != 0 {
		b.emit(ssa.Spend, ssa.Nothing, int64(b.budget)).Cond = exhausted
		b.probes++
	}
}

func (b *builder) observe(subject *ssa.Value) {
	if b.unprofiled && b.budget != 0 {
		b.emit(ssa.Observe, ssa.Nothing, int64(b.budget), b.fixedField(subject, 0))
	}
}

// splitCounted splits the current path on a test whose outcomes have two counters.
func (b *builder) splitCounted(f *frame, pc int32, t test) (yes, no path) {
	taken := f.profile.counter(f.summary.marks[pc].counter)
	skipped := taken.next(1)
	yes, no = b.split(t, share(b.count(taken), b.count(skipped)))
	return b.through(yes, taken), b.through(no, skipped)
}

// through adds the passing of a counter to a path that is not the current one.
func (b *builder) through(p path, c counter) path {
	b.path = p
	b.pass(c)
	return b.suspend()
}
