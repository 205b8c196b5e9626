package amd64

// This file has the routines on strings and bytes. They copy whole words, and so may
// write past the end of a new string. A string's last word must be padded with zeros, so
// each routine that copies ends by writing those.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// newString puts in scratch a string of n bytes, and in data the address of the first.
func (r routine) newString(data, n x64.Reg) {
	const header = t5
	r.jumpIf(n, x64.Above, mostBytes, r.giveUp)
	r.newBlock(n)
	r.Load(header, x64.R(n))
	r.ShiftImm(x64.Shl, header, heap.LengthShift)
	r.OpImm(x64.Or, x64.R(header), int32(code.TagString))
	r.Store(inHeap(scratch, 0), header)
	r.Lea(data, inHeap(scratch, wordSize))
}

// returnString writes a word of zeros after the n bytes at data, and returns.
func (r routine) returnString(data, n x64.Reg) {
	r.StoreImm(x64.Indexed(data, n, 0, 0), 0)
	r.Return()
}

// locateBytes gives up unless the string s has n bytes from start, an ML integer. It puts
// their address in dst, and overwrites t4 and t5. The caller must bound n by mostBytes.
func (r routine) locateBytes(dst, s, start, n x64.Reg) {
	r.checkRange(dst, s, start, n)
	// The length that was checked may be forged, so the first byte is masked too.
	r.Op(x64.Add, dst, x64.R(t4))
	r.Op(x64.And, dst, x64.At(byteMaskAt))
	r.Lea(dst, inHeap(dst, wordSize))
}

// createBytes is Bytes.create, which fills with zeros.
func (r routine) createBytes() {
	const length = arg0
	const n, data = t0, t1
	r.loadUntagged(n, length)
	r.newString(data, n)
	r.eachWord(n, func() { r.StoreImm(x64.Indexed(data, t5, 0, 0), 0) })
	r.Return()
}

// subBytes is Bytes.sub.
func (r routine) subBytes() {
	const source, start, length = arg0, arg1, arg2
	const n, from, data = t0, t1, t2
	r.loadUntagged(n, length)
	r.locateBytes(from, source, start, n)
	r.newString(data, n)
	r.copyWords(data, from, n)
	r.returnString(data, n)
}

// concatBytes is the operator ^.
func (r routine) concatBytes() {
	const first, second = t0, t1
	const firstLength, secondLength, total = t2, t3, arg2
	const data = t4
	r.loadMasked(first, arg0)
	r.loadMasked(second, arg1)
	r.loadLength(firstLength, first)
	r.loadLength(secondLength, second)
	r.Lea(total, x64.Indexed(firstLength, secondLength, 0, 0))
	r.newString(data, total)

	r.Lea(first, inHeap(first, wordSize))
	r.Lea(second, inHeap(second, wordSize))
	r.copyWords(data, first, firstLength)
	r.Op(x64.Add, data, x64.R(firstLength))
	r.copyWords(data, second, secondLength)
	r.returnString(data, secondLength)
}

// blitBytes is Bytes.blit. The destination is not new, so nothing past its n bytes may
// change. A long copy ends with the word that holds the last eight bytes, which may
// overlap the word before it. A short one merges its bytes into one word.
func (r routine) blitBytes() {
	const source, sourceStart, target, targetStart, length = arg0, arg1, arg2, arg3, arg4
	const n, from, to, lastWord = t0, t1, t2, t3
	short, done := r.NewLabel(), r.NewLabel()
	r.loadUntagged(n, length)
	r.jumpIf(n, x64.Above, mostBytes, r.giveUp)
	r.locateBytes(from, source, sourceStart, n)
	r.locateBytes(to, target, targetStart, n)

	// If from <= to < from+n, copying upward would overwrite what is yet to be read.
	r.Load(scratch, x64.R(to))
	r.Op(x64.Sub, scratch, x64.R(from))
	r.Op(x64.Cmp, scratch, x64.R(n))
	r.JumpIf(x64.Below, r.giveUp)

	r.jumpIf(n, x64.BelowEqual, wordSize, short)
	r.OpImm(x64.Sub, x64.R(n), wordSize)
	r.Load(lastWord, x64.Indexed(from, n, 0, 0))
	r.copyWords(to, from, n)
	r.Store(x64.Indexed(to, n, 0, 0), lastWord)
	r.Bind(done)
	r.returnConstant(heap.Unit)

	r.Bind(short)
	r.mergeBytes(to, from)
	r.Jump(done)
}

// mergeBytes copies from 0 to 8 bytes, whose number is in RCX, without a branch. It
// overwrites RCX, t3 and t4.
//
//	kept = -1 << 8*n
//	[to] = (([to] ^ [from]) & kept) ^ [from]
func (r routine) mergeBytes(to, from x64.Reg) {
	const kept, copied, merged = scratch, t3, t4
	// The processor takes a count modulo 64, so the shift is made in two halves.
	r.ShiftImm(x64.Shl, x64.RCX, 2)
	r.LoadImm(kept, -1)
	r.ShiftCL(x64.Shl, kept)
	r.ShiftCL(x64.Shl, kept)
	r.Load(copied, x64.Mem(from, 0))
	r.Load(merged, x64.Mem(to, 0))
	r.Op(x64.Xor, merged, x64.R(copied))
	r.Op(x64.And, merged, x64.R(kept))
	r.Op(x64.Xor, merged, x64.R(copied))
	r.Store(x64.Mem(to, 0), merged)
}
