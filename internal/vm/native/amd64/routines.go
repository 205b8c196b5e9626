package amd64

// This file holds what the routines have in common.
//
// An exit to Go costs far more than comparing two short strings or copying a small array.
// So some instructions have a routine: machine code, shared by all functions, that does
// the small and common cases. Its contract is:
//
//   - It takes the operands in the argument registers, and returns its result in scratch.
//   - For any other case it gives up: it returns zero, which is no ML value, having changed
//     neither its operands nor the heap. Go then does the whole job, or raises the error.
//   - It never collects. If the nursery is full, it gives up.
//   - Its work is bounded, so it has no safe point and is not charged as steps.
//
// Routines use fixed registers and not the allocator. Each names the ones it uses.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A routine emits the code of one routine.
type routine struct {
	*Generator
	giveUp x64.Label
}

// The operands of a routine. One that takes fewer may overwrite the rest.
const (
	arg0 = x64.RBX
	arg1 = x64.RDI
	arg2 = x64.RSI
	arg3 = x64.R8
	arg4 = x64.R9
)

// The registers that any routine may overwrite, besides scratch.
const (
	t0 = x64.RCX
	t1 = x64.RDX
	t2 = x64.RBP
	t3 = x64.R10
	t4 = x64.R11
	t5 = x64.R12
)

// mostBytes bounds what a routine reads or writes of one block. The heap's slack is
// far larger, so one mask for each block is enough.
const mostBytes = 1024

// callRoutine calls a routine, which is generated with the first code that needs it.
func (g *Generator) callRoutine(kind ssa.Routine) {
	if g.routines[kind] != 0 {
		g.CallTo(g.routines[kind])
		return
	}
	if g.newRoutines[kind] == 0 {
		g.newRoutines[kind] = g.outOfLine(func() {
			g.routines[kind] = g.Position()
			r := routine{g, g.NewLabel()}
			r.body(kind)
			g.Bind(r.giveUp)
			r.returnConstant(0)
		})
	}
	g.CallLabel(g.newRoutines[kind])
}

func (r routine) body(kind ssa.Routine) {
	switch kind {
	case ssa.CompareTotal:
		r.compareTotally()
	case ssa.Hash:
		r.hash()
	case ssa.CreateBytes:
		r.createBytes()
	case ssa.SubBytes:
		r.subBytes()
	case ssa.ConcatBytes:
		r.concatBytes()
	case ssa.BlitBytes:
		r.blitBytes()
	case ssa.MakeArray:
		r.makeArray()
	case ssa.SubArray:
		r.subArray()
	case ssa.Duplicate, ssa.CopyObject:
		r.duplicate(kind == ssa.CopyObject)
	default:
		cond, isTest := kind.Cond()
		if !isTest {
			panic("BUG: there is no code for a routine")
		}
		r.test(cond)
	}
}

func (r routine) returnConstant(v heap.Value) {
	r.LoadImm(scratch, int64(v))
	r.Return()
}

// jumpIf compares a register with a constant, and jumps. Above and Below have no sign, so
// they take a negative number for a huge one.
func (r routine) jumpIf(x x64.Reg, c x64.Cond, n int32, to x64.Label) {
	r.OpImm(x64.Cmp, x64.R(x), n)
	r.JumpIf(c, to)
}

func (r routine) loadMasked(dst, block x64.Reg) {
	r.Load(dst, x64.R(block))
	r.Op(x64.And, dst, x64.At(maskAt))
}

// loadLength reads the length of a masked block: in bytes for a string, else in words.
func (r routine) loadLength(dst, masked x64.Reg) {
	r.Load(dst, inHeap(masked, 0))
	r.ShiftImm(x64.Shr, dst, heap.LengthShift)
}

func (r routine) loadTag(dst, masked x64.Reg) { r.Load16(dst, inHeap(masked, 0)) }

func (r routine) loadUntagged(dst, n x64.Reg) {
	r.Load(dst, x64.R(n))
	r.ShiftImm(x64.Sar, dst, 1)
}

// checkRange gives up unless a block has n elements from start, an ML integer. It puts the
// masked block in dst and the untagged start in t4, and overwrites t5.
func (r routine) checkRange(dst, block, start, n x64.Reg) {
	r.loadMasked(dst, block)
	r.loadLength(t5, dst)
	r.loadUntagged(t4, start)
	r.Op(x64.Sub, t5, x64.R(t4))
	r.JumpIf(x64.Below, r.giveUp)
	r.Op(x64.Cmp, t5, x64.R(n))
	r.JumpIf(x64.Below, r.giveUp)
}

// newBlock puts in scratch a block whose data takes so many bytes, at most mostBytes,
// and whose header is yet to be written. It overwrites t5. After it, the routine has
// changed the heap, and may no longer give up.
func (r routine) newBlock(bytes x64.Reg) {
	const end = t5 // after the header and the data, rounded up to a word
	r.Lea(end, x64.Indexed(allocReg, bytes, 0, 2*wordSize-1))
	r.OpImm(x64.And, x64.R(end), -wordSize)
	r.Op(x64.Cmp, end, x64.At(limitAt))
	r.JumpIf(x64.Above, r.giveUp)
	r.Load(scratch, x64.R(allocReg))
	r.Load(allocReg, x64.R(end))
}

// eachWord runs body with t5 at each multiple of a word below bytes, and at least once.
// Going past the end of a new block is harmless, since free space follows it.
func (r routine) eachWord(bytes x64.Reg, body func()) {
	r.LoadImm(t5, 0)
	next := r.Here()
	body()
	r.OpImm(x64.Add, x64.R(t5), wordSize)
	r.Op(x64.Cmp, t5, x64.R(bytes))
	r.JumpIf(x64.Below, next)
}

// copyWords copies between two addresses, upward, rounding bytes up as eachWord does.
func (r routine) copyWords(to, from, bytes x64.Reg) {
	r.eachWord(bytes, func() {
		r.Load(floatScratch, x64.Indexed(from, t5, 0, 0))
		r.Store(x64.Indexed(to, t5, 0, 0), floatScratch)
	})
}
