package amd64

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// argumentCount is the number of a call's operands that are the callee's arguments.
func argumentCount(call *ssa.Value) int {
	switch {
	case call.Op == ssa.CallInstance:
		return len(call.Args) - 2
	case call.Op == ssa.Apply, call.Flags&ssa.WithClosure != 0:
		return len(call.Args) - 1
	default:
		return len(call.Args)
	}
}

// operandReg returns the register in which a call takes operand i, if any.
func operandReg(call *ssa.Value, i int) x64.Reg {
	switch count := argumentCount(call); {
	case i > count:
		return tableReg
	case i == count:
		return closureReg
	case i < registerArguments:
		return argumentReg(i)
	default:
		return x64.NoReg
	}
}

// saveLive stores the values that outlive the current operation.
func (g *Generator) saveLive() {
	for r := range g.dirty.all {
		if g.info(g.holds[r]).dies > g.index {
			g.save(r)
		}
	}
}

// passOperands moves the operands of a call to their places, and gives up all registers.
func (g *Generator) passOperands(v *ssa.Value) {
	for i, arg := range v.Args {
		if r := operandReg(v, i); r == x64.NoReg {
			g.storeValue(argument(i), arg)
		} else {
			g.addMove(location(r), arg)
		}
	}
	g.flushMoves()
	g.freeAll()
}

func (g *Generator) freeAll() {
	for r := range g.used.all {
		g.free(r)
	}
}

func (g *Generator) call(v *ssa.Value) {
	g.saveLive()
	g.passOperands(v)
	if v.Flags&ssa.Tail != 0 {
		g.setDepth(0)
		g.JumpVia(g.target(v))
		return
	}
	site := g.describe(Call, v.Origin, g.stillLive(true))
	if site.Depth > g.depth {
		site.Depth += site.Depth & 1 // which often spares the next call a move
	}
	g.setDepth(site.Depth)
	g.Call(g.target(v))
	g.addSite(site)
	g.IgnoredPrefix()
	g.assign(resultReg, v, true)
}

// target finds the entry that a call goes to, once the operands are in place.
func (g *Generator) target(v *ssa.Value) x64.Operand {
	if v.Op == ssa.Call {
		if v.Flags&ssa.Linked == 0 {
			g.LoadImm(scratch, v.Aux)
		}
		return x64.At(int32(v.Aux))
	}
	switch v.Op {
	case ssa.CallInstance:
		g.Load32(scratch, x64.R(tableReg))
		g.Op32(x64.And, scratch, x64.At(instanceMaskAt))
	case ssa.Apply:
		g.closureInstance()
	case ssa.Send:
		g.lookUp(int32(v.Aux))
	default:
		unhandled(v)
	}
	g.LoadImm(countReg, int64(argumentCount(v)))
	return g.checkingEntry()
}

// checkingEntry addresses the entry of the instance whose number is half of scratch.
func (g *Generator) checkingEntry() x64.Operand {
	g.Load(tableReg, x64.At(entriesAt))
	return x64.Indexed(tableReg, scratch, 2, 0)
}

// loadFirstField puts in scratch the low half of the first field of the block in r.
func (g *Generator) loadFirstField(r x64.Reg) {
	g.Op(x64.And, r, x64.At(maskAt))
	g.Load32(scratch, x64.Indexed(baseReg, r, 0, wordSize))
}

// closureInstance puts in scratch twice the number of the closure's instance.
func (g *Generator) closureInstance() {
	g.loadFirstField(closureReg)
	g.Op32(x64.And, scratch, x64.At(instanceMaskAt))
}

// lookUp is dispatch.Tables.Lookup on the first argument. It leaves twice the
// instance's number in scratch.
func (g *Generator) lookUp(label int32) {
	g.loadFirstField(argumentReg(0))
	g.ShiftImm32(x64.Shr, scratch, 1)
	if group := label / dispatch.BucketSize; group != 0 {
		g.OpImm32(x64.Add, x64.R(scratch), group)
	}
	m := g.pointAt(tableReg, g.machine.Rows)
	g.Op32(x64.And, scratch, m.field(g.machine.RowMask))
	g.Load(countReg, m.field(g.machine.Rows))
	g.Load(tableReg, m.field(g.machine.Buckets))
	g.Load32(scratch, x64.Indexed(countReg, scratch, 2, 0))
	g.Load32(scratch, x64.Indexed(tableReg, scratch, 2, 4*(label%dispatch.BucketSize)))
	g.Op32(x64.Add, scratch, x64.R(scratch))
}

func (g *Generator) service(v *ssa.Value) {
	switch v.Op {
	case ssa.Runtime, ssa.CountSend:
		g.runtime(v)
	case ssa.Math:
		g.math(v)
	default:
		unhandled(v)
	}
}

// runtime leaves an instruction to Go, with its operands at the bottom of the frame.
// A routine, if there is one, is tried first.
func (g *Generator) runtime(v *ssa.Value) {
	g.saveLive()
	kind, count := Runtime, int32(len(v.Args))
	if v.Op == ssa.CountSend {
		kind = CountSend
	}
	// The operands must not overwrite the homes that they are read from.
	least := g.cells
	if g.block.Handler != nil {
		least = g.firstHome()
	}
	for _, live := range g.stillLive(false) {
		least = max(least, g.info(live).home+1)
	}
	g.setDepth(max(g.depth, least+count))
	operand := func(i int) x64.Operand { return x64.Mem(x64.RSP, (count-1-int32(i))*wordSize) }
	if routine := ssa.Routine(v.Aux); routine == ssa.NoRoutine {
		for i, arg := range v.Args {
			g.storeValue(operand(i), arg)
		}
		g.freeAll()
	} else {
		g.passOperands(v)
		g.callRoutine(routine)
	}
	site := g.describe(kind, v.Origin, g.stillLive(true))
	site.Operands = count
	exit := func() {
		g.CallTo(g.stubs.exit)
		g.addSite(site)
	}
	if ssa.Routine(v.Aux) == ssa.NoRoutine {
		exit()
	} else {
		g.Test(scratch, x64.R(scratch))
		g.detourIf(x64.Equal, func() {
			for i := range int(count) {
				g.Store(operand(i), argumentReg(i))
			}
			exit()
			g.Load(scratch, x64.R(resultReg))
		})
		g.Load(resultReg, x64.R(scratch))
	}
	if v.Rep != ssa.Nothing {
		g.assign(resultReg, v, true)
	}
}

// math has Go apply a function to unboxed floats.
func (g *Generator) math(v *ssa.Value) {
	g.saveLive()
	g.Store(x64.At(xAt), g.use(v.Args[0]))
	g.Store(x64.At(yAt), g.use(v.Args[1]))
	g.freeAll()
	g.StoreImm(x64.At(mathAt), int32(v.Aux)+1)
	g.leaveFor()
	g.Load(g.assign(x64.XMM0, v, true), x64.At(xAt))
}
