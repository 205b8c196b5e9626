package amd64

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// The registers of the hash. Its queue of values lies under the stack pointer.
const (
	hashState, hashed, hashLength  = t0, t1, t5
	leavesLeft                     = t2
	queueHead, queueTail, queueEnd = t3, t4, arg4
)

// hash is machine.Hash, for values made of integers, strings and blocks of data.
func (r routine) hash() {
	const mostQueued = 256
	next, leaf, block, text, finish := r.NewLabel(), r.NewLabel(), r.NewLabel(), r.NewLabel(), r.NewLabel()
	r.untagged(leavesLeft, arg0)
	r.jumpIf(leavesLeft, x64.LessEqual, 0, r.giveUp)
	r.untagged(queueEnd, arg1)
	r.jumpIf(queueEnd, x64.Above, mostQueued, r.giveUp)
	r.untagged(hashState, arg2)
	r.Lea(queueHead, x64.Mem(x64.RSP, -mostQueued*wordSize))
	r.Load(queueTail, x64.R(queueHead))
	r.Lea(queueEnd, x64.Indexed(queueHead, queueEnd, 3, -wordSize)) // the first value is not queued
	r.Load(hashed, x64.R(arg3))

	visit := r.Here()
	r.Test8(x64.R(hashed), 1)
	r.JumpIf(x64.Equal, block)
	r.hashInteger()
	r.Bind(leaf)
	r.OpImm(x64.Sub, x64.R(leavesLeft), 1)
	r.JumpIf(x64.Equal, finish)
	r.Bind(next)
	r.Op(x64.Cmp, queueHead, x64.R(queueTail))
	r.JumpIf(x64.Equal, finish)
	r.Load(hashed, x64.Mem(queueHead, 0))
	r.OpImm(x64.Add, x64.R(queueHead), wordSize)
	r.Jump(visit)

	r.Bind(block)
	r.masked(hashed, hashed)
	r.length(hashLength, hashed)
	r.Load16(scratch, inHeap(hashed, 0))
	r.jumpIf(scratch, x64.Above, int32(code.MaxDataTag), text)
	r.hashBlock(next)
	r.Bind(text)
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagString), r.giveUp)
	r.hashString(leaf)
	r.Bind(finish)
	r.finishHash()
}

// mix is a round of MurmurHash3, on the low half of scratch.
func (r routine) mix() {
	r.MulImm32(scratch, x64.R(scratch), signed(0xcc9e2d51))
	r.ShiftImm32(x64.Rol, scratch, 15)
	r.MulImm32(scratch, x64.R(scratch), 0x1b873593)
	r.Op32(x64.Xor, hashState, x64.R(scratch))
	r.ShiftImm32(x64.Rol, hashState, 13)
	r.Lea(hashState, x64.Indexed(hashState, hashState, 2, signed(0xe6546b64)))
}

func signed(bits uint32) int32 { return int32(bits) }

func (r routine) hashInteger() {
	r.Load(scratch, x64.R(hashed))
	r.ShiftImm(x64.Sar, hashed, 32)
	r.Op(x64.Xor, scratch, x64.R(hashed))
	r.ShiftImm(x64.Sar, hashed, 31)
	r.Op(x64.Xor, scratch, x64.R(hashed))
	r.mix()
}

// hashBlock mixes in the length and the tag, which is in scratch, and queues the fields.
func (r routine) hashBlock(next x64.Label) {
	r.ShiftImm(x64.Shl, hashLength, 10)
	r.Op(x64.Or, scratch, x64.R(hashLength))
	r.ShiftImm(x64.Shr, hashLength, 10)
	r.mix()
	field := r.Here()
	r.OpImm(x64.Sub, x64.R(hashLength), 1)
	r.JumpIf(x64.Less, next)
	r.Op(x64.Cmp, queueTail, x64.R(queueEnd))
	r.JumpIf(x64.AboveEqual, next)
	r.OpImm(x64.Add, x64.R(hashed), wordSize)
	r.copyWord(x64.Mem(queueTail, 0), inHeap(hashed, 0))
	r.OpImm(x64.Add, x64.R(queueTail), wordSize)
	r.Jump(field)
}

// hashString mixes in four bytes at a time, the last few with the zeros that pad them.
func (r routine) hashString(leaf x64.Label) {
	done := r.NewLabel()
	r.jumpIf(hashLength, x64.Above, mostBytes, r.giveUp)
	r.Load(floatScratch, x64.R(hashLength))
	r.jumpIf(hashLength, x64.Equal, 0, done)
	next := r.Here()
	r.Load32(scratch, inHeap(hashed, wordSize))
	r.mix()
	r.OpImm(x64.Add, x64.R(hashed), 4)
	r.OpImm(x64.Sub, x64.R(hashLength), 4)
	r.JumpIf(x64.Greater, next)
	r.Bind(done)
	r.Load(scratch, x64.R(floatScratch))
	r.Op32(x64.Xor, hashState, x64.R(scratch))
	r.Jump(leaf)
}

func (r routine) finishHash() {
	fold := func(shift byte) {
		r.Load32(scratch, x64.R(hashState))
		r.ShiftImm32(x64.Shr, scratch, shift)
		r.Op32(x64.Xor, hashState, x64.R(scratch))
	}
	fold(16)
	r.MulImm32(hashState, x64.R(hashState), signed(0x85ebca6b))
	fold(13)
	r.MulImm32(hashState, x64.R(hashState), signed(0xc2b2ae35))
	fold(16)
	r.OpImm32(x64.And, x64.R(hashState), 1<<30-1)
	r.Lea(scratch, x64.Indexed(hashState, hashState, 0, 1))
	r.Return()
}
