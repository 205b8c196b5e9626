package amd64

// This file switches between the stacks of fibers.
//
// A switch overwrites every register, as a call does, and leaves on its stack the address at
// which the frame goes on. So a stack that is not running looks as if it had made a call:
//
//	lea  scratch, [back]
//	push scratch
//	(keep the stack pointer and the handler in the running Stack)
//	(take those of the other Stack, with its base and its limit)
//	pop  scratch
//	jmp  scratch           ; with the value that is passed in resultReg
//	back:
//
// It uses no call and no ret, since the processor would predict a return to the wrong stack.
//
// A new fiber's stack holds the address of a stub that applies the value. Go makes and frees the
// stacks, but for the short-lived fibers of spare.go.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// The registers of a switch. The value and the fiber are its two arguments.
const (
	fiberReg = x64.RDI
	fromReg  = x64.RSI // the Stack that is left
	toReg    = x64.RDX // the Stack that is to run
)

// FiberStubs are the positions of the stubs of this file.
type FiberStubs struct {
	// FiberStart is where a new fiber goes on, and FiberEscaped is the code of its oldest handler.
	FiberStart, FiberEscaped int32
	// FiberEnd is the position that a fiber's closure returns to.
	FiberEnd int32
	// Proceed is a value for State.Continue. It goes on after the switch of the frame on top.
	Proceed int32

	notSuspended, noResumer int32
}

func (g *Generator) fiberStubs(place func(emit func()) int32) {
	stubs := &g.stubs.FiberStubs
	stubs.notSuspended = place(func() { g.report(ResumedWrongly, resultReg) })
	stubs.noResumer = place(func() { g.report(YieldedWrongly, resultReg) })
	stubs.Proceed = place(g.proceed)
	place(g.fiberStartStub)
	stubs.FiberEscaped = place(func() { g.report(FiberRaised, resultReg) })
	g.emitDeferred()
}

// fiberStartStub applies the closure in resultReg to unit.
func (g *Generator) fiberStartStub() {
	g.stubs.FiberStart = g.Position()
	g.addSite(Site{Kind: Boundary})
	g.Load(closureReg, x64.R(resultReg))
	g.LoadImm(argumentReg(0), int64(heap.Unit))
	g.LoadImm(countReg, 1)
	g.closureInstance()
	g.Call(g.checkingEntry())
	g.stubs.FiberEnd = g.Position()
	g.addSite(Site{Kind: Boundary})
	g.endFiber()
}

// switchFibers generates a Resume or a Yield.
func (g *Generator) switchFibers(v *ssa.Value) {
	g.saveLive()
	g.passOperands(v)
	site := g.describe(Switch, v.Origin, g.liveAfter())
	g.setDepth(site.Depth)
	back := g.NewLabel()
	g.LeaLabel(scratch, back)
	g.Push(scratch)
	if v.Op == ssa.Yield {
		g.yield()
	} else {
		g.resumeFiber(v.Aux == ssa.Raising)
	}
	g.Bind(back)
	g.addSite(site)
	g.assign(resultReg, v, isDirty)
}

// resumeFiber switches to the fiber in fiberReg. The program may have forged that, so its number
// is checked, and so is the state of the Stack that the number leads to.
func (g *Generator) resumeFiber(raises bool) {
	refuse := g.outOfLine(func() { g.JumpTo(g.stubs.notSuspended) })
	g.Op(x64.And, fiberReg, x64.At(maskAt))
	g.Load16(scratch, inHeap(fiberReg, 0))
	g.OpImm32(x64.Cmp, x64.R(scratch), int32(code.TagFiber))
	g.JumpIf(x64.NotEqual, refuse)
	g.Load(scratch, inHeap(fiberReg, wordSize))
	g.Op(x64.Cmp, scratch, x64.At(fiberCountAt))
	g.JumpIf(x64.AboveEqual, refuse)
	g.Load(toReg, x64.At(fibersAt))
	g.Load(toReg, x64.Indexed(toReg, scratch, 3, 0))
	g.OpImm(x64.Cmp, x64.Mem(toReg, resumerOffset), 0)
	g.JumpIf(x64.NotEqual, refuse)

	g.Load(fromReg, x64.At(runningAt))
	g.Store(x64.Mem(toReg, resumerOffset), fromReg)
	g.switchStacks()
	if raises {
		g.raiseAtTop()
	} else {
		g.proceed()
	}
}

// yield switches to the resumer of the running fiber.
func (g *Generator) yield() {
	g.Load(fromReg, x64.At(runningAt))
	g.Load(toReg, x64.Mem(fromReg, resumerOffset))
	g.Test(toReg, x64.R(toReg))
	g.JumpIf(x64.Equal, g.outOfLine(func() { g.JumpTo(g.stubs.noResumer) }))
	g.StoreImm(x64.Mem(fromReg, resumerOffset), 0)
	g.switchStacks()
	g.proceed()
}

// switchStacks leaves the Stack in fromReg, which it lists among those that have run, and has
// the one in toReg run.
func (g *Generator) switchStacks() {
	g.OpImm(x64.Cmp, x64.Mem(fromReg, nextRunOffset), 0)
	g.detourIf(x64.Equal, func() {
		g.copyWord(x64.Mem(fromReg, nextRunOffset), x64.At(haveRunAt))
		g.Store(x64.At(haveRunAt), fromReg)
	})
	g.keepPlace()
	g.enterStack()
}

// keepPlace notes in the Stack in fromReg where it is left.
func (g *Generator) keepPlace() {
	g.Store(x64.Mem(fromReg, spOffset), x64.RSP)
	g.copyWord(x64.Mem(fromReg, handlerOffset), x64.At(handlerAt))
}

// enterStack has the Stack in toReg run.
func (g *Generator) enterStack() {
	g.Store(x64.At(runningAt), toReg)
	g.Load(x64.RSP, x64.Mem(toReg, spOffset))
	g.copyWord(x64.At(handlerAt), x64.Mem(toReg, handlerOffset))
	g.copyWord(x64.At(stackBaseAt), x64.Mem(toReg, baseOffset))
	g.copyWord(x64.At(stackLimitAt), x64.Mem(toReg, limitOffset))
}

func (g *Generator) proceed() {
	g.Pop(scratch)
	g.JumpVia(x64.R(scratch))
}

// raiseAtTop is reraise, at the site of the address on top of the stack.
func (g *Generator) raiseAtTop() {
	const site = fromReg
	noted := g.NewLabel()
	g.Pop(site)
	g.Store(x64.At(traceSPAt), x64.RSP)
	g.Lea(scratch, x64.At(0))
	g.Op(x64.Sub, site, x64.R(scratch))
	g.Op(x64.Cmp, resultReg, x64.At(traceExceptionAt))
	g.JumpIf(x64.NotEqual, noted)
	g.Negate(site)
	g.Bind(noted)
	g.Store(x64.At(traceSiteAt), site)
	g.unwind()
}
