package native

// This file makes room on the running stack, and decides when it has overflowed.
//
// A function that calls others compares the stack pointer with a limit, at its safe point on
// entry. The limit is the stack's floor, or the depth at which it overflows if that comes first.
// An evaluated frame is checked as it is pushed.
//
// Growing may move the stack, which changes e.stack and every index in it. So the stack grows
// only where Go holds no slice of it, and never while a primitive has its operands there.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

// mostStack bounds the limit of a stack, in bytes.
const mostStack = 1 << 40

// allowanceOf returns the words that a stack of the innermost call from Go may hold. Each fiber
// has the whole limit, and the calls that are in progress share it.
func (e *engine) allowanceOf(s *stack.Stack) int {
	whole := int(min(e.m.Limits.Stack, mostStack) / heap.WordSize)
	if s.IsFiber() {
		return whole
	}
	return whole - e.outerWords
}

// overflows reports whether the running stack is past its allowance if it reaches an index.
func (e *engine) overflows(index int) bool { return e.running.Used(index) > e.allowanceOf(e.running) }

// StackLeft implements machine.Engine.
func (e *engine) StackLeft() int64 {
	return int64(e.allowanceOf(e.running)-e.running.Used(e.top)) * heap.WordSize
}

// hasRoom reports whether so many words fit between the top and the floor.
func (e *engine) hasRoom(words int) bool { return e.top-words >= e.running.Floor() }

// makeRoom has so many words fit between the top and the floor.
func (e *engine) makeRoom(words int) {
	if !e.hasRoom(words) {
		e.top = e.stacks.Grow(e.running, e.top, words, e.allowanceOf(e.running))
		e.running.Allow(e.allowanceOf(e.running))
		e.resized(e.running)
	}
}

// trim returns to the system what a deep recursion has left of a stack.
func (e *engine) trim(s *stack.Stack) {
	if s.Trim(e.topOf(s)) {
		e.resized(s)
	}
}

func (e *engine) resized(s *stack.Stack) {
	if s.IsFiber() {
		e.m.WeighFiber(int32(s.Number), s.Bytes())
	}
	if s == e.running {
		e.use(s)
		e.state.TraceSite = 0 // the frames of the last raise, which lay under the top, are gone
	}
}
