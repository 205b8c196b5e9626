package amd64

// This file generates calls of ML code, by the convention of convention.go.

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

func (g *Generator) call(v *ssa.Value) {
	if v.Op == ssa.Resume || v.Op == ssa.Yield {
		g.switchFibers(v)
		return
	}
	g.saveLive()
	g.passOperands(v)
	if v.Flags&ssa.Tail != 0 {
		g.setDepth(0)
		g.JumpVia(g.target(v))
		return
	}
	g.noteCall()
	site := g.describe(Call, v.Origin, g.liveAfter())
	if site.Depth > g.depth {
		// The stack pointer must move anyway. Rounding up often spares the next call a move.
		site.Depth += site.Depth & 1
	}
	g.setDepth(site.Depth)
	g.Call(g.target(v))
	g.addSite(site)
	g.IgnoredPrefix() // so that the collector may add one to the return address
	g.assign(resultReg, v, isDirty)
}

// passOperands moves the operands of a call to their places, and frees all the registers.
func (g *Generator) passOperands(v *ssa.Value) {
	for i, arg := range v.Args {
		if r := operandReg(v, i); r == x64.NoReg {
			g.storeValue(argumentInState(i), arg)
		} else {
			g.addMove(location(r), arg)
		}
	}
	g.flushMoves()
	g.freeAll()
}

// target addresses the word that holds a call's entry. The operands are in place.
func (g *Generator) target(v *ssa.Value) x64.Operand {
	switch v.Op {
	case ssa.Call, ssa.CallRoutine:
		return g.directEntry(v)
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

// directEntry addresses the word that holds the address of a unit's latest code. Until
// the unit is compiled, the word leads to a stub, which learns from scratch what to compile.
func (g *Generator) directEntry(call *ssa.Value) x64.Operand {
	if call.Flags&ssa.Linked == 0 {
		g.LoadImm(scratch, call.Aux)
	}
	return x64.At(int32(call.Aux))
}

// checkingEntry addresses the entry of the instance whose number is half of scratch.
func (g *Generator) checkingEntry() x64.Operand {
	g.Load(tableReg, x64.At(entriesAt))
	return x64.Indexed(tableReg, scratch, 2, 0)
}

// loadFirstField masks the block in r, and puts the low half of its first field in scratch.
func (g *Generator) loadFirstField(r x64.Reg) {
	g.Op(x64.And, r, x64.At(maskAt))
	g.Load32(scratch, x64.Indexed(baseReg, r, 0, wordSize))
}

// closureInstance puts in scratch twice the number of the closure's instance. The field
// is that number as an ML integer, so one mask both drops the tag and bounds the number.
func (g *Generator) closureInstance() {
	g.loadFirstField(closureReg)
	g.Op32(x64.And, scratch, x64.At(instanceMaskAt))
}

// lookUp is dispatch.Tables.Lookup on the first argument, whose first field is the start
// of its class's row. It leaves twice the instance's number in scratch:
//
//	bucket   = Rows[(start + label/BucketSize) & RowMask]
//	instance = Buckets[bucket + label%BucketSize]
//
// ML cannot write to either table, so their contents need no mask.
func (g *Generator) lookUp(label int32) {
	const entrySize = 4
	const rows, buckets = countReg, tableReg
	g.loadFirstField(argumentReg(0))
	g.ShiftImm32(x64.Shr, scratch, 1)
	if group := label / dispatch.BucketSize; group != 0 {
		g.OpImm32(x64.Add, x64.R(scratch), group)
	}
	m := g.pointAt(tableReg, g.machine.Rows)
	g.Op32(x64.And, scratch, m.field(g.machine.RowMask))
	g.Load(rows, m.field(g.machine.Rows))
	g.Load(buckets, m.field(g.machine.Buckets))
	g.Load32(scratch, x64.Indexed(rows, scratch, 2, 0))
	g.Load32(scratch, x64.Indexed(buckets, scratch, 2, entrySize*(label%dispatch.BucketSize)))
	g.Op32(x64.Add, scratch, x64.R(scratch))
}
