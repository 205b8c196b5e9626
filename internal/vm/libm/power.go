package libm

// This file computes powers and roots. A power is e^(y * log(x)), with the exponent in a
// pair, since its absolute error becomes the relative error of the result.

import "math"

// Pow returns x to the power y.
func Pow(x, y float64) float64 {
	if y == 2 {
		return float64(x * x)
	}
	if !isPositiveNormal(math.Abs(x)) {
		return slowPow(x, y)
	}
	ifNegative := bitsOf(x) >> signShift // a mask, since the sign may be hard to predict
	if bitsOf(y-Trunc(y))&ifNegative != 0 {
		return slowPow(x, y)
	}
	exponent := log(math.Abs(x)).normalised().timesFloat(y)
	if math.Abs(exponent.hi) < moderateExponent {
		return math.Copysign(exp(exponent).rounded(), signOfPower(x, y))
	}
	return slowPow(x, y)
}

// signOfPower returns a float that is negative if x is negative and y is odd. A negative x
// needs y to be an integer.
func signOfPower(x, y float64) float64 {
	half := float64(0.5 * y)
	// The difference is 0 or 1/2, and the bit two places below the sign is set in 1/2.
	signIfOdd := bitsOf(half-Trunc(half)) << 2
	return fromBits(bitsOf(x) & signIfOdd)
}

func slowPow(x, y float64) float64 {
	switch {
	case x == 1 || y == 0:
		return 1
	case math.IsNaN(x) || math.IsNaN(y):
		return invalid2(x, y)
	case x == 0 || math.IsInf(x, 0) || math.IsInf(y, 0):
		return math.Pow(x, y) // which is 0, 1 or infinite
	case x < 0 && y != Trunc(y):
		return invalid(x)
	}
	exponent := slowLogOfAny(math.Abs(x)).normalised().timesFloat(y)
	return math.Copysign(slowExp(exponent), signOfPower(x, y))
}

// Cbrt returns the cube root.
func Cbrt(x float64) float64 {
	if !isPositiveNormal(math.Abs(x)) {
		return slowCbrt(x)
	}
	exponent := log(math.Abs(x)).times(pair{thirdHi, thirdLo}).normalised()
	return math.Copysign(exp(exponent).rounded(), x)
}

func slowCbrt(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return quiet(x)
	case x == 0 || math.IsInf(x, 0):
		return x
	}
	return float64(Cbrt(float64(x*0x1p60)) * 0x1p-20)
}

// Hypot returns the distance of the point (x, y) from the origin.
func Hypot(x, y float64) float64 {
	squares := sumOfSquares(x, y)
	if !(squares.hi > 0x1p-900) {
		return slowHypot(x, y)
	}
	if squares.hi < 0x1p1000 {
		return squares.sqrt().rounded()
	}
	return slowHypot(x, y)
}

func sumOfSquares(x, y float64) pair { return product(x, x).plus(product(y, y)) }

func slowHypot(x, y float64) float64 {
	switch {
	case math.IsInf(x, 0) || math.IsInf(y, 0):
		return math.Inf(1)
	case math.IsNaN(x) || math.IsNaN(y):
		return invalid2(x, y)
	case x == 0 && y == 0:
		return 0
	}
	_, exponent := math.Frexp(max(math.Abs(x), math.Abs(y)))
	return sumOfSquares(math.Ldexp(x, -exponent), math.Ldexp(y, -exponent)).sqrt().scaled(exponent)
}
