package native

// This file keeps the fibers that machine/fiber.go describes. amd64/fibers.go switches between
// them, and so changes the running stack without telling Go, which looks again at each exit.
//
// A switch lists the stack that it leaves in State.HaveRun, unless it is there already. A minor
// collection scans and empties that list, so it never looks at a fiber that has not run.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

// firstFiberWords is the size at which the stack of a fiber starts.
const firstFiberWords = 64

// OpenFiber implements machine.Fibers.
func (e *engine) OpenFiber(number int32) (bytes int) {
	e.state.Owners = uint64(addressOf(e.m.FirstOwner(code.TagFiber))) // first, since the rest may be refused
	for int(number) >= len(e.fibers) {
		e.addFiber()
	}
	f := e.fibers[number]
	e.stacks.Open(f, firstFiberWords)
	f.Allow(e.allowanceOf(f))
	f.SP = f.Address(e.layBottom(f, e.stubs.FiberEscaped, e.stubs.FiberStart))
	return f.Bytes()
}

// addFiber adds a free fiber to the table. The first is never opened, so it can end the list of
// those that have run.
func (e *engine) addFiber() {
	f := stack.NewFiber(int32(len(e.fibers)))
	if len(e.fibers) == 0 {
		e.state.HaveRun = f
	}
	e.fibers = append(e.fibers, f)
	e.state.Fibers = uint64(addressOf(&e.fibers[0]))
	e.state.FiberCount = uint64(len(e.fibers))
}

// DropFiber implements machine.Fibers.
func (e *engine) DropFiber(number int32) bool {
	f := e.fibers[number]
	isRunning := !f.IsSuspended() && !f.IsFree() // it is free if its memory was refused
	if isRunning {
		return false
	}
	e.stacks.Close(f)
	return true
}

// ScanFiber implements machine.Fibers.
func (e *engine) ScanFiber(c *heap.Collection, number int32) {
	if f := e.fibers[number]; f.IsSuspended() {
		e.scanStack(c, f)
	}
}

// WalkFiber implements machine.Fibers.
func (e *engine) WalkFiber(number int32, yield func(machine.Frame) bool) {
	if f := e.fibers[number]; f.IsSuspended() {
		e.walkStack(f, yield)
	}
}

// noteRun lists a stack among those that have run, as a switch does.
func (e *engine) noteRun(s *stack.Stack) {
	if s.NextRun == nil {
		s.NextRun = e.state.HaveRun
		e.state.HaveRun = s
	}
}

// scanFibersThatHaveRun is the fibers' part of a minor collection.
func (e *engine) scanFibersThatHaveRun(c *heap.Collection) {
	if len(e.fibers) == 0 {
		return
	}
	if e.running != nil {
		e.noteRun(e.running)
	}
	for e.state.HaveRun != e.fibers[0] {
		f := e.state.HaveRun
		e.state.HaveRun = f.NextRun
		f.NextRun = nil
		if !f.IsFree() {
			e.scanStack(c, f)
		}
	}
}

// switchFromTop carries out the Resume or the Yield at pc of the evaluated frame on top, as
// generated code would.
func (e *engine) switchFromTop(in code.Instr, pc int32, slots machine.Args) int32 {
	e.evaluatedAt(e.top).Place(pc, int32(len(slots))-e.m.Program.Pops(in))
	from := e.running
	if in.Op == code.Yield {
		if from.Resumer == nil {
			e.m.FaultNoResumer()
		}
		e.setAside()
		e.goBackTo(from.Resumer)
		from.Resumer = nil
		return e.proceed(slots.At(0))
	}
	number := e.m.FiberNumber(slots.At(0))
	fiber, value := e.fibers[number], slots.At(1)
	if !fiber.IsSuspended() {
		e.m.FaultNotSuspended()
	}
	fiber.Resumer = from
	e.setAside()
	e.goBackTo(fiber)
	if in.A == 0 {
		return e.proceed(value)
	}
	e.noteRaise(e.positionOf(e.stack[e.top]), value == e.state.TraceException)
	return e.unwind(value)
}

// proceed gives a value to the stack that has just been switched to.
func (e *engine) proceed(value heap.Value) int32 {
	switch e.positionOf(e.stack[e.top]) {
	case e.stubs.Evaluated:
		return e.receive(value)
	case e.stubs.FiberStart:
		e.stack[e.top] = heap.Value(e.region.address(e.stubs.FiberEnd))
		return e.apply(value, machine.Args{heap.Unit}, e.stubs.TailCall, 0)
	default:
		e.state.Result = value
		return e.resumeAt(e.stubs.Proceed, e.top)
	}
}

// endFiber frees the running fiber, and has its resumer run.
func (e *engine) endFiber() {
	f := e.running
	e.goBackTo(f.Resumer)
	e.free(f)
}

func (e *engine) free(f *stack.Stack) {
	e.stacks.Close(f)
	e.m.EndFiber(int32(f.Number))
}

// freeSpareFibers empties the list that amd64/spare.go describes, as a minor collection must.
func (e *engine) freeSpareFibers() {
	for f := e.state.Spare; f != nil; f = f.NextSpare {
		e.free(f)
	}
	e.state.Spare = nil
}

// fiberReturned gives a result to the Resume of the running fiber.
func (e *engine) fiberReturned(result heap.Value) int32 {
	e.endFiber()
	return e.proceed(result)
}

// fiberRaised has the Resume of the running fiber raise an exception that has left that fiber.
func (e *engine) fiberRaised(exception heap.Value) int32 {
	e.capture(exception, e.handlerIndex())
	e.endFiber()
	e.noteRaise(e.positionOf(e.stack[e.top]), true)
	return e.unwind(exception)
}
