package libm

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
)

var samples = flag.Int("samples", 150, "the number of arguments of each kind on which accuracy is measured")

// A source draws arguments of one kind.
type source func(*rand.Rand) float64

func between(low, high float64) source {
	return func(r *rand.Rand) float64 { return fma(r.Float64(), high-low, low) }
}

// sized draws positive floats whose exponents are evenly spread.
func sized(least, most int) source {
	return func(r *rand.Rand) float64 { return math.Ldexp(between(1, 2)(r), least+r.IntN(most-least+1)) }
}

func (s source) signed() source {
	return func(r *rand.Rand) float64 { return math.Copysign(s(r), between(-1, 1)(r)) }
}

func (s source) from(start float64) source { return func(r *rand.Rand) float64 { return start + s(r) } }

func (s source) negated() source { return func(r *rand.Rand) float64 { return -s(r) } }

func (s source) whole() source { return func(r *rand.Rand) float64 { return math.Round(s(r)) } }

// nearMultiples draws floats at or near the multiples of a unit, where tables change rows.
func nearMultiples(unit float64, most int) source {
	return func(r *rand.Rand) float64 {
		multiple := float64(float64(1+r.IntN(most)) * unit)
		return fma(multiple, sized(-60, -10).signed()(r), multiple)
	}
}

// A subject is a function, with its true values and the arguments on which it is tried.
type subject struct {
	name  string
	apply func(x, y float64) float64
	exact func(x, y number) number
	// extraBits bounds the error: it is at most 1/2 + 2^-extraBits units in the last place.
	extraBits int
	kinds     [][2]source
}

func unary(name string, f func(float64) float64, exact func(number) number, extraBits int, kinds ...source) subject {
	s := subject{name: name, extraBits: extraBits}
	s.apply = func(x, _ float64) float64 { return f(x) }
	s.exact = func(x, _ number) number { return exact(x) }
	for _, kind := range kinds {
		s.kinds = append(s.kinds, [2]source{kind, kind})
	}
	return s
}

