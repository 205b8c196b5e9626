package translate

// This file has the shortcuts for comparing strings and structures. They must agree with
// machine.Compare and machine.Test. An order is the ML integer -1, 0 or 1.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

const (
	// mostCompared bounds the pairs of values that one comparison looks at.
	mostCompared = 256
	// mostFloatsCompared bounds the length of the flat arrays among them.
	mostFloatsCompared = 32
	// mostUnrolledBytes is the length of the longest constant string that is compared with no loop.
	mostUnrolledBytes = 32
)

// compareStructures translates a comparison of strings, or of any values.
func (b *unitBuilder) compareStructures(in code.Instr, x, y *ssa.Value) *ssa.Value {
	general := func() *ssa.Value {
		result := b.service(ssa.Runtime, 0, x, y)
		result.Rep = ssa.Word
		result.Flags = ssa.Steady
		return result
	}
	return b.withShortcut(func(s *shortcut) *ssa.Value { return s.compare(in, x, y) }, general)
}

func (s *shortcut) compare(in code.Instr, x, y *ssa.Value) *ssa.Value {
	areStrings := in.A == code.StringOperands
	isEquality := in.Op == code.Test && (in.B == code.Equal || in.B == code.NotEqual)
	var order *ssa.Value
	switch {
	case areStrings && isEquality && s.isShortConstant(y):
		return s.testShortConstant(in, x, y)
	case areStrings && isEquality && s.isShortConstant(x):
		return s.testShortConstant(in, y, x)
	case areStrings && isEquality:
		return s.equalStrings(x, y, heap.Bool(in.B == code.Equal), heap.Bool(in.B != code.Equal))
	case areStrings:
		order = s.orderStrings(x, y)
	case in.Op == code.Compare:
		order = s.callRoutine(totalOrderRoutine, ssa.Word, x, y)
	default:
		order = s.callRoutine(partialOrderRoutine, ssa.Word, x, y)
	}
	if in.Op == code.Compare {
		return order
	}
	return s.boolean(condition{ssa.TestCond(in.B), order, s.integer(0)})
}

// findDifference translates body for some pairs of words of two strings, in order. If the strings
// differ in their first bytes, one of those pairs has the first difference. A word may take in the
// zeros that pad a string.
func (s *shortcut) findDifference(x, y, bytes *ssa.Value, body func(wordOfX, wordOfY *ssa.Value)) {
	visit := func(i *ssa.Value) { body(s.loadBytes(heap.WordSize, x, i), s.loadBytes(heap.WordSize, y, i)) }
	// Most strings differ in their first word, however long they are.
	var done join
	s.when(equal(bytes, s.word(0)), 0.05, func() { s.arrive(&done) })
	visit(s.word(0))
	s.when(s.atMost(bytes, heap.WordSize), 0.7, func() { s.arrive(&done) })
	s.require(s.atMost(bytes, ssa.MostBulkBytes))
	position := s.emit(ssa.Mismatch, ssa.Word, 0, x, y, bytes)
	s.when(condition{ssa.GreaterEqual, position, bytes}, 0.5, func() { s.arrive(&done) })
	visit(position)
	s.arrive(&done)
	s.merge(&done)
}

func (s *shortcut) isShortConstant(text *ssa.Value) bool {
	block, isConstant := s.constantBlock(text)
	return isConstant && s.m.Length(block) <= mostUnrolledBytes
}

// testShortConstant tests equality with a constant string, without a branch:
//
//	x = "keyword, long"   is   (length x xor 13) or (x[0] xor k[0]) or (x[1] xor k[1]) = 0
//
// If x is shorter, a word beyond it is read, which cannot change the result. The constant's
// words are loaded too, since it may be bytes that change.
func (s *shortcut) testShortConstant(in code.Instr, x, constant *ssa.Value) *ssa.Value {
	block, _ := s.constantBlock(constant)
	difference := s.binary(ssa.Xor, s.bound(x), s.bound(constant))
	for i := 0; i < s.m.Length(block); i += heap.WordSize {
		wordOfX := s.loadBytes(heap.WordSize, x, s.word(int64(i)))
		wordOfConstant := s.loadBytes(heap.WordSize, constant, s.word(int64(i)))
		difference = s.binary(ssa.Or, difference, s.binary(ssa.Xor, wordOfX, wordOfConstant))
	}
	return s.boolean(condition{ssa.TestCond(in.B), difference, s.word(0)})
}

// equalStrings returns one of two results.
func (s *shortcut) equalStrings(x, y *ssa.Value, ifEqual, ifNot heap.Value) *ssa.Value {
	if x.IsConstant() {
		x, y = y, x
	}
	var done join
	mismatch := func() { s.arrive(&done, s.constant(ifNot)) }
	sameLength, otherLength := s.split(equal(s.bound(x), s.bound(y)), 0.5)
	s.path = otherLength
	mismatch()
	if s.resume(sameLength) {
		s.findDifference(x, y, s.lengthOf(y), func(wordOfX, wordOfY *ssa.Value) {
			s.when(differ(wordOfX, wordOfY), 0.3, mismatch)
		})
		s.arrive(&done, s.constant(ifEqual))
	}
	return s.merge(&done)[0]
}

