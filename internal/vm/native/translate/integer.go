package translate

// This file translates arithmetic on ML integers.
//
// The integer n is held as the word 2n+1. Most operations work on that form directly. In the
// comments, the operands x and y are the words 2m+1 and 2n+1.

import (
	"math"
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *unitBuilder) integerInstruction(op code.Op, operands []*ssa.Value) *ssa.Value {
	x := operands[0]
	switch op {
	case code.Negate:
		return b.subtractIntegers(b.integer(0), x)
	case code.Not:
		return b.not(x)
	}
	y := operands[1]
	switch op {
	case code.Add:
		return b.addIntegers(x, y)
	case code.Sub:
		return b.subtractIntegers(x, y)
	case code.Mul:
		return b.multiplyIntegers(x, y)
	case code.Div:
		return b.integerQuotient(x, y)
	case code.Mod:
		return b.integerRemainder(x, y)
	case code.And:
		return b.binary(ssa.And, x, y)
	case code.Or:
		return b.binary(ssa.Or, x, y)
	case code.Xor: // x xor 2n
		x, y = constantSecond(x, y)
		return b.binary(ssa.Xor, x, b.offset(y, -1))
	case code.ShiftLeft: // (2m << n) + 1
		return b.offset(b.binary(ssa.Shl, b.offset(x, -1), b.toWord(y)), 1)
	case code.ShiftRight: // (x >> n) or 1
		return b.binary(ssa.Or, b.binary(ssa.Sar, x, b.toWord(y)), b.word(1))
	default: // ShiftRightLogical
		return b.binary(ssa.Or, b.binary(ssa.Shr, x, b.toWord(y)), b.word(1))
	}
}

// addIntegers returns x + y - 1.
func (b *unitBuilder) addIntegers(x, y *ssa.Value) *ssa.Value { return b.add(x, y, -1) }

// subtractIntegers returns x - y + 1.
func (b *unitBuilder) subtractIntegers(x, y *ssa.Value) *ssa.Value {
	switch {
	case x.Op == ssa.Const:
		return b.binary(ssa.Sub, b.offset(x, 1), y)
	case y.Op == ssa.Const:
		return b.offset(x, 1-y.Aux)
	default:
		return b.offset(b.binary(ssa.Sub, x, y), 1)
	}
}

// multiplyIntegers returns (x - 1)n + 1, which for a constant n is xn + (1 - n).
func (b *unitBuilder) multiplyIntegers(x, y *ssa.Value) *ssa.Value {
	x, y = constantSecond(x, y)
	if y.Op == ssa.Const {
		n := y.Aux >> 1
		return b.offset(b.binary(ssa.Mul, x, b.word(n)), 1-n)
	}
	return b.offset(b.binary(ssa.Mul, b.offset(x, -1), b.toWord(y)), 1)
}

// isIntegerPowerOfTwo reports whether y is a constant ML integer that is 2, 4, 8 and so on.
func isIntegerPowerOfTwo(y *ssa.Value) bool {
	return y.Op == ssa.Const && y.Aux>>1 > 1 && isPowerOfTwo(y.Aux>>1)
}

// towardZero adds 2(n - 1) to a negative x, where n is a power of two. Dropping the low bits
// then rounds m toward zero, and not down.
func (b *unitBuilder) towardZero(x *ssa.Value, n int64) *ssa.Value {
	sign := b.binary(ssa.Sar, x, b.word(wordBits-1))
	return b.add(x, b.binary(ssa.And, sign, b.word(2*(n-1))), 0)
}

// integerQuotient returns m / n.
func (b *unitBuilder) integerQuotient(x, y *ssa.Value) *ssa.Value {
	if !isIntegerPowerOfTwo(y) {
		return b.toInteger(b.quotient(b.toWord(x), b.toWord(y), upTo63Bits))
	}
	n := y.Aux >> 1
	log := b.word(int64(bits.TrailingZeros64(uint64(n))))
	return b.binary(ssa.Or, b.binary(ssa.Sar, b.towardZero(x, n), log), b.word(1))
}

