package amd64

// This file has the routine for machine.Hash, with which it must agree bit for bit.
//
// It visits the value breadth first, and mixes what it meets into a 32-bit state by the
// rounds of MurmurHash3. An integer or a string is a leaf. A block of data gives its tag
// and length, and queues its fields. The walk ends when it has met the number of leaves
// that the caller allows, or when the queue is empty. The caller also limits how many
// values are ever queued, so the queue is a plain array, which lies below the stack pointer.
// The routine gives up on a long string, and on any other kind of block.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// The registers of the hash.
const (
	hashState  = t0
	hashed     = t1 // the value being visited
	hashLength = t5 // its length, if it is a block
	leavesLeft = t2
	queueHead  = t3
	queueTail  = t4
	queueEnd   = arg4
)

// The constants of MurmurHash3.
const (
	roundFactor1 = 0xcc9e2d51
	roundFactor2 = 0x1b873593
	roundAddend  = 0xe6546b64
	finalFactor1 = 0x85ebca6b
	finalFactor2 = 0xc2b2ae35
)

func signed(bits uint32) int32 { return int32(bits) }

func (r routine) hash() {
	const leafLimit, queueLimit, seed, value = arg0, arg1, arg2, arg3
	const mostQueued = 256
	next, afterLeaf := r.NewLabel(), r.NewLabel()
	block, notData := r.NewLabel(), r.NewLabel()
	finish := r.NewLabel()
	r.loadUntagged(leavesLeft, leafLimit)
	r.jumpIf(leavesLeft, x64.LessEqual, 0, r.giveUp)
	r.loadUntagged(queueEnd, queueLimit)
	r.jumpIf(queueEnd, x64.Above, mostQueued, r.giveUp)
	r.loadUntagged(hashState, seed)
	r.Lea(queueHead, x64.Mem(x64.RSP, -mostQueued*wordSize))
	r.Load(queueTail, x64.R(queueHead))
	// The first value counts against the limit, though it is not put in the queue.
	r.Lea(queueEnd, x64.Indexed(queueHead, queueEnd, 3, -wordSize))
	r.Load(hashed, x64.R(value))

	visit := r.Here()
	r.jumpIfBlock(hashed, block)
	r.hashInteger()
	r.Bind(afterLeaf)
	r.OpImm(x64.Sub, x64.R(leavesLeft), 1)
	r.JumpIf(x64.Equal, finish)

	r.Bind(next)
	r.Op(x64.Cmp, queueHead, x64.R(queueTail))
	r.JumpIf(x64.Equal, finish)
	r.Load(hashed, x64.Mem(queueHead, 0))
	r.OpImm(x64.Add, x64.R(queueHead), wordSize)
	r.Jump(visit)

	r.Bind(block)
	r.loadMasked(hashed, hashed)
	r.loadLength(hashLength, hashed)
	r.loadTag(scratch, hashed)
	r.jumpIf(scratch, x64.Above, int32(code.MaxDataTag), notData)
	r.hashBlock(next)

	r.Bind(notData)
	r.jumpIf(scratch, x64.NotEqual, int32(code.TagString), r.giveUp)
	r.hashString(afterLeaf)

	r.Bind(finish)
	r.finishHash()
}

// mix is one round, on the low half of scratch:
//
//	state ^= rotl(scratch * roundFactor1, 15) * roundFactor2
//	state = rotl(state, 13) * 5 + roundAddend
func (r routine) mix() {
	r.MulImm32(scratch, x64.R(scratch), signed(roundFactor1))
	r.ShiftImm32(x64.Rol, scratch, 15)
	r.MulImm32(scratch, x64.R(scratch), roundFactor2)
	r.Op32(x64.Xor, hashState, x64.R(scratch))
	r.ShiftImm32(x64.Rol, hashState, 13)
	r.Lea(hashState, x64.Indexed(hashState, hashState, 2, signed(roundAddend)))
}

// hashInteger folds the word n to n ^ n>>32 ^ n>>63, and mixes that in.
func (r routine) hashInteger() {
	r.Load(scratch, x64.R(hashed))
	r.ShiftImm(x64.Sar, hashed, 32)
	r.Op(x64.Xor, scratch, x64.R(hashed))
	r.ShiftImm(x64.Sar, hashed, 31)
	r.Op(x64.Xor, scratch, x64.R(hashed))
	r.mix()
}

// hashBlock mixes in length<<10 | tag, with the tag in scratch. It then queues as many
// fields as there is room for, and goes to next.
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

// hashString mixes in four bytes at a time, the last few with the zeros that pad them. It
// then xors the length into the state, and goes to afterLeaf.
func (r routine) hashString(afterLeaf x64.Label) {
	const wholeLength = floatScratch // no general register is left
	done := r.NewLabel()
	r.jumpIf(hashLength, x64.Above, mostBytes, r.giveUp)
	r.Load(wholeLength, x64.R(hashLength))
	r.jumpIf(hashLength, x64.Equal, 0, done)

	next := r.Here()
	r.Load32(scratch, inHeap(hashed, wordSize))
	r.mix()
	r.OpImm(x64.Add, x64.R(hashed), 4)
	r.OpImm(x64.Sub, x64.R(hashLength), 4)
	r.JumpIf(x64.Greater, next)

	r.Bind(done)
	r.Load(scratch, x64.R(wholeLength))
	r.Op32(x64.Xor, hashState, x64.R(scratch))
	r.Jump(afterLeaf)
}

// finishHash is MurmurHash3's final mix. It returns the low 30 bits, as an ML integer.
func (r routine) finishHash() {
	xorShifted := func(shift byte) { // state ^= state >> shift
		r.Load32(scratch, x64.R(hashState))
		r.ShiftImm32(x64.Shr, scratch, shift)
		r.Op32(x64.Xor, hashState, x64.R(scratch))
	}
	xorShifted(16)
	r.MulImm32(hashState, x64.R(hashState), signed(finalFactor1))
	xorShifted(13)
	r.MulImm32(hashState, x64.R(hashState), signed(finalFactor2))
	xorShifted(16)
	r.OpImm32(x64.And, x64.R(hashState), 1<<30-1)
	r.tag(scratch, hashState)
	r.Return()
}
