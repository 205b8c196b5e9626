package amd64

// This file lets a loop make and end a fiber at each turn, with no exit.
//
// A fiber that returns while its owner is still young, and whose stack is still small, becomes
// spare: it keeps its memory and its number, and joins the list at State.Spare. Its owner is left
// with the number 0, like that of any fiber that has ended. A new fiber is a spare one with a new
// owner, if there is one.
//
// The heap follows the owners of the numbers that it has given out since the last collection. A
// number with a young owner is one of those, so its owner can be replaced with no more said. That
// holds only until the next collection, which therefore frees the fibers that are spare.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// mostSpareWords bounds the room on a spare stack, whose next fiber may need little and live long.
const mostSpareWords = 128

// ownerOf addresses the heap's note of the owner of the Stack in fiber. It overwrites scratch.
func (g *Generator) ownerOf(fiber x64.Reg) x64.Operand {
	g.MulImm(scratch, x64.Mem(fiber, numberOffset), heap.OwnerBytes)
	g.Op(x64.Add, scratch, x64.At(ownersAt))
	return x64.Mem(scratch, 0)
}

// endFiber gives resultReg to the resumer of the running fiber, which has returned.
func (g *Generator) endFiber() {
	const owner = fiberReg
	inGo := g.outOfLine(func() { g.report(FiberReturned, resultReg) })
	g.Load(fromReg, x64.At(runningAt))
	g.Load(owner, g.ownerOf(fromReg))
	g.Op(x64.Cmp, owner, x64.At(youngAt))
	g.JumpIf(x64.Below, inGo)
	g.Lea(scratch, x64.Mem(x64.RSP, -mostSpareWords*wordSize))
	g.Op(x64.Cmp, scratch, x64.At(stackLimitAt))
	g.JumpIf(x64.AboveEqual, inGo)

	g.Op(x64.And, owner, x64.At(maskAt))
	g.StoreImm(inHeap(owner, wordSize), 0)
	g.Load(toReg, x64.Mem(fromReg, resumerOffset))
	g.Store(x64.Mem(fromReg, resumerOffset), fromReg)
	g.copyWord(x64.Mem(fromReg, nextSpareOffset), x64.At(spareAt))
	g.Store(x64.At(spareAt), fromReg)

	// The stack is left as a new fiber's. Its oldest handler is still there.
	g.Lea(scratch, x64.At(g.stubs.FiberStart))
	g.Push(scratch)
	g.keepPlace()
	g.enterStack()
	g.proceed()
}

// takeSpareFiber generates a TakeSpareFiber.
func (g *Generator) takeSpareFiber(v *ssa.Value) {
	owner := g.use(v.Args[0])
	fiber := g.temporary(generalRegs, x64.NoReg)
	done := g.NewLabel()
	g.Load(fiber, x64.At(spareAt))
	g.Test(fiber, x64.R(fiber))
	g.JumpIf(x64.Equal, done)

	g.copyWord(x64.At(spareAt), x64.Mem(fiber, nextSpareOffset))
	g.StoreImm(x64.Mem(fiber, resumerOffset), 0)
	g.Store(g.ownerOf(fiber), owner)
	g.Load(fiber, x64.Mem(fiber, numberOffset))
	g.Bind(done)
	g.assign(fiber, v, isDirty)
}