// orderStrings orders two strings over the length of the shorter, and then by their lengths.
// The last word may take in the zeros that pad the shorter string. No byte is less than those,
// so the order is still right.
func (s *shortcut) orderStrings(x, y *ssa.Value) *ssa.Value {
	var done join
	lengthOfX, lengthOfY := s.lengthOf(x), s.lengthOf(y)
	s.findDifference(x, y, s.lesser(lengthOfX, lengthOfY), func(wordOfX, wordOfY *ssa.Value) {
		s.when(differ(wordOfX, wordOfY), 0.6, func() {
			// The first byte in memory must count for most, so the words are reversed.
			isLess := s.boolean(condition{ssa.Below, s.swapBytes(wordOfX), s.swapBytes(wordOfY)})
			s.arrive(&done, s.subtractIntegers(s.integer(1), s.addIntegers(isLess, isLess)))
		})
	})
	s.arrive(&done, s.emit(ssa.Order, ssa.Word, 0, lengthOfX, lengthOfY))
	return s.merge(&done)[0]
}

// lesser returns the lesser of two lengths, without a branch.
func (s *shortcut) lesser(x, y *ssa.Value) *ssa.Value {
	excess := s.binary(ssa.Sub, x, y)
	isNegative := s.binary(ssa.Sar, excess, s.word(wordBits-1))
	return s.add(y, s.binary(ssa.And, excess, isNegative), 0)
}

// orderValues is the routine for polymorphic comparison. It walks both values together, depth
// first, and answers at the first difference. A cursor says which fields of the current blocks
// remain. On the way into two more blocks, a cursor that has fields left is pushed on the stash.
// So a list takes no room there.
//
// In a total order a block equals itself, and need not be walked. Otherwise it may hold a NaN,
// which differs from itself. The routine refuses a NaN, so the two orders differ in nothing else.
func (s *shortcut) orderValues(args []*ssa.Value, isTotal bool) {
	zero := s.word(0)
	l := s.loop(args[0], args[1], zero, zero, zero, zero, s.word(mostCompared))
	x, y := l.variables[0], l.variables[1]
	at := cursor{l.variables[2], l.variables[3], l.variables[4]}
	stashed := l.variables[5]
	budget := s.nonzero(s.offset(l.variables[6], -1))
	visit := func(next cursor, stashed *ssa.Value) {
		fieldOfX := s.emit(ssa.Load, ssa.Tagged, heap.WordSize, next.x)
		fieldOfY := s.emit(ssa.Load, ssa.Tagged, heap.WordSize, next.y)
		l.again(fieldOfX, fieldOfY, s.offset(next.x, heap.WordSize), s.offset(next.y, heap.WordSize),
			s.offset(next.left, -1), stashed, budget)
	}

	var areEqual join
	if isTotal {
		s.when(equal(x, y), 0.4, func() { s.arrive(&areEqual) })
	}
	s.orderIfInteger(x, y, &areEqual)
	tag := s.orderTags(x, y)
	s.when(s.holdsData(tag), 0.6, func() {
		fields := s.answerUnlessEqual(s.lengthOf(x), s.lengthOf(y))
		s.when(equal(fields, zero), 0.05, func() { s.arrive(&areEqual) })
		unchanged := func() *ssa.Value { return stashed }
		push := func() *ssa.Value { return s.pushCursor(at, stashed) }
		visit(cursor{x, y, fields}, s.either(equal(at.left, zero), 0.7, unchanged, push))
	})
	s.orderLeaves(x, y, tag, &areEqual)

	s.merge(&areEqual)
	s.when(differ(at.left, zero), 0.6, func() { visit(at, stashed) })
	s.when(equal(stashed, zero), 0.7, func() { s.answer(s.integer(0)) })
	visit(s.popCursor(stashed))
}

// A cursor has the offsets of the last words visited in two blocks, and how many follow them.
type cursor struct{ x, y, left *ssa.Value }

const cursorWords = 3

// pushCursor returns how many words are then stashed.
func (s *shortcut) pushCursor(c cursor, stashed *ssa.Value) *ssa.Value {
	for i, v := range [cursorWords]*ssa.Value{c.x, c.y, c.left} {
		s.emit(ssa.StoreStash, ssa.Nothing, 0, s.offset(stashed, int64(i)), v)
	}
	return s.offset(stashed, cursorWords)
}

// popCursor returns the last cursor pushed, and how many words are then stashed.
func (s *shortcut) popCursor(stashed *ssa.Value) (cursor, *ssa.Value) {
	first := s.offset(stashed, -cursorWords)
	load := func(i int64) *ssa.Value { return s.emit(ssa.LoadStash, ssa.Word, 0, s.offset(first, i)) }
	return cursor{load(0), load(1), load(2)}, first
}

