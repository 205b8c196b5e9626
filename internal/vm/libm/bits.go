package libm

// This file takes floats apart, and makes the special ones.

import "math"

const (
	fractionBits = 52
	signShift    = 63
	quietBit     = 1 << (fractionBits - 1)

	leastNormalBits = 1 << fractionBits
	oneBits         = 0x3ff << fractionBits
	infinityBits    = 0x7ff << fractionBits
)

func bitsOf(x float64) int64      { return int64(math.Float64bits(x)) }
func fromBits(bits int64) float64 { return math.Float64frombits(uint64(bits)) }

// fma returns a*b + c, rounded once.
func fma(a, b, c float64) float64 { return math.FMA(a, b, c) }

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// isPositiveNormal takes one comparison, since without a sign the bits of every other float
// lie beyond the range.
func isPositiveNormal(x float64) bool {
	return uint64(bitsOf(x)-leastNormalBits) < infinityBits-leastNormalBits
}

// nearest rounds x*factor, which is less than 2^51, to an integer k. It does so by adding a
// float that has no fraction. The low 51 bits of n are those of k, and the rest are junk.
func nearest(x, factor float64) (k float64, n int64) {
	const shift = 0x1.8p52
	shifted := fma(x, factor, shift)
	return shifted - shift, bitsOf(shifted)
}

// quiet returns a NaN as arithmetic passes it on.
func quiet(nan float64) float64 { return fromBits(bitsOf(nan) | quietBit) }

// firstNaN returns the first argument that is a NaN, or else the NaN of an invalid operation.
func firstNaN(a, b, c float64) float64 {
	if math.IsNaN(a) {
		return quiet(a)
	}
	if math.IsNaN(b) {
		return quiet(b)
	}
	if math.IsNaN(c) {
		return quiet(c)
	}
	return fromBits(math.MinInt64 | infinityBits | quietBit)
}

// invalid returns the NaN for an argument outside a function's domain.
func invalid(x float64) float64 { return firstNaN(x, 0, 0) }

// invalid2 is invalid, for a function of two arguments.
func invalid2(x, y float64) float64 { return firstNaN(x, y, 0) }

// positiveInvalid is invalid, for the few functions whose own NaN has no sign in OCaml.
func positiveInvalid(x float64) float64 { return firstNaN(x, fromBits(infinityBits|quietBit), 0) }
