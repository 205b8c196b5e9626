// Package stack manages the memory of the native engine's stacks. It knows nothing of the
// frames in them, nor of the processor.
//
// A stack is plain memory, with no guard page, and its frames grow toward index 0:
//
//	len(Words)  | the oldest frame          |  \
//	            | ...                       |   |
//	       top  | the youngest frame        |   > Size() words
//	            | free                      |   |
//	   Floor()  | the red zone              |  /
//	         0  | not yet touched, if any   |
//
// It starts small, and doubles when the top reaches the floor. That may move it.
//
// Invariants:
//   - No word of a stack is an address in that stack, so moving it is only a copy.
//   - A stack's memory never shrinks while it is in use, so a frame that has found
//     room keeps it.
package stack

import "github.com/omlvm/omlvm/internal/vm/heap"

// RedZone is the number of words that lie under the floor of every stack. Generated code
// compares only the start of a small frame with the floor, and a small frame that calls
// nothing is not compared at all.
const RedZone = 28

// A Stack holds the frames of a fiber, or of one call from Go. Generated code reads and writes
// the fields before Words. It has none of Go's write barriers, so a Stack that it may name must
// also be reachable in some other way.
type Stack struct {
	// Base is the address just past the oldest word. Limit is the lowest stack pointer at
	// which a function may start without asking the engine.
	Base, Limit uint64
	// SP and Handler keep the stack pointer and the innermost handler while another stack runs.
	SP      uint64
	Handler int64
	// Resumer is the stack that has resumed a running fiber. It is nil for a suspended fiber and
	// for a call from Go. A free fiber is its own resumer, so one test tells whether a fiber may
	// be resumed.
	Resumer *Stack
	// NextRun links the fibers that have run since the last collection, and is nil for the
	// others. A call's stack links to itself, so that it is never added.
	NextRun *Stack
	// NextSpare links the fibers that have ended, but have kept their memory for a new one.
	NextSpare *Stack
	// Number is that of a fiber, and zero for a call from Go.
	Number int64

	Words []heap.Value
	size  int
}

// NewFiber returns the stack of a free fiber, whose number is not zero if it is ever opened.
func NewFiber(number int32) *Stack {
	s := &Stack{Number: int64(number)}
	s.Resumer = s
	return s
}

// NewCall returns the stack of a call from Go, which is yet to be opened.
func NewCall() *Stack {
	s := &Stack{}
	s.NextRun = s
	return s
}

// IsFiber reports whether the stack is not that of a call from Go.
func (s *Stack) IsFiber() bool { return s.Number != 0 }

// IsFree reports whether the stack is not in use.
func (s *Stack) IsFree() bool { return s.Resumer == s }

// IsSuspended reports whether a fiber may be resumed.
func (s *Stack) IsSuspended() bool { return s.Resumer == nil }

// Bytes returns about as much memory as the stack takes.
func (s *Stack) Bytes() int {
	const bookkeeping = 120
	return bookkeeping + s.size*heap.WordSize
}

// Size returns how many words, from the oldest, may be used before the stack has to grow.
func (s *Stack) Size() int { return s.size }

// Floor returns the lowest index above the red zone.
func (s *Stack) Floor() int { return len(s.Words) - s.size + RedZone }

// Used returns the number of words from an index to the base.
func (s *Stack) Used(index int) int { return len(s.Words) - index }

// Distance returns the place of a word in a form that moving the stack does not change: the
// number of bytes by which it follows the base, which is negative.
func (s *Stack) Distance(index int) int64 { return -int64(s.Used(index)) * heap.WordSize }

// IndexAtDistance is the reverse of Distance.
func (s *Stack) IndexAtDistance(distance int64) int { return len(s.Words) + int(distance>>wordShift) }

// Address returns the address of a word.
func (s *Stack) Address(index int) uint64 { return s.Base + uint64(s.Distance(index)) }

// Index is the reverse of Address.
func (s *Stack) Index(address uint64) int { return s.IndexAtDistance(int64(address - s.Base)) }

const wordShift = 3

// Allow sets Limit, for a stack that overflows past so many words.
func (s *Stack) Allow(words int) { s.Limit = s.Address(max(s.Floor(), len(s.Words)-words)) }

// adopt gives the stack its memory.
func (s *Stack) adopt(words []heap.Value) {
	s.Words = words
	s.Base = endOf(words)
}
