package native

// This file keeps Go and generated code agreed on which stack is running.

import "github.com/omlvm/omlvm/internal/vm/native/stack"

// arrive finds the stack on which generated code has exited, and its top.
func (e *engine) arrive() {
	s := e.state.Running
	if s != e.running {
		e.running = s
		e.stack = s.Words
	}
	e.top = s.Index(e.state.SP)
}

// use makes a stack the running one, or takes note that it has changed.
func (e *engine) use(s *stack.Stack) {
	e.state.Running = s
	e.state.StackBase = s.Base
	e.state.StackLimit = s.Limit
	e.running = s
	e.stack = s.Words
}

// setAside keeps the place of the running stack, which another is to replace.
func (e *engine) setAside() {
	s := e.running
	s.SP = s.Address(e.top)
	s.Handler = e.state.Handler
	e.noteRun(s)
}

// goBackTo has a stack run from where it was left.
func (e *engine) goBackTo(s *stack.Stack) {
	e.use(s)
	e.top = s.Index(s.SP)
	e.state.Handler = s.Handler
}

// topOf returns the index of the youngest frame of a stack.
func (e *engine) topOf(s *stack.Stack) int {
	if s == e.running {
		return e.top
	}
	return s.Index(s.SP)
}

// activeStacks yields the stacks that have frames in progress, innermost first: the running
// one and its resumers, and then those of the outer calls from Go.
func (e *engine) activeStacks(yield func(*stack.Stack) bool) {
	s := e.running
	for i := len(e.calls) - 1; i >= 0; i-- {
		for ; s != nil; s = s.Resumer {
			if !yield(s) {
				return
			}
		}
		s = e.calls[i].outer
	}
}
