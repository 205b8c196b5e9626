package profiler

import (
	"math"
	"math/rand/v2"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// The mean gap between sampled bytes is a fixed share of all bytes allocated so
// far, within bounds. So a short run has enough samples, and a long one is cheap.
const (
	minGap         = 16
	maxGap         = 256 << 10
	gapsToDoubling = 4096
)

// memoryProfile is the heap.Sampler. A sample stands for all the bytes since the
// one before, so the samples add up to the bytes allocated. Gaps are random, so
// that they cannot fall in step with a loop.
type memoryProfile struct {
	profiler *Profiler
	random   *rand.Rand
	passed   int64 // the bytes up to the next sample
	weight   int64 // of the next sample
	totals   tally[memoryKey, memoryTotal]
	live     []allocation // by key
	freeKeys []int
	// settled says that nothing has run since the last major collection.
	settled bool
}

type memoryKey struct {
	stack *stack
	class string
}

type memoryTotal struct{ allocated, freed amount }

type amount struct {
	blocks float64
	bytes  int64
}

func (a *amount) add(b amount) { a.blocks, a.bytes = a.blocks+b.blocks, a.bytes+b.bytes }

type allocation struct {
	stack *stack
	amount
	total *memoryTotal
}

func (mp *memoryProfile) start(p *Profiler) {
	mp.profiler = p
	mp.random = rand.New(rand.NewPCG(0, 0))
	p.machine.SetSampler(mp)
}

func (mp *memoryProfile) Gap() int64 {
	mean := min(max(mp.passed/gapsToDoubling, minGap), maxGap)
	mp.weight = mean/2 + mp.random.Int64N(mean+1)
	mp.passed += mp.weight
	return mp.weight - 1
}

func (mp *memoryProfile) Taken() int {
	p := mp.profiler
	taken := allocation{stack: p.stacks.current(p.machine), amount: amount{bytes: mp.weight}}
	if n := len(mp.freeKeys); n > 0 {
		key := mp.freeKeys[n-1]
		mp.freeKeys = mp.freeKeys[:n-1]
		mp.live[key] = taken
		return key
	}
	mp.live = append(mp.live, taken)
	return len(mp.live) - 1
}

func (mp *memoryProfile) Identified(key int, v heap.Value, bytes int64) {
	a := &mp.live[key]
	var name string
	if class := mp.profiler.machine.ClassOf(v); class != nil {
		name = className(class)
	}
	a.blocks = float64(a.bytes) / float64(bytes)
	a.total = mp.totals.at(memoryKey{a.stack, name})
	a.total.allocated.add(a.amount)
}

func (mp *memoryProfile) Died(key int) {
	mp.live[key].total.freed.add(mp.live[key].amount)
	mp.freeKeys = append(mp.freeKeys, key)
}

// Stopping finds what is in use while the stack still holds on to it.
func (p *Profiler) Stopping() {
	if p.kinds.Memory && !p.memory.settled {
		// Should the collection fail, the profile stays as of the last one.
		_ = p.machine.Protect(p.machine.CollectMajor)
		p.memory.settled = true
	}
}

// Memory returns the profile of allocations so far, and of what is still in use.
// It may collect.
func (p *Profiler) Memory() *profile.Profile {
	p.Stopping()
	w := p.newPprofWriter(&profile.ValueType{Type: "space", Unit: "bytes"}, p.memory.weight,
		&profile.ValueType{Type: "alloc_objects", Unit: "count"}, &profile.ValueType{Type: "alloc_space", Unit: "bytes"},
		&profile.ValueType{Type: "inuse_objects", Unit: "count"}, &profile.ValueType{Type: "inuse_space", Unit: "bytes"})
	w.profile.DefaultSampleType = "alloc_space"
	for _, key := range p.memory.totals.keys {
		total := p.memory.totals.at(key)
		allocated, freed := total.allocated, total.freed
		sample := w.add("", key.stack, int64(math.Round(allocated.blocks)), allocated.bytes,
			int64(math.Round(allocated.blocks-freed.blocks)), allocated.bytes-freed.bytes)
		if key.class != "" {
			sample.Label = map[string][]string{"class": {key.class}}
		}
	}
	return w.profile
}
