package prim

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// hardFloats has ties, floats beside powers of ten, the extremes, and seeded ones of each size.
func hardFloats() []float64 {
	all := []float64{0, 5e-324, 0x1p-1022, math.MaxFloat64, 0x1p52, 0x1p53, 0x1p63, 0x1p64}
	random := rand.New(rand.NewPCG(1, 2))
	for exponent := -30; exponent <= 25; exponent++ {
		ten := math.Pow10(exponent)
		all = append(all, ten, math.Nextafter(ten, 0), math.Nextafter(ten, math.Inf(1)), 9.5*ten, 9.9999995*ten)
		for range 8 {
			all = append(all, random.Float64()*ten, math.Ldexp(float64(random.IntN(4096)), exponent), float64(random.IntN(1e5))/1000)
		}
	}
	return all
}

// general is C's %g, as its standard defines it by %e and %f.
func general(x float64, precision int) string {
	number, exponentText, _ := strings.Cut(strconv.FormatFloat(x, 'e', precision-1, 64), "e")
	exponent, _ := strconv.Atoi(exponentText)
	suffix := "e" + exponentText
	if exponent >= -4 && exponent < precision {
		number, suffix = strconv.FormatFloat(x, 'f', precision-1-exponent, 64), ""
	}
	if strings.Contains(number, ".") {
		number = strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
	}
	return number + suffix
}

func TestDecimalFloatsAreWrittenAsByGo(t *testing.T) {
	for _, x := range hardFloats() {
		for precision := range 32 {
			for letter, want := range map[byte]string{
				'f': strconv.FormatFloat(x, 'f', precision, 64),
				'e': strconv.FormatFloat(x, 'e', precision, 64),
				'g': general(x, max(precision, 1)),
			} {
				if got := string(appendDecimalFloat([]byte("e."), x, letter, precision)); got != "e."+want {
					t.Fatalf("%%.%d%c of %x gives %q, want %q", precision, letter, x, got, "e."+want)
				}
			}
		}
	}
}

func TestDecimalFloatsAreReadAsByGo(t *testing.T) {
	for _, x := range hardFloats() {
		for precision := range 22 {
			for _, letter := range []byte("fE") {
				text := strconv.FormatFloat(-x, letter, precision, 64)
				want, _ := strconv.ParseFloat(text, 64)
				if got, ok := parseFloat([]byte(text)); !ok || math.Float64bits(got) != math.Float64bits(want) {
					t.Fatalf("%s is read as %v (%v)", text, got, ok)
				}
			}
		}
	}
}

func TestFormsOfFloats(t *testing.T) {
	for text, want := range map[string]float64{
		"1.": 1, ".5": 0.5, "+2": 2, " \t-1_0.2_5e+0_1": -102.5, "_1": 1, "0x1.8": 1.5, "-0X1P-1": -0.5, "0_x10": 16,
		"-Infinity": math.Inf(-1), "INF": math.Inf(1), "1e999": math.Inf(1), "1e-999": 0, "1e000001": 10,
		"1e18446744073709551617": math.Inf(1), "18446744073709551617": 0x1p64,
	} {
		if got, ok := parseFloat([]byte(text)); !ok || got != want {
			t.Errorf("%q is read as %v (%v), want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"nan", "NaN(1)", "-nan"} {
		if got, ok := parseFloat([]byte(text)); !ok || !math.IsNaN(got) || math.Signbit(got) != (text[0] == '-') {
			t.Errorf("%q is read as %v (%v)", text, got, ok)
		}
	}
	for text := range strings.SplitSeq("|.|-|e5|.e5|1e|1e+|1f5|1e5x|1 |1..|1.2.3|--1|- 1|0x|0xg|infinit|nan(|name", "|") {
		if got, ok := parseFloat([]byte(text)); ok {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}
