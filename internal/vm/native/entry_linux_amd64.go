package native

// This file calls ML from Go.
//
// Each call runs on a stack of its own, so the stacks of the outer calls stay where they are
// while Go holds their operands. A stack starts with a handler that takes every exception, and
// with an address that ends the call:
//
//	| address of the Escaped stub |  \  the record of a handler
//	| no previous handler         |  /
//	| address of the Boundary     |
//	| ML frames ...               |
//
// The call starts in Go, like one that an evaluated frame makes. If it meets no compiled
// function, it ends without having run any generated code.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

const (
	// firstCallWords is the size at which the stack of a call starts.
	firstCallWords = 128
	// mostSpare bounds the stacks that are kept for later calls.
	mostSpare = 4
)

// A callFromGo is one that is in progress.
type callFromGo struct {
	stack *stack.Stack
	// outer is the stack that was running when the call began, or nil. The other fields are
	// what the engine had then, and has again afterwards.
	outer         *stack.Stack
	outerWords    int
	resumeAt      uint64
	heldRegisters bool
}

// Call implements machine.Engine.
func (e *engine) Call(f heap.Value, args machine.Args) heap.Value {
	if len(args) > amd64.MostArguments {
		e.m.Fault("a function is given too many arguments")
	}
	e.checkNotBroken()
	if e.running != nil && e.overflows(e.top) {
		e.trace.frames = e.trace.frames[:0]
		e.state.TraceLogSize = 0
		return e.m.RaiseConstant(code.StackOverflow)
	}
	e.beginCall()
	defer e.endCall()

	roots := e.m.NextRoot()
	isRefused := e.run(f, args)
	for isRefused {
		e.m.RaiseRefusal(roots)
		isRefused = e.run(heap.Unit, nil)
	}
	s := e.state
	if s.Raised != 0 {
		e.capture(s.Result, e.handlerIndex())
		return e.m.Raise(s.Result)
	}
	return s.Result
}

// raiseWhereRefused raises the machine's exception in the frame on top. Any place will do, even
// in generated code, since a handler needs nothing but what was stored when it was installed.
func (e *engine) raiseWhereRefused() int32 {
	e.holdsRegisters = false
	e.noteRaise(e.positionOf(e.stack[e.top]), false)
	return e.unwind(e.m.Exception)
}

// run applies f, and goes on until the call ends or memory is refused. Without arguments, it goes
// on from the last refusal instead.
func (e *engine) run(f heap.Value, args machine.Args) (isRefused bool) {
	hasEnded := false
	defer func() {
		if !hasEnded { // recover takes time even when there is no panic
			isRefused = e.m.IsRefusal(recover())
		}
	}()
	switch {
	case args == nil:
		e.evaluateAll(e.raiseWhereRefused())
	case !e.aimAtCode(f, args):
		e.evaluateAll(e.apply(f, args, e.stubs.Start, 1))
	}
	if e.state.Continue != e.region.address(e.stubs.Leave) {
		enter(e)
		e.use(e.state.Running) // the last exit may have been on a fiber
	}
	hasEnded = true
	return false
}

// aimAtCode is a quicker apply, for a closure that has code. It reports whether that is so.
func (e *engine) aimAtCode(f heap.Value, args machine.Args) bool {
	s := e.state
	applied := uint64(e.m.Field(f, 0)) & s.InstanceMask
	if e.isDormant() || e.entries[applied/2] == e.region.address(e.stubs.ColdInstance) {
		return false
	}
	for i := range args {
		e.arrays.Arguments[i] = args.At(i)
	}
	s.Result, s.Count = f, uint64(len(args))
	s.Applied, s.Jump = applied, e.entries[applied/2]
	e.resumeAt(e.stubs.Start, e.top+1) // the stub's call pushes the Boundary again
	return true
}

// finish ends the innermost call from Go, with a result or an exception.
func (e *engine) finish(result heap.Value, raised bool) int32 {
	e.state.Result = result
	e.state.Raised = 0
	if raised {
		e.state.Raised = 1
	}
	return e.resumeAt(e.stubs.Leave, e.top)
}

// beginCall sets aside the running stack, if there is one, and starts another.
func (e *engine) beginCall() {
	fresh := e.takeSpare() // first, since it may fail
	if e.running == nil {
		// The record of an outermost call has only a stack, so the last one serves again.
		e.calls = slices.Grow(e.calls, 1)[:1]
		e.calls[0].stack = fresh
	} else {
		e.suspendFor(fresh)
	}
	fresh.Allow(e.allowanceOf(fresh))
	e.use(fresh)
	e.top = e.layBottom(fresh, e.stubs.Escaped, e.stubs.Boundary)
	e.state.Handler = fresh.Handler
}

// suspendFor sets aside the running stack, for a nested call on another.
func (e *engine) suspendFor(fresh *stack.Stack) {
	call := callFromGo{
		stack: fresh, outer: e.running, outerWords: e.outerWords,
		resumeAt: e.state.Continue, heldRegisters: e.holdsRegisters,
	}
	if call.heldRegisters {
		e.pushInterruption(inGeneratedCode)
		e.holdsRegisters = false
	}
	e.setAside()
	e.outerWords += call.outer.Used(e.top)
	e.calls = append(e.calls, call)
}

// layBottom writes the oldest words of a stack: the record of a handler, and an address to
// return to. It returns the index of that address.
func (e *engine) layBottom(s *stack.Stack, handler, returnTo int32) int {
	record := len(s.Words) - amd64.HandlerWords
	s.Words[record+codeWord] = heap.Value(e.region.address(handler))
	s.Words[record+previousWord] = 0
	s.Words[record-1] = heap.Value(e.region.address(returnTo))
	s.Handler = s.Distance(record)
	return record - 1
}

// endCall undoes beginCall, even if a panic has ended the call while fibers were running.
func (e *engine) endCall() {
	s := e.state
	call := &e.calls[len(e.calls)-1]
	for e.running != call.stack {
		e.endFiber()
	}
	e.calls = e.calls[:len(e.calls)-1]
	e.keepSpare(call.stack)
	e.outerWords = call.outerWords
	e.holdsRegisters = call.heldRegisters
	s.TraceSite = 0
	if call.outer == nil {
		s.Running = nil
		e.running = nil
		e.stack = nil
		return
	}
	e.goBackTo(call.outer)
	if call.heldRegisters {
		e.popInterruption()
	}
	s.SP = call.outer.Address(e.top)
	s.Continue = call.resumeAt
}

func (e *engine) takeSpare() *stack.Stack {
	last := len(e.spare) - 1
	if last < 0 {
		s := stack.NewCall()
		e.stacks.Open(s, firstCallWords)
		return s
	}
	s := e.spare[last]
	e.spare = e.spare[:last]
	return s
}

// keepSpare keeps the stack of a call that has ended at the size that it has reached, since the
// next call is likely to need as much.
func (e *engine) keepSpare(s *stack.Stack) {
	if len(e.spare) < mostSpare && s.Size() <= stack.KeptAhead {
		e.spare = append(e.spare, s)
	} else {
		e.stacks.Close(s)
	}
}
