package translate

// This file has the shortcut for machine.Hash, with which it must agree bit for bit.
//
// A hash mixes what it meets into a 32-bit state, by the rounds of MurmurHash3. The state is the
// low half of a word, whose high half means nothing.

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The constants of MurmurHash3.
const (
	roundFactor1 = 0xcc9e2d51
	roundFactor2 = 0x1b873593
	roundAddend  = 0xe6546b64
	finalFactor1 = 0x85ebca6b
	finalFactor2 = 0xc2b2ae35
)

const (
	// mostHashed bounds both the leaves and the values of one hash.
	mostHashed = 256
	// mostBytesHashed bounds the length of each string among them.
	mostBytesHashed = 256
)

// hash is Hashtbl.seeded_hash_param. An integer needs no routine, and nor does a known float.
func (s *shortcut) hash(args []*ssa.Value) *ssa.Value {
	leafLimit := args[0]
	seed, key := args[2], args[3]
	s.require(condition{ssa.Greater, leafLimit, s.integer(0)})
	if s.hasTag(key, code.TagFloat) {
		return s.finishHash(s.mixFloat(s.toWord(seed), s.unbox(key, ssa.Float)))
	}
	return s.either(isInteger(key), 0.5,
		func() *ssa.Value { return s.finishHash(s.mixInteger(s.toWord(seed), key)) },
		func() *ssa.Value { return s.callRoutine(hashRoutine, ssa.Word, args...) })
}

// hashBlock is the routine for a key that is a block. The commonest keys need no queue: a string,
// and a small tuple of integers.
func (s *shortcut) hashBlock(args []*ssa.Value) {
	leafLimit, queueLimit := s.toWord(args[0]), s.toWord(args[1])
	seed, key := s.toWord(args[2]), args[3]
	tag, length := s.tagOf(key), s.lengthOf(key)
	s.when(equal(tag, s.tag(code.TagString)), 0.4, func() { s.answer(s.finishHash(s.mixString(seed, key, length))) })

	s.require(s.atMost(leafLimit, mostHashed))
	s.require(s.atMost(s.offset(queueLimit, -1), mostHashed-1))
	var others join
	other := func() { s.arrive(&others) }
	s.when(s.holdsData(tag).not(), 0.1, other)
	s.when(condition{ssa.Greater, length, leafLimit}, 0.1, other)
	s.when(condition{ssa.GreaterEqual, length, queueLimit}, 0.1, other)
	state := s.mixShape(seed, tag, length)
	state = s.accumulate(s.inBytes(length), heap.WordSize, state, func(position, state *ssa.Value) *ssa.Value {
		field := s.emit(ssa.Load, ssa.Tagged, fieldOffset(0), s.add(key, position, 0))
		s.when(isInteger(field).not(), 0.2, other)
		return s.mixInteger(state, field)
	})
	s.answer(s.finishHash(state))

	s.merge(&others)
	s.answer(s.finishHash(s.mixGraph(seed, key, leafLimit, queueLimit)))
}

// mixGraph mixes in any key, breadth first. A block of data gives its tag and length, and queues
// its fields. The walk ends when it has met as many leaves as the caller allows, or when the queue
// is empty. The caller also limits how many values are ever queued, so the queue is the start of
// the stash. The key counts as its first value.
func (s *shortcut) mixGraph(seed, key, leafLimit, queueLimit *ssa.Value) *ssa.Value {
	l := s.loop(key, seed, leafLimit, s.word(1), s.word(1))
	v := l.variables[0]
	state, leaves := l.variables[1], l.variables[2]
	head, tail := l.variables[3], l.variables[4]

	var visited join // with the state, the leaves left and the tail of the queue
	afterLeaf := func(state *ssa.Value) { s.arrive(&visited, state, s.offset(leaves, -1), tail) }
	s.when(isInteger(v), 0.5, func() { afterLeaf(s.mixInteger(state, v)) })
	tag, length := s.tagOf(v), s.lengthOf(v)
	s.when(s.holdsData(tag), 0.5, func() {
		room := s.binary(ssa.Sub, queueLimit, tail)
		longer := s.queueFields(v, s.lesser(length, room), tail)
		s.arrive(&visited, s.mixShape(state, tag, length), leaves, longer)
	})
	s.when(equal(tag, s.tag(code.TagString)), 0.7, func() { afterLeaf(s.mixString(state, v, length)) })
	s.when(equal(tag, s.tag(code.TagFloats)), 0.2, func() {
		count := s.lesser(length, leaves)
		mixed := s.accumulate(count, 1, state, func(i, state *ssa.Value) *ssa.Value { return s.mixFloat(state, s.floatAt(v, i)) })
		s.arrive(&visited, mixed, s.binary(ssa.Sub, leaves, count), tail)
	})
	afterLeaf(s.mixNumber(state, v, tag))

	next := s.merge(&visited)
	state, leaves = next[0], next[1]
	tail = next[2]
	var finished join
	s.when(equal(head, tail), 0.5, func() { s.arrive(&finished) })
	s.when(equal(leaves, s.word(0)), 0.1, func() { s.arrive(&finished) })
	l.again(s.emit(ssa.LoadStash, ssa.Tagged, 0, head), state, leaves, s.offset(head, 1), tail)
	s.merge(&finished)
	return state
}

