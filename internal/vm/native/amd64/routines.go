package amd64

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A routine does the small and common cases of an instruction without leaving
// generated code. It takes the operands in the argument registers and returns its
// result in scratch. For any other case it returns zero, having changed neither the
// operands nor the heap, and the machine does the work. A routine never collects, and
// its work is bounded, so it is not charged as steps.
type routine struct {
	*Generator
	giveUp x64.Label
}

// The operands of a routine, and the registers that are free for it besides scratch.
const (
	arg0, arg1, arg2, arg3, arg4 = x64.RBX, x64.RDI, x64.RSI, x64.R8, x64.R9
	t0, t1, t2, t3, t4, t5       = x64.RCX, x64.RDX, x64.RBP, x64.R10, x64.R11, x64.R12
)

// mostBytes bounds what a routine reads or writes of one block. The heap's slack is
// far larger, so that one mask for each block is enough.
const mostBytes = 1024

// callRoutine calls a routine, which is generated with the first unit that needs it.
func (g *Generator) callRoutine(kind ssa.Routine) {
	if g.routines[kind] != 0 {
		g.CallTo(g.routines[kind])
		return
	}
	if g.wanted[kind] == 0 {
		g.wanted[kind] = g.outOfLine(func() {
			g.routines[kind] = g.Position()
			r := routine{g, g.NewLabel()}
			r.body(kind)
			g.Bind(r.giveUp)
			r.yield(0)
		})
	}
	g.CallLabel(g.wanted[kind])
}

func (r routine) body(kind ssa.Routine) {
	switch kind {
	case ssa.CompareTotal:
		r.compare(true, heap.Int(-1), heap.Int(0), heap.Int(1))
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
		holds := func(order int64) heap.Value { return heap.Bool(cond.Holds(order, 0)) }
		r.compare(false, holds(-1), holds(0), holds(1))
	}
}

func (r routine) yield(v heap.Value) {
	r.LoadImm(scratch, int64(v))
	r.Return()
}

// jumpIf compares a register with a constant, and jumps.
func (r routine) jumpIf(x x64.Reg, c x64.Cond, n int32, to x64.Label) {
	r.OpImm(x64.Cmp, x64.R(x), n)
	r.JumpIf(c, to)
}

func (r routine) jumpIfInt(x x64.Reg, to x64.Label) {
	r.Test8(x64.R(x), 1)
	r.JumpIf(x64.NotEqual, to)
}

func (r routine) masked(dst, block x64.Reg) {
	r.Load(dst, x64.R(block))
	r.Op(x64.And, dst, x64.At(maskAt))
}

func (r routine) length(dst, masked x64.Reg) {
	r.Load(dst, inHeap(masked, 0))
	r.ShiftImm(x64.Shr, dst, heap.LengthShift)
}

func (r routine) untagged(dst, n x64.Reg) {
	r.Load(dst, x64.R(n))
	r.ShiftImm(x64.Sar, dst, 1)
}

// newBlock puts in scratch a block whose fields take so many bytes, at most
// mostBytes, and whose header is yet to be written. It overwrites t5.
func (r routine) newBlock(bytes x64.Reg) {
	r.Lea(t5, x64.Indexed(allocReg, bytes, 0, 2*wordSize-1))
	r.OpImm(x64.And, x64.R(t5), -wordSize)
	r.Op(x64.Cmp, t5, x64.At(limitAt))
	r.JumpIf(x64.Above, r.giveUp)
	r.Load(scratch, x64.R(allocReg))
	r.Load(allocReg, x64.R(t5))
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

// copyWords copies whole words between two addresses.
func (r routine) copyWords(to, from, bytes x64.Reg) {
	r.eachWord(bytes, func() {
		r.Load(floatScratch, x64.Indexed(from, t5, 0, 0))
		r.Store(x64.Indexed(to, t5, 0, 0), floatScratch)
	})
}

// arraySize finds the size of a small array that is not empty, and its header for tag 0.
func (r routine) arraySize(bytes, header, length x64.Reg) {
	r.untagged(header, length)
	r.Lea(bytes, x64.Mem(header, -1))
	r.jumpIf(bytes, x64.AboveEqual, mostBytes/wordSize, r.giveUp)
	r.MulImm(bytes, x64.R(header), wordSize)
	r.ShiftImm(x64.Shl, header, heap.LengthShift)
}

func (r routine) subArray() {
	const bytes, from, header, to = t0, t1, t2, t3
	plain := r.NewLabel()
	r.arraySize(bytes, header, arg2)
	r.untagged(to, arg2)
	r.within(from, arg0, arg1, to)
	r.Load16(scratch, inHeap(from, 0))
	r.jumpIf(scratch, x64.Equal, 0, plain)
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagFloats), r.giveUp)
	r.Op(x64.Or, header, x64.R(scratch))
	r.Bind(plain)
	r.Lea(from, x64.Indexed(from, t4, 3, 0))
	r.masked(from, from)
	r.Lea(from, inHeap(from, wordSize))
	r.newBlock(bytes)
	r.Store(inHeap(scratch, 0), header)
	r.Lea(to, inHeap(scratch, wordSize))
	r.copyWords(to, from, bytes)
	r.Return()
}

// within gives up unless a block has n elements from a tagged position. It puts the
// masked block in dst and the position in t4, and overwrites t5.
func (r routine) within(dst, block, position, n x64.Reg) {
	r.masked(dst, block)
	r.length(t5, dst)
	r.untagged(t4, position)
	r.Op(x64.Sub, t5, x64.R(t4))
	r.JumpIf(x64.Below, r.giveUp)
	r.Op(x64.Cmp, t5, x64.R(n))
	r.JumpIf(x64.Below, r.giveUp)
}

func (r routine) makeArray() {
	const bytes, element, header, to = t0, t1, t2, t3
	r.arraySize(bytes, header, arg0)
	r.Load(element, x64.R(arg1))
	fill := r.NewLabel()
	r.jumpIfInt(element, fill)
	r.masked(to, element)
	r.Load16(scratch, inHeap(to, 0))
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagFloat), fill)
	r.Load(element, inHeap(to, wordSize))
	r.OpImm(x64.Or, x64.R(header), int32(code.TagFloats))
	r.Bind(fill)
	r.newBlock(bytes)
	r.Store(inHeap(scratch, 0), header)
	r.Lea(to, inHeap(scratch, wordSize))
	r.eachWord(bytes, func() { r.Store(x64.Indexed(to, t5, 0, 0), element) })
	r.Return()
}

func (r routine) duplicate(isObject bool) {
	const bytes, from, to = t0, t1, t2
	r.jumpIfInt(arg0, r.giveUp)
	r.masked(from, arg0)
	r.Load16(scratch, inHeap(from, 0))
	r.jumpIf(scratch, x64.Equal, int32(code.TagString), r.giveUp)
	r.length(bytes, from)
	r.jumpIf(bytes, x64.Below, code.FirstVariable, r.giveUp)
	r.jumpIf(bytes, x64.Above, mostBytes/wordSize, r.giveUp)
	r.ShiftImm(x64.Shl, bytes, 3)
	r.newBlock(bytes)
	r.Lea(from, inHeap(from, 0))
	r.Lea(to, inHeap(scratch, 0))
	r.OpImm(x64.Add, x64.R(bytes), wordSize)
	r.copyWords(to, from, bytes)
	if isObject {
		next := r.pointAt(t3, r.machine.NextIdentity).field(r.machine.NextIdentity)
		r.Load(t4, next)
		r.OpImm(x64.Add, next, 2)
		r.Store(x64.Mem(to, 2*wordSize), t4)
	}
	r.Return()
}
