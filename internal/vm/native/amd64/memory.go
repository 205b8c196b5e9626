package amd64

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// confine returns a register that holds the block v, masked. The mask changes no real
// block, so it is applied in place, once.
func (g *Generator) confine(v *ssa.Value) x64.Reg {
	r := g.use(v)
	if v.Op == ssa.Static || v.Op == ssa.Pooled {
		return r
	}
	if !g.confined.has(r) {
		g.Op(x64.And, r, x64.At(maskAt))
	}
	if !v.IsConstant() {
		g.markConfined(r, v)
	}
	return r
}

func (g *Generator) markConfined(r x64.Reg, v *ssa.Value) {
	g.confined |= bit(r)
	if info := g.info(v); info.dereferenced == nil || !info.dereferenced.Dominates(g.block) {
		info.dereferenced = g.block
	}
}

func inHeap(offset x64.Reg, displacement int32) x64.Operand {
	return x64.Indexed(baseReg, offset, 0, displacement)
}

// field addresses the word at a small offset into a block. The heap's slack covers it.
func (g *Generator) field(block *ssa.Value, offset int64) x64.Operand {
	if block.Op == ssa.Static {
		return x64.Mem(baseReg, int32(block.Aux+offset))
	}
	return inHeap(g.confine(block), int32(offset))
}

// indexed puts in scratch the masked offset of an element or a byte, less a word.
func (g *Generator) indexed(v *ssa.Value, shift uint8, mask int32) x64.Operand {
	g.Lea(scratch, x64.Indexed(g.use(v.Args[0]), g.use(v.Args[1]), shift, 0))
	g.Op(x64.And, scratch, x64.At(mask))
	return inHeap(scratch, wordSize)
}

// element scales a tagged index. The mask drops what its tag adds.
func (g *Generator) element(v *ssa.Value) x64.Operand { return g.indexed(v, 2, maskAt) }

// global addresses a global, through r.
func (g *Generator) global(r x64.Reg, index int64) x64.Operand {
	g.Load(r, g.pointAt(r, g.machine.Globals).field(g.machine.Globals))
	return x64.Mem(r, int32(index*wordSize))
}

func (g *Generator) load(v *ssa.Value) {
	var source x64.Operand
	switch v.Op {
	case ssa.Load:
		source = g.field(v.Args[0], v.Aux)
	case ssa.LoadElement:
		source = g.element(v)
	case ssa.LoadByte:
		source = g.indexed(v, 0, byteMaskAt)
		g.Load8(g.result(v), source)
		return
	case ssa.LoadTag:
		source = g.field(v.Args[0], 0)
		g.Load16(g.result(v), source)
		return
	case ssa.LoadBound:
		source = g.readFrom(v, 0)
		r := g.result(v)
		g.Load(r, source)
		g.ShiftImm(x64.Shr, r, heap.LengthShift-1) // no tag has its top bit set
		return
	case ssa.Unbox:
		source = g.readFrom(v, wordSize)
	case ssa.LoadGlobal:
		source = g.global(scratch, v.Aux)
	case ssa.LoadCell:
		source = g.frameWord(int32(v.Aux))
	case ssa.LoadBudget:
		source = x64.At(int32(v.Aux))
	default:
		unhandled(v)
	}
	g.Load(g.result(v), source)
}

// readFrom addresses a word of the argument of v, which it leaves unmasked if it may be
// an integer.
func (g *Generator) readFrom(v *ssa.Value, offset int32) x64.Operand {
	if v.Flags&ssa.Speculative == 0 {
		return g.field(v.Args[0], int64(offset))
	}
	g.loadInto(scratch, v.Args[0])
	g.Op(x64.And, scratch, x64.At(maskAt))
	return inHeap(scratch, offset)
}

func (g *Generator) store(v *ssa.Value) {
	switch v.Op {
	case ssa.Store:
		x := v.Args[1]
		if !needsBarrier(v, x) {
			g.storeValue(g.field(v.Args[0], v.Aux), x)
			return
		}
		g.storeRemembering(g.confine(v.Args[0]), int32(v.Aux), g.use(x))
	case ssa.StoreElement:
		g.storeElement(v, v.Args[2])
	case ssa.StoreByte:
		r := g.use(v.Args[2])
		g.Store8(g.indexed(v, 0, byteMaskAt), r)
	case ssa.StoreGlobal:
		r := g.use(v.Args[0])
		g.Store(g.global(scratch, v.Aux), r)
	case ssa.StoreCell:
		g.storeValue(g.frameWord(int32(v.Aux)), v.Args[0])
	case ssa.OpenCells:
		g.openCells()
	case ssa.NewIdentity:
		r, next := g.result(v), g.pointAt(scratch, g.machine.NextIdentity).field(g.machine.NextIdentity)
		g.Load(r, next)
		g.OpImm(x64.Add, next, 2)
	default:
		unhandled(v)
	}
}

