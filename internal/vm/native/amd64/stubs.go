package amd64

// This file generates the stubs: the code that all of a machine's functions share, most
// of it to pass control to and from Go.
//
// Generated code runs on stacks of its own, which Go's runtime never sees. To the
// runtime, Go has called one assembly function, enter, that has not yet returned:
//
//	Go's stack                          the ML stack
//
//	enter ------- jmp ----------------> resume: load the registers, jmp [Continue]
//	                                    start:  call the function
//	                                    ...
//	exit <------- jmp [Serve] --------- visitGo: set Continue and SP
//	  call serve
//	  jmp enter ----------------------> resume, and so on after the exit
//	                                    ...
//	enter's caller <------ ret -------- leave: the function has returned or raised
//
// Each switch of stacks is a jump, and each stack's calls and returns stay paired, so
// the processor goes on predicting the returns on both.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// Stubs are the positions of the stubs.
type Stubs struct {
	// Resume is jumped to from Go's stack, and goes on to State.Continue.
	Resume int32
	// Start, Leave and Unwind are values for State.Continue. Start is like Call, at the bottom
	// of a stack. Leave returns from enter. Unwind raises the exception in State.Result.
	Start, Leave, Unwind int32
	// Boundary is the position that Start returns to, and Escaped is the code of the handler
	// under it. Both leave.
	Boundary, Escaped int32
	// Mismatch finds the adaptor for a wrong number of arguments.
	Mismatch int32
	// Restore is a value for State.Continue, which ends an exit that has saved the registers.
	Restore int32
	// Waypoint is the address of a frame that only looks out.
	Waypoint int32
	EvaluationStubs
	FiberStubs

	exit, exitSaving, remember           int32
	lookout                              int32
	capture, outOfBounds, divisionByZero int32
}

// Shared generates the stubs, to be placed at origin. It must come before any Generate.
func (g *Generator) Shared(origin int32) (Stubs, Code) {
	g.begin(origin)
	place := func(emit func()) int32 {
		g.Align(loopAlignment)
		position := g.Position()
		emit()
		return position
	}
	// A stub comes after those that it calls, since it needs their positions.
	g.stubs.Resume = place(g.resumeStub)
	g.stubs.Start = place(g.startStub)
	g.stubs.Unwind = place(g.unwind)
	g.stubs.exit = place(g.exitStub)
	g.stubs.exitSaving = place(g.exitSavingStub)
	g.stubs.lookout = place(g.lookoutStub)
	g.stubs.Waypoint = place(g.waypointStub)
	g.stubs.EvaluationStubs = g.evaluationStubs(place)
	g.fiberStubs(place)
	g.stubs.Mismatch = place(g.mismatchStub)
	g.stubs.remember = place(g.rememberStub)
	g.stubs.capture = place(g.captureStub)
	g.stubs.outOfBounds = place(func() { g.failureStub(g.machine.OutOfBounds) })
	g.stubs.divisionByZero = place(func() { g.failureStub(g.machine.DivisionByZero) })
	return g.stubs, Code{Bytes: g.Finish(), Sites: slices.Clone(g.sites)}
}

// resumeStub switches from Go's stack to the ML stack. Go may have collected, or grown
// and moved the heap, so all that describes the heap is read afresh.
func (g *Generator) resumeStub() {
	g.Store(x64.At(goSPAt), x64.RSP)
	g.Store(x64.At(goBPAt), x64.RBP)

	m := g.pointAt(tableReg, g.machine.Base)
	g.Load(baseReg, m.field(g.machine.Base))
	g.Load(allocReg, m.field(g.machine.Alloc))
	g.copyWord(x64.At(limitAt), m.field(g.machine.Limit))
	g.copyWord(x64.At(youngAt), m.field(g.machine.Young))
	g.copyWord(x64.At(maskAt), m.field(g.machine.Mask))
	g.OpImm(x64.Or, x64.R(scratch), wordSize-1) // copyWord left the mask in scratch
	g.Store(x64.At(byteMaskAt), scratch)

	g.Load(fuelReg, m.field(g.machine.Fuel))
	g.Load(resultReg, x64.At(resultAt))
	g.Load(x64.RSP, x64.At(spAt))
	g.JumpVia(x64.At(continueAt))
}

