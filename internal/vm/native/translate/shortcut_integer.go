package translate

// This file has the shortcuts that convert integers: to and from text, and between byte orders.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// printDecimal is the routine for string_of_int. It fills a string of the right length with minus
// signs, and then writes the digits from the last.
func (s *shortcut) printDecimal(args []*ssa.Value) *ssa.Value {
	ten := s.word(10)
	n := s.toWord(args[0])
	sign := s.binary(ssa.Sar, n, s.word(wordBits-1)) // -1 if n is negative, else 0
	magnitude := s.binary(ssa.Sub, s.binary(ssa.Xor, n, sign), sign)

	// The last power is 10^19, which fits in a word without sign.
	measuring := s.loop(ten, s.binary(ssa.Sub, s.word(1), sign))
	power, length := measuring.variables[0], measuring.variables[1]
	s.when(condition{ssa.NotBelow, magnitude, power}, 0.6, func() {
		measuring.again(s.binary(ssa.Mul, power, ten), s.offset(length, 1))
	})
	text := s.newFilled(s.stringHeader(length), length, s.word('-'*lowBitOfEachByte))

	writing := s.loop(magnitude, length)
	rest := writing.variables[0]
	position := s.offset(writing.variables[1], -1)
	tens := s.quotient(rest, ten, upTo64Bits)
	digit := s.binary(ssa.Sub, rest, s.binary(ssa.Mul, tens, ten))
	s.emit(ssa.StoreBytes, ssa.Nothing, 1, text, position, s.offset(digit, '0'))
	s.when(differ(tens, s.word(0)), 0.6, func() { writing.again(tens, position) })
	return text
}

// parseDecimal reads a string of up to so many characters: digits, perhaps after a minus sign.
// The caller chooses a limit under which the number cannot overflow. The result is a word.
func (s *shortcut) parseDecimal(text *ssa.Value, longest int64) *ssa.Value {
	length := s.lengthOf(text)
	s.require(s.atMost(length, longest))
	isNegative := s.toWord(s.boolean(equal(s.loadBytes(1, text, s.word(0)), s.word('-'))))
	s.require(condition{ssa.Less, isNegative, length})

	l := s.loop(isNegative, s.word(0))
	position, soFar := l.variables[0], l.variables[1]
	digit := s.offset(s.loadBytes(1, text, position), -'0')
	s.require(s.atMost(digit, 9))
	magnitude := s.add(s.binary(ssa.Mul, soFar, s.word(10)), digit, 0)
	next := s.offset(position, 1)
	s.when(condition{ssa.Less, next, length}, 0.6, func() { l.again(next, magnitude) })

	sign := s.binary(ssa.Sub, s.word(1), s.add(isNegative, isNegative, 0))
	return s.binary(ssa.Mul, magnitude, sign)
}

// The most decimal digits that always fit in 63 bits, and in 32.
const (
	digitsOfInteger = 18
	digitsOfInt32   = 9
)

func (s *shortcut) integerOfString(args []*ssa.Value) *ssa.Value {
	return s.toInteger(s.parseDecimal(args[0], digitsOfInteger))
}

// wideOfString returns the shortcut that reads a boxed integer.
func wideOfString(tag code.Tag, longest int64) func(*shortcut, []*ssa.Value) *ssa.Value {
	return func(s *shortcut, args []*ssa.Value) *ssa.Value { return s.box(tag, s.parseDecimal(args[0], longest)) }
}

func (s *shortcut) swapInt16(args []*ssa.Value) *ssa.Value {
	atTheTop := s.swapBytes(s.toWord(args[0]))
	return s.toInteger(s.binary(ssa.Shr, atTheTop, s.word(wordBits-16)))
}

func (s *shortcut) swapInt32(args []*ssa.Value) *ssa.Value {
	atTheTop := s.swapBytes(s.unbox(args[0], ssa.Word))
	return s.box(code.TagInt32, s.binary(ssa.Sar, atTheTop, s.word(wordBits-32)))
}

func (s *shortcut) swapInt64(args []*ssa.Value) *ssa.Value {
	return s.box(code.TagInt64, s.swapBytes(s.unbox(args[0], ssa.Word)))
}
