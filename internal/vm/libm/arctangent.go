package libm

// This file computes the angle of a point. The point is first reflected into the first
// octant, without a branch. It is then turned back by the nearest angle of a table, which
// leaves so small an angle that a short series does. The relative error, before the last
// rounding, is at most about 2^-66.

import "math"

// The tables of angles are indexed by a tangent or a sine, in steps of 1/arcSteps.
const arcSteps = 128

// arcShift is a float whose last place is one step, so that adding it rounds to a step.
const arcShift = 0x1.8p52 / arcSteps

// A reflected point has 0 <= y <= x. Its octant says where it came from: bit 0 is set if
// the coordinates were swapped, and bit 1 if x was negative.
type reflected struct {
	y, x   float64
	octant int64
}

// reflect ignores the sign of y. It orders the coordinates by their bits, so a NaN goes to x.
func reflect(y, x float64) reflected {
	yBits := bitsOf(math.Abs(y))
	xBits := bitsOf(math.Abs(x))
	ifSwapped := (xBits - yBits) >> signShift
	exchange := (xBits ^ yBits) & ifSwapped
	octant := ifSwapped&1 | bitsOf(x)>>signShift&2
	return reflected{fromBits(yBits ^ exchange), fromBits(xBits ^ exchange), octant & 3}
}

// originalAngle undoes the reflection of the angle start + rest, where start is from a table.
// The tables' high parts are multiples of 2^-50, so their sum is exact.
func (p reflected) originalAngle(start, rest pair) pair {
	sign := octantSigns[p.octant]
	head := plusProduct(fma(sign, start.hi, octantHighs[p.octant]), sign, rest.hi)
	return head.plusSmall(fma(sign, start.lo+rest.lo, octantLows[p.octant]))
}

// Atan2 returns the angle of the point (x, y). With c the step nearest to y/x,
//
//	atan(y/x) = atan(c) + atan((y - c*x) / (x + c*y))
func Atan2(y, x float64) float64 {
	p := reflect(y, x)
	if !(p.y > 0x1p-400) {
		return slowAtan2(y, x)
	}
	if !(p.x < 0x1p400) {
		return slowAtan2(y, x)
	}
	shifted := p.y/p.x + arcShift
	c := shifted - arcShift
	row := bitsOf(shifted) & (2*arcSteps - 1)
	numerator := fma(-c, p.x, p.y) // exact, since c has few bits
	t := pair{numerator, 0}.over(plusProduct(p.x, c, p.y))
	t2 := float64(t.hi * t.hi)
	series := fma(t2, fma(t2, -1.0/7, 1.0/5), -1.0/3)
	rest := pair{t.hi, fma(float64(t.hi*t2), series, t.lo)}
	return math.Copysign(p.originalAngle(pair{atanHighs[row], atanLows[row]}, rest).rounded(), y)
}

func slowAtan2(y, x float64) float64 {
	switch {
	case math.IsNaN(y) || math.IsNaN(x):
		return invalid2(y, x)
	case y == 0 || x == 0 || !isFinite(y) || !isFinite(x):
		return math.Atan2(y, x) // which is a multiple of pi/4
	}
	const negligible = 0x1p-100
	slope := math.Abs(y / x)
	switch {
	case slope > 1/negligible:
		return math.Copysign(math.Pi/2, y)
	case slope < negligible && x > 0:
		return y / x
	case slope < negligible:
		return math.Copysign(math.Pi, y)
	}
	_, exponent := math.Frexp(x)
	return Atan2(math.Ldexp(y, -exponent), math.Ldexp(x, -exponent))
}

// Atan returns the inverse of the tangent.
func Atan(x float64) float64 { return Atan2(x, 1) }