// mixShape mixes in the tag and the length of a block of data.
func (s *shortcut) mixShape(state, tag, length *ssa.Value) *ssa.Value {
	const tagBits = 10
	return s.mix(state, s.binary(ssa.Or, s.binary(ssa.Shl, length, s.word(tagBits)), tag))
}

// queueFields queues the first count fields of a block, and returns the new tail. What is stored
// past the tail does no harm, so a pair needs no loop.
func (s *shortcut) queueFields(block, count, tail *ssa.Value) *ssa.Value {
	const pair = 2
	queue := func(i *ssa.Value) {
		field := s.emit(ssa.LoadElement, ssa.Tagged, 0, block, s.toInteger(i))
		s.emit(ssa.StoreStash, ssa.Nothing, 0, s.add(tail, i, 0), field)
	}
	for i := range int64(pair) {
		s.emit(ssa.StoreStash, ssa.Nothing, 0, s.offset(tail, i), s.emit(ssa.Load, ssa.Tagged, fieldOffset(int32(i)), block))
	}
	var done join
	s.when(condition{ssa.Greater, count, s.word(pair)}, 0.2, func() {
		s.forEach(s.word(pair), count, 1, queue)
		s.arrive(&done)
	})
	s.arrive(&done)
	s.merge(&done)
	return s.add(tail, count, 0)
}

// mixNumber mixes in a boxed number, or the identity of an object or an extension constructor.
func (s *shortcut) mixNumber(state, v, tag *ssa.Value) *ssa.Value {
	var done join
	s.when(equal(tag, s.tag(code.TagFloat)), 0.5, func() { s.arrive(&done, s.mixFloat(state, s.unbox(v, ssa.Float))) })
	s.when(s.hasIdentity(tag), 0.2, func() { s.arrive(&done, s.mixInteger(state, s.identityOf(v))) })
	s.require(s.isWide(tag))
	n := s.unbox(v, ssa.Word)
	s.when(equal(tag, s.tag(code.TagInt64)), 0.6, func() { s.arrive(&done, s.mix(state, s.xorShifted(n, ssa.Sar, 32))) })
	s.arrive(&done, s.mixInteger(state, n))
	return s.merge(&done)[0]
}

// halfWord returns a constant of 32 bits, in the form that fits in an instruction.
func (s *shortcut) halfWord(bits uint32) *ssa.Value { return s.word(int64(int32(bits))) }

// mix is one round, on the low half of a word:
//
//	state ^= rotl(word * roundFactor1, 15) * roundFactor2
//	state = rotl(state, 13) * 5 + roundAddend
func (s *shortcut) mix(state, word *ssa.Value) *ssa.Value {
	rotated := s.emit(ssa.RotateHalf, ssa.Word, 15, s.binary(ssa.Mul, word, s.halfWord(roundFactor1)))
	state = s.binary(ssa.Xor, state, s.binary(ssa.Mul, rotated, s.halfWord(roundFactor2)))
	state = s.emit(ssa.RotateHalf, ssa.Word, 13, state)
	return s.add(s.binary(ssa.Shl, state, s.word(2)), state, s.halfWord(roundAddend).Aux)
}

// xorShifted returns n xor a shift of n.
func (s *shortcut) xorShifted(n *ssa.Value, shift ssa.Op, count int64) *ssa.Value {
	return s.binary(ssa.Xor, n, s.binary(shift, n, s.word(count)))
}

// mixInteger folds a word n to n ^ n>>32 ^ n>>63, and mixes that in.
func (s *shortcut) mixInteger(state, n *ssa.Value) *ssa.Value {
	sign := s.binary(ssa.Sar, n, s.word(wordBits-1))
	return s.mix(state, s.binary(ssa.Xor, s.xorShifted(n, ssa.Sar, 32), sign))
}

// mixFloat mixes in both halves of a float, and refuses a NaN. Adding zero makes the two zeros one.
func (s *shortcut) mixFloat(state, x *ssa.Value) *ssa.Value {
	s.require(condition{ssa.FloatEqual, x, x})
	normal := s.emit(ssa.FloatAdd, ssa.Float, 0, x, s.g.Constant(ssa.FloatConst, 0))
	bits := s.emit(ssa.Bits, ssa.Word, 0, normal)
	return s.mix(s.mix(state, bits), s.binary(ssa.Shr, bits, s.word(32)))
}

// mixString mixes in four bytes at a time, the last few with the zeros that pad them. It then
// xors the length into the state.
func (s *shortcut) mixString(state, text, length *ssa.Value) *ssa.Value {
	const bytesPerRound = 4
	s.require(s.atMost(length, mostBytesHashed))
	state = s.accumulate(length, bytesPerRound, state, func(position, state *ssa.Value) *ssa.Value {
		return s.mix(state, s.loadBytes(bytesPerRound, text, position))
	})
	return s.binary(ssa.Xor, state, length)
}

// finishHash is MurmurHash3's final mix. It returns the low 30 bits, as an ML integer.
func (s *shortcut) finishHash(state *ssa.Value) *ssa.Value {
	spread := func(state *ssa.Value, count int64) *ssa.Value {
		return s.xorShifted(s.binary(ssa.And, state, s.word(math.MaxUint32)), ssa.Shr, count)
	}
	state = s.binary(ssa.Mul, spread(state, 16), s.halfWord(finalFactor1))
	state = s.binary(ssa.Mul, spread(state, 13), s.halfWord(finalFactor2))
	return s.toInteger(s.binary(ssa.And, spread(state, 16), s.word(1<<30-1)))
}
