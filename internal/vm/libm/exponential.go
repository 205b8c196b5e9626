package libm

import "math"

var (
	ln2    = pair{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}
	log2E  = pair{0x1.71547652b82fep+0, 0x1.777d0ffda0d24p-56}
	log10E = pair{0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57}
)

const bias, fractionBits = 1023, 52

// largestExponent is a little beyond the arguments for which e^x is finite and not zero.
const largestExponent = 750

// exp writes x as k*log(2)/steps + r, with r so small that single floats do for e^r - 1 - r.
func exp(x pair) float64 {
	k := nearest(x.hi * (steps * math.Log2E))
	r := sum(math.FMA(-k/steps, ln2.hi, x.hi), x.lo-k/steps*ln2.lo)
	r2 := r.hi * r.hi
	rest := r.lo + r2*(1.0/2+r.hi*(1.0/6)+r2*(1.0/24+r.hi*(1.0/120)+r2*(1.0/720+r.hi*(1.0/5040))))
	base := powersOfTwo[int(k)&(steps-1)]
	linear := product(base.hi, r.hi)
	head := sum(base.hi, linear.hi)
	return scale(head.hi+(head.lo+linear.lo+base.lo*(1+r.hi)+base.hi*rest), int(k)>>stepBits)
}

// scale is math.Ldexp, which is slow.
func scale(x float64, exponent int) float64 {
	if exponent > -bias && exponent <= bias {
		return x * math.Float64frombits(uint64(exponent+bias)<<fractionBits)
	}
	return math.Ldexp(x, exponent)
}

// splitNearOne writes a positive, finite x as 2^k * fraction, with the fraction within
// a factor of the square root of 2 from 1. It has no branch that is hard to predict.
func splitNearOne(x float64) (fraction float64, k int64) {
	const leastNormal, leastFraction = 0x1p-1022, 0x3fe6a09e667f3bcd // the bits of sqrt(1/2)
	if x < leastNormal {
		x, k = x*(1<<fractionBits), -fractionBits
	}
	bits := int64(math.Float64bits(x))
	exponent := (bits - leastFraction) >> fractionBits
	return math.Float64frombits(uint64(bits - exponent<<fractionBits)), k + exponent
}

// log writes a positive, finite x as 2^k * c * (1+r), where the table has c.
func log(x float64) pair {
	fraction, k := splitNearOne(x)
	j := nearest(fraction * steps)
	excess, inverse := fraction*steps-j, 1/j
	r := pair{hi: excess * inverse}
	r.lo = math.FMA(-r.hi, j, excess) * inverse
	square := product(r.hi, r.hi)
	r1, r2 := r.hi, square.hi
	rest := r1 * r2 * (1.0/3 - r1*(1.0/4) + r2*(1.0/5-r1*(1.0/6)) +
		r2*r2*(1.0/7-r1*(1.0/8)+r2*(1.0/9-r1*(1.0/10)+r2*(1.0/11-r1*(1.0/12)))))
	head := sum(r1, -r2/2)
	head.lo += r.lo*(1-r1+r2) - square.lo/2 + rest
	return ln2.times(pair{hi: float64(k)}).plus(logarithms[int(j)-firstLog]).plus(head).normalised()
}

func positiveFinite(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Exp returns e to the power x.
func Exp(x float64) float64 {
	if math.Abs(x) < largestExponent {
		return exp(pair{hi: x})
	}
	return math.Exp(x)
}

// Exp2 returns 2 to the power x.
func Exp2(x float64) float64 { return Pow(2, x) }

// Pow returns x to the power y.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case !positiveFinite(math.Abs(x)) || !positiveFinite(math.Abs(y)) || x < 0 && y != math.Trunc(y):
		return math.Pow(x, y)
	}
	exponent := log(math.Abs(x)).times(pair{hi: y})
	if math.Abs(exponent.hi) >= largestExponent {
		return math.Pow(x, y)
	}
	if x < 0 && y/2 != math.Trunc(y/2) {
		return -exp(exponent)
	}
	return exp(exponent)
}

func scaledLog(x float64, factor pair) float64 {
	if positiveFinite(x) {
		return log(x).times(factor).rounded()
	}
	return math.Log(x)
}

// Log returns the natural logarithm.
func Log(x float64) float64 {
	if positiveFinite(x) {
		return log(x).hi
	}
	return math.Log(x)
}

// Log2 returns the logarithm to base 2.
func Log2(x float64) float64 { return scaledLog(x, log2E) }

// Log10 returns the logarithm to base 10.
func Log10(x float64) float64 { return scaledLog(x, log10E) }
