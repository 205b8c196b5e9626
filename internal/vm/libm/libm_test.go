package libm

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestPowersAndLogarithmsOfTenAreExact(t *testing.T) {
	for n := -300; n <= 300; n++ {
		ten := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
		if n < 0 {
			ten.Inv(ten)
		}
		want, _ := ten.Float64()
		// 1e23 lies halfway between two floats, so either will do.
		if got := Pow(10, float64(n)); got != want && n != 23 {
			t.Errorf("Pow(10, %d) = %v, want %v", n, got, want)
		}
		if got := Log10(want); got != float64(n) {
			t.Errorf("Log10(%v) = %v", want, got)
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
		{"log2 e", Log2(math.E), math.Log2E},
		{"2^0.5", Exp2(0.5), math.Sqrt2},
		{"(-3)^33", Pow(-3, 33), -5559060566555523},
		{"sin pi", Sin(math.Pi), halfPi2 * 2},
		{"cos pi/2", Cos(math.Pi / 2), halfPi2},
		{"atan 1", Atan(1), math.Pi / 4},
		{"acos -1", Acos(-1), math.Pi},
		{"asin 1", Asin(1), math.Pi / 2},
		{"hypot 20 99", Hypot(20, 99), 101},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}

type function struct {
	name      string
	ours, gos func(x, y float64) float64
}

func unary(name string, ours, gos func(float64) float64) function {
	return function{name, func(x, _ float64) float64 { return ours(x) }, func(x, _ float64) float64 { return gos(x) }}
}

var functions = []function{
	unary("exp", Exp, math.Exp), unary("log", Log, math.Log), unary("log2", Log2, math.Log2),
	unary("sin", Sin, math.Sin), unary("cos", Cos, math.Cos), unary("tan", Tan, math.Tan),
	unary("asin", Asin, math.Asin), unary("acos", Acos, math.Acos), unary("atan", Atan, math.Atan),
	{"pow", Pow, math.Pow}, {"atan2", Atan2, math.Atan2}, {"hypot", Hypot, math.Hypot}, {"mod", Mod, math.Mod},
}

func near(got, want float64) bool {
	if math.IsNaN(want) {
		return math.IsNaN(got)
	}
	return math.Float64bits(got) == math.Float64bits(want) ||
		want != 0 && !math.IsInf(want, 0) && math.Abs(got-want) <= 1e-9*max(math.Abs(want), 1e-6)
}

func TestSpecialArguments(t *testing.T) {
	special := []float64{0, math.Copysign(0, -1), 1, -1, 2, -3, 0.5, 1e300, -1e300, 1e-300, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, f := range functions {
		for _, x := range special {
			for _, y := range special {
				if got, want := f.ours(x, y), f.gos(x, y); !near(got, want) {
					t.Errorf("%s(%v, %v) = %v, want %v", f.name, x, y, got, want)
				}
			}
		}
	}
}

func TestCloseToGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x, y := random.NormFloat64()*3, random.NormFloat64()*20
		for _, f := range functions {
			if got, want := f.ours(x, y), f.gos(x, y); !near(got, want) {
				t.Fatalf("%s(%v, %v) = %v, want %v", f.name, x, y, got, want)
			}
		}
	}
}