// toGoStack writes back the state that is kept in registers, and switches to Go's stack.
func (g *Generator) toGoStack() {
	m := g.pointAt(scratch, g.machine.Alloc)
	g.Store(m.field(g.machine.Alloc), allocReg)
	g.Store(m.field(g.machine.Fuel), fuelReg)
	g.Load(x64.RSP, x64.At(goSPAt))
	g.Load(x64.RBP, x64.At(goBPAt))
}

// startStub makes the first call of a stack for Go, and returns from enter. The stack's
// oldest handler takes what that call raises, so no exception passes over Go's frames.
func (g *Generator) startStub() {
	g.loadCall()
	g.Call(x64.At(jumpAt))
	g.stubs.Boundary = g.Position()
	g.addSite(Site{Kind: Boundary})
	g.StoreImm(x64.At(raisedAt), 0)

	g.stubs.Leave = g.Position()
	leave := g.Here()
	g.Store(x64.At(resultAt), resultReg)
	g.toGoStack()
	g.Return()

	g.stubs.Escaped = g.Position()
	g.StoreImm(x64.At(raisedAt), 1)
	g.Jump(leave)
}

// visitGo jumps to Go, which will resume at the next instruction unless it raises.
func (g *Generator) visitGo() {
	back := g.NewLabel()
	g.LeaLabel(scratch, back)
	g.Store(x64.At(continueAt), scratch)
	g.Store(x64.At(spAt), x64.RSP)
	g.toGoStack()
	g.JumpVia(x64.At(serveAt))
	g.Bind(back)
}

// exitStub is called to make an exit. Go finds the site by the return address.
func (g *Generator) exitStub() {
	g.visitGo()
	g.Return()
}

// exitSavingStub is exitStub, but keeps the registers in State.Saved meanwhile.
func (g *Generator) exitSavingStub() {
	g.stubs.Restore = g.visitGoSaving()
	g.Return()
}

// visitGoSaving returns the position at which it restores the registers.
func (g *Generator) visitGoSaving() (restore int32) {
	const saved = generalRegs | floatRegs | 1<<scratch
	place := func(r x64.Reg) x64.Operand { return x64.At(savedAt + int32(r)*wordSize) }
	for r := range saved.all {
		g.Store(place(r), r)
	}
	g.visitGo()
	restore = g.Position()
	for r := range saved.all {
		g.Load(r, place(r))
	}
	return restore
}

// mismatchStub is where a checking entry goes with the wrong number of arguments, and
// with its mismatchKey in tableReg. It jumps to Adaptors[key*adaptorCounts + count] if
// there is one, and otherwise asks Go.
func (g *Generator) mismatchStub() {
	missing := g.NewLabel()
	g.Store(x64.At(appliedAt), scratch)
	g.Store(x64.At(mismatchAt), tableReg)
	g.OpImm(x64.Cmp, x64.R(tableReg), adaptorKeys)
	g.JumpIf(x64.AboveEqual, missing)
	g.OpImm(x64.Cmp, x64.R(countReg), adaptorCounts)
	g.JumpIf(x64.AboveEqual, missing)

	g.MulImm(tableReg, x64.R(tableReg), adaptorCounts)
	g.Op(x64.Add, tableReg, x64.R(countReg))
	g.Lea(scratch, x64.At(adaptorsAt))
	g.Load(scratch, x64.Indexed(scratch, tableReg, 3, 0))
	g.Test(scratch, x64.R(scratch))
	g.JumpIf(x64.Equal, missing)
	g.JumpVia(x64.R(scratch))

	// Compiling never collects, so the site lists no roots.
	g.Bind(missing)
	g.CallTo(g.stubs.exitSaving)
	g.addSite(Site{Kind: Adapt})
	g.JumpVia(x64.At(jumpAt))
}
