package libm

// This file computes logarithms. It writes x as 2^k * m, with m within a factor of about
// sqrt(2) from 1. The leading bits of m choose a row of the table, which has a float c near
// 1/m. That has so few bits that r = m*c - 1 is exact, and
//
//	log(x) = k*log(2) - log(c) + log(1+r), with |r| < 2^-8.4
//
// The first two terms have high parts that are multiples of 2^-42, so their sum is exact.
// The row around 1 has c = 1, so nothing cancels there. The relative error, before the last
// rounding, is at most about 2^-67.

import "math"

const (
	logRowBits  = 8
	logRows     = 1 << logRowBits
	logRowShift = fractionBits - logRowBits
	// logStartBits are those of the least m. They put 1 in the middle of its row.
	logStartBits = oneBits - 150<<logRowShift - 1<<(logRowShift-1)
)

// log returns the logarithm of a positive, normal x.
func log(x float64) pair {
	fromStart := bitsOf(x) - logStartBits
	k := fromStart >> fractionBits
	row := fromStart >> logRowShift & (logRows - 1)
	m := fromBits(bitsOf(x) - k<<fractionBits)
	r := fma(m, logInverses[row], -1)

	linear := orderedSum(fma(float64(k), ln2Short, logHighs[row]), r)
	quadratic := plusProduct(linear.hi, float64(-0.5*r), r)
	rest := linear.lo + fma(float64(k), ln2ShortRest, logLows[row]) + quadratic.lo

	r2 := float64(r * r)
	series := fma(r2, fma(r, -1.0/8, 1.0/7), fma(r, -1.0/6, 1.0/5))
	series = fma(r2, series, fma(r, -1.0/4, 1.0/3))
	return pair{quadratic.hi, fma(float64(r*r2), series, rest)}
}

// logOfPair needs x to be normalised, and no nearer to 1 than 2^-30.
func logOfPair(x pair) pair { return log(x.hi).plusSmall(x.lo / x.hi) }

// slowLogOfAny returns the logarithm of a positive, finite x, which may be subnormal.
func slowLogOfAny(x float64) pair {
	if isPositiveNormal(x) {
		return log(x)
	}
	const shift = 64
	return log(float64(x * (1 << shift))).plus(pair{-shift * ln2Hi, -shift * ln2Lo})
}

// slowLog returns the logarithm of any x, times a factor.
func slowLog(x float64, factor pair) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case math.IsInf(x, 1):
		return x
	case x > 0:
		return slowLogOfAny(x).times(factor).rounded()
	}
	return invalid(x)
}

// Log returns the natural logarithm.
func Log(x float64) float64 {
	if isPositiveNormal(x) {
		return log(x).rounded()
	}
	return slowLog(x, pair{1, 0})
}

// Log2 returns the logarithm to base 2.
func Log2(x float64) float64 {
	if isPositiveNormal(x) {
		return log(x).times(pair{log2EHi, log2ELo}).rounded()
	}
	return slowLog(x, pair{log2EHi, log2ELo})
}

// Log10 returns the logarithm to base 10.
func Log10(x float64) float64 {
	if isPositiveNormal(x) {
		return log(x).times(pair{log10EHi, log10ELo}).rounded()
	}
	return slowLog10(x)
}

func slowLog10(x float64) float64 {
	if x < 0 {
		return positiveInvalid(x)
	}
	return slowLog(x, pair{log10EHi, log10ELo})
}

// Log1p returns Log(1+x), without the loss of accuracy near zero.
func Log1p(x float64) float64 {
	if math.Abs(x) < 0x1p-24 {
		return fma(float64(x*x), fma(x, 1.0/3, -1.0/2), x)
	}
	onePlus := sum(1, x)
	if isPositiveNormal(onePlus.hi) {
		return logOfPair(onePlus).rounded()
	}
	return slowLog(onePlus.hi, pair{1, 0})
}
