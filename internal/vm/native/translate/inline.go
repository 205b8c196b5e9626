package translate

// This file decides which calls to inline. To inline a call is to walk the callee in a
// frame of its own, whose returns go to the destination of the call.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The largest functions that are inlined, in instructions of bytecode.
const (
	tinySize      = 14           // anywhere: it is no larger than the call that it replaces
	smallSize     = 2 * tinySize // on any path that has run
	ordinarySize  = 130          // on a path that is not rare
	promisingSize = 250          // in a loop, or given a known function
	recursiveSize = 64           // into itself, once
)

// The limits for a whole unit.
const (
	crowdedSize = 1000 // once this much is inlined, only small functions are
	maxInlined  = 2 * crowdedSize
	maxNesting  = 12
)

// Frequencies, for each run of the unit.
const (
	rarely = 0.03
	often  = 2
)

// worthInlining decides on a call from the current path, with the callee's entry slots.
func (b *unitBuilder) worthInlining(callee *dispatch.Instance, slots []*ssa.Value) bool {
	size := sizeOf(callee.Function)
	b.g.Meter.Work(size)
	if !b.optimising || size > promisingSize || b.inlinedSize > maxInlined {
		return false
	}
	s := b.summary(callee.Function)
	// Cells and the levels of handlers are numbered for the unit's own function only.
	needsOwnFrame := s.isTooDeep || s.tries != nil && !s.canBeRetried(callee.Function)
	nesting, recursions := b.nestingOf(callee)
	if needsOwnFrame || nesting > maxNesting || recursions > 1 {
		return false
	}

	expanded := b.expandedSize(callee)
	isTiny := expanded <= tinySize && !s.callsItself && recursions == 0
	onlySmall := b.block.Frequency < rarely || b.inlinedSize+size > crowdedSize
	switch {
	case isTiny:
		return true
	case b.unprofiled, onlySmall && size > smallSize:
		return false
	case s.callsItself:
		return size <= recursiveSize && nesting == 1 && recursions == 1
	}
	limit := ordinarySize
	if b.block.Frequency >= often {
		limit = promisingSize
	}
	return expanded <= limit || b.findKnownSlots(s, slots) != knownSlots{}
}

// nestingOf counts the frames being walked, and those of them that run callee.
func (b *unitBuilder) nestingOf(callee *dispatch.Instance) (frames, recursions int) {
	for f := b.frame; f != nil; f = f.outer {
		frames++
		if f.instance == callee {
			recursions++
		}
	}
	return frames, recursions
}

// expandedSize estimates the size of an instance with what would be inlined in it.
func (b *unitBuilder) expandedSize(instance *dispatch.Instance) int {
	if p := b.profiles[instance]; p != nil && p.expandedSize != 0 {
		return p.expandedSize
	}
	return sizeOf(instance.Function)
}

// sizeOf counts a function's instructions, but for those that only give a debugger a place to stop.
func sizeOf(f *code.Function) (size int) {
	f.Load()
	for _, in := range f.Code {
		if in != (code.Instr{Op: code.Pop}) {
			size++
		}
	}
	return size
}

// inline walks a callee. It leaves a dead path, or one on which the callee must be called after
// all: see retry.go.
func (b *unitBuilder) inline(callee *dispatch.Instance, slots []*ssa.Value, d *destination) {
	b.sample(workBeforeInline)
	b.inlinedSize += sizeOf(callee.Function)
	f := b.newFrame(callee, d)
	f.slots = append(f.slots, slots...)
	b.frame = f
	b.enterBody(f)
	b.walk(f)
	b.frame = f.outer
	b.merge(&f.retries)
}
