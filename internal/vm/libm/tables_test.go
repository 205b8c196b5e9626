package libm

import (
	"math/big"
	"testing"
)

const precision = 200

func exact(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func (a pair) exact() *big.Float { return exact(0).Add(exact(a.hi), exact(a.lo)) }

// taylor sums the terms x^n/n!, each with the sign that the cycle gives for n.
func taylor(x *big.Float, cycle ...float64) *big.Float {
	total, term := exact(0), exact(1)
	for n := range 60 {
		total.Add(total, exact(0).Mul(term, exact(cycle[n%len(cycle)])))
		term.Quo(term.Mul(term, x), exact(float64(n+1)))
	}
	return total
}

func TestTables(t *testing.T) {
	check := func(name string, j int, got, want *big.Float) {
		if difference := exact(0).Sub(got, want); difference.Abs(difference).Cmp(exact(0x1p-100)) > 0 {
			t.Errorf("%s[%d] is off by %g", name, j, difference)
		}
	}
	step := func(j int) *big.Float { return exact(float64(j) / steps) }
	for j, entry := range powersOfTwo {
		check("powersOfTwo", j, entry.exact(), taylor(exact(0).Mul(step(j), ln2.exact()), 1))
	}
	for j, entry := range logarithms {
		check("logarithms", j, taylor(entry.exact(), 1), step(firstLog+j))
	}
	for j := range sines {
		check("sines", j, sines[j].exact(), taylor(step(j), 0, 1, 0, -1))
		check("cosines", j, cosines[j].exact(), taylor(step(j), 1, 0, -1, 0))
	}
}
