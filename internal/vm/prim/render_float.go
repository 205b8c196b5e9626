package prim

// This file writes floats in each of their notations. render_decimal.go finds decimal digits.

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const (
	defaultPrecision = 6
	// literalPrecision is that of %F, as of string_of_float.
	literalPrecision = 12
	// exactDigits are more significant digits than any float has.
	exactDigits = 800
	// exactPlaces are more places after the point than any float has. Further ones hold zeros.
	exactPlaces = 1100

	fractionBits   = 52
	fractionDigits = fractionBits / 4
	exponentBias   = 1023
)

// float appends x, without padding.
func (r *renderer) float(out []byte, d *directive, x float64) []byte {
	finite := math.Abs(x) <= math.MaxFloat64
	if d.letter == 'F' && !finite {
		return append(out, nonFiniteLiteral(x)...)
	}
	if !r.room(out, d.precision) {
		return out
	}
	start, hex := len(out), d.letter|0x20 == 'h' || d.letter == 'F' && d.alternate
	precision := min(d.precision, exactPlaces)
	r.m.Work(workPerDigit * max(precision, binaryExponent(math.Abs(x))))
	out, x = appendSign(out, math.Signbit(x), d.sign), math.Abs(x)
	switch {
	case math.IsNaN(x):
		out = append(out, "nan"...)
	case !finite && hex:
		out = append(out, "infinity"...)
	case !finite:
		out = append(out, "inf"...)
	case hex:
		out = appendHexFloat(out, x, precision)
	default:
		out = appendDecimalFloat(out, x, d.letter, precision)
	}
	out = upperIf(oneOf("EGH", d.letter), out, start)
	keepsZeros := hex || oneOf("feE", d.letter)
	if d.precision > precision && finite && keepsZeros {
		return r.moreZeros(out, start, d.precision-precision, hex)
	}
	return out
}

// moreZeros adds n zeros to the fraction of the float that starts at a position of out.
func (r *renderer) moreZeros(out []byte, start, n int, hex bool) []byte {
	markers := "eE"
	if hex {
		markers = "pP"
	}
	end := len(out)
	if exponent := bytes.IndexAny(out[start:], markers); exponent >= 0 {
		end = start + exponent
	}
	return r.insertCounted(out, end, n, '0')
}

func nonFiniteLiteral(x float64) string {
	switch {
	case x > 0:
		return "infinity"
	case x < 0:
		return "neg_infinity"
	}
	return "nan"
}

func appendDecimalFloat(out []byte, x float64, letter byte, precision int) []byte {
	switch {
	case precision != absent:
	case letter == 'F':
		precision = literalPrecision
	default:
		precision = defaultPrecision
	}
	switch letter {
	case 'f':
		return appendFixed(out, x, precision)
	case 'e', 'E':
		return appendExponential(out, x, precision)
	}
	start := len(out)
	out = appendGeneral(out, x, min(max(precision, 1), exactDigits))
	if letter == 'F' && !slices.ContainsFunc(out[start:], isPointOrExponent) {
		out = append(out, '.')
	}
	return out
}

func isPointOrExponent(c byte) bool { return c == '.' || c == 'e' }

// floatToString is string_of_float.
func floatToString(m *machine.Machine, a machine.Args) heap.Value {
	var short [32]byte
	x := m.Float(a.At(0))
	out := appendSign(short[:0], math.Signbit(x), 0)
	switch {
	case math.IsNaN(x):
		out = append(out, "nan"...)
	case math.IsInf(x, 0):
		out = append(out, "inf"...)
	default:
		out = appendDecimalFloat(out, math.Abs(x), 'F', absent)
	}
	return newString(m, out)
}

// appendHexFloat is %h. Unlike Go's %x, it normalises neither a subnormal nor a carry.
func appendHexFloat(out []byte, x float64, precision int) []byte {
	pattern := math.Float64bits(x)
	significand, exponent := pattern&(1<<fractionBits-1), int64(pattern>>fractionBits)-exponentBias
	switch {
	case x == 0:
		exponent = 0
	case exponent == -exponentBias:
		exponent++
	default:
		significand |= 1 << fractionBits
	}
	if precision != absent && precision < fractionDigits {
		dropped := 4 * (fractionDigits - precision)
		halfToEven := 1<<(dropped-1) - 1 + significand>>dropped&1
		significand = (significand + halfToEven) >> dropped << dropped
	}
	out = append(out, '0', 'x', '0'+byte(significand>>fractionBits))
	fraction := significand << (64 - fractionBits)
	for i := 0; i < precision || precision == absent && fraction != 0; i++ {
		if i == 0 {
			out = append(out, '.')
		}
		out = append(out, "0123456789abcdef"[fraction>>60])
		fraction <<= 4
	}
	return strconv.AppendInt(appendSign(append(out, 'p'), exponent < 0, '+'), max(exponent, -exponent), 10)
}
