package translate

// This file holds what the probes have seen of each instance.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A profile is what the probes have seen of an instance, wherever it was inlined.
type profile struct {
	// counters is the first of the words that generated code counts in. The summary says
	// which belongs to which instruction.
	counters counter
	targets  map[int32]*tally // by the pc of a call
	variants int
	// expandedSize is the length of the instance with all that was last inlined in it.
	expandedSize int
}

func (t *Translator) profile(instance *dispatch.Instance) *profile {
	p := t.profiles[instance]
	if p != nil {
		return p
	}
	s := t.summary(instance.Function)
	t.m.Tables.Translating(instance)
	p = &profile{counters: counter(t.store.NewWords(int(s.counters)))}
	t.profiles[instance] = p
	return p
}

// A counter is the position of one of a profile's counters.
type counter int32

func (p *profile) counter(index int32) counter { return p.counters.next(int(index)) }

// counterAt returns the first counter of the instruction at pc.
func (f *frame) counterAt(pc int32) counter { return f.profile.counter(f.summary.marks[pc].counter) }

// next returns the counter that is n after c.
func (c counter) next(n int) counter { return c + counter(n*heap.WordSize) }

// A tally counts the first fields, which name a class or an instance, of the
// receivers or closures at one call. In the building of a class, it counts an operand.
type tally struct {
	targets []target  // the most frequent first
	total   int       // with the calls of targets that did not fit
	first   [1]target // the memory of targets, while there is one
}

type target struct {
	word  heap.Value
	count int
}

const maxTargets = 32

// Observe notes the first field of the receiver or closure at a call.
func (t *Translator) Observe(call machine.Frame, word heap.Value) {
	t.profiles[call.Instance].tallyAt(call.PC).add(word)
}

// tallyAt returns the tally of an instruction, which it makes the first time.
func (p *profile) tallyAt(pc int32) *tally {
	if p.targets == nil {
		p.targets = map[int32]*tally{}
	}
	seen := p.targets[pc]
	if seen == nil {
		seen = &tally{}
		seen.targets = seen.first[:0]
		p.targets[pc] = seen
	}
	return seen
}

func (seen *tally) add(word heap.Value) {
	seen.total++
	targets := seen.targets
	i := slices.IndexFunc(targets, func(t target) bool { return t.word == word })
	if i < 0 {
		if len(targets) < maxTargets {
			seen.targets = append(targets, target{word, 1})
		}
		return
	}
	targets[i].count++
	for ; i > 0 && targets[i].count > targets[i-1].count; i-- {
		targets[i], targets[i-1] = targets[i-1], targets[i]
	}
}
