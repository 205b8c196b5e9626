// Package libm computes the elementary functions to the nearest float in all but rare cases.
//
// The C library under OCaml does the same, so programs print the same digits. Go's math package
// is often an ulp or more away: its Log10(1000) is not 3. Each function here leaves special and
// extreme arguments to that package, and otherwise works with pairs of floats (Dekker, "A
// floating-point technique for extending the available precision").
//
// Every function is pure, so a replayed run computes the same floats.
package libm

import "math"

// A pair stands for hi+lo, where lo is much smaller than hi.
type pair struct{ hi, lo float64 }

// sum returns a+b exactly.
func sum(a, b float64) pair {
	hi := a + b
	fromB := hi - a
	return pair{hi, (a - (hi - fromB)) + (b - fromB)}
}

// product returns a*b exactly. The conversion stops the compiler from fusing it with a later sum.
func product(a, b float64) pair {
	hi := float64(a * b)
	return pair{hi, math.FMA(a, b, -hi)}
}

func (a pair) rounded() float64 { return a.hi + a.lo }
func (a pair) negated() pair    { return pair{-a.hi, -a.lo} }

// scaled is exact for a power of two.
func (a pair) scaled(k float64) pair { return pair{k * a.hi, k * a.lo} }

func (a pair) plus(b pair) pair {
	s := sum(a.hi, b.hi)
	return pair{s.hi, s.lo + a.lo + b.lo}
}

func (a pair) times(b pair) pair {
	p := product(a.hi, b.hi)
	return pair{p.hi, p.lo + (a.hi*b.lo + a.lo*b.hi)}
}

func (a pair) over(b pair) pair {
	hi := a.hi / b.hi
	return pair{hi, (math.FMA(-hi, b.hi, a.hi) + a.lo - hi*b.lo) / b.hi}
}

// normalised restores the invariant after a sum that may have cancelled.
func (a pair) normalised() pair { return sum(a.hi, a.lo) }

func (a pair) sqrt() pair {
	hi := math.Sqrt(a.hi)
	return pair{hi, (math.FMA(-hi, hi, a.hi) + a.lo) / (2 * hi)}
}

// nearest rounds an x of less than 2^51 to an integer, by adding it to a float that has no fraction.
func nearest(x float64) float64 { return float64(x) + 0x1.8p52 - 0x1.8p52 }
