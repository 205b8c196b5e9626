package libm

import (
	"math"
	"math/big"
	"testing"
)

func TestPowersAndLogarithmsOfTenAreExact(t *testing.T) {
	for n := -300; n <= 300; n++ {
		ten := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
		if n < 0 {
			ten.Inv(ten)
		}
		want, _ := ten.Float64()
		if got := Pow(10, float64(n)); got != want {
			t.Errorf("Pow(10, %d) = %v, want %v", n, got, want)
		}
		if got := Log10(want); got != float64(n) {
			t.Errorf("Log10(%v) = %v", want, got)
		}
	}
}

func TestPowersAndLogarithmsOfTwoAreExact(t *testing.T) {
	for n := -1074; n <= 1023; n++ {
		x, power := float64(n), math.Ldexp(1, n)
		if Exp2(x) != power || Pow(2, x) != power || Log2(power) != x {
			t.Errorf("at %d: Exp2 gives %x, Pow %x and Log2 %v", n, Exp2(x), Pow(2, x), Log2(power))
		}
	}
}

func TestNearestFloat(t *testing.T) {
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"exp 1", Exp(1), math.E},
		{"log 10", Log(10), math.Ln10},
		{"2^0.5", Exp2(0.5), math.Sqrt2},
		{"(-3)^33", Pow(-3, 33), -5559060566555523},
		{"(-1)^(2^63)", Pow(-1, 0x1p63), 1},
		{"cbrt -27", Cbrt(-27), -3},
		{"sin pi", Sin(math.Pi), math.Pi - 0x1.921fb54442d18p+1},
		{"atan 1", Atan(1), math.Pi / 4},
		{"acos -1", Acos(-1), math.Pi},
		{"asin 1", Asin(1), math.Pi / 2},
		{"hypot 20 99", Hypot(20, 99), 101},
		{"round just below a half", Round(0.5 - 0x1p-54), 0},
		{"round -2.5", Round(-2.5), -3},
		{"round an odd 2^52 + 1", Round(0x1p52 + 1), 0x1p52 + 1},
		{"1 mod 0.1, whose quotient rounds up", Fmod(1, 0.1), math.Mod(1, 0.1)},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}

// A counterpart is one of our functions beside Go's, which is right about special arguments.
type counterpart struct {
	name      string
	ours, gos func(x, y float64) float64
}

func counterparts() []counterpart {
	one := func(name string, ours, gos func(float64) float64) counterpart {
		return counterpart{name, func(x, _ float64) float64 { return ours(x) }, func(x, _ float64) float64 { return gos(x) }}
	}
	fraction := func(x float64) float64 {
		if math.IsInf(x, 0) {
			return math.Copysign(0, x)
		}
		_, f := math.Modf(x)
		return f
	}
	nextafter := func(x, y float64) float64 {
		if x == y {
			return y
		}
		return math.Nextafter(x, y)
	}
	return []counterpart{
		one("exp", Exp, math.Exp), one("exp2", Exp2, math.Exp2), one("expm1", Expm1, math.Expm1), one("cbrt", Cbrt, math.Cbrt),
		one("log", Log, math.Log), one("log2", Log2, math.Log2), one("log10", Log10, math.Log10), one("log1p", Log1p, math.Log1p),
		one("sin", Sin, math.Sin), one("cos", Cos, math.Cos), one("tan", Tan, math.Tan),
		one("asin", Asin, math.Asin), one("acos", Acos, math.Acos), one("atan", Atan, math.Atan),
		one("sinh", Sinh, math.Sinh), one("cosh", Cosh, math.Cosh), one("tanh", Tanh, math.Tanh),
		one("asinh", Asinh, math.Asinh), one("acosh", Acosh, math.Acosh), one("atanh", Atanh, math.Atanh),
		one("erf", Erf, math.Erf), one("erfc", Erfc, math.Erfc),
		one("floor", Floor, math.Floor), one("ceil", Ceil, math.Ceil), one("trunc", Trunc, math.Trunc),
		one("round", Round, math.Round), one("fraction", Fraction, fraction),
		{"pow", Pow, math.Pow}, {"atan2", Atan2, math.Atan2}, {"hypot", Hypot, math.Hypot},
		{"fmod", Fmod, math.Mod}, {"nextafter", Nextafter, nextafter},
	}
}

func specialArguments() (all []float64) {
	signalling := fromBits(infinityBits | 5)
	for _, x := range []float64{0, 1, 2, 3, 0.5, 30, 800, 1e150, 1e-150, math.MaxFloat64, 0x1p-1022, math.Inf(1), signalling} {
		all = append(all, x, -x)
	}
	return all
}

func isNear(got, want float64) bool {
	if math.IsNaN(want) {
		return math.IsNaN(got)
	}
	return bitsOf(got) == bitsOf(want) || want != 0 && isFinite(want) && math.Abs(got/want-1) < 1e-9
}

func TestSpecialArguments(t *testing.T) {
	for _, f := range counterparts() {
		for _, x := range specialArguments() {
			for _, y := range specialArguments() {
				got, want := f.ours(x, y), f.gos(x, y)
				if f.name == "atan2" && x/y == 0 {
					want = math.Copysign(want, x) // Go loses the sign when the slope underflows
				}
				if !isNear(got, want) {
					t.Errorf("%s(%v, %v) = %v, want %v", f.name, x, y, got, want)
				}
			}
		}
	}
}

func TestWhichNaN(t *testing.T) {
	const positive, negative = 0x7ff8 << 48, 0xfff8 << 48
	signalling := fromBits(infinityBits | 5)
	for _, c := range []struct {
		name string
		got  float64
		want uint64
	}{
		{"log -1", Log(-1), negative},
		{"sin infinity", Sin(math.Inf(1)), negative},
		{"1 mod 0", Fmod(1, 0), negative},
		{"(-1)^0.5", Pow(-1, 0.5), negative},
		{"0 * infinity + 1", FMA(0, math.Inf(1), 1), negative},
		{"log10 -1", Log10(-1), positive},
		{"asin 2", Asin(2), positive},
		{"acos of a NaN", Acos(-signalling), negative | 5},
		{"the first of two", Atan2(signalling, -signalling), positive | 5},
		{"the last of three", FMA(0, math.Inf(1), signalling), positive | 5},
	} {
		if got := math.Float64bits(c.got); got != c.want {
			t.Errorf("%s has the bits %x, want %x", c.name, got, c.want)
		}
	}
}
