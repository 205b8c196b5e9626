package prim

// This file writes finite floats without a sign, as C's %f, %e and %g do.
//
// The digits are those of x * 10^scale, rounded to an integer. Since x is an integer times a
// power of two, that takes a product with 5^scale and a shift, which are exact in 128 bits.
// Where the numbers would not fit, Go's strconv finds the digits.

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
)

var powersOfFive = [...]uint64{
	1, 1e1 >> 1, 1e2 >> 2, 1e3 >> 3, 1e4 >> 4, 1e5 >> 5, 1e6 >> 6, 1e7 >> 7, 1e8 >> 8, 1e9 >> 9,
	1e10 >> 10, 1e11 >> 11, 1e12 >> 12, 1e13 >> 13, 1e14 >> 14, 1e15 >> 15, 1e16 >> 16, 1e17 >> 17, 1e18 >> 18,
	1e19 >> 19, 1e20 >> 20, 1e21 >> 21, 1e22 >> 22, 1e23 >> 23, 1e24 >> 24, 1e25 >> 25, 1e26 >> 26, 1e27 >> 27,
}

// binaryExponent returns the e for which a normal x is from 2^e up to 2^(e+1).
func binaryExponent(x float64) int { return int(math.Float64bits(x)>>fractionBits) - exponentBias }

// scaledToInteger rounds x * 10^scale, with ties to even. It fails if that may not fit in a word.
func scaledToInteger(x float64, scale int) (n uint64, ok bool) {
	if scale < 0 || scale >= len(powersOfFive) {
		return 0, false
	}
	// This is wrong for zero and the subnormal floats, but they round to zero all the same.
	significand := math.Float64bits(x)&(1<<fractionBits-1) | 1<<fractionBits
	high, low := bits.Mul64(significand, powersOfFive[scale])
	shift := fractionBits - binaryExponent(x) - scale
	if shift < 1 {
		return 0, false
	}

	// The last bit that the shift drops is worth a half, and is kept for now.
	dropped := shift - 1
	var halves uint64
	switch {
	case dropped >= 64:
		halves = high >> (dropped - 64)
	case high>>dropped == 0:
		halves = high<<(64-dropped) | low>>dropped
	default:
		return 0, false
	}
	n = halves >> 1
	// A power of five is odd, so the product ends in as many zeros as the significand.
	isTie := bits.TrailingZeros64(significand) == dropped
	if halves&1 != 0 && (!isTie || n&1 != 0) {
		n++
	}
	return n, true
}

// significantDigits appends the first count digits of x, rounded. It also returns the power
// of ten for which the first one stands.
func significantDigits(out []byte, x float64, count int) (_ []byte, exponent int) {
	const log10Of2, shift = 78913, 18 // the first is a fraction of 2^shift
	// This may be one too small, which then shows as a digit too many.
	exponent = binaryExponent(x) * log10Of2 >> shift
	n, ok := scaledToInteger(x, count-1-exponent)
	if ok && n >= powersOfFive[count]<<count { // 10^count fits in a word, since n did
		exponent++
		n, ok = scaledToInteger(x, count-1-exponent)
	}
	if ok {
		return strconv.AppendUint(out, n, 10), exponent
	}

	start := len(out)
	out = strconv.AppendFloat(out, x, 'e', count-1, 64)
	mark := bytes.LastIndexByte(out, 'e')
	exponent, _ = parseExponent(out[mark:])
	if count == 1 {
		return out[:mark], exponent
	}
	return append(out[:start+1], out[start+2:mark]...), exponent // without the point
}

// appendFixed is %f.
func appendFixed(out []byte, x float64, places int) []byte {
	n, ok := scaledToInteger(x, places)
	if !ok {
		return strconv.AppendFloat(out, x, 'f', places, 64)
	}
	var short [24]byte
	return appendWithPoint(out, strconv.AppendUint(short[:0], n, 10), places)
}

// appendExponential is %e.
func appendExponential(out []byte, x float64, places int) []byte {
	var short [32]byte
	digits, exponent := significantDigits(short[:0], x, places+1)
	return appendExponent(appendWithPoint(out, digits, places), exponent)
}

// appendGeneral is %g.
func appendGeneral(out []byte, x float64, precision int) []byte {
	var short [32]byte
	digits, exponent := significantDigits(short[:0], x, precision)
	hasExponent := exponent < -4 || exponent >= precision
	places := precision - 1
	if !hasExponent {
		places -= exponent
	}
	for places > 0 && digits[len(digits)-1] == '0' {
		digits = digits[:len(digits)-1]
		places--
	}
	out = appendWithPoint(out, digits, places)
	if hasExponent {
		return appendExponent(out, exponent)
	}
	return out
}

// appendWithPoint appends digits, with a point before the last so many unless that is none.
func appendWithPoint(out, digits []byte, places int) []byte {
	whole := len(digits) - places
	switch {
	case places == 0:
		return append(out, digits...)
	case whole > 0:
		out = append(out, digits[:whole]...)
		out = append(out, '.')
		return append(out, digits[whole:]...)
	}
	out = append(out, '0', '.')
	for range -whole {
		out = append(out, '0')
	}
	return append(out, digits...)
}

// appendExponent writes a sign and at least two digits.
func appendExponent(out []byte, exponent int) []byte {
	out = appendSign(append(out, 'e'), exponent < 0, '+')
	size := max(exponent, -exponent)
	if size >= 100 {
		out = append(out, '0'+byte(size/100))
	}
	return append(out, '0'+byte(size/10%10), '0'+byte(size%10))
}
