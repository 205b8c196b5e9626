package libm

// This file computes e^x. It writes x as n*log(2)/256 + r, so that
//
//	e^x = 2^(n/256) * e^r, with |r| < 2^-9.5
//
// The table has 2^(n/256) for the low 8 bits of n, and the other bits go to the exponent.
// The relative error, before the last rounding, is about 2^-70.

import "math"

const (
	expStepBits = 8
	expSteps    = 1 << expStepBits

	// moderateExponent bounds the x for which both parts of the pair e^x are normal floats.
	moderateExponent = 650
	// largestExponent is a little beyond the x for which e^x is finite and not zero.
	largestExponent = 750
)

// An exponential stands for power * (1 + r + rest) * 2^(n>>expStepBits).
type exponential struct {
	n              int64
	power, r, rest float64
}

func exponentialOf(x pair) exponential {
	k, n := nearest(x.hi, expSteps*math.Log2E)
	r := pair{fma(k, -ln2Hi/expSteps, x.hi), fma(k, -ln2Lo/expSteps, x.lo)} // r.hi is exact
	row := n & (expSteps - 1)
	tableError := powerErrors[row]
	rest := fma(tableError, r.hi, tableError+r.lo)

	r1 := r.rounded()
	r2 := float64(r1 * r1)
	r4 := float64(r2 * r2)
	rest = fma(r2, fma(r1, 1.0/6, 1.0/2), rest)
	rest = fma(r4, fma(r2, 1.0/720, fma(r1, 1.0/120, 1.0/24)), rest)
	return exponential{n, powers[row], r.hi, rest}
}

// scaledPower returns the power with its exponent, which must be in range.
func (e exponential) scaledPower() float64 {
	return fromBits(bitsOf(e.power) + e.n>>expStepBits<<fractionBits)
}

// grow returns start + power*(r + rest).
func (e exponential) grow(start, power float64) pair {
	head := plusProduct(start, power, e.r)
	return pair{head.hi, fma(power, e.rest, head.lo)}
}

// exp returns e^x, for x within moderateExponent.
func exp(x pair) pair {
	e := exponentialOf(x)
	power := e.scaledPower()
	return e.grow(power, power)
}

// expm1 returns e^x - 1, for x within moderateExponent. Cancellation brings the relative
// error up to 2^-62.
func expm1(x float64) pair {
	e := exponentialOf(pair{x, 0})
	power := e.scaledPower()
	lessOne := sum(power, -1)
	return e.grow(lessOne.hi, power).plusSmall(lessOne.lo)
}

// slowExpTimes returns e^x * factor for any x, and a normalised factor that is not far below 1.
func slowExpTimes(x, factor pair) float64 {
	switch {
	case math.IsNaN(x.hi):
		return quiet(x.hi)
	case x.hi > largestExponent:
		return math.Inf(1)
	case x.hi < -largestExponent:
		return 0
	}
	e := exponentialOf(x)
	return e.grow(e.power, e.power).times(factor).scaled(int(int32(e.n) >> expStepBits))
}

func slowExp(x pair) float64 { return slowExpTimes(x, pair{1, 0}) }

// Exp returns e to the power x.
func Exp(x float64) float64 {
	if math.Abs(x) < moderateExponent {
		return exp(pair{x, 0}).rounded()
	}
	return slowExp(pair{x, 0})
}

// Exp2 returns 2 to the power x.
func Exp2(x float64) float64 {
	if math.Abs(x) < moderateExponent*math.Log2E {
		return exp(pair{ln2Hi, ln2Lo}.timesFloat(x)).rounded()
	}
	return slowPow(2, x)
}

// Expm1 returns Exp(x) - 1, without the loss of accuracy near zero.
func Expm1(x float64) float64 {
	if math.Abs(x) < moderateExponent {
		return math.Copysign(expm1(x).rounded(), x)
	}
	return slowExpm1(x)
}

func slowExpm1(x float64) float64 {
	if x < 0 {
		return -1
	}
	return Exp(x)
}
