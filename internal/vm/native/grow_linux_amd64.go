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

// wholeAllowance returns Limits.Stack in words.
func (e *engine) wholeAllowance() int { return int(min(e.m.Limits.Stack, mostStack) / heap.WordSize) }

// allowance returns the words that the running stack may hold. The calls from Go that are in
// progress share one limit.
func (e *engine) allowance() int { return e.wholeAllowance() - e.outerWords }

// overflows reports whether the running stack is past its allowance if it reaches an index.
func (e *engine) overflows(index int) bool { return e.running.Used(index) > e.allowance() }

// hasRoom reports whether so many words fit between the top and the floor.
func (e *engine) hasRoom(words int) bool { return e.top-words >= e.running.Floor() }

// makeRoom has so many words fit between the top and the floor.
func (e *engine) makeRoom(words int) {
	if !e.hasRoom(words) {
		e.top = e.stacks.Grow(e.running, e.top, words, e.allowance())
		e.resized()
	}
}

// trim returns to the system what a deep recursion has left of the running stack.
func (e *engine) trim() {
	if e.running != nil && e.running.Trim(e.top) {
		e.resized()
	}
}

func (e *engine) resized() {
	e.running.Allow(e.allowance())
	e.use(e.running)
	e.state.TraceSite = 0 // the frames of the last raise, which lay under the top, are gone
}

// use makes a stack the running one, both for Go and for generated code.
func (e *engine) use(s *stack.Stack) {
	e.running = s
	e.stack = s.Words
	e.state.StackBase = s.Base
	e.state.StackLimit = s.Limit
}
