package native

// This file lets ML code run at a safe point, on top of the code that it interrupts.
//
// An exit from a safe point saves the registers in State.Saved, which the next such exit
// overwrites. So before any ML code runs, they go to the stack, as a frame of their own:
//
//	           | address of the interrupted frame |  its site says which registers are roots
//	           | pc                               |  at which that frame goes on, if it is evaluated
//	           | registers                        |
//	index  ->  | address of an Interruption site  |
//
// A finaliser or a signal handler is then called from Go, on a stack of its own. The scheduler of
// threads is called on this one, since it has to yield, and returns to that address.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// pushInterruption pushes such a frame.
func (e *engine) pushInterruption(pc int32) {
	e.makeRoom(1 + amd64.InterruptionWords)
	e.top -= 1 + amd64.InterruptionWords
	e.stack[e.top] = heap.Value(e.region.address(e.stubs.Interrupted))
	frame := e.stack[e.top+1:]
	copy(frame, e.state.Saved[:])
	frame[len(e.state.Saved)] = heap.Value(pc)
}

// popInterruption is the reverse of pushInterruption.
func (e *engine) popInterruption() (pc int32) {
	frame := e.stack[e.top+1:]
	copy(e.state.Saved[:], frame)
	pc = int32(frame[len(e.state.Saved)])
	e.top += 1 + amd64.InterruptionWords
	return pc
}

// preempt calls the scheduler, at a safe point after which the frame on top goes on at pc.
func (e *engine) preempt(scheduler heap.Value, pc int32) int32 {
	e.pushInterruption(pc)
	return e.apply(scheduler, machine.Args{heap.Unit}, e.stubs.Interrupt, 1)
}

// endPreemption has the interrupted frame go on, once the scheduler has returned.
func (e *engine) endPreemption() int32 {
	pc := e.popInterruption()
	if pc == inGeneratedCode {
		return e.resumeAt(e.stubs.Restore, e.top)
	}
	return pc
}
