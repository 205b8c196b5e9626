package libm

// This file has the functions whose results need no rounding.

import "math"

// Floor rounds down to an integer.
func Floor(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Floor(x)
}

// Ceil rounds up to an integer.
func Ceil(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Ceil(x)
}

// Trunc rounds toward zero to an integer.
func Trunc(x float64) float64 {
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Trunc(x)
}

// Round rounds to the nearest integer, and a half away from zero.
func Round(x float64) float64 {
	// Adding a whole half would carry the float just below a half up to 1.
	const almostHalf = 0.5 - 0x1p-54
	return Trunc(x + math.Copysign(almostHalf, x))
}

// Fraction returns what Trunc drops, with the sign of x.
func Fraction(x float64) float64 {
	if isFinite(x) {
		return math.Copysign(x-Trunc(x), x)
	}
	if math.IsNaN(x) {
		return quiet(x)
	}
	return math.Copysign(0, x)
}

// Fmod returns the remainder of x divided by y, with the sign of x.
func Fmod(x, y float64) float64 {
	dividend := math.Abs(x)
	divisor := math.Abs(y)
	quotient := dividend / divisor
	if !(quotient < 1<<fractionBits) {
		return slowFmod(x, y)
	}
	remainder := fma(-Trunc(quotient), divisor, dividend)
	if remainder >= 0 {
		return math.Copysign(remainder, x)
	}
	if remainder < 0 { // the quotient was rounded up
		return math.Copysign(remainder+divisor, x)
	}
	return slowFmod(x, y)
}

// slowFmod takes a round of a loop for each bit of the quotient.
func slowFmod(x, y float64) float64 {
	remainder := math.Mod(x, y)
	if math.IsNaN(remainder) {
		return invalid2(x, y)
	}
	return remainder
}

// Nextafter returns the float next to x in the direction of y.
func Nextafter(x, y float64) float64 {
	direction := y - x
	if !(math.Abs(direction) > 0) {
		return slowNextafter(x, y)
	}
	if x == 0 {
		return math.Copysign(math.SmallestNonzeroFloat64, y)
	}
	step := (bitsOf(direction)^bitsOf(x))>>signShift | 1 // 1 away from zero, and -1 toward it
	return fromBits(bitsOf(x) + step)
}

func slowNextafter(x, y float64) float64 {
	if x == y {
		return y
	}
	return invalid2(x, y)
}

// FMA returns a*b + c, rounded once.
func FMA(a, b, c float64) float64 {
	result := fma(a, b, c)
	if math.IsNaN(result) {
		return firstNaN(a, b, c) // processors choose differently
	}
	return result
}
