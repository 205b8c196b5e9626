package translate

// This file divides machine words, rounding toward zero.
//
// Division by a constant d becomes a multiplication, as in Granlund and Montgomery's
// "Division by Invariant Integers using Multiplication". Let l be log2 d rounded up, let the
// dividend n have w bits with its sign, and let m = floor(2^(w-1+l) / d) + 1. Then n / d is
// floor(n * m / 2^(w-1+l)), plus 1 if n is negative. The high word of the product does the
// first 64 bits of that shift.

import (
	"math"
	"math/bits"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// A width bounds the bits of a dividend, with its sign.
type width int64

const (
	upTo63Bits width = 63
	upTo64Bits width = 64
)

const wordBits = 64

func isPositiveConstant(v *ssa.Value) bool { return v.Op == ssa.Const && v.Aux > 0 }

func (b *unitBuilder) quotient(n, d *ssa.Value, w width) *ssa.Value {
	if !isPositiveConstant(d) {
		return b.divide(ssa.Div, n, d)
	}
	if d.Aux == 1 {
		return n
	}
	log := int64(bits.Len64(uint64(d.Aux - 1)))
	sign := b.binary(ssa.Sar, n, b.word(wordBits-1)) // -1 if n is negative, else 0
	if isPowerOfTwo(d.Aux) {
		// A shift rounds down, so a negative n first has d - 1 added to it.
		bias := b.binary(ssa.Shr, sign, b.word(wordBits-log))
		return b.binary(ssa.Sar, b.add(n, bias, 0), b.word(log))
	}

	shift := int64(w) - 1 + log - wordBits
	multiplier, _ := bits.Div64(1<<shift, 0, uint64(d.Aux))
	multiplier++
	product := b.binary(ssa.MulHigh, n, b.word(int64(multiplier)))
	if multiplier > math.MaxInt64 {
		product = b.add(product, n, 0) // the signed product took it for 2^64 less
	}
	return b.binary(ssa.Sub, b.binary(ssa.Sar, product, b.word(shift)), sign)
}

func (b *unitBuilder) remainder(n, d *ssa.Value, w width) *ssa.Value {
	if !isPositiveConstant(d) {
		return b.divide(ssa.Mod, n, d)
	}
	return b.binary(ssa.Sub, n, b.binary(ssa.Mul, b.quotient(n, d, w), d))
}

// divide emits a Div or a Mod, with its check.
func (b *unitBuilder) divide(op ssa.Op, n, d *ssa.Value) *ssa.Value {
	b.check(condition{ssa.NotEqual, d, b.word(0)}, code.DivisionByZero)
	return b.emit(op, ssa.Word, 0, n, d)
}
