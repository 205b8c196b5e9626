package amd64

// This file generates loads and stores, and confines them to the heap.
//
// The graph is not typed, and Obj.magic can make any word pass for a block. So a block is
// masked before it is used, and the access is then within the heap whatever the word was:
//
//	and block, [Mask]
//	mov result, [baseReg + block + 8]
//
// The heap's size is a power of two, so the mask leaves a real block unchanged. A constant
// displacement is added after the mask, since the slack that follows the heap is larger
// than any. An index can be of any size, so it is added before the mask. In a loop,
// a bounds check may confine an index instead: see ssa/unmask.go.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// confine returns a register that holds the block v, masked. The mask is applied in
// place, so it serves until the value leaves its register. The pass unmask relies on
// knowing each operand for which this is called: see findMasked there.
func (g *Generator) confine(v *ssa.Value) x64.Reg {
	r := g.use(v)
	if v.Op == ssa.Static || v.Op == ssa.Pooled {
		return r // the engine made sure that these lie in the heap
	}
	if !g.confined.has(r) {
		g.Op(x64.And, r, x64.At(maskAt))
	}
	if !v.IsConstant() {
		g.markConfined(r, v)
	}
	return r
}

// markConfined notes that r holds v, which the current block has shown to be a heap block.
func (g *Generator) markConfined(r x64.Reg, v *ssa.Value) {
	g.confined |= bit(r)
	info := g.info(v)
	// An earlier block that dominates this one shows as much on more paths.
	if info.dereferenced == nil || !info.dereferenced.Dominates(g.block) {
		info.dereferenced = g.block
	}
}

// inHeap addresses the heap at a displacement from the masked offset in a register.
func inHeap(offset x64.Reg, displacement int32) x64.Operand {
	return x64.Indexed(baseReg, offset, 0, displacement)
}

// field addresses the word at a small displacement from a block's header.
func (g *Generator) field(block *ssa.Value, displacement int64) x64.Operand {
	if block.Op == ssa.Static {
		return x64.Mem(baseReg, int32(block.Aux+displacement))
	}
	return inHeap(g.confine(block), int32(displacement))
}

// maskedSum addresses the data of a block at an index. It leaves the masked sum in scratch,
// and the operand that it returns adds a word for the header.
//
//	lea scratch, [block + index<<shift]
//	and scratch, [mask]
func (g *Generator) maskedSum(block, index x64.Reg, shift uint8, mask int32) x64.Operand {
	g.Lea(scratch, x64.Indexed(block, index, shift, 0))
	g.Op(x64.And, scratch, x64.At(mask))
	return inHeap(scratch, wordSize)
}

// elementShift turns the ML index 2i+1 into 8i+4. The mask, which also aligns, drops the 4.
const elementShift = 2

// element addresses the element of the block v.Args[0] at the ML index v.Args[1].
func (g *Generator) element(v *ssa.Value) x64.Operand {
	block, index := g.use(v.Args[0]), g.use(v.Args[1])
	if v.Args[0].Op == ssa.Address {
		return x64.Indexed(block, index, elementShift, wordSize-1<<elementShift)
	}
	return g.maskedSum(block, index, elementShift, maskAt)
}

// byteAt is element for a byte, whose index is untagged.
func (g *Generator) byteAt(v *ssa.Value) x64.Operand {
	const nearBytes = 256 // well within the slack
	position := v.Args[1]
	isNear := position.Op == ssa.Const && uint64(position.Aux) < nearBytes
	if isNear && v.Args[0].Op != ssa.Address {
		return g.fieldOfAny(v, wordSize+int32(position.Aux))
	}
	block, index := g.use(v.Args[0]), g.use(v.Args[1])
	if v.Args[0].Op == ssa.Address {
		return x64.Indexed(block, index, 0, wordSize)
	}
	return g.maskedSum(block, index, 0, byteMaskAt)
}

// global addresses a global, through scratch. The table moves when the toplevel adds to it.
func (g *Generator) global(index int64) x64.Operand {
	g.Load(scratch, g.machineField(scratch, g.machine.Globals))
	return x64.Mem(scratch, int32(index*wordSize))
}

// stashed addresses a word of the stash, through scratch.
func (g *Generator) stashed(index *ssa.Value) x64.Operand {
	g.loadInto(scratch, index)
	g.OpImm32(x64.And, x64.R(scratch), ssa.StashWords-1)
	stash := g.temporary(generalRegs, x64.NoReg)
	g.Lea(stash, x64.At(stashAt))
	return x64.Indexed(stash, scratch, 3, 0)
}

