package native

// This file carries out the calls that an evaluated frame makes, and those that generated code
// makes of a function with no code.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
	"github.com/omlvm/omlvm/internal/vm/native/translate"
)

// callFromTop carries out the call or the send at pc of the frame on top.
func (e *engine) callFromTop(caller *dispatch.Instance, pc int32, slots machine.Args) int32 {
	m := e.m
	in := caller.Function.Code[pc]
	kept := int32(len(slots)) - m.Program.Pops(in)
	args := slots[kept:]
	callee, takesClosure := e.calleeOf(caller, pc, args.At(0))
	closure := heap.Unit
	if takesClosure {
		closure = args.At(0)
		args = args[:len(args)-1]
	}
	evaluates := e.admit(callee, len(args))

	isTail := in.Op.Info().Flags&code.Leaves != 0
	if isTail {
		e.top = e.topCaller()
	} else {
		e.evaluatedAt(e.top).Place(pc, kept)
	}
	if evaluates {
		return e.startEvaluation(callee, args, closure)
	}
	if e.isDormant() {
		return e.evaluateMismatch(callee, args, closure)
	}
	e.passArguments(callee, args, closure)
	if isTail {
		return e.resumeAt(e.stubs.TailCall, e.top)
	}
	return e.resumeAt(e.stubs.Call, e.top+1)
}

// calleeOf returns the target of the call or the send at pc, given its first operand, and
// whether that operand is a closure and not an argument.
func (e *engine) calleeOf(caller *dispatch.Instance, pc int32, first heap.Value) (callee *dispatch.Instance, isClosure bool) {
	m := e.m
	in := caller.Function.Code[pc]
	switch in.Op {
	case code.Call, code.TailCall:
		return m.InstanceOf(first), true
	case code.CallKnown, code.TailCallKnown:
		callee = m.Tables.InstanceFor(in.A, caller.Binding)
		return callee, callee.Function.Captures > 0
	case code.Send, code.TailSend:
		callee = m.Tables.Instance(int64(m.Tables.Lookup(m.Field(first, 0), in.A)))
	case code.SelfSend, code.TailSelfSend:
		callee = caller.Binding.Methods[in.A]
	default:
		callee = caller.Binding.Supers[in.A]
	}
	if m.CountsSends {
		m.CountSend(machine.Frame{Instance: caller, PC: pc}, first)
	}
	return callee, false
}

// apply applies a closure for Go, which is to return to the address on top. If the closure is not
// evaluated, a stub makes the call. That pushes so many addresses: the same one again, or none.
func (e *engine) apply(f heap.Value, args machine.Args, stub int32, pushed int) int32 {
	callee := e.m.InstanceOf(f)
	if e.admit(callee, len(args)) {
		return e.startEvaluation(callee, args, f)
	}
	if e.isDormant() {
		return e.evaluateMismatch(callee, args, f)
	}
	e.passArguments(callee, args, f)
	return e.resumeAt(stub, e.top+pushed)
}

// passArguments sets the state for a call of generated code.
func (e *engine) passArguments(callee *dispatch.Instance, args machine.Args, closure heap.Value) {
	for i := range args {
		e.arrays.Arguments[i] = args.At(i)
	}
	e.state.Result = closure
	e.aimAt(callee, len(args))
}

// aimAt chooses the generated code for a call that is not evaluated: the instance's own, or
// else the adaptor for its wrong number of arguments.
func (e *engine) aimAt(callee *dispatch.Instance, count int) {
	s := e.state
	s.Applied = 2 * uint64(callee.Number)
	s.Count = uint64(count)
	s.Jump = e.entries[callee.Number]
	if !e.hasCode(callee) {
		s.SetMismatch(callee.Function.Arity, callee.Function.Captures == 0)
		s.Jump = e.region.address(e.stubs.Mismatch)
	}
}

// calledUnit serves a direct call from generated code, of the unit with an entry.
func (e *engine) calledUnit(entry int32) int32 {
	unit := e.translator.UnitAt(entry)
	if unit.IsGeneral() {
		return e.calledInstance(unit.Instance(), int(unit.Instance().Function.Arity))
	}
	instance := unit.Instance()
	isCold := unit.IsContinuation() && e.translator.IsCold(unit) && e.isEvaluated(instance)
	switch {
	case instance == nil: // a routine
	case !isCold && e.obtain(unit):
	case unit.IsContinuation():
		e.prepare(instance)
		return e.resumeEvaluation(instance, e.translator.Resumption(unit))
	default:
		unit = e.translator.Forwarder(unit)
	}
	e.state.Jump = e.entryOf(unit)
	return e.resumeAt(e.stubs.TailCall, e.top)
}

// calledInstance serves a call from generated code, whose arguments are in the state.
func (e *engine) calledInstance(callee *dispatch.Instance, count int) int32 {
	e.coldOf(callee).work += crossingWork
	if !e.admit(callee, count) {
		e.aimAt(callee, count)
		return e.resumeAt(e.stubs.TailCall, e.top)
	}
	args := e.arrays.Arguments[:count]
	slices.Reverse(args)
	return e.startEvaluation(callee, args, e.state.Result)
}

// resumeEvaluation evaluates a continuation, whose arguments are the slots of the frame.
func (e *engine) resumeEvaluation(instance *dispatch.Instance, r translate.Resumption) int32 {
	e.pushFrame(instance, e.arrays.Arguments[:instance.Function.Depths[r.PC]])
	for _, try := range r.Tries {
		e.pushHandler(try)
	}
	e.warmUpAgain(instance)
	return r.PC
}

// pushFrame pushes an evaluated frame that starts with some slots. After a tail call, those
// lie where the frame is to be.
func (e *engine) pushFrame(instance *dispatch.Instance, slots []heap.Value) evaluate.Frame {
	words := 1 + int(e.coldOf(instance).frameWords)
	if !e.hasRoom(words) {
		slots = slices.Clone(slots) // the stack may move
		e.makeRoom(words)
	}
	index := e.top - words
	frame := evaluate.Frame(e.stack[index+1 : e.top])
	copy(frame.Slots(), slots)
	frame.Open(instance)
	e.stack[index] = e.evaluatedAddress
	e.top = index
	return frame
}

// graceWords is how far past the stack's limit a call is still evaluated. A handler of
// Stack_overflow starts at that limit, and what it calls has seldom run before. Evaluated frames
// are larger than compiled ones, so without this a short clean-up would overflow again.
const graceWords = 512

// startEvaluation pushes the frame of a call, and passes the safe point on entry.
func (e *engine) startEvaluation(instance *dispatch.Instance, args machine.Args, closure heap.Value) int32 {
	overflows := e.overflows(e.top + graceWords)
	frame := e.pushFrame(instance, args)
	frame.Slots()[len(args)] = closure
	if overflows {
		return e.raise(e.m.Predefined(code.StackOverflow))
	}
	return e.passSafePoint(0)
}
