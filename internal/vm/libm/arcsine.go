package libm

// This file computes asin and acos. The table has the Taylor series of asin at each step up
// to 1/2. Beyond that the series would converge slowly, so
//
//	acos(x) = 2 * asin(sqrt((1-x) / 2))
//
// The relative error, before the last rounding, is at most about 2^-66.

import "math"

const asinRows = arcSteps // of which a half, and one more, are used

// smallAsin returns the inverse sine of an x from 0 to 1/2, and about its slope there.
func smallAsin(x float64) (value pair, slope float64) {
	// Just past halfway to the first step, the result may be less than half the value at that
	// step, which is too little for plusProduct. So the boundaries are moved up a little.
	shifted := fma(x, 1-0x1p-13, arcShift)
	row := bitsOf(shifted) & (asinRows - 1)
	d := x - (shifted - arcShift)
	d2 := float64(d * d)
	series := fma(d2, asinTerm8[row], fma(d, asinTerm7[row], asinTerm6[row]))
	series = fma(d2, series, fma(d, asinTerm5[row], asinTerm4[row]))
	series = fma(d2, series, fma(d, asinTerm3[row], asinTerm2[row]))
	head := plusProduct(asinHighs[row], d, asinSlopeHighs[row])
	small := head.lo + fma(d, asinSlopeLows[row], asinLows[row])
	return pair{head.hi, fma(d2, series, small)}, fma(d+d, series, asinSlopeHighs[row])
}

// halfAcos returns half the inverse cosine of an x from 1/2 to just below 1.
func halfAcos(x float64) pair {
	root := pair{fma(x, -0.5, 0.5), 0}.sqrt()
	value, slope := smallAsin(root.hi)
	return pair{value.hi, fma(slope, root.lo, value.lo)}
}

// halfPisPlus rounds count*pi/2 + factor*a, where the count is 0, 1 or 2, the factor is a power
// of two with a sign, and the second term is the smaller unless the first is zero.
func halfPisPlus(count, factor float64, a pair) float64 {
	head := orderedSum(float64(count*halfPiHi), float64(factor*a.hi))
	return head.hi + fma(factor, a.lo, fma(count, halfPiLo, head.lo))
}

// Asin returns the inverse of the sine.
func Asin(x float64) float64 {
	size := math.Abs(x)
	if size <= 0.5 {
		value, _ := smallAsin(size)
		return math.Copysign(value.rounded(), x)
	}
	if size < 1 {
		return math.Copysign(halfPisPlus(1, -2, halfAcos(size)), x)
	}
	return slowAsin(x)
}

// Acos returns the inverse of the cosine.
func Acos(x float64) float64 {
	size := math.Abs(x)
	sign := math.Copysign(1, x)
	if size <= 0.5 {
		value, _ := smallAsin(size)
		return halfPisPlus(1, -sign, value)
	}
	if size < 1 {
		return halfPisPlus(1-sign, sign+sign, halfAcos(size)) // acos(-x) is pi - acos(x)
	}
	return slowAcos(x)
}

func slowAsin(x float64) float64 {
	if math.Abs(x) == 1 {
		return math.Copysign(math.Pi/2, x)
	}
	return positiveInvalid(x)
}

func slowAcos(x float64) float64 {
	switch x {
	case 1:
		return 0
	case -1:
		return math.Pi
	}
	return positiveInvalid(x)
}
