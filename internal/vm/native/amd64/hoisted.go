package amd64

// This file generates the reads that are made ahead of a loop, of a value that may be
// anything: see ssa/hoist.go and ssa/unmask.go. Each masks a copy, since a mask in place
// would damage an integer.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// maskInto puts in r a masked copy of a block.
func (g *Generator) maskInto(r x64.Reg, block *ssa.Value) {
	g.loadInto(r, block)
	g.Op(x64.And, r, x64.At(maskAt))
}

// loadBound reads twice the length of a masked block. The extra bit is the top of the tag,
// which is zero.
func (g *Generator) loadBound(r x64.Reg, header x64.Operand) {
	g.Load(r, header)
	g.ShiftImm(x64.Shr, r, heap.LengthShift-1)
}

// loadIfValid generates a Speculative load of a Tagged value. The collector will follow the
// result, so it is zero unless it is a field of a block that holds values.
func (g *Generator) loadIfValid(v *ssa.Value) {
	block := g.use(v.Args[0])
	var index x64.Reg
	if v.Op == ssa.LoadElement {
		index = g.use(v.Args[1])
	}
	header := g.temporary(generalRegs, x64.NoReg)
	r := g.fresh(v)
	holdsValues, done := g.NewLabel(), g.NewLabel()
	g.LoadImm(r, 0)
	g.jumpIfInt(block, done)
	g.maskInto(scratch, v.Args[0])

	g.Load16(header, inHeap(scratch, 0))
	g.OpImm32(x64.Cmp, x64.R(header), int32(code.TagAbstract))
	g.JumpIf(x64.AboveEqual, g.outOfLine(func() {
		g.OpImm32(x64.Cmp, x64.R(header), int32(code.TagBigarray))
		g.JumpIf(x64.Equal, holdsValues)
		g.Jump(done)
	}))

	g.Bind(holdsValues)
	g.loadBound(header, inHeap(scratch, 0))
	if v.Op == ssa.LoadElement {
		g.Op(x64.Cmp, header, x64.R(index))
		g.JumpIf(x64.BelowEqual, done)
		g.Load(r, g.maskedSum(block, index, elementShift, maskAt))
	} else {
		g.OpImm(x64.Cmp, x64.R(header), int32(ssa.IndexAt(v.Aux)))
		g.JumpIf(x64.BelowEqual, done)
		g.Load(r, inHeap(scratch, int32(v.Aux)))
	}
	g.Bind(done)
}

func (g *Generator) address(v *ssa.Value) {
	g.maskInto(scratch, v.Args[0])
	g.Lea(g.result(v), inHeap(scratch, 0))
}

// extent generates an Extent, in which lengths are doubled until the end makes them ML integers.
func (g *Generator) extent(v *ssa.Value) {
	block := g.use(v.Args[0])
	r := g.fresh(v)
	g.maskInto(scratch, v.Args[0])
	g.loadBound(r, inHeap(scratch, 0))

	const room = scratch // the bytes after the header, and then twice the elements that fit
	g.Negate(room)
	g.Op(x64.Add, room, x64.At(maskAt))
	if v.Aux == wordSize {
		g.ShiftImm(x64.Shr, room, elementShift)
	} else {
		g.Op(x64.Add, room, x64.R(room))
	}
	g.Op(x64.Cmp, r, x64.R(room))
	g.LoadIf(x64.Above, r, x64.R(room))

	g.OpImm(x64.Or, x64.R(r), 1)
	g.Test(block, x64.R(block))
	g.LoadIf(x64.Equal, r, x64.R(block))
}
