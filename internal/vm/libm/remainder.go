package libm

import "math"

// Mod is math.Mod, which takes a round of a loop for each bit of the quotient.
func Mod(x, y float64) float64 {
	dividend, divisor := math.Abs(x), math.Abs(y)
	quotient := dividend / divisor
	if !moderate(divisor) || !(quotient < 1<<52) {
		return math.Mod(x, y)
	}
	remainder := math.FMA(-math.Trunc(quotient), divisor, dividend)
	if remainder < 0 { // the quotient was rounded up
		remainder += divisor
	}
	return math.Copysign(remainder, x)
}