func needsBarrier(store, x *ssa.Value) bool {
	return store.Flags&ssa.Barrier != 0 && x.Rep == ssa.Tagged && x.Op != ssa.Static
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
	offset := g.temporary(generalRegs, x64.NoReg)
	g.element(v)
	g.Load(offset, x64.R(scratch))
	g.storeRemembering(offset, wordSize, r)
}

// storeRemembering stores x at a displacement from a masked offset, with the write
// barrier. A field that already holds a young block is already remembered.
func (g *Generator) storeRemembering(offset x64.Reg, displacement int32, x x64.Reg) {
	field, done, young := inHeap(offset, displacement), g.NewLabel(), x64.At(youngAt)
	depth, covering := g.depth, max(g.depth, g.firstHome()+int32(len(g.homes)))
	g.Op(x64.Cmp, x, young)
	g.JumpIf(x64.GreaterEqual, g.outOfLine(func() {
		remember := g.NewLabel()
		g.Op(x64.Cmp, offset, young)
		g.JumpIf(x64.AboveEqual, done)
		g.Test8(x64.R(x), 1)
		g.JumpIf(x64.NotEqual, done)
		g.Load(scratch, field)
		g.Test8(x64.R(scratch), 1)
		g.JumpIf(x64.NotEqual, remember)
		g.Op(x64.Cmp, scratch, young)
		g.JumpIf(x64.AboveEqual, done)
		g.Bind(remember)
		g.Lea(scratch, x64.Mem(offset, displacement))
		g.moveStack(depth, covering)
		g.CallTo(g.stubs.remember)
		g.moveStack(covering, depth)
		g.Jump(done)
	}))
	g.Bind(done)
	g.Store(field, x)
}

func (g *Generator) openCells() {
	g.cells = g.graph.Cells
	g.LoadImm(scratch, -int64(g.cells))
	next := g.Here()
	g.StoreImm(x64.Indexed(x64.RSP, scratch, 3, g.depth*wordSize), int32(heap.Unit))
	g.OpImm(x64.Add, x64.R(scratch), 1)
	g.JumpIf(x64.NotEqual, next)
}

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
		g.reserve(v, g.combinedSize())
	}
	r := g.temporary(generalRegs, g.hint(v))
	g.initialise(r, v, v.Args)
	g.markConfined(g.assign(r, v, true), v)
}

// combinedSize adds up the blocks from the current one that nothing can come between.
func (g *Generator) combinedSize() int32 {
	const most = 1024
	rest := g.block.Values[g.index:]
	size := blockSize(rest[0])
	for _, v := range rest[1:] {
		switch {
		case !g.combining, v.Op == ssa.Rebox, v.Op.MayExit() && !v.Op.Allocates():
			return size
		case !v.Op.Allocates():
		case size+blockSize(v) > most:
			return size
		default:
			size += blockSize(v)
		}
	}
	return size
}

// reserve takes bytes from the nursery.
func (g *Generator) reserve(v *ssa.Value, size int32) {
	depth, site := g.depth, g.describe(Refill, v.Origin, g.stillLive(false))
	site.Detail, g.reserved = size, size
	g.OpImm(x64.Add, x64.R(allocReg), size)
	g.Op(x64.Cmp, allocReg, x64.At(limitAt))
	g.detourIf(x64.Above, func() {
		g.OpImm(x64.Sub, x64.R(allocReg), size)
		g.exitSaving(depth, site)
		g.OpImm(x64.Add, x64.R(allocReg), size)
	})
}

// initialise makes the block for v in r, from the reserved bytes.
func (g *Generator) initialise(r x64.Reg, v *ssa.Value, fields []*ssa.Value) {
	g.Lea(r, x64.Mem(allocReg, -g.reserved))
	g.reserved -= blockSize(v)
	if x64.Fits32(v.Aux) {
		g.StoreImm(inHeap(r, 0), int32(v.Aux))
	} else {
		g.LoadImm(scratch, v.Aux)
		g.Store(inHeap(r, 0), scratch)
	}
	for i, field := range fields {
		g.storeValue(inHeap(r, int32(i+1)*wordSize), field)
	}
}

func (g *Generator) rebox(v *ssa.Value) {
	r, done := g.temporary(generalRegs, g.hint(v)), g.NewLabel()
	g.loadInto(r, v.Args[1])
	g.Test(r, x64.R(r))
	g.JumpIf(x64.NotEqual, done)
	g.reserve(v, blockSize(v))
	g.initialise(r, v, v.Args[:1])
	g.Bind(done)
	g.assign(r, v, true)
}
