package backtrack

// This file keeps the stack of choices.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A choice says to go on at an address, from each position from at down to lowest. If lowest is
// undoesSave, it says instead that the slot of that address held the position at.
type choice struct{ address, at, lowest int }

const (
	undoesSave     = -1
	bytesPerChoice = 24
	// maxChoices bounds the stack even where there is no heap limit.
	maxChoices = 1 << 26
)

// The first choices lie in the matcher itself, so that most matches make no garbage for Go.
type choices struct {
	count, most int
	first       [16]choice
	rest        []choice
}

func (s *choices) at(i int) *choice {
	if i < len(s.first) {
		return &s.first[i]
	}
	return &s.rest[i-len(s.first)]
}

func (x *matcher) push(c choice) {
	s := &x.choices
	if s.count == len(s.first)+len(s.rest) {
		x.growChoices()
	}
	*s.at(s.count) = c
	s.count++
}

// growChoices makes room for more choices, or else gives up the match.
func (x *matcher) growChoices() {
	s := &x.choices
	size, limit := 2*s.count, x.m.Limits.Heap
	switch {
	case limit != 0 && int64(size)*bytesPerChoice > limit:
		panic(heap.ErrLimit)
	case size > s.most:
		x.err = ErrTooDeep
		s.count = 0
	default:
		rest := quota.Make[choice](size - len(s.first))
		lookout.Copy(&x.m.Meter, rest, s.rest)
		s.rest = rest
	}
}

// pop takes up the latest choice, if there is one, and undoes the changes of slots made since.
func (x *matcher) pop() (address, at int, ok bool) {
	s := &x.choices
	for s.count > 0 {
		top := s.at(s.count - 1)
		address, at = top.address, top.at
		switch top.lowest {
		case undoesSave:
			x.m.Work(1)
			x.slots[address] = heap.Int(int64(at))
			s.count--
		case at:
			s.count--
			return address, at, true
		default:
			top.at--
			return address, at, true
		}
	}
	return 0, 0, false
}
