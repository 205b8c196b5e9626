package amd64

// This file generates the operations that Go carries out. Like a call, each overwrites
// every register. Its operands are passed at the bottom of the frame, where the collector
// finds and updates them, and its result comes back in resultReg.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) service(v *ssa.Value) {
	switch v.Op {
	case ssa.Primitive:
		g.StoreImm(x64.At(primitiveAt), int32(v.Aux)+1)
		g.StoreImm(x64.At(operandsAt), int32(len(v.Args)))
		g.runtime(v, Runtime)
	case ssa.Runtime:
		g.runtime(v, Runtime)
	case ssa.CountSend:
		g.runtime(v, CountSend)
	case ssa.Math:
		g.math(v)
	default:
		unhandled(v)
	}
}

// runtime leaves an instruction to Go.
func (g *Generator) runtime(v *ssa.Value, kind SiteKind) {
	g.saveLive()
	g.makeRoomForOperands(v)
	for i, arg := range v.Args {
		g.storeValue(exitOperand(i, len(v.Args)), arg)
	}
	g.freeAll()
	site := g.describe(kind, v.Origin, g.liveAfter())
	site.Operands = int32(len(v.Args))
	g.exit(site)
	if v.Rep != ssa.Nothing {
		g.assign(resultReg, v, isDirty)
	}
}

// makeRoomForOperands lowers the stack pointer until the operands of v would overwrite
// nothing that is needed, not even the homes that they are copied from.
func (g *Generator) makeRoomForOperands(v *ssa.Value) {
	inUse := g.cells
	if g.block.Handler != nil {
		inUse = g.firstHome()
	}
	for _, live := range g.liveBefore() {
		inUse = max(inUse, g.info(live).home+1)
	}
	g.setDepth(max(g.depth, inUse+int32(len(v.Args))))
}

// exitOperand addresses operand i of count. The last is at the stack pointer.
func exitOperand(i, count int) x64.Operand { return x64.Mem(x64.RSP, int32(count-1-i)*wordSize) }

// math has Go apply a function to unboxed floats. It pushes nothing and cannot collect,
// so the stack pointer stays where it is, and there is no site.
func (g *Generator) math(v *ssa.Value) {
	g.saveLive()
	g.Store(x64.At(xAt), g.use(v.Args[0]))
	g.Store(x64.At(yAt), g.use(v.Args[1]))
	g.freeAll()
	g.StoreImm(x64.At(mathAt), int32(v.Aux)+1)
	g.visitGo()
	g.Load(x64.XMM0, x64.At(xAt))
	g.assign(x64.XMM0, v, isDirty)
}
