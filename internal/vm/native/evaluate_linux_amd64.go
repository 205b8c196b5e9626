package native

// This file runs the functions that have no code yet. Package evaluate executes their
// instructions, and stops at those that concern the stack, which are carried out here.
//
// An evaluated frame lies on the ML stack like any other. Its address is always that of
// one stub, whose site says to look at the frame's own header:
//
//	           | return address into the caller |
//	           | records of its handlers        |  see handlers_linux_amd64.go
//	           | slots                          |  an evaluate.Frame, with the records
//	           | header                         |
//	index  ->  | address of the Evaluated stub  |
//
// Calls and returns between evaluated frames stay in Go. Any other transfer of control
// sets the state with which generated code resumes, so Go's own stack does not grow.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
)

// A function that passes control on returns the pc at which the evaluated frame at e.top goes
// on, or inGeneratedCode if it has set the state for generated code to resume.
const inGeneratedCode = -1

// evaluationWork is that of an evaluated instruction, for the machine's meter.
const evaluationWork = 4

// serveEvaluation takes control from generated code, and evaluates until it gives it back.
func (e *engine) serveEvaluation() {
	s := e.state
	event := s.Event
	s.Event = amd64.NoEvent
	e.arrive()
	e.evaluateAll(e.react(event))
}

// react starts what an event asks for. e.top is the index of the stack pointer.
func (e *engine) react(event amd64.Event) int32 {
	s := e.state
	switch event {
	case amd64.LooksOut:
		e.serveLookout()
		return inGeneratedCode
	case amd64.CalledUnit:
		return e.calledUnit(int32(s.Applied))
	case amd64.CalledInstance:
		return e.calledInstance(e.m.Tables.Instance(int64(s.Applied/2)), int(s.Count))
	case amd64.Returned:
		e.top--
		e.coldOf(e.topInstance()).work += crossingWork
		return e.receive(s.Result)
	case amd64.Caught:
		return e.catch(s.Result)
	case amd64.SchedulerReturned:
		e.top--
		return e.endPreemption()
	case amd64.FiberReturned:
		return e.fiberReturned(s.Result)
	case amd64.FiberRaised:
		return e.fiberRaised(s.Result)
	case amd64.ResumedWrongly:
		e.m.FaultNotSuspended()
	case amd64.YieldedWrongly:
		e.m.FaultNoResumer()
	}
	panic("BUG: an unknown event")
}

// evaluateAll evaluates from a pc of the frame on top, until generated code is to resume.
func (e *engine) evaluateAll(pc int32) {
	for pc != inGeneratedCode {
		pc = e.evaluateFrom(pc)
	}
}

// evaluatedAt returns the evaluated frame at an index, with all the stack that is older.
func (e *engine) evaluatedAt(index int) evaluate.Frame { return e.stack[index+1:] }

func (e *engine) topInstance() *dispatch.Instance {
	return e.m.Tables.Instance(e.evaluatedAt(e.top).Instance())
}

// topCaller returns the index of the frame that called the evaluated one on top.
func (e *engine) topCaller() int { return e.top + 1 + int(e.evaluatedAt(e.top).Size()) }

// evaluateFrom runs the frame on top, up to and with an instruction that concerns the stack.
func (e *engine) evaluateFrom(pc int32) int32 {
	frame := e.evaluatedAt(e.top)
	instance := e.m.Tables.Instance(frame.Instance())
	before := frame.PC()
	stop := evaluate.Run(e.m, instance, frame, pc, e.coldOf(instance).recorder)
	e.coldOf(instance).work += int64(stop.Executed) + stopWork
	e.m.Work(evaluationWork * int(stop.Executed+stopWork))
	if e.m.SamplesCPU {
		e.m.Sample()
	}
	if stop.Raised {
		return e.raise(e.m.Exception)
	}

	in := instance.Function.Code[stop.PC]
	slots := machine.Args(frame.Slots()[:frame.Live()])
	switch in.Op {
	case code.Return:
		return e.returnFromTop(slots.At(0))
	case code.Loop:
		return e.turn(instance, in.A, stop.PC, slots)
	case code.Try:
		e.pushHandler(stop.PC)
	case code.EndTry:
		e.popHandler()
	case code.Raise:
		if in.A == code.RaiseAgain {
			return e.reraise(instance, slots.At(0), before)
		}
		return e.raise(slots.At(0))
	case code.Resume, code.Yield:
		return e.switchFromTop(in, stop.PC, slots)
	case code.CanYield:
		return e.receive(heap.Bool(e.running.IsFiber()))
	default:
		return e.callFromTop(instance, stop.PC, slots)
	}
	return stop.PC + 1
}

// resumeAt gives control to generated code at a stub, with the stack pointer at an index.
func (e *engine) resumeAt(stub int32, index int) int32 {
	e.state.Continue = e.region.address(stub)
	e.state.SP = e.running.Address(index)
	return inGeneratedCode
}

func (e *engine) returnFromTop(result heap.Value) int32 {
	e.top = e.topCaller()
	switch e.positionOf(e.stack[e.top]) {
	case e.stubs.Evaluated:
		return e.receive(result)
	case e.stubs.Boundary:
		return e.finish(result, false)
	case e.stubs.FiberEnd:
		return e.fiberReturned(result)
	case e.stubs.Interrupted:
		return e.endPreemption()
	default:
		e.state.Result = result
		return e.resumeAt(e.stubs.Return, e.top)
	}
}

// receive gives the frame on top the result of its call.
func (e *engine) receive(result heap.Value) int32 {
	frame := e.evaluatedAt(e.top)
	frame.Slots()[frame.Live()] = result
	return frame.PC() + 1
}

// passSafePoint takes a step, and goes on at pc unless what interrupts it there raises.
func (e *engine) passSafePoint(pc int32) int32 {
	m := e.m
	m.Fuel--
	if !m.PollIsDue() {
		return pc
	}
	m.Poll()
	if m.RunAsync() == heap.Raised {
		return e.raise(m.Exception)
	}
	scheduler := m.Preemption()
	if scheduler != heap.Unit {
		return e.preempt(scheduler, pc)
	}
	return pc
}

// turn ends a turn of a loop. Once that has run long enough, the frame is replaced by
// that of a continuation, which installs the handlers again.
func (e *engine) turn(instance *dispatch.Instance, head, end int32, slots []heap.Value) int32 {
	if !e.leavesLoop(instance, head, end) || !e.wake() || !e.translator.CanResume(instance.Function) {
		return e.passSafePoint(head)
	}
	continuation := e.translator.Continuation(instance, head)
	if !e.obtain(continuation) {
		e.warmUpAgain(instance)
		return e.passSafePoint(head)
	}
	s := e.state
	s.Jump = e.entryOf(continuation)
	copy(e.arrays.Arguments[:], slots)
	for e.topHasHandler() {
		e.popHandler()
	}
	e.top = e.topCaller()
	return e.resumeAt(e.stubs.TailCall, e.top)
}
