package libm

// This file computes the hyperbolic functions and their inverses, from their definitions
// by exp and log, in pairs. Where a definition would cancel, it is put in terms of
// expm1, or a series takes its place.

import "math"

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	if !(math.Abs(x) < moderateExponent) {
		return slowSinh(x)
	}
	e := expm1(math.Abs(x)).normalised()
	twice := e.plus(e.over(e.plusFloat(1)))
	return math.Copysign(float64(0.5*twice.rounded()), x)
}

func slowSinh(x float64) float64 { return math.Copysign(slowCosh(x), x) }

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	if !(math.Abs(x) < moderateExponent) {
		return slowCosh(x)
	}
	e := exp(pair{math.Abs(x), 0}).normalised()
	inverse := pair{1, 0}.over(e)
	twice := orderedSum(e.hi, inverse.hi).plusSmall(e.lo + inverse.lo)
	return float64(0.5 * twice.rounded())
}

func slowCosh(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return slowExpTimes(pair{math.Abs(x), 0}, pair{0.5, 0})
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	const roundsToOne = 20
	if math.Abs(x) < roundsToOne {
		e := expm1(float64(2 * math.Abs(x))).normalised()
		return math.Copysign(e.over(e.plusFloat(2)).rounded(), x)
	}
	return signOf(x)
}

// signOf returns 1 or -1.
func signOf(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Copysign(1, x)
}

const (
	// Below nearZero, three terms of an odd series are enough.
	nearZero = 0x1p-12
	// Above hugeSide, a square may overflow, and 1 is nothing beside it.
	hugeSide = 0x1p500
)

// oddSeries returns x + third*x^3 + fifth*x^5.
func oddSeries(x, third, fifth float64) float64 {
	x2 := float64(x * x)
	return math.Copysign(fma(float64(x*x2), fma(x2, fifth, third), x), x)
}

// Asinh returns the inverse of Sinh.
func Asinh(x float64) float64 {
	size := math.Abs(x)
	if size < nearZero {
		return oddSeries(x, -1.0/6, 3.0/40)
	}
	if !(size < hugeSide) {
		return slowAsinh(x)
	}
	root := product(x, x).plusFloat(1).sqrt()
	return math.Copysign(logOfPair(orderedSum(root.hi, size).plusSmall(root.lo)).rounded(), x)
}

func slowAsinh(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Copysign(slowAcosh(math.Abs(x)), x)
}

// Acosh returns the inverse of Cosh.
func Acosh(x float64) float64 {
	if !(x > 1) {
		return slowAcosh(x)
	}
	if !(x < hugeSide) {
		return slowAcosh(x)
	}
	root := product(x, x).plusFloat(-1).normalised().sqrt()
	return logOfPair(orderedSum(x, root.hi).plusSmall(root.lo)).rounded()
}

func slowAcosh(x float64) float64 {
	switch {
	case x == 1:
		return 0
	case math.IsInf(x, 1):
		return x
	case x > 1:
		return log(x).plus(pair{ln2Hi, ln2Lo}).rounded()
	}
	return invalid(x)
}

// Atanh returns the inverse of Tanh.
func Atanh(x float64) float64 {
	size := math.Abs(x)
	if size < nearZero {
		return oddSeries(x, 1.0/3, 1.0/5)
	}
	if !(size < 1) {
		return slowAtanh(x)
	}
	ratio := orderedSum(1, size).over(orderedSum(1, -size))
	return math.Copysign(float64(0.5*logOfPair(ratio).rounded()), x)
}

func slowAtanh(x float64) float64 {
	if math.Abs(x) == 1 {
		return math.Copysign(math.Inf(1), x)
	}
	return invalid(x)
}
