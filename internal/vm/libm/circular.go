package libm

// This file computes sin, cos and tan. The table has the sine at 512 steps around the whole
// circle, so there is no branch on the quadrant, and a cosine is the sine a quarter further
// on. With x = t + r, where t is the nearest step and |r| < 2^-7.3,
//
//	sin(x) = sin(t) + cos(t)*r + sin(t)*(cos(r) - 1) + cos(t)*(sin(r) - r)
//
// The relative error, before the last rounding, is at most about 2^-66.

import (
	"math"
	"math/bits"
)

const (
	circleStepBits = 9
	circleSteps    = 1 << circleStepBits

	// A step is known to 106 bits, so reduce errs by about 2^-105 * x. That is small
	// enough for a result of more than leastResultRatio * x.
	leastResultRatio = 0x1p-36
)

// An angle is so many steps, of which only the low bits count, and what remains.
type angle struct {
	steps     int64
	remainder pair
}

func isReducible(x float64) bool { return math.Abs(x) < 1/leastResultRatio }

// isAccurate reports whether a sine or cosine of x is large enough for reduce. A zero is not.
func isAccurate(result, x float64) bool {
	return math.Abs(result) > float64(math.Abs(x)*leastResultRatio)
}

func reduce(x float64) angle {
	k, n := nearest(x, circleSteps/(2*math.Pi))
	return angle{n, pair{fma(k, -stepHi, x), float64(k * -stepLo)}} // the high part is exact
}

// slowReduce is accurate for any finite x of at least 1. As in Payne and Hanek, "Radian
// reduction for trigonometric functions", it multiplies x by only those bits of 1/(2*pi) that
// decide the fraction of a turn: the earlier ones give whole turns.
func slowReduce(x float64) angle {
	fraction, exponent := math.Frexp(x)
	significand := uint64(math.Ldexp(fraction, fractionBits+1))
	firstBit := exponent - (fractionBits + 1) + 64 // the table starts with a word of zeros
	word, shift := firstBit/64, firstBit%64

	// The fraction of a turn, in three words, the most significant first.
	var turn [3]uint64
	var carry uint64
	for i := len(turn) - 1; i >= 0; i-- {
		factor := inverseTurn[word+i]<<shift | inverseTurn[word+i+1]>>(64-shift)
		high, low := bits.Mul64(significand, factor)
		turn[i], carry = bits.Add64(low, carry, 0)
		carry += high
	}

	// Read with a sign, the bits after the steps are the fraction of a step from the nearest one.
	const stepShift = 64 - circleStepBits
	steps := (turn[0] + 1<<(stepShift-1)) >> stepShift
	high := turn[0]<<circleStepBits | turn[1]>>stepShift
	low := turn[1]<<circleStepBits | turn[2]>>stepShift
	remainder := pair{float64(float64(int64(high)>>32) * 0x1p-32), 0}
	remainder = remainder.plusFloat(float64(float64(uint32(high)) * 0x1p-64))
	remainder = remainder.plusFloat(float64(float64(low>>32) * 0x1p-96))
	remainder = remainder.plusFloat(float64(float64(uint32(low)) * 0x1p-128))
	return angle{int64(steps), remainder.times(pair{stepHi, stepLo})}
}

func sineAt(steps int64) pair {
	row := steps & (circleSteps - 1)
	return pair{sineHighs[row], sineLows[row]}
}

func (a angle) sin() pair {
	sine := sineAt(a.steps)
	cosine := sineAt(a.steps + circleSteps/4)
	r := a.remainder.rounded()
	head := plusProduct(sine.hi, cosine.hi, a.remainder.hi)
	rest := head.lo + fma(cosine.hi, a.remainder.lo, fma(cosine.lo, r, sine.lo))

	r2 := float64(r * r)
	cosSeries := fma(r2, fma(r2, -1.0/720, 1.0/24), -1.0/2)
	sinSeries := fma(r2, fma(r2, -1.0/5040, 1.0/120), -1.0/6)
	curve := fma(float64(cosine.hi*r), sinSeries, float64(sine.hi*cosSeries))
	return pair{head.hi, fma(r2, curve, rest)}
}

func (a angle) cos() pair { return angle{a.steps + circleSteps/4, a.remainder}.sin() }

// Sin returns the sine.
func Sin(x float64) float64 {
	if !isReducible(x) {
		return slowSin(x)
	}
	result := reduce(x).sin().rounded()
	if isAccurate(result, x) {
		return result
	}
	return slowSin(x)
}

// Cos returns the cosine.
func Cos(x float64) float64 {
	if !isReducible(x) {
		return slowCos(x)
	}
	result := reduce(x).cos().rounded()
	if isAccurate(result, x) {
		return result
	}
	return slowCos(x)
}

// Tan returns the tangent.
func Tan(x float64) float64 {
	if !isReducible(x) {
		return slowTan(x)
	}
	a := reduce(x)
	sine := a.sin().normalised()
	cosine := a.cos().normalised()
	if isAccurate(float64(sine.hi*cosine.hi), x) {
		return sine.over(cosine).rounded()
	}
	return slowTan(x)
}

func slowSin(x float64) float64 {
	switch {
	case x == 0:
		return x
	case !isFinite(x):
		return invalid(x)
	case x < 0:
		return -slowSin(-x)
	}
	return slowReduce(x).sin().rounded()
}

func slowCos(x float64) float64 {
	if !isFinite(x) {
		return invalid(x)
	}
	return slowReduce(math.Abs(x)).cos().rounded()
}

func slowTan(x float64) float64 {
	switch {
	case x == 0:
		return x
	case !isFinite(x):
		return invalid(x)
	case x < 0:
		return -slowTan(-x)
	}
	a := slowReduce(x)
	return a.sin().normalised().over(a.cos().normalised()).rounded()
}
