package amd64

// This file generates the write barrier.
//
// A minor collection must find every field of an old block that holds a young one. So a
// store enters its field in the heap's remembered set if all of these hold:
//
//   - the new value is a young block;
//   - the field belongs to an old block;
//   - the field does not hold a young block already, in which case it was entered before.
//
// The nursery is the top of the heap, so a block is young if its offset is at least Young.
// Only that comparison of the new value is in line. It is signed, so that old blocks and
// small integers of either sign pass it. An integer may still be as large as a young
// offset, so the code out of line also tests the tag bits.

import (
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// needsBarrier reports whether a store may be putting a young block x in an old one.
func needsBarrier(store, x *ssa.Value) bool {
	mayBeYoung := x.Rep == ssa.Tagged && x.Op != ssa.Static
	return store.Flags&ssa.Barrier != 0 && mayBeYoung
}

// storeWithBarrier stores x at a displacement from a masked offset.
func (g *Generator) storeWithBarrier(offset x64.Reg, displacement int32, x x64.Reg) {
	field := inHeap(offset, displacement)
	young := x64.At(youngAt)
	done := g.NewLabel()
	// The stub pushes, so it is called with the stack pointer below every home.
	depth := g.depth
	belowHomes := max(depth, g.endOfHomes())

	g.Op(x64.Cmp, x, young)
	g.JumpIf(x64.GreaterEqual, g.outOfLine(func() {
		remember := g.NewLabel()
		g.jumpIfYoung(offset, done)
		g.jumpIfInt(x, done)
		g.Load(scratch, field)
		g.jumpIfInt(scratch, remember)
		g.jumpIfYoung(scratch, done)

		g.Bind(remember)
		g.Lea(scratch, x64.Mem(offset, displacement))
		g.moveStack(depth, belowHomes)
		g.CallTo(g.stubs.remember)
		g.moveStack(belowHomes, depth)
		g.Jump(done)
	}))
	g.Bind(done)
	g.Store(field, x)
}

func (g *Generator) jumpIfYoung(offset x64.Reg, to x64.Label) {
	g.Op(x64.Cmp, offset, x64.At(youngAt))
	g.JumpIf(x64.AboveEqual, to)
}

// rememberStub enters the field at the offset in scratch in the remembered set, and keeps
// every register. The set is a ring, which the collector knows to have wrapped if the
// count exceeds its size, so there is no slow path:
//
//	Remembered[RememberedCount & RememberedMask] = scratch
//	RememberedCount++
func (g *Generator) rememberStub() {
	const pointer, index = x64.RCX, x64.RDX
	g.Push(pointer)
	g.Push(index)
	m := g.pointAt(pointer, g.machine.Remembered)
	g.Load(index, m.field(g.machine.RememberedCount))
	g.OpImm(x64.Add, m.field(g.machine.RememberedCount), 1)
	g.Op(x64.And, index, m.field(g.machine.RememberedMask))
	g.Load(pointer, m.field(g.machine.Remembered))
	g.Store(x64.Indexed(pointer, index, 3, 0), scratch)
	g.Pop(index)
	g.Pop(pointer)
	g.Return()
}