// fieldOfAny is field for the argument of v. If v is Speculative, that argument may be an
// integer, which a mask in place would damage, so a copy is masked.
func (g *Generator) fieldOfAny(v *ssa.Value, displacement int32) x64.Operand {
	if v.Flags&ssa.Speculative == 0 {
		return g.field(v.Args[0], int64(displacement))
	}
	g.maskInto(scratch, v.Args[0])
	return inHeap(scratch, displacement)
}

func (g *Generator) load(v *ssa.Value) {
	switch {
	case v.Op == ssa.Address:
		g.address(v)
	case v.Op == ssa.Extent:
		g.extent(v)
	case v.Rep == ssa.Tagged && v.Flags&ssa.Speculative != 0:
		g.loadIfValid(v)
	default:
		g.simpleLoad(v)
	}
}

func (g *Generator) simpleLoad(v *ssa.Value) {
	source := g.source(v)
	r := g.result(v)
	switch v.Op {
	case ssa.LoadBytes:
		g.LoadSized(r, source, int(v.Aux))
	case ssa.LoadRecording:
		g.Load8(r, source)
	case ssa.LoadTag:
		g.Load16(r, source)
	case ssa.LoadBound:
		g.loadBound(r, source)
	default:
		g.Load(r, source)
	}
}

// source addresses what a load reads.
func (g *Generator) source(v *ssa.Value) (source x64.Operand) {
	switch v.Op {
	case ssa.Load:
		source = g.fieldOfAny(v, int32(v.Aux))
	case ssa.LoadElement:
		source = g.element(v)
	case ssa.LoadBytes:
		source = g.byteAt(v)
	case ssa.LoadTag, ssa.LoadBound:
		source = g.fieldOfAny(v, 0)
	case ssa.Unbox:
		source = g.fieldOfAny(v, wordSize)
	case ssa.LoadGlobal:
		source = g.global(v.Aux)
	case ssa.LoadCell:
		source = g.frameWord(int32(v.Aux))
	case ssa.LoadRecording:
		source = g.machineField(scratch, g.machine.RecordBacktraces)
	case ssa.LoadResumer:
		g.Load(scratch, x64.At(runningAt))
		source = x64.Mem(scratch, resumerOffset)
	case ssa.LoadStash:
		source = g.stashed(v.Args[0])
	case ssa.LoadBudget:
		source = x64.At(int32(v.Aux))
	default:
		unhandled(v)
	}
	return source
}

// store generates a store. Where the address is in scratch, the value is fetched first,
// since fetching it may overwrite scratch.
func (g *Generator) store(v *ssa.Value) {
	switch v.Op {
	case ssa.Store:
		g.storeField(v, v.Args[1])
	case ssa.StoreElement:
		g.storeElement(v, v.Args[2])
	case ssa.StoreBytes:
		r := g.use(v.Args[2])
		g.StoreSized(g.byteAt(v), r, int(v.Aux))
	case ssa.StoreGlobal:
		r := g.use(v.Args[0])
		g.Store(g.global(v.Aux), r)
	case ssa.StoreCell:
		g.storeValue(g.frameWord(int32(v.Aux)), v.Args[0])
	case ssa.StoreStash:
		r := g.use(v.Args[1])
		g.Store(g.stashed(v.Args[0]), r)
	case ssa.OpenCells:
		g.openCells()
	case ssa.PassCells, ssa.ReceiveCells:
		g.copyCells(v)
	case ssa.TakeSpareFiber:
		g.takeSpareFiber(v)
	case ssa.NewIdentity:
		g.nextIdentity(g.result(v))
	default:
		unhandled(v)
	}
}

func (g *Generator) storeField(v, x *ssa.Value) {
	if needsBarrier(v, x) {
		g.storeWithBarrier(g.confine(v.Args[0]), int32(v.Aux), g.use(x))
	} else {
		g.storeValue(g.field(v.Args[0], v.Aux), x)
	}
}

func (g *Generator) storeElement(v, x *ssa.Value) {
	if n, ok := immediate(x); ok {
		g.StoreImm(g.element(v), n)
		return
	}
	r := g.use(x)
	if !needsBarrier(v, x) {
		g.Store(g.element(v), r)
		return
	}
	// The barrier needs scratch, so the element's offset moves out of it.
	offset := g.temporary(generalRegs, x64.NoReg)
	g.element(v)
	g.Load(offset, x64.R(scratch))
	g.storeWithBarrier(offset, wordSize, r)
}

// nextIdentity takes the next identity for an object, an ML integer, into dst.
func (g *Generator) nextIdentity(dst x64.Reg) {
	next := g.machineField(scratch, g.machine.NextIdentity)
	g.Load(dst, next)
	g.OpImm(x64.Add, next, 2)
}
