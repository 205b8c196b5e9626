package amd64

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// Stubs are the positions of the code that all units share.
type Stubs struct {
	// Resume is jumped to from Go's stack, and goes on to State.Continue.
	Resume int32
	// Start and Unwind are values for State.Continue: they call the closure in
	// State.Result, and raise the exception there.
	Start, Unwind int32
	// Compile and CompileApplied are the two entries of code that is not yet compiled.
	Compile, CompileApplied int32

	exit, exitSaving, mismatch, remember int32
}

// Shared generates the stubs, to be placed at origin. It must come before any Generate.
func (g *Generator) Shared(origin int32) (Stubs, Code) {
	g.begin(origin)
	s := &g.stubs
	for _, stub := range []struct {
		at   *int32
		emit func()
	}{
		{&s.Resume, g.resumeStub}, {&s.Start, g.startStub}, {&s.Unwind, g.unwind},
		{&s.exit, g.exitStub}, {&s.exitSaving, g.exitSavingStub},
		{&s.Compile, func() { g.compileStub(Compile) }}, {&s.CompileApplied, func() { g.compileStub(CompileApplied) }},
		{&s.mismatch, g.mismatchStub}, {&s.remember, g.rememberStub},
	} {
		g.Align(16)
		*stub.at = g.Position()
		stub.emit()
	}
	return g.stubs, Code{Bytes: g.Finish(), Sites: slices.Clone(g.sites)}
}

// A fieldsAt addresses fields of the machine through a register that points at one.
type fieldsAt struct {
	reg    x64.Reg
	anchor int64
}

func (g *Generator) pointAt(r x64.Reg, address int64) fieldsAt {
	g.LoadImm(r, address)
	return fieldsAt{r, address}
}

func (f fieldsAt) field(address int64) x64.Operand { return x64.Mem(f.reg, int32(address-f.anchor)) }

func (g *Generator) resumeStub() {
	g.Store(x64.At(goSPAt), x64.RSP)
	g.Store(x64.At(goBPAt), x64.RBP)
	m := g.pointAt(tableReg, g.machine.Base)
	g.Load(baseReg, m.field(g.machine.Base))
	g.Load(allocReg, m.field(g.machine.Alloc))
	g.copyWord(x64.At(limitAt), m.field(g.machine.Limit))
	g.copyWord(x64.At(youngAt), m.field(g.machine.Young))
	g.copyWord(x64.At(maskAt), m.field(g.machine.Mask))
	g.OpImm(x64.Or, x64.R(scratch), wordSize-1)
	g.Store(x64.At(byteMaskAt), scratch)
	g.Load(fuelReg, x64.At(fuelAt))
	g.Load(resultReg, x64.At(resultAt))
	g.Load(x64.RSP, x64.At(spAt))
	g.JumpVia(x64.At(continueAt))
}

func (g *Generator) copyWord(dst, src x64.Operand) {
	g.Load(scratch, src)
	g.Store(dst, scratch)
}

// toGoStack hands back the state that is kept in registers.
func (g *Generator) toGoStack() {
	g.Store(x64.At(fuelAt), fuelReg)
	g.Store(g.pointAt(scratch, g.machine.Alloc).field(g.machine.Alloc), allocReg)
	g.Load(x64.RSP, x64.At(goSPAt))
	g.Load(x64.RBP, x64.At(goBPAt))
}

// startStub applies a closure under a handler of its own, and returns to Go.
func (g *Generator) startStub() {
	caught, leave := g.NewLabel(), g.NewLabel()
	g.LeaLabel(scratch, caught)
	g.Push(scratch)
	g.Load(scratch, x64.At(handlerAt))
	g.Push(scratch)
	g.Store(x64.At(handlerAt), x64.RSP)
	g.Load(closureReg, x64.R(resultReg))
	for i := range registerArguments {
		g.Load(argumentReg(i), argument(i))
	}
	g.Load(countReg, x64.At(countAt))
	g.closureInstance()
	g.Call(g.checkingEntry())
	g.addSite(Site{Kind: Boundary})
	g.StoreImm(x64.At(raisedAt), 0)
	g.Bind(leave)
	g.Store(x64.At(resultAt), resultReg)
	g.copyWord(x64.At(handlerAt), x64.Mem(x64.RSP, 0))
	g.toGoStack()
	g.Return()

	g.Bind(caught)
	g.Load(x64.RSP, x64.R(scratch))
	g.StoreImm(x64.At(raisedAt), 1)
	g.Jump(leave)
}

func argument(i int) x64.Operand { return x64.At(argumentsAt + int32(i)*wordSize) }

// unwind goes to the innermost handler, with the address of its record in scratch.
func (g *Generator) unwind() {
	g.Load(scratch, x64.At(handlerAt))
	g.JumpVia(x64.Mem(scratch, wordSize))
}

// leaveFor jumps to Go, which will resume at the next instruction. Go is called and
// returns on its own stack, so the processor predicts the returns on both.
func (g *Generator) leaveFor() {
	back := g.NewLabel()
	g.LeaLabel(scratch, back)
	g.Store(x64.At(continueAt), scratch)
	g.Store(x64.At(spAt), x64.RSP)
	g.toGoStack()
	g.JumpVia(x64.At(serveAt))
	g.Bind(back)
}

func (g *Generator) exitStub() {
	g.leaveFor()
	g.Return()
}

func (g *Generator) exitSavingStub() {
	const saved = generalRegs | floatRegs | 1<<scratch
	place := func(r x64.Reg) x64.Operand { return x64.Mem(x64.RSP, -(SavedRegisters+int32(r))*wordSize) }
	for r := range saved.all {
		g.Store(place(r), r)
	}
	g.leaveFor()
	for r := range saved.all {
		g.Load(r, place(r))
	}
	g.Return()
}

func (g *Generator) compileStub(kind SiteKind) {
	g.CallTo(g.stubs.exitSaving)
	g.addSite(Site{Kind: kind})
	g.JumpVia(x64.At(jumpAt))
}

// mismatchStub finds the adaptor for the key in tableReg and the count in countReg.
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
	g.Bind(missing)
	g.compileStub(Adapt)
}

// rememberStub enters the old field at the offset in scratch in the remembered set.
// It keeps the other registers.
func (g *Generator) rememberStub() {
	const anchor, place = x64.RCX, x64.RDX
	g.Push(anchor)
	g.Push(place)
	m := g.pointAt(anchor, g.machine.Remembered)
	g.Load(place, m.field(g.machine.RememberedCount))
	g.OpImm(x64.Add, m.field(g.machine.RememberedCount), 1)
	g.Op(x64.And, place, m.field(g.machine.RememberedMask))
	g.Load(anchor, m.field(g.machine.Remembered))
	g.Store(x64.Indexed(anchor, place, 3, 0), scratch)
	g.Pop(place)
	g.Pop(anchor)
	g.Return()
}
