package libm

// This file computes the functions slowly and plainly, to hundreds of bits. The tables are
// made from these, and the results are compared with them.

import (
	"math"
	"math/big"
	"sync"
)

// A number is a big.Float whose operations keep the greater precision of their operands.
type number struct{ *big.Float }

const (
	usualPrecision = 192
	// widePrecision holds the fraction of a turn in the largest float, and the least erfc.
	widePrecision = 1400
)

func exactly(x float64) number { return number{big.NewFloat(x)}.at(usualPrecision) }

func (a number) at(precision uint) number {
	return number{new(big.Float).SetPrec(precision).Set(a.Float)}
}
func (a number) plus(b number) number  { return number{new(big.Float).Add(a.Float, b.Float)} }
func (a number) minus(b number) number { return number{new(big.Float).Sub(a.Float, b.Float)} }
func (a number) times(b number) number { return number{new(big.Float).Mul(a.Float, b.Float)} }
func (a number) over(b number) number  { return number{new(big.Float).Quo(a.Float, b.Float)} }
func (a number) negated() number       { return number{new(big.Float).Neg(a.Float)} }
func (a number) abs() number           { return number{new(big.Float).Abs(a.Float)} }
func (a number) sqrt() number          { return number{new(big.Float).Sqrt(a.Float)} }
func (a number) shifted(by int) number { return number{new(big.Float).SetMantExp(a.Float, by)} }
func (a number) exponent() int         { return a.MantExp(nil) }

func (a number) float() float64 {
	x, _ := a.Float64()
	return x
}

func (a number) truncated() number {
	whole, _ := a.Int(nil)
	return number{new(big.Float).SetPrec(a.Prec()).SetInt(whole)}
}

// sumSeries sums a series from its first term, given how each term leads to term n.
func sumSeries(term number, next func(term number, n float64) number) number {
	total := term
	for n := 1.0; term.Sign() != 0 && term.exponent() > total.exponent()-int(total.Prec()); n++ {
		term = next(term, n)
		total = total.plus(term)
	}
	return total
}

// expm1 halves x until the series is short, and then doubles it back.
func (a number) expm1() number {
	halvings := max(a.exponent()+8, 0)
	x := a.shifted(-halvings)
	result := sumSeries(x, func(term number, n float64) number { return term.times(x).over(exactly(n + 1)) })
	for range halvings {
		result = result.times(result.plus(exactly(2)))
	}
	return result
}

func (a number) exp() number {
	if a.Sign() < 0 {
		return exactly(1).over(a.negated().exp())
	}
	return a.expm1().plus(exactly(1))
}

// atanh needs a to be well below 1.
func (a number) atanh() number {
	square := a.times(a)
	return sumSeries(a, func(term number, n float64) number {
		return term.times(square).times(exactly(n - 0.5)).over(exactly(n + 0.5))
	})
}

var exactLn2 = sync.OnceValue(func() number { return exactly(1).over(exactly(3)).atanh().shifted(1) })

func (a number) log() number {
	k := a.times(exactly(math.Sqrt2)).exponent() - 1
	m := a.shifted(-k)
	ratio := m.minus(exactly(1)).over(m.plus(exactly(1))).at(usualPrecision)
	return ratio.atanh().shifted(1).plus(exactLn2().times(exactly(float64(k))))
}

// atan halves the angle until the series is short.
func (a number) atan() number {
	one := exactly(1)
	if a.Sign() != 0 && a.exponent() > -3 {
		return a.over(one.plus(one.plus(a.times(a)).sqrt())).atan().shifted(1)
	}
	square := a.times(a)
	return sumSeries(a, func(term number, n float64) number {
		return term.times(square).times(exactly(0.5 - n)).over(exactly(n + 0.5))
	})
}

var exactPi = sync.OnceValue(func() number { return exactly(1).at(widePrecision).atan().shifted(2) })

func (a number) sin() number {
	halfTurns := a.over(exactPi()).plus(exactly(math.Copysign(0.5, a.float()))).truncated()
	x := a.minus(halfTurns.times(exactPi())).at(usualPrecision)
	if !halfTurns.shifted(-1).IsInt() {
		x = x.negated()
	}
	square := x.times(x)
	return sumSeries(x, func(term number, n float64) number { return term.times(square).over(exactly(-2 * n * (n + n + 1))) })
}

func (a number) cos() number { return a.plus(exactPi().shifted(-1)).sin() }

func exactAtan2(y, x number) number {
	angle := y.over(x).at(usualPrecision).atan()
	switch {
	case x.Sign() > 0:
		return angle
	case y.Sign() > 0:
		return angle.plus(exactPi())
	}
	return angle.minus(exactPi())
}

func (a number) otherSide() number { return exactly(1).minus(a.times(a)).sqrt() }

var exactErfSlope = sync.OnceValue(func() number { return exactly(2).over(exactPi().sqrt()) })

// erf sums a series whose terms have one sign. It keeps enough bits for 1 - erf.
func (a number) erf() number {
	x := a.at(usualPrecision + uint(1.5*a.times(a).float()))
	square := x.times(x)
	series := sumSeries(x, func(term number, n float64) number { return term.times(square).over(exactly(n + 0.5)) })
	return series.times(exactErfSlope()).over(square.exp())
}

func (a number) erfc() number { return exactly(1).minus(a.erf()) }
