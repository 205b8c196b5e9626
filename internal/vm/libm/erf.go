package libm

// This file computes the error function and its complement, from
//
//	erfc(x) = e^(-x*x) * g(x)
//
// The function g falls slowly, like 1/x. The table has its Taylor series at 16 points for
// each doubling of x+1. The relative error, before the last rounding, is about 2^-59.

import "math"

const (
	erfcRows     = 128
	erfcRowShift = fractionBits - 4

	// moderateErfc is a little less than the square root of moderateExponent.
	moderateErfc = 25
	// Past vanishingErfc the complement rounds to zero, and the table ends.
	vanishingErfc = 28
)

// erfcFactor returns g(x), normalised, for x from 0 to vanishingErfc.
func erfcFactor(x float64) pair {
	nearestPoint := (bitsOf(x+1) + 1<<(erfcRowShift-1)) >> erfcRowShift
	row := (nearestPoint - oneBits>>erfcRowShift) & (erfcRows - 1)
	d := x - (fromBits(nearestPoint<<erfcRowShift) - 1)
	d2 := float64(d * d)
	series := fma(d, erfcTerm11[row], erfcTerm10[row])
	series = fma(d2, series, fma(d, erfcTerm9[row], erfcTerm8[row]))
	series = fma(d2, series, fma(d, erfcTerm7[row], erfcTerm6[row]))
	series = fma(d2, series, fma(d, erfcTerm5[row], erfcTerm4[row]))
	series = fma(d2, series, fma(d, erfcTerm3[row], erfcTerm2[row]))
	small := fma(d2, series, fma(d, erfcSlopeLows[row], erfcLows[row]))
	return plusProduct(erfcHighs[row], d, erfcSlopeHighs[row]).plusSmall(small).normalised()
}

// erfc needs x to be from 0 to moderateErfc.
func erfc(x float64) pair { return exp(product(-x, x)).times(erfcFactor(x)) }

// Erf returns the error function.
func Erf(x float64) float64 {
	const roundsToOne = 6
	size := math.Abs(x)
	if size < 1.0/8 {
		return erfNearZero(x)
	}
	if size < roundsToOne {
		rest := erfc(size)
		return math.Copysign(orderedSum(1, -rest.hi).plusSmall(-rest.lo).rounded(), x)
	}
	return signOf(x)
}

// erfNearZero sums 2/sqrt(pi) * (-1)^n * x^(2n+1) / (n! * (2n+1)).
func erfNearZero(x float64) float64 {
	x2 := float64(x * x)
	series := fma(x2, fma(x2, -1.0/75600, 1.0/9360), -1.0/1320)
	series = fma(x2, fma(x2, series, 1.0/216), -1.0/42)
	series = fma(x2, fma(x2, series, 1.0/10), -1.0/3)
	slopeRest := fma(float64(x2*erfSlopeHi), series, erfSlopeLo)
	return math.Copysign(fma(x, erfSlopeHi, float64(x*slopeRest)), x)
}

// Erfc returns 1 - Erf(x), without the loss of accuracy for a large x.
func Erfc(x float64) float64 {
	if !(math.Abs(x) < moderateErfc) {
		return slowErfc(x)
	}
	// For a negative x, the result is 2 - erfc(-x).
	sign := math.Copysign(1, x)
	rest := erfc(math.Abs(x))
	result := plusProduct(1-sign, sign, rest.hi)
	return result.hi + fma(sign, rest.lo, result.lo)
}

func slowErfc(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return quiet(x)
	case x < 0:
		return 2
	case x > vanishingErfc:
		return 0
	}
	return slowExpTimes(product(-x, x), erfcFactor(x))
}
