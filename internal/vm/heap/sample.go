package heap

import "math"

// A Sampler is told of the blocks that hold certain of the bytes allocated.
type Sampler interface {
	// Gap returns the number of bytes to pass over before the next sample.
	Gap() int64
	// Taken is called as a sampled block is allocated. It returns the sample's key.
	Taken() int
	// Identified is called once the block v of a sample is initialised.
	Identified(key int, v Value, bytes int64)
	// Died is called once that block is found dead.
	Died(key int)
}

type sampling struct {
	sampler Sampler
	next    int64 // the value of Stats.Allocated at the byte to be sampled next
	// fresh samples are not yet identified, young ones not yet promoted.
	fresh, young, old []sample
}

type sample struct {
	key int
	// block starts the allocation, which may be of several blocks, until the sample
	// is identified as the one that holds the sampled byte.
	block, sampled Value
}

// SetSampler starts sampling allocations.
func (h *Heap) SetSampler(s Sampler) {
	h.sampling = sampling{sampler: s, next: h.allocated() + s.Gap()}
	h.setLimit(0)
}

// Sampled reports whether allocations are being sampled.
func (h *Heap) Sampled() bool { return h.sampling.sampler != nil }

func (h *Heap) allocated() int64 { return h.stats.Allocated + int64(h.Alloc-h.Young) }

// untilSample returns the number of bytes that may be allocated unobserved.
func (h *Heap) untilSample() Value {
	if h.sampling.sampler == nil {
		return math.MaxUint64
	}
	return Value(max(h.sampling.next-h.allocated(), 0))
}

// sample takes the samples that fall in an allocation about to be made at v.
func (h *Heap) sample(v, bytes Value) {
	s := &h.sampling
	if s.sampler == nil {
		return
	}
	for start := h.allocated(); s.next < start+int64(bytes); s.next += 1 + s.sampler.Gap() {
		s.fresh = append(s.fresh, sample{s.sampler.Taken(), v, v + Value(max(s.next-start, 0))})
	}
}

// identifySamples finds the block of each fresh sample.
func (h *Heap) identifySamples() {
	s := &h.sampling
	for _, fresh := range s.fresh {
		v := fresh.block
		if v >= h.Young && fresh.sampled >= h.Alloc {
			continue // the run stopped before the block was made
		}
		for v+blockBytes(*h.word(v)) <= fresh.sampled {
			v += blockBytes(*h.word(v))
		}
		s.sampler.Identified(fresh.key, v, int64(blockBytes(*h.word(v))))
		s.young = append(s.young, sample{key: fresh.key, block: v})
	}
	s.fresh = s.fresh[:0]
}

// follow moves samples with their blocks, and appends those still alive to kept.
func (s *sampling) follow(samples, kept []sample, move func(Value) (Value, bool)) []sample {
	for _, sample := range samples {
		var alive bool
		sample.block, alive = move(sample.block)
		if alive {
			kept = append(kept, sample)
		} else {
			s.sampler.Died(sample.key)
		}
	}
	return kept
}
