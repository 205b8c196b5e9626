package amd64

// This file generates the operations that fill, copy or compare a run of bytes, a vector at a time.
//
// The graph keeps each run within ssa.MostBulkBytes. The slack after the heap is far larger,
// so masking the start of a run confines all of it.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// vectorSize is the size in bytes of a whole float register.
const vectorSize = 16

func (g *Generator) bulk(v *ssa.Value) {
	switch v.Op {
	case ssa.NewFilled:
		g.newFilled(v)
	case ssa.NewCopied:
		g.newCopied(v)
	case ssa.Fill:
		g.fill(v)
	case ssa.Copy:
		g.copy(v)
	case ssa.Mismatch:
		g.mismatch(v)
	default:
		unhandled(v)
	}
}

// addressOfByte returns a register that holds the address of a byte of a block, confined.
func (g *Generator) addressOfByte(block, position *ssa.Value) x64.Reg {
	sum := x64.Indexed(g.use(block), g.use(position), 0, 0)
	address := g.temporary(generalRegs, x64.NoReg)
	g.Lea(address, sum)
	g.Op(x64.And, address, x64.At(byteMaskAt))
	g.Lea(address, inHeap(address, wordSize))
	return address
}

// spreadPattern puts a word in both halves of floatScratch, and returns the word's register.
func (g *Generator) spreadPattern(pattern *ssa.Value) x64.Reg {
	r := g.use(pattern)
	g.Load(floatScratch, x64.R(r))
	g.RepeatLowHalf(floatScratch)
	return r
}

// atScratch addresses the byte that is as far from an address as scratch says.
func atScratch(address x64.Reg) x64.Operand { return x64.Indexed(address, scratch, 0, 0) }

// lastOf addresses the last size bytes of a run.
func lastOf(address, bytes x64.Reg, size int) x64.Operand {
	return x64.Indexed(address, bytes, 0, -int32(size))
}

// eachVector runs body with scratch at each multiple of vectorSize below bytes, and at least once.
func (g *Generator) eachVector(bytes x64.Reg, body func()) { g.eachStep(bytes, vectorSize, body) }

func (g *Generator) eachStep(bytes x64.Reg, step int32, body func()) {
	g.LoadImm(scratch, 0)
	next := g.Here()
	body()
	g.OpImm(x64.Add, x64.R(scratch), step)
	g.Op(x64.Cmp, scratch, x64.R(bytes))
	g.JumpIf(x64.Below, next)
}

func (g *Generator) copyVector(to, from x64.Reg) {
	g.LoadVector(floatScratch, atScratch(from))
	g.StoreVector(atScratch(to), floatScratch)
}

func (g *Generator) newFilled(v *ssa.Value) {
	g.spreadPattern(v.Args[2])
	g.newBlock(v, func(data, bytes x64.Reg) {
		g.eachVector(bytes, func() { g.StoreVector(atScratch(data), floatScratch) })
	})
}

func (g *Generator) newCopied(v *ssa.Value) {
	from := g.addressOfByte(v.Args[2], v.Args[3])
	copied := g.use(v.Args[4])
	g.newBlock(v, func(data, _ x64.Reg) {
		g.eachVector(copied, func() { g.copyVector(data, from) })
	})
}

// newBlock takes the block for v from the nursery, or gives zero. Free space follows the
// block, so initialise may write past its end. So may the zeros that pad a string.
func (g *Generator) newBlock(v *ssa.Value, initialise func(data, bytes x64.Reg)) {
	header := g.use(v.Args[0])
	bytes := g.use(v.Args[1])
	data := g.temporary(generalRegs, x64.NoReg)
	block := g.fresh(v)
	done := g.NewLabel()

	const end = scratch // after the header and the data, rounded up to a word
	g.Lea(end, x64.Indexed(allocReg, bytes, 0, 2*wordSize-1))
	g.OpImm(x64.And, x64.R(end), -wordSize)
	g.Op(x64.Cmp, end, x64.At(limitAt))
	g.JumpIf(x64.Above, g.outOfLine(func() {
		g.LoadImm(block, 0)
		g.Jump(done)
	}))
	g.Load(block, x64.R(allocReg))
	g.Load(allocReg, x64.R(end))

	g.Store(inHeap(block, 0), header)
	g.Lea(data, inHeap(block, wordSize))
	initialise(data, bytes)
	g.StoreImm(x64.Indexed(data, bytes, 0, 0), 0)
	g.Bind(done)
}

// bySize writes exactly a run of bytes. A run of up to vectorSize is covered by two pieces of
// one size, which may overlap: its first bytes and its last. A longer one is left to long.
func (g *Generator) bySize(bytes x64.Reg, bothEnds func(size int), long func()) {
	done := g.NewLabel()
	g.OpImm(x64.Cmp, x64.R(bytes), vectorSize)
	g.JumpIf(x64.Above, g.outOfLine(func() {
		long()
		g.Jump(done)
	}))
	for size := wordSize; size > 0; size /= 2 {
		shorter := g.NewLabel()
		g.OpImm(x64.Cmp, x64.R(bytes), int32(size))
		g.JumpIf(x64.Below, shorter)
		bothEnds(size)
		g.Jump(done)
		g.Bind(shorter)
	}
	g.Bind(done)
}

