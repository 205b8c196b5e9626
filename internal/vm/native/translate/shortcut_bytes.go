package translate

// This file has the shortcuts on strings and bytes.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

const (
	// mostScanned bounds the bytes that a search reads word by word. Go has wider
	// instructions, which make up for the exit beyond that.
	mostScanned = 128
	// mostParts bounds the list of strings or arrays that a shortcut joins.
	mostParts = 64

	lowBitOfEachByte  = 0x0101_0101_0101_0101
	highBitOfEachByte = -0x7f7f_7f7f_7f7f_7f80
)

// byteCount returns an ML integer as a word, and refuses if it is not the size of a small run.
func (s *shortcut) byteCount(n *ssa.Value) *ssa.Value {
	count := s.toWord(n)
	s.require(s.atMost(count, ssa.MostBulkBytes))
	return count
}

// startOfRange returns an ML integer as a word, and refuses unless a block has count elements
// from there.
func (s *shortcut) startOfRange(block, start, count *ssa.Value) *ssa.Value {
	position := s.toWord(start)
	s.requireRange(block, position, count)
	return position
}

func (s *shortcut) stringHeader(length *ssa.Value) *ssa.Value {
	return s.headerFor(s.word(int64(code.TagString)), length)
}

// inEachByte returns a word whose bytes are all one character.
func (s *shortcut) inEachByte(char *ssa.Value) *ssa.Value {
	return s.binary(ssa.Mul, s.binary(ssa.And, s.toWord(char), s.word(0xff)), s.word(lowBitOfEachByte))
}

func (s *shortcut) loadBytes(size int64, text, position *ssa.Value) *ssa.Value {
	return s.emit(ssa.LoadBytes, ssa.Word, size, text, position)
}

func (s *shortcut) copyBytes(target, at, source, start, count *ssa.Value) {
	s.emit(ssa.Copy, ssa.Nothing, 0, target, at, source, start, count)
}

func (s *shortcut) createBytes(args []*ssa.Value) *ssa.Value {
	count := s.byteCount(args[0])
	return s.newFilled(s.stringHeader(count), count, s.word(0))
}

func (s *shortcut) subBytes(args []*ssa.Value) *ssa.Value {
	source := args[0]
	count := s.byteCount(args[2])
	start := s.startOfRange(source, args[1], count)
	return s.newCopied(s.stringHeader(count), count, source, start, count)
}

func (s *shortcut) concatBytes(args []*ssa.Value) *ssa.Value {
	first, second := args[0], args[1]
	firstLength, secondLength := s.lengthOf(first), s.lengthOf(second)
	total := s.add(firstLength, secondLength, 0)
	s.require(s.atMost(total, ssa.MostBulkBytes))
	joined := s.newCopied(s.stringHeader(total), total, first, s.word(0), firstLength)
	s.copyBytes(joined, firstLength, second, s.word(0), secondLength)
	return joined
}

func (s *shortcut) blitBytes(args []*ssa.Value) *ssa.Value {
	source, target := args[0], args[2]
	count := s.byteCount(args[4])
	start := s.startOfRange(source, args[1], count)
	at := s.startOfRange(target, args[3], count)
	s.copyBytes(target, at, source, start, count)
	return s.constant(heap.Unit)
}

func (s *shortcut) fillBytes(args []*ssa.Value) *ssa.Value {
	target := args[0]
	count := s.byteCount(args[2])
	at := s.startOfRange(target, args[1], count)
	s.emit(ssa.Fill, ssa.Nothing, 0, target, at, count, s.inEachByte(args[3]))
	return s.constant(heap.Unit)
}

