package amd64

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// newString puts in scratch a string of n bytes, and in data the address of the first.
func (r routine) newString(data, n x64.Reg) {
	r.jumpIf(n, x64.Above, mostBytes, r.giveUp)
	r.newBlock(n)
	r.Load(t5, x64.R(n))
	r.ShiftImm(x64.Shl, t5, heap.LengthShift)
	r.OpImm(x64.Or, x64.R(t5), int32(code.TagString))
	r.Store(inHeap(scratch, 0), t5)
	r.Lea(data, inHeap(scratch, wordSize))
}

// endString clears the rest of a new string's last word, and returns.
func (r routine) endString(data, n x64.Reg) {
	r.StoreImm(x64.Indexed(data, n, 0, 0), 0)
	r.Return()
}

// part puts in dst the address of n bytes of a string, from a tagged position, after
// checking that it has them. n is at most mostBytes. It overwrites t4 and t5.
func (r routine) part(dst, s, position, n x64.Reg) {
	r.within(dst, s, position, n)
	r.Op(x64.Add, dst, x64.R(t4))
	r.Op(x64.And, dst, x64.At(byteMaskAt))
	r.Lea(dst, inHeap(dst, wordSize))
}

func (r routine) createBytes() {
	const n, data = t0, t1
	r.untagged(n, arg0)
	r.newString(data, n)
	r.eachWord(n, func() { r.StoreImm(x64.Indexed(data, t5, 0, 0), 0) })
	r.Return()
}

func (r routine) subBytes() {
	const n, from, data = t0, t1, t2
	r.untagged(n, arg2)
	r.part(from, arg0, arg1, n)
	r.newString(data, n)
	r.copyWords(data, from, n)
	r.endString(data, n)
}

func (r routine) concatBytes() {
	const first, second, m, n, data, total = t0, t1, t2, t3, t4, arg2
	r.masked(first, arg0)
	r.masked(second, arg1)
	r.length(m, first)
	r.length(n, second)
	r.Lea(total, x64.Indexed(m, n, 0, 0))
	r.newString(data, total)
	r.Lea(first, inHeap(first, wordSize))
	r.Lea(second, inHeap(second, wordSize))
	r.copyWords(data, first, m)
	r.Op(x64.Add, data, x64.R(m))
	r.copyWords(data, second, n)
	r.endString(data, n)
}

func (r routine) blitBytes() {
	const n, from, to, last = t0, t1, t2, t3
	short, done := r.NewLabel(), r.NewLabel()
	r.untagged(n, arg4)
	r.jumpIf(n, x64.Above, mostBytes, r.giveUp)
	r.part(from, arg0, arg1, n)
	r.part(to, arg2, arg3, n)
	// Copying upward would overwrite what is yet to be read.
	r.Load(scratch, x64.R(to))
	r.Op(x64.Sub, scratch, x64.R(from))
	r.Op(x64.Cmp, scratch, x64.R(n))
	r.JumpIf(x64.Below, r.giveUp)
	r.jumpIf(n, x64.BelowEqual, wordSize, short)
	r.OpImm(x64.Sub, x64.R(n), wordSize)
	r.Load(last, x64.Indexed(from, n, 0, 0))
	r.copyWords(to, from, n)
	r.Store(x64.Indexed(to, n, 0, 0), last)
	r.Bind(done)
	r.yield(heap.Unit)

	// The first n bytes of a word are merged in, with no branch on n.
	r.Bind(short)
	r.ShiftImm(x64.Shl, n, 2)
	r.LoadImm(scratch, -1)
	r.ShiftCL(x64.Shl, scratch)
	r.ShiftCL(x64.Shl, scratch)
	r.Load(last, x64.Mem(from, 0))
	r.Load(t4, x64.Mem(to, 0))
	r.Op(x64.Xor, t4, x64.R(last))
	r.Op(x64.And, t4, x64.R(scratch))
	r.Op(x64.Xor, t4, x64.R(last))
	r.Store(x64.Mem(to, 0), t4)
	r.Jump(done)
}