func subjects() []subject {
	one := exactly(1)
	wide := func(x number) number { return x.at(widePrecision) }
	small := sized(-60, 0).signed()
	tiny := sized(-1074, -60).signed()
	positive := sized(-1074, 1023)
	nearOne := sized(-52, -2).signed().from(1)
	belowOne := sized(-53, -2).negated().from(1).signed()
	exponents := []source{between(-10, 10), between(-745, 709), between(-745, -700), small, tiny, nearMultiples(math.Ln2/512, 40).signed()}
	logs := []source{between(0.5, 2), between(0.99, 1.01), positive, sized(-1074, -1020), nearOne}
	angles := []source{
		between(-7, 7), small, tiny, sized(0, 40).signed(), sized(36, 1023).signed(),
		nearMultiples(math.Pi/2, 8).signed(), nearMultiples(math.Pi/2, 1<<30), nearMultiples(math.Pi/512, 4),
	}
	sines := []source{between(-1, 1), small.halved(), tiny, belowOne, nearMultiples(1.0/256, 4), nearMultiples(1.0/256, 255)}
	hyperbolic := []source{between(-3, 3), between(-25, 25), between(-710, 710), small, tiny, nearMultiples(math.Ln2/1024, 8)}
	points := [][2]source{
		{between(-1, 1), between(-1, 1)}, {sized(-30, 30).signed(), sized(-30, 30).signed()}, {positive.signed(), positive.signed()},
		{sized(-1074, -1000), sized(-1074, -1000)}, {sized(900, 1022), sized(900, 1022)},
	}
	sinh := func(x number) number { return x.expm1().minus(x.negated().expm1()).shifted(-1) }
	cosh := func(x number) number { return x.exp().plus(x.negated().exp()).shifted(-1) }
	odd := func(f func(number) number) func(number) number {
		return func(x number) number { return f(x.abs()).times(exactly(float64(x.Sign()))) }
	}
	pow := func(x, y number) number {
		size := x.abs().log().times(y).exp()
		if x.Sign() < 0 && !y.shifted(-1).IsInt() {
			return size.negated()
		}
		return size
	}
	return []subject{
		unary("exp", Exp, number.exp, 14, exponents...),
		unary("exp2", Exp2, func(x number) number { return x.times(exactLn2()).exp() }, 14, between(-10, 10), between(-1074, 1023), small),
		unary("expm1", Expm1, number.expm1, 7, exponents...),
		unary("log", Log, number.log, 12, logs...),
		unary("log2", Log2, func(x number) number { return x.log().over(exactLn2()) }, 12, logs...),
		unary("log10", Log10, func(x number) number { return x.log().over(exactly(10).log()) }, 12, logs...),
		unary("log1p", Log1p, func(x number) number { return wide(x).plus(one).log() }, 12, between(-1, 3), small.halved(), tiny, positive),
		unary("cbrt", Cbrt, odd(func(x number) number { return pow(x, fraction(1, 3)) }), 14, between(-9, 9), positive),
		unary("sin", Sin, number.sin, 11, angles...),
		unary("cos", Cos, number.cos, 11, angles...),
		unary("tan", Tan, func(x number) number { return x.sin().over(x.cos()) }, 11, angles...),
		unary("asin", Asin, func(x number) number { return exactAtan2(x, x.otherSide()) }, 11, sines...),
		unary("acos", Acos, func(x number) number { return exactAtan2(x.otherSide(), x) }, 11, sines...),
		unary("atan", Atan, number.atan, 11, between(-3, 3), small, positive.signed(), nearMultiples(1.0/256, 4), nearOne),
		unary("sinh", Sinh, sinh, 7, hyperbolic...),
		unary("cosh", Cosh, cosh, 14, hyperbolic...),
		unary("tanh", Tanh, func(x number) number { return sinh(x).over(cosh(x)) }, 7, hyperbolic...),
		unary("asinh", Asinh, odd(func(x number) number { return wide(x).times(x).plus(one).sqrt().plus(x).log() }), 12,
			between(-3, 3), small, positive.signed()),
		unary("acosh", Acosh, func(x number) number { return x.times(x).minus(one).sqrt().plus(x).log() }, 12,
			between(1, 4), sized(-52, 0).from(1), sized(0, 1023)),
		unary("atanh", Atanh, func(x number) number { return wide(x).plus(one).over(one.minus(wide(x))).log().shifted(-1) }, 12, sines...),
		unary("erf", Erf, number.erf, 4, between(-1, 1), between(-7, 7), small, sized(-1000, -60)),
		unary("erfc", Erfc, number.erfc, 6, between(-1, 1), between(-7, 27.5), small),
		{"pow", Pow, pow, 11, [][2]source{
			{between(0, 10), between(-10, 10)}, {between(-30, 30), between(-200, 200).whole()},
			{positive, between(-0.95, 0.95)}, {between(0.49, 0.5), between(990, 1070)}, {nearOne, between(-30, 30)},
		}},
		{"pow near 1", Pow, pow, 4, [][2]source{{between(0.99, 1.01), between(-70000, 70000)}}},
		{"atan2", Atan2, exactAtan2, 11, points},
		{"hypot", Hypot, func(x, y number) number { return x.times(x).plus(y.times(y)).sqrt() }, 30, points},
	}
}

func (s source) halved() source { return func(r *rand.Rand) float64 { return float64(s(r) / 2) } }

// each visits count arguments of each kind, which are the same in every run.
func (s subject) each(count int, visit func(x, y float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, kind := range s.kinds {
		for range count {
			visit(kind[0](random), kind[1](random))
		}
	}
}

// ulps returns the distance of got from want, in units of the last place.
func ulps(got float64, want number) float64 {
	if got == want.float() {
		return 0
	}
	if !isFinite(got) {
		return math.Inf(1)
	}
	lastPlace := max(want.exponent()-(fractionBits+1), -1074)
	return exactly(got).minus(want).abs().shifted(-lastPlace).float()
}

func TestAccuracy(t *testing.T) {
	for _, s := range subjects() {
		t.Run(s.name, func(t *testing.T) {
			limit := 0.5 + math.Ldexp(1, -s.extraBits)
			var count, misrounded int
			var worst float64
			s.each(*samples, func(x, y float64) {
				got, want := s.apply(x, y), s.exact(exactly(x), exactly(y))
				distance := ulps(got, want)
				count++
				if distance > 0 {
					misrounded++
				}
				if distance > limit && distance > worst {
					t.Errorf("(%x, %x) gives %x, which is %v ulps from %x", x, y, got, distance, want.float())
				}
				worst = max(worst, distance)
			})
			t.Logf("%d of %d are not the nearest float; the worst is %v ulps away", misrounded, count, worst)
		})
	}
}