// beforeLastVector puts in r the position of the last vector of a run.
func (g *Generator) beforeLastVector(r, bytes x64.Reg) { g.Lea(r, x64.Mem(bytes, -vectorSize)) }

func (g *Generator) fill(v *ssa.Value) {
	to := g.addressOfByte(v.Args[0], v.Args[1])
	bytes := g.use(v.Args[2])
	pattern := g.spreadPattern(v.Args[3])
	last := g.temporary(generalRegs, x64.NoReg)
	bothEnds := func(size int) {
		g.StoreSized(x64.Mem(to, 0), pattern, size)
		g.StoreSized(lastOf(to, bytes, size), pattern, size)
	}
	g.bySize(bytes, bothEnds, func() {
		g.beforeLastVector(last, bytes)
		g.eachVector(last, func() { g.StoreVector(atScratch(to), floatScratch) })
		g.StoreVector(lastOf(to, bytes, vectorSize), floatScratch)
	})
}

// copy reads each byte before it can be overwritten, since the two runs may overlap. A long
// run is copied in the direction that allows this, and the vector at its far end is read first.
func (g *Generator) copy(v *ssa.Value) {
	to := g.addressOfByte(v.Args[0], v.Args[1])
	from := g.addressOfByte(v.Args[2], v.Args[3])
	bytes := g.use(v.Args[4])
	spare := g.temporary(generalRegs, x64.NoReg)
	farEnd := g.temporary(floatRegs, x64.NoReg)
	bothEnds := func(size int) {
		g.LoadSized(scratch, x64.Mem(from, 0), size)
		g.LoadSized(spare, lastOf(from, bytes, size), size)
		g.StoreSized(x64.Mem(to, 0), scratch, size)
		g.StoreSized(lastOf(to, bytes, size), spare, size)
	}
	g.bySize(bytes, bothEnds, func() {
		downward, done := g.NewLabel(), g.NewLabel()
		g.Load(scratch, x64.R(to))
		g.Op(x64.Sub, scratch, x64.R(from))
		g.Op(x64.Cmp, scratch, x64.R(bytes))
		g.JumpIf(x64.Below, downward) // from <= to < from+bytes

		g.LoadVector(farEnd, lastOf(from, bytes, vectorSize))
		g.beforeLastVector(spare, bytes)
		g.eachVector(spare, func() { g.copyVector(to, from) })
		g.StoreVector(lastOf(to, bytes, vectorSize), farEnd)
		g.Jump(done)

		g.Bind(downward)
		g.LoadVector(farEnd, x64.Mem(from, 0))
		g.beforeLastVector(scratch, bytes)
		next := g.Here()
		g.copyVector(to, from)
		g.OpImm(x64.Sub, x64.R(scratch), vectorSize)
		g.JumpIf(x64.Greater, next)
		g.StoreVector(x64.Mem(to, 0), farEnd)
		g.Bind(done)
	})
}

func (g *Generator) mismatch(v *ssa.Value) {
	x := inHeap(g.confine(v.Args[0]), wordSize)
	y := inHeap(g.confine(v.Args[1]), wordSize)
	bytes := g.use(v.Args[2])
	dataOfX, dataOfY := g.temporary(generalRegs, x64.NoReg), g.temporary(generalRegs, x64.NoReg)
	vectorOfY := g.temporary(floatRegs, x64.NoReg)
	result := g.fresh(v)
	g.Lea(dataOfX, x)
	g.Lea(dataOfY, y)

	// Each step leaves in result a bit for each byte that differs.
	step := int32(vectorSize)
	compare := func() {
		g.LoadVector(floatScratch, atScratch(dataOfX))
		g.LoadVector(vectorOfY, atScratch(dataOfY))
		g.EqualBytes(result, floatScratch, vectorOfY)
		g.OpImm32(x64.Xor, x64.R(result), 1<<vectorSize-1)
	}
	if g.AVX {
		step = 2 * vectorSize
		compare = func() {
			g.EqualLongBytes(result, floatScratch, atScratch(dataOfX), atScratch(dataOfY))
			g.OpImm32(x64.Xor, x64.R(result), -1)
		}
	}
	found := g.NewLabel()
	g.eachStep(bytes, step, func() {
		compare()
		g.JumpIf(x64.NotEqual, found)
	})
	g.LoadImm(result, 1) // as if the next byte differed
	g.Bind(found)
	if g.AVX {
		g.ClearUpperHalves()
	}
	g.TrailingZeros(result, x64.R(result))
	g.Op(x64.Add, result, x64.R(scratch))
}
