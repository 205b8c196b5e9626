package amd64

// This file has the routines that make arrays and copy blocks. The new block is young, so
// filling it needs no write barrier.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

const mostWords = mostBytes / wordSize

// arraySize gives up unless length, an ML integer, is from 1 to mostWords. It finds the
// size of such an array's data, and its header for tag 0.
func (r routine) arraySize(bytes, header, length x64.Reg) {
	r.loadUntagged(header, length)
	r.Lea(bytes, x64.Mem(header, -1))
	r.jumpIf(bytes, x64.AboveEqual, mostWords, r.giveUp)
	r.MulImm(bytes, x64.R(header), wordSize)
	r.ShiftImm(x64.Shl, header, heap.LengthShift)
}

// newArray puts a new block in scratch, and the address of its first element in data.
func (r routine) newArray(data, bytes, header x64.Reg) {
	r.newBlock(bytes)
	r.Store(inHeap(scratch, 0), header)
	r.Lea(data, inHeap(scratch, wordSize))
}

// subArray is Array.sub, for an array of values or a flat array of floats.
func (r routine) subArray() {
	const array, start, length = arg0, arg1, arg2
	const bytes, from, header, to = t0, t1, t2, t3
	const count = to // until the new array is made
	hasTag := r.NewLabel()
	r.arraySize(bytes, header, length)
	r.loadUntagged(count, length)
	r.checkRange(from, array, start, count)

	r.loadTag(scratch, from)
	r.jumpIf(scratch, x64.Equal, 0, hasTag)
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagFloats), r.giveUp)
	r.Op(x64.Or, header, x64.R(scratch))
	r.Bind(hasTag)

	// The length that was checked may be forged, so the first element is masked too.
	r.Lea(from, x64.Indexed(from, t4, 3, 0))
	r.loadMasked(from, from)
	r.Lea(from, inHeap(from, wordSize))
	r.newArray(to, bytes, header)
	r.copyWords(to, from, bytes)
	r.Return()
}

// makeArray is Array.make. If the element is a boxed float, the array is flat.
func (r routine) makeArray() {
	const length, initial = arg0, arg1
	const bytes, element, header, to = t0, t1, t2, t3
	const box = to // until the new array is made
	fill := r.NewLabel()
	r.arraySize(bytes, header, length)
	r.Load(element, x64.R(initial))

	r.jumpIfInt(element, fill)
	r.loadMasked(box, element)
	r.loadTag(scratch, box)
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagFloat), fill)
	r.Load(element, inHeap(box, wordSize))
	r.OpImm(x64.Or, x64.R(header), int32(code.TagFloats))

	r.Bind(fill)
	r.newArray(to, bytes, header)
	r.eachWord(bytes, func() { r.Store(x64.Indexed(to, t5, 0, 0), element) })
	r.Return()
}

// duplicate copies a block, with its header. The copy of an object gets a new identity,
// in its second field, so a block too short to have that field is left to Go.
func (r routine) duplicate(isObject bool) {
	const original = arg0
	const bytes, from, to = t0, t1, t2
	r.jumpIfInt(original, r.giveUp)
	r.loadMasked(from, original)
	r.loadTag(scratch, from)
	r.jumpIf(scratch, x64.Equal, int32(code.TagString), r.giveUp) // its length is in bytes
	r.loadLength(bytes, from)
	r.jumpIf(bytes, x64.Below, code.FirstVariable, r.giveUp)
	r.jumpIf(bytes, x64.Above, mostWords, r.giveUp)
	r.ShiftImm(x64.Shl, bytes, 3)

	r.newBlock(bytes)
	r.Lea(from, inHeap(from, 0))
	r.Lea(to, inHeap(scratch, 0))
	r.OpImm(x64.Add, x64.R(bytes), wordSize)
	r.copyWords(to, from, bytes)
	if isObject {
		r.nextIdentity(t4, t3)
		r.Store(x64.Mem(to, 2*wordSize), t4)
	}
	r.Return()
}
