package libm

import "math"

// The three parts of pi/2.
const (
	halfPi1 = 0x1.921fb54442d18p+0
	halfPi2 = 0x1.1a62633145c07p-54
	halfPi3 = -0x1.f1976b7ed8fbcp-110
)

// An angle is a number of quarter turns and what remains.
type angle struct {
	quarters  int64
	remainder pair
}

// reducible reports whether three parts of pi/2 are enough for x. Zero is left out for its sign.
func reducible(x float64) bool { return x != 0 && math.Abs(x) < 1<<40 }

func reduce(x float64) angle {
	k := nearest(x * (2 / math.Pi))
	remainder := pair{hi: math.FMA(-k, halfPi1, x)}.plus(product(-k, halfPi2))
	return angle{int64(k), sum(remainder.hi, remainder.lo-k*halfPi3)}
}

// sin starts from the nearest angle of the tables: f(t+d) is f(t)*cos(d) + f'(t)*sin(d).
func (a angle) sin() pair {
	j := nearest(a.remainder.hi * steps)
	// Indexing stands in for branches on the quadrant, which would be hard to predict.
	i := int(math.Abs(j))
	sin, cos := sines[i].scaled(math.Copysign(1, j)), cosines[i]
	derivatives := [4]pair{sin, cos, sin.negated(), cos.negated()}
	f, slope := derivatives[a.quarters&3], derivatives[(a.quarters+1)&3]
	d := a.remainder.hi - j/steps
	d2 := d * d
	sinD := pair{d, a.remainder.lo - d*d2*(1.0/6-d2*(1.0/120-d2*(1.0/5040)))}
	cosDLessOne := -d*a.remainder.lo - d2*(1.0/2-d2*(1.0/24-d2*(1.0/720-d2*(1.0/40320))))
	value := f.plus(slope.times(sinD))
	return sum(value.hi, value.lo+f.hi*cosDLessOne)
}

func (a angle) cos() pair { return angle{a.quarters + 1, a.remainder}.sin() }

// Sin returns the sine.
func Sin(x float64) float64 {
	if reducible(x) {
		return reduce(x).sin().rounded()
	}
	return math.Sin(x)
}

// Cos returns the cosine.
func Cos(x float64) float64 {
	if reducible(x) {
		return reduce(x).cos().rounded()
	}
	return math.Cos(x)
}

// Tan returns the tangent.
func Tan(x float64) float64 {
	if reducible(x) {
		a := reduce(x)
		return a.sin().over(a.cos()).rounded()
	}
	return math.Tan(x)
}

// moderate reports whether squares of x, and their errors, neither overflow nor underflow.
func moderate(x float64) bool { return math.Abs(x) > 0x1p-400 && math.Abs(x) < 0x1p400 }

// direction improves Go's estimate of the angle of (x, y) by one step of Newton's method.
func direction(y, x pair) float64 {
	estimate := math.Atan2(y.hi, x.hi)
	if !moderate(x.hi) || !moderate(y.hi) {
		return estimate
	}
	a := reduce(estimate)
	sin, cos := a.sin(), a.cos()
	return estimate + y.times(cos).plus(x.times(sin).negated()).rounded()/(x.hi*cos.hi+y.hi*sin.hi)
}

// otherSide returns the square root of 1-x*x.
func otherSide(x float64) pair {
	if math.Abs(x) == 1 {
		return pair{}
	}
	return sum(1, -x).times(sum(1, x)).sqrt()
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 { return direction(pair{hi: y}, pair{hi: x}) }

// Atan returns the inverse of the tangent.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Asin returns the inverse of the sine.
func Asin(x float64) float64 { return direction(pair{hi: x}, otherSide(x)) }

// Acos returns the inverse of the cosine.
func Acos(x float64) float64 { return direction(otherSide(x), pair{hi: x}) }

// Hypot returns the distance of the point (x, y) from the origin.
func Hypot(x, y float64) float64 {
	if moderate(x) && moderate(y) {
		return product(x, x).plus(product(y, y)).sqrt().rounded()
	}
	return math.Hypot(x, y)
}
