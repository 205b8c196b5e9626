package amd64

// This file generates allocation, which takes bytes from the nursery:
//
//	add allocReg, size
//	cmp allocReg, [Limit]
//	ja  refill                       ; out of line: have Go collect, and come back
//	lea block, [allocReg - size]
//	mov [baseReg + block], header    ; and then the fields
//
// In optimised code, the first of several allocations in a block reserves the bytes for
// all, and the others start at the lea. Until the last is filled, the nursery holds bytes
// that are not a block. So the group ends before anything that may collect or raise.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// blockSize returns the bytes that an allocation takes, with its header.
func blockSize(v *ssa.Value) int32 {
	if v.Op == ssa.Alloc {
		return int32(len(v.Args)+1) * wordSize
	}
	return 2 * wordSize
}

func (g *Generator) allocate(v *ssa.Value) {
	if v.Op == ssa.Rebox {
		g.rebox(v)
		return
	}
	if g.reserved == 0 {
		g.reserve(v, g.groupSize())
	}
	r := g.temporary(generalRegs, g.hint(v))
	g.initialise(r, v, v.Args)
	g.assign(r, v, isDirty)
	g.markConfined(r, v)
}

// groupSize returns the bytes of the group of allocations that the current one starts.
func (g *Generator) groupSize() int32 {
	const largestGroup = 1024
	rest := g.block.Values[g.index:]
	size := blockSize(rest[0])
	if !g.optimising {
		return size
	}
	for _, v := range rest[1:] {
		// A Rebox allocates only sometimes, so it cannot be paid for in advance.
		joins := v.Op.Allocates() && v.Op != ssa.Rebox && size+blockSize(v) <= largestGroup
		switch {
		case joins:
			size += blockSize(v)
		case v.Op.Allocates(), v.Op.MayExit():
			return size
		}
	}
	return size
}

// reserve takes bytes from the nursery. The arguments of v are not yet in their block,
// so they are roots if Go collects.
func (g *Generator) reserve(v *ssa.Value, size int32) {
	depth := g.depth
	site := g.describe(Refill, v.Origin, g.liveBefore())
	site.Detail = size
	g.reserved = size
	g.OpImm(x64.Add, x64.R(allocReg), size)
	g.Op(x64.Cmp, allocReg, x64.At(limitAt))
	g.detourIf(x64.Above, func() {
		g.OpImm(x64.Sub, x64.R(allocReg), size)
		g.exitSaving(depth, site)
		g.OpImm(x64.Add, x64.R(allocReg), size)
	})
}

// initialise makes the block for v from the next of the reserved bytes, and puts it in r.
func (g *Generator) initialise(r x64.Reg, v *ssa.Value, fields []*ssa.Value) {
	g.Lea(r, x64.Mem(allocReg, -g.reserved))
	g.reserved -= blockSize(v)
	header := v.Aux
	if x64.Fits32(header) {
		g.StoreImm(inHeap(r, 0), int32(header))
	} else {
		g.LoadImm(scratch, header)
		g.Store(inHeap(r, 0), scratch)
	}
	for i, field := range fields {
		g.storeValue(inHeap(r, int32(i+1)*wordSize), field)
	}
}

// rebox gives the original value of an unboxed number, or a new box if it had none.
func (g *Generator) rebox(v *ssa.Value) {
	contents, original := v.Args[:1], v.Args[1]
	r := g.temporary(generalRegs, g.hint(v))
	done := g.NewLabel()
	g.loadInto(r, original)
	g.Test(r, x64.R(r))
	g.JumpIf(x64.NotEqual, done)
	g.reserve(v, blockSize(v))
	g.initialise(r, v, contents)
	g.Bind(done)
	g.assign(r, v, isDirty)
}
