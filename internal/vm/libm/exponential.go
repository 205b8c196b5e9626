package libm

import "math"

var (
	ln2    = pair{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}
	log2E  = pair{0x1.71547652b82fep+0, 0x1.777d0ffda0d24p-56}
	log10E = pair{0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57}

	// expSeries is that of e^x, for |x| up to ln(2)/2.
	expSeries = series{
		tail: []float64{
			1.0 / 1307674368000, 1.0 / 87178291200, 1.0 / 6227020800, 1.0 / 479001600, 1.0 / 39916800,
			1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720,
			1.0 / 120, 1.0 / 24,
		},
		head: []pair{{1.0 / 6, 0x1.5555555555555p-57}, {0.5, 0}, {1, 0}, {1, 0}},
	}
	// atanhSeries is that of atanh(s)/s in powers of s*s, for |s| up to 0.18.
	atanhSeries = series{
		tail: []float64{
			1.0 / 25, 1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17,
			1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7,
		},
		head: []pair{{1.0 / 5, -0x1.999999999999ap-57}, {1.0 / 3, 0x1.5555555555555p-56}, {1, 0}},
	}
)

// largestExponent is a little beyond the arguments for which e^x is finite and not zero.
const largestExponent = 750

func exp(x pair) float64 {
	k := math.RoundToEven(x.hi * math.Log2E)
	reduced := x.plus(ln2.times(pair{hi: -k})).normalised()
	return math.Ldexp(expSeries.at(reduced).rounded(), int(k))
}

// log takes a positive, finite x.
func log(x float64) pair {
	fraction, k := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, k = 2*fraction, k-1
	}
	s := pair{hi: fraction - 1}.over(sum(fraction, 1))
	return ln2.times(pair{hi: float64(k)}).plus(pair{2 * s.hi, 2 * s.lo}.times(atanhSeries.at(s.times(s))))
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

func scaledLog(x float64, scale pair) float64 {
	if positiveFinite(x) {
		return log(x).times(scale).rounded()
	}
	return math.Log(x)
}

// Log returns the natural logarithm.
func Log(x float64) float64 { return scaledLog(x, pair{hi: 1}) }

// Log2 returns the logarithm to base 2.
func Log2(x float64) float64 { return scaledLog(x, log2E) }

// Log10 returns the logarithm to base 10.
func Log10(x float64) float64 { return scaledLog(x, log10E) }
