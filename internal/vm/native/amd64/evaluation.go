package amd64

// This file generates the stubs by which control passes to and from functions that have no
// code yet, and that Go evaluates.
//
// Go keeps the frames of such functions on the ML stack, so the two kinds call each other
// by the usual convention. Toward Go, a stub puts the registers in State and reports an
// Event. It pushes nothing, so the frames that an exception has left stay intact.

import "github.com/omlvm/omlvm/internal/vm/native/x64"

// An Event is the reason why generated code has passed control to Go, which then chooses
// where it goes on.
type Event uint64

// The events. After a call, State.SP points to the return address, Arrays.Arguments has
// the arguments, and State.Result the closure.
const (
	NoEvent Event = iota
	// CalledUnit is a call by the direct entry whose position is in State.Applied.
	CalledUnit
	// CalledInstance is a call with State.Count arguments, of the instance whose number is
	// half of State.Applied.
	CalledInstance
	// Returned says that State.Result is for the frame that starts at State.SP.
	Returned
	// Caught says that the exception in State.Result has reached the record at State.Handler.
	Caught
	// SchedulerReturned says that the Interruption that starts at State.SP is over.
	SchedulerReturned
	// FiberReturned and FiberRaised say that the running fiber has ended with State.Result.
	FiberReturned
	FiberRaised
	// ResumedWrongly and YieldedWrongly refuse the switch of the frame whose address is at State.SP.
	ResumedWrongly
	YieldedWrongly
	// LooksOut comes from a lookout or a waypoint.
	LooksOut
)

// EvaluationStubs are the positions of the stubs of this file.
type EvaluationStubs struct {
	// ColdUnit and ColdInstance stand for the direct and the checking entry of code that
	// is not yet compiled. Catch stands for the code of an evaluated handler.
	ColdUnit, ColdInstance, Catch int32
	// Call, TailCall and Return are values for State.Continue. The first two go to
	// State.Jump, with the registers of a checking entry and of the mismatch stub.
	Call, TailCall, Return int32
	// Evaluated is the position that Call returns to. Its address starts each evaluated frame.
	Evaluated int32
	// Interrupt is like Call, from an Interruption. It returns to Interrupted, whose address
	// starts such a frame.
	Interrupt, Interrupted int32
}

func (g *Generator) evaluationStubs(place func(emit func()) int32) EvaluationStubs {
	var stubs EvaluationStubs
	stubs.ColdUnit = place(func() { g.reportCall(CalledUnit) })
	stubs.ColdInstance = place(func() { g.reportCall(CalledInstance) })
	stubs.Catch = place(func() { g.report(Caught, resultReg) })
	stubs.Return = place(g.Return)
	stubs.TailCall = place(func() {
		g.loadCall()
		g.JumpVia(x64.At(jumpAt))
	})
	stubs.Call = place(func() {
		g.loadCall()
		g.Call(x64.At(jumpAt))
		stubs.Evaluated = g.Position()
		g.addSite(Site{Kind: Evaluated})
		g.report(Returned, resultReg)
	})
	stubs.Interrupt = place(func() {
		g.loadCall()
		g.Call(x64.At(jumpAt))
		stubs.Interrupted = g.Position()
		g.addSite(Site{Kind: Interruption, Depth: int32(InterruptionWords)})
		g.report(SchedulerReturned, resultReg)
	})
	return stubs
}

func (g *Generator) reportCall(event Event) {
	g.Store(x64.At(appliedAt), scratch)
	g.Store(x64.At(countAt), countReg)
	for i := range registerArguments {
		g.Store(argumentInState(i), argumentReg(i))
	}
	g.report(event, closureReg)
}

// report goes to Go with an event, and with a register in State.Result.
func (g *Generator) report(event Event, result x64.Reg) {
	g.Store(x64.At(resultAt), result)
	g.StoreImm(x64.At(eventAt), int32(event))
	g.Store(x64.At(spAt), x64.RSP)
	g.toGoStack()
	g.JumpVia(x64.At(serveAt))
}

// loadCall is the reverse of reportCall.
func (g *Generator) loadCall() {
	g.Load(closureReg, x64.R(resultReg))
	for i := range registerArguments {
		g.Load(argumentReg(i), argumentInState(i))
	}
	g.Load(countReg, x64.At(countAt))
	g.Load(scratch, x64.At(appliedAt))
	g.Load(tableReg, x64.At(mismatchAt))
}
