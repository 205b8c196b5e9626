package stack

// This file finds memory for stacks.
//
// A small stack is on Go's heap, so a process can hold any number of them. A larger one is
// mapped, with room to double several times in place. Its pages cost nothing until they are
// touched, and can be given back one by one.

import (
	"math/bits"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// Sizes in words.
const (
	mostSmall = 1 << smallSizes >> 1
	// A mapping is mappedAhead times as large as the memory that it replaces.
	mappedAhead = 64
	// mostPooled bounds the small memory that waits to be used again.
	mostPooled = 4 << 20 / heap.WordSize
	// KeptAhead is how much unused stack is not worth giving back.
	KeptAhead = 16 << 20 / heap.WordSize
)

// smallSizes is the number of powers of two up to the largest small stack, of 32 KiB.
const smallSizes = 13

// A Store makes the stacks of one machine. Its methods panic with heap.ErrNoMemory if the
// system refuses.
type Store struct {
	pools  [smallSizes][][]heap.Value // by the logarithm of their length
	pooled int                        // the words in those
	// mappings has those of the large stacks, by their first word.
	mappings map[*heap.Value]*quota.Mapping
}

// Open gives a free stack a size, which is a power of two and is small.
func (st *Store) Open(s *Stack, size int) {
	s.adopt(st.takeSmall(size))
	s.size = size
	s.Resumer = nil
}

// Close takes back the memory of a stack.
func (st *Store) Close(s *Stack) {
	st.Recycle(s.Words)
	s.Words = nil
	s.size = 0
	s.Resumer = s
}

// Grow makes room for so many more words between the top of a stack and its floor, and returns
// the index that the top then has. The stack is not expected to pass ceiling words by much.
func (st *Store) Grow(s *Stack, top, more, ceiling int) int {
	used := s.Used(top)
	needed := used + more + RedZone
	size := 1 << bits.Len(uint(needed-1))
	size = min(size, max(needed, ceiling)+mostSmall)
	if size > len(s.Words) {
		old := s.Words
		s.adopt(st.take(size, min(mappedAhead*len(old), ceiling+mostSmall)))
		copy(s.Words[len(s.Words)-used:], old[top:])
		st.Recycle(old)
	}
	s.size = max(s.size, size)
	return len(s.Words) - used
}

// Trim gives back the pages that a deep recursion has left far below the top. It reports
// whether there were any, in which case the floor and the limit have risen. The stack does not move.
func (s *Stack) Trim(top int) bool {
	kept := s.Used(top) + KeptAhead
	if s.size <= 2*kept {
		return false
	}
	discard(s.Words[:len(s.Words)-kept])
	s.size = kept
	s.Limit = max(s.Limit, s.Address(s.Floor()))
	return true
}

// take returns memory of at least size words. If that has to be mapped, it tries for ample.
func (st *Store) take(size, ample int) []heap.Value {
	if size <= mostSmall {
		return st.takeSmall(size)
	}
	words := st.mapWords(max(size, ample))
	if words == nil {
		words = st.mapWords(size)
	}
	if words == nil {
		panic(heap.ErrNoMemory)
	}
	return words
}

func (st *Store) poolOf(size int) *[][]heap.Value { return &st.pools[bits.TrailingZeros(uint(size))] }

func (st *Store) takeSmall(size int) []heap.Value {
	pool := st.poolOf(size)
	last := len(*pool) - 1
	if last < 0 {
		quota.Take(size * heap.WordSize)
		return make([]heap.Value, size)
	}
	words := (*pool)[last]
	(*pool)[last] = nil
	*pool = (*pool)[:last]
	st.pooled -= size
	return words
}

// Recycle takes back memory that no stack uses. If it is small, its length is a power of two.
func (st *Store) Recycle(words []heap.Value) {
	switch {
	case len(words) > mostSmall:
		st.unmapWords(words)
	case len(words) > 0 && st.pooled+len(words) <= mostPooled:
		pool := st.poolOf(len(words))
		*pool = append(*pool, words)
		st.pooled += len(words)
	}
}

// Drain drops the memory that waits to be used again.
func (st *Store) Drain() {
	if st.pooled > 0 {
		clear(st.pools[:])
		st.pooled = 0
	}
}

// CloseAll gives up the memory of every stack. None may be used again.
func (st *Store) CloseAll() {
	for _, mapping := range st.mappings {
		mapping.Close()
	}
}