// indexOfByte finds a character between two positions, a word at a time. The word is xored
// with the character in each byte, which turns a match into a zero byte. Subtracting one from
// each byte then sets the high bit of the first zero byte, and newly sets none before it.
func (s *shortcut) indexOfByte(args []*ssa.Value) *ssa.Value {
	text := args[0]
	stop := s.toWord(args[2])
	start := s.toWord(args[1])
	s.require(condition{ssa.NotBelow, s.lengthOf(text), stop})
	s.require(condition{ssa.NotBelow, stop, start})
	wanted := s.inEachByte(args[3])

	var done join
	l := s.loop(start)
	position := l.variables[0]
	difference := s.binary(ssa.Xor, s.loadBytes(heap.WordSize, text, position), wanted)
	newlySet := s.binary(ssa.And, s.offset(difference, -lowBitOfEachByte), s.binary(ssa.Xor, difference, s.word(-1)))
	matches := s.binary(ssa.And, newlySet, s.word(highBitOfEachByte))
	s.when(differ(matches, s.word(0)), 0.3, func() {
		firstBit := s.emit(ssa.TrailingZeros, ssa.Word, 0, matches)
		index := s.add(position, s.binary(ssa.Shr, firstBit, s.word(3)), 0)
		s.when(condition{ssa.Less, index, stop}, 0.9, func() { s.arrive(&done, s.toInteger(index)) })
		s.arrive(&done, s.integer(-1))
	})
	next := s.offset(position, heap.WordSize)
	s.when(condition{ssa.GreaterEqual, next, stop}, 0.5, func() { s.arrive(&done, s.integer(-1)) })
	s.require(s.atMost(s.binary(ssa.Sub, next, start), mostScanned))
	l.again(next)
	return s.merge(&done)[0]
}

// escapeBytes returns a short string in which nothing needs to be escaped.
func (s *shortcut) escapeBytes(args []*ssa.Value) *ssa.Value {
	const mostEscaped = 32
	text := args[0]
	quote := s.binary(ssa.And, s.toWord(args[1]), s.word(0xff))
	length := s.lengthOf(text)
	s.require(s.atMost(length, mostEscaped))
	s.forEach(s.word(0), length, 1, func(position *ssa.Value) {
		char := s.loadBytes(1, text, position)
		s.require(s.atMost(s.offset(char, -' '), '~'-' '))
		s.require(differ(char, quote))
		s.require(differ(char, s.word('\\')))
	})
	return text
}

// A listFolder gives the next values of some words, for an element of a list.
type listFolder func(element *ssa.Value, soFar []*ssa.Value) []*ssa.Value

// foldList translates a loop over the elements of a list, and refuses if there are more than
// mostParts. It returns the last values of the words.
func (s *shortcut) foldList(list *ssa.Value, first []*ssa.Value, body listFolder) []*ssa.Value {
	l := s.loop(append([]*ssa.Value{list, s.word(0)}, first...)...)
	cell, count := l.variables[0], l.variables[1]
	soFar := l.variables[2:]
	s.when(isInteger(cell).not(), 0.7, func() {
		s.require(s.atMost(count, mostParts-1))
		element := s.emit(ssa.Load, ssa.Tagged, fieldOffset(0), cell)
		rest := s.emit(ssa.Load, ssa.Tagged, fieldOffset(1), cell)
		next := body(element, soFar)
		l.again(append([]*ssa.Value{rest, s.offset(count, 1)}, next...)...)
	})
	return soFar
}

// copyPart copies the first bytes of a part to a block that is being joined, and returns the
// position after them. The parts were measured before, but a forged one may lie where the new
// block now does. So its size is bounded again.
func (s *shortcut) copyPart(joined, at, part, bytes *ssa.Value) *ssa.Value {
	s.require(s.atMost(bytes, ssa.MostBulkBytes))
	s.copyBytes(joined, at, part, s.word(0), bytes)
	return s.add(at, bytes, 0)
}

// joinBytes is the routine for String.concat.
func (s *shortcut) joinBytes(args []*ssa.Value) *ssa.Value {
	separator, parts := args[0], args[1]
	gap := s.lengthOf(separator)
	minusGap := s.binary(ssa.Sub, s.word(0), gap)
	sum := s.foldList(parts, []*ssa.Value{minusGap}, func(part *ssa.Value, size []*ssa.Value) []*ssa.Value {
		return []*ssa.Value{s.add(s.add(size[0], gap, 0), s.lengthOf(part), 0)}
	})[0]
	total := s.either(isInteger(parts), 0.1, func() *ssa.Value { return s.word(0) }, func() *ssa.Value { return sum })
	s.require(s.atMost(total, ssa.MostBulkBytes))

	joined := s.newFilled(s.stringHeader(total), total, s.word(0))
	s.foldList(parts, []*ssa.Value{s.word(0)}, func(part *ssa.Value, at []*ssa.Value) []*ssa.Value {
		end := s.copyPart(joined, at[0], part, s.lengthOf(part))
		separate := func() *ssa.Value { return s.copyPart(joined, end, separator, gap) }
		return []*ssa.Value{s.either(condition{ssa.Less, end, total}, 0.7, separate, func() *ssa.Value { return end })}
	})
	return joined
}
