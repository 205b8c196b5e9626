package libm

// This file has arithmetic on pairs of floats, after Dekker, "A floating-point technique for
// extending the available precision".

import "math"

// A pair stands for hi+lo, where lo is much smaller than hi. In a normalised pair, lo is
// no more than about an ulp of hi.
type pair struct{ hi, lo float64 }

// sum returns a+b exactly.
func sum(a, b float64) pair {
	hi := a + b
	fromB := hi - a
	return pair{hi, (a - (hi - fromB)) + (b - fromB)}
}

// orderedSum returns a+b exactly, if a is zero or no smaller than b.
func orderedSum(a, b float64) pair {
	hi := a + b
	return pair{hi, (a - hi) + b}
}

// product returns a*b exactly.
func product(a, b float64) pair {
	hi := float64(a * b)
	return pair{hi, fma(a, b, -hi)}
}

// plusProduct returns start + a*b. The difference of start and the sum must be exact, as it is
// if start is zero or within a factor of two of the sum.
func plusProduct(start, a, b float64) pair {
	hi := fma(a, b, start)
	return pair{hi, fma(a, b, start-hi)}
}

func (a pair) rounded() float64 { return a.hi + a.lo }
func (a pair) normalised() pair { return orderedSum(a.hi, a.lo) }

// plusSmall adds a float that is much smaller than a.
func (a pair) plusSmall(b float64) pair { return pair{a.hi, a.lo + b} }

func (a pair) plusFloat(b float64) pair { return sum(a.hi, b).plusSmall(a.lo) }
func (a pair) plus(b pair) pair         { return sum(a.hi, b.hi).plusSmall(a.lo + b.lo) }

func (a pair) timesFloat(b float64) pair {
	p := product(a.hi, b)
	return pair{p.hi, fma(a.lo, b, p.lo)}
}

// times needs b to be normalised.
func (a pair) times(b pair) pair {
	p := a.timesFloat(b.hi)
	return pair{p.hi, fma(a.hi, b.lo, p.lo)}
}

// over needs b to be normalised.
func (a pair) over(b pair) pair {
	inverse := 1 / b.hi
	hi := float64(a.hi * inverse)
	remainder := fma(-hi, b.lo, fma(-hi, b.hi, a.hi)+a.lo)
	return pair{hi, float64(remainder * inverse)}
}

// sqrt needs a to be normalised, and not zero.
func (a pair) sqrt() pair {
	hi := math.Sqrt(a.hi)
	return pair{hi, (fma(-hi, hi, a.hi) + a.lo) / (hi + hi)}
}

// scaled returns a * 2^exponent, for a positive a, rounded once even if it is subnormal.
func (a pair) scaled(exponent int) float64 {
	const leastExponent = -1022
	result := math.Ldexp(a.rounded(), exponent)
	if result > 0x1p-1022 {
		return result
	}
	// In units of the least normal float, a subnormal one has the precision of those above 1.
	units := pair{math.Ldexp(a.hi, exponent-leastExponent), math.Ldexp(a.lo, exponent-leastExponent)}
	return math.Ldexp(units.plusFloat(1).rounded()-1, leastExponent)
}