// integerRemainder returns m mod n. For a constant n above zero, that is x - (m / n)2n.
func (b *unitBuilder) integerRemainder(x, y *ssa.Value) *ssa.Value {
	if isIntegerPowerOfTwo(y) {
		n := y.Aux >> 1
		remainder := b.binary(ssa.Sub, x, b.binary(ssa.And, b.towardZero(x, n), b.word(-2*n)))
		b.lastRemainder = lowBits{remainder, x, n}
		return remainder
	}
	m := b.toWord(x)
	n := b.toWord(y)
	if !isPositiveConstant(n) {
		return b.toInteger(b.remainder(m, n, upTo63Bits))
	}
	quotient := b.quotient(m, n, upTo63Bits)
	return b.binary(ssa.Sub, x, b.binary(ssa.Mul, quotient, b.word(y.Aux-1)))
}

// lowBits says that result is the ML integer m mod n, where n is a power of two.
type lowBits struct {
	result, x *ssa.Value
	n         int64
}

// testsLowBits rewrites "m mod n = c", for a constant c that is not negative, as a test of the
// low bits of m, and of its sign unless c is zero. It leaves any other operands as they are.
func (b *unitBuilder) testsLowBits(left, right *ssa.Value) (newLeft, newRight *ssa.Value) {
	last := b.lastRemainder
	if left != last.result || right.Op != ssa.Const || right.Aux < 0 {
		return left, right
	}
	mask := 2*last.n - 1
	if right != b.integer(0) {
		mask |= math.MinInt64
	}
	return b.binary(ssa.And, last.x, b.word(mask)), right
}

func (b *unitBuilder) not(x *ssa.Value) *ssa.Value {
	if x.Op == ssa.Test {
		return b.boolean(b.truth(x).not())
	}
	return b.binary(ssa.Xor, x, b.word(int64(heap.True^heap.False)))
}

// toInteger turns the word n into the ML integer n.
func (b *unitBuilder) toInteger(n *ssa.Value) *ssa.Value {
	if n.Op == ssa.Const {
		return b.integer(n.Aux)
	}
	return b.emit(ssa.Tag, ssa.Word, 0, n)
}

// toWord turns the ML integer n into the word n.
func (b *unitBuilder) toWord(x *ssa.Value) *ssa.Value {
	if x.Op == ssa.Tag && fitsAnInteger(x.Args[0]) {
		return x.Args[0]
	}
	if x.Op == ssa.Or && x.Args[1] == b.word(1) && canShiftFurther(x.Args[0]) {
		shift := x.Args[0] // of n lsr k or n asr k
		return b.binary(shift.Op, shift.Args[0], b.word(shift.Args[1].Aux+1))
	}
	return b.binary(ssa.Sar, x, b.word(1))
}

// canShiftFurther reports whether n is a right shift by a constant, to which one can be added.
func canShiftFurther(n *ssa.Value) bool {
	isRightShift := n.Op == ssa.Shr || n.Op == ssa.Sar
	return isRightShift && n.Args[1].Op == ssa.Const && n.Args[1].Aux > 0 && n.Args[1].Aux < shiftMask
}

// fitsAnInteger reports whether a word is known to have at most 63 bits, so that toInteger
// loses nothing.
func fitsAnInteger(n *ssa.Value) bool {
	isNarrowLoad := n.Op == ssa.LoadBytes && n.Aux < heap.WordSize
	isSmallRemainder := n.Op == ssa.Mod && isHalved(n.Args[1])
	return isNarrowLoad || isSmallRemainder || isHalved(n) || n.Op == ssa.LoadTag || n.Op == ssa.Signed
}

// isHalved reports whether n is a word that has been divided by two at least once.
func isHalved(n *ssa.Value) bool {
	return n.Op == ssa.Sar && n.Args[1].Op == ssa.Const && n.Args[1].Aux&shiftMask > 0
}
