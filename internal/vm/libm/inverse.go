package libm

// This file computes the inverses of the circular functions. Each is the angle of a point.
// The point is first reflected into the first octant, without a branch. It is then turned
// back by the nearest angle of a table, which leaves so small an angle that a short series
// does. The relative error, before the last rounding, is at most about 2^-66.

import "math"

// The tables of angles are indexed by a tangent or a sine, in steps of 1/arcSteps.
const arcSteps = 128

// nearestArcStep rounds x, which is from 0 to 1, to a step. It returns that and its row.
func nearestArcStep(x float64) (step float64, row int64) {
	const shift = 0x1.8p52 / arcSteps
	shifted := x + shift
	return shifted - shift, bitsOf(shifted) & (2*arcSteps - 1)
}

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
	c, row := nearestArcStep(p.y / p.x)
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

// otherSide returns sqrt(1 - x*x) as a float, and by how much the squares of the two fall
// short of 1.
func otherSide(x float64) (side, shortfall float64) {
	side = math.Sqrt(fma(-x, x, 1))
	square := product(x, x)
	rest := orderedSum(1, -square.hi)
	return side, fma(-side, side, rest.hi) + (rest.lo - square.lo)
}

// angleOnCircle returns the angle of the point (x, |y|), where x*x + y*y = 1 - shortfall. With
// t the angle of the table whose sine is nearest to y,
//
//	angle = t + asin((y*cos(t) - x*sin(t)) / radius)
func angleOnCircle(y, x, shortfall float64) pair {
	p := reflect(y, x)
	sine, row := nearestArcStep(p.y)
	ahead := pair{asinCosineHighs[row], asinCosineLows[row]}.timesFloat(p.y)
	behind := product(p.x, sine)
	s := orderedSum(-behind.hi, ahead.hi) // if ahead is the larger, they are so close that nothing is lost
	small := s.lo + (ahead.lo - behind.lo)
	small = fma(float64(0.5*shortfall), s.hi, small)

	s2 := float64(s.hi * s.hi)
	s4 := float64(s2 * s2)
	series := fma(s4, fma(s2, 35.0/1152, 5.0/112), fma(s2, 3.0/40, 1.0/6))
	rest := pair{s.hi, fma(float64(s.hi*s2), series, small)}
	return p.originalAngle(pair{asinHighs[row], asinLows[row]}, rest)
}

// Asin returns the inverse of the sine.
func Asin(x float64) float64 {
	if !(math.Abs(x) < 1) {
		return slowAsin(x)
	}
	side, shortfall := otherSide(x)
	sideError := shortfall / (side + side)
	a := angleOnCircle(x, side, shortfall)
	return math.Copysign(a.hi+fma(-math.Abs(x), sideError, a.lo), x)
}

// Acos returns the inverse of the cosine.
func Acos(x float64) float64 {
	if !(math.Abs(x) < 1) {
		return slowAcos(x)
	}
	side, shortfall := otherSide(x)
	sideError := shortfall / (side + side)
	a := angleOnCircle(side, x, shortfall)
	return a.hi + fma(x, sideError, a.lo)
}

func slowAsin(x float64) float64 {
	if math.Abs(x) == 1 {
		return math.Copysign(math.Pi/2, x)
	}
	return positiveInvalid(x)
}

func slowAcos(x float64) float64 {
	switch x {
	case 1:
		return 0
	case -1:
		return math.Pi
	}
	return positiveInvalid(x)
}