// answerUnlessEqual answers with the order of two words if they differ. It returns the first.
func (s *shortcut) answerUnlessEqual(x, y *ssa.Value) *ssa.Value {
	s.when(differ(x, y), 0.3, func() { s.answer(s.emit(ssa.Order, ssa.Word, 0, x, y)) })
	return x
}

// orderIfInteger goes on only if both values are blocks. An integer comes before any block,
// but for a forced lazy value, which stands for its contents.
func (s *shortcut) orderIfInteger(x, y *ssa.Value, areEqual *join) {
	answerUnlessForced := func(block *ssa.Value, order int64) {
		s.require(s.tagIs(block, code.TagForward).not())
		s.answer(s.integer(order))
	}
	s.when(isInteger(x), 0.4, func() {
		s.when(isInteger(y).not(), 0.1, func() { answerUnlessForced(y, -1) })
		s.answerUnlessEqual(x, y)
		s.arrive(areEqual)
	})
	s.when(isInteger(y), 0.1, func() { answerUnlessForced(x, 1) })
}

// orderTags goes on only if two blocks have the same tag, which it returns.
func (s *shortcut) orderTags(x, y *ssa.Value) *ssa.Value {
	tagOfX, tagOfY := s.tagOf(x), s.tagOf(y)
	s.when(differ(tagOfX, tagOfY), 0.1, func() {
		s.require(differ(tagOfX, s.tag(code.TagForward)))
		s.require(differ(tagOfY, s.tag(code.TagForward)))
		s.answer(s.emit(ssa.Order, ssa.Word, 0, tagOfX, tagOfY))
	})
	return tagOfX
}

// orderLeaves orders two blocks with one tag, whose fields are not followed.
func (s *shortcut) orderLeaves(x, y, tag *ssa.Value, areEqual *join) {
	s.when(equal(tag, s.tag(code.TagString)), 0.6, func() {
		order := s.orderStrings(x, y)
		s.when(differ(order, s.integer(0)), 0.5, func() { s.answer(order) })
		s.arrive(areEqual)
	})
	s.when(equal(tag, s.tag(code.TagFloat)), 0.5, func() {
		s.answerUnlessSameFloat(s.unbox(x, ssa.Float), s.unbox(y, ssa.Float))
		s.arrive(areEqual)
	})
	s.when(equal(tag, s.tag(code.TagFloats)), 0.3, func() {
		count := s.answerUnlessEqual(s.lengthOf(x), s.lengthOf(y))
		s.require(s.atMost(count, mostFloatsCompared))
		s.forEach(s.word(0), count, 1, func(i *ssa.Value) { s.answerUnlessSameFloat(s.floatAt(x, i), s.floatAt(y, i)) })
		s.arrive(areEqual)
	})
	s.when(s.hasIdentity(tag), 0.5, func() {
		s.answerUnlessEqual(s.identityOf(x), s.identityOf(y))
		s.arrive(areEqual)
	})
	s.require(s.isWide(tag))
	s.answerUnlessEqual(s.unbox(x, ssa.Word), s.unbox(y, ssa.Word))
	s.arrive(areEqual)
}

// answerUnlessSameFloat answers with the order of two floats if they differ, and refuses a NaN.
func (s *shortcut) answerUnlessSameFloat(x, y *ssa.Value) {
	s.when(condition{ssa.FloatLess, x, y}, 0.3, func() { s.answer(s.integer(-1)) })
	s.when(condition{ssa.FloatLess, y, x}, 0.4, func() { s.answer(s.integer(1)) })
	s.require(condition{ssa.FloatEqual, x, y})
}

// floatAt reads a flat array at an index that is a word.
func (s *shortcut) floatAt(array, index *ssa.Value) *ssa.Value {
	return s.emit(ssa.LoadElement, ssa.Float, 0, array, s.toInteger(index))
}

// tagIsBetween is the condition that a tag is one of a range.
func (s *shortcut) tagIsBetween(tag *ssa.Value, first, last code.Tag) condition {
	return s.atMost(s.offset(tag, -int64(first)), int64(last-first))
}

// holdsData is the condition that a block with a tag is compared and hashed by its fields.
func (s *shortcut) holdsData(tag *ssa.Value) condition { return s.atMost(tag, int64(code.TagLazy)) }

// Tag order: the boxed integers have the tags from TagInt64 to TagNativeint.
func (s *shortcut) isWide(tag *ssa.Value) condition {
	return s.tagIsBetween(tag, code.TagInt64, code.TagNativeint)
}

// Tag order: TagExtension follows TagObject.
func (s *shortcut) hasIdentity(tag *ssa.Value) condition {
	return s.tagIsBetween(tag, code.TagObject, code.TagExtension)
}

// identityOf returns the identity of an object or an extension constructor, as a word.
func (s *shortcut) identityOf(v *ssa.Value) *ssa.Value {
	return s.toWord(s.emit(ssa.Load, ssa.Word, fieldOffset(1), v))
}
