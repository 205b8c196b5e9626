package prim

// This file reads floats from text.

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// maxFloatText bounds the copies that parsing makes. No float needs more than 1,100 digits.
const maxFloatText = 1 << 20

// workPerDigit is the most that it takes to read or write a digit of a float exactly.
const workPerDigit = 64

func floatOfString(m *machine.Machine, a machine.Args) heap.Value {
	text := textAt(m, a, 0)
	if len(text) <= maxFloatText {
		m.Work(workPerDigit * len(text))
		x, ok := parseFloat(text)
		if ok {
			return m.NewFloat(x)
		}
	}
	return m.RaiseMessage(code.Failure, "float_of_string")
}

// parseFloat reads what C's strtod does, with underscores allowed anywhere.
func parseFloat(text []byte) (x float64, ok bool) {
	x, ok = parseDecimal(text)
	if ok {
		return x, true
	}
	if bytes.IndexByte(text, '_') >= 0 {
		text = bytes.ReplaceAll(text, []byte("_"), nil)
	}
	for len(text) > 0 && oneOf(" \t\n\v\f\r", text[0]) {
		text = text[1:]
	}
	magnitude, negative := cutSign(text)
	switch {
	case hasPrefixFold(magnitude, "0x"):
		x, ok = parseHexadecimal(magnitude)
	case equalsFold(magnitude, "inf"), equalsFold(magnitude, "infinity"):
		x, ok = math.Inf(1), true
	case isNaNText(magnitude):
		x, ok = math.Float64frombits(0x7ff8<<48), true
	default:
		return parseDecimal(text)
	}
	if negative {
		x = -x
	}
	return x, ok
}

func equalsFold(text []byte, word string) bool {
	return len(text) == len(word) && bytes.EqualFold(text, []byte(word))
}

func hasPrefixFold(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && equalsFold(text[:len(prefix)], prefix)
}

func isNaNText(text []byte) bool {
	return equalsFold(text, "nan") || hasPrefixFold(text, "nan(") && bytes.IndexByte(text, ')') == len(text)-1
}

func parseHexadecimal(text []byte) (x float64, ok bool) {
	if bytes.ContainsAny(text, "pP") {
		return parseInGo(text, "")
	}
	return parseInGo(text, "p0")
}

func parseInGo(text []byte, suffix string) (x float64, ok bool) {
	quota.Need(2 * len(text)) // an error has a copy too
	x, err := strconv.ParseFloat(string(text)+suffix, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// parseDecimal reads a sign, digits with a point among them, and an exponent.
//
// Most such numbers are an integer below 2^53, times or over a power of ten up to 10^22. Both
// of those are exact as floats, so one operation gives the nearest float (Clinger, "How to
// read floating point numbers accurately").
func parseDecimal(text []byte) (x float64, ok bool) {
	const mostDigits, mostExponent = 15, 22
	rest, negative := cutSign(text)
	significand, digits := appendDigits(0, rest)
	rest = rest[digits:]
	places := 0
	if len(rest) > 0 && rest[0] == '.' {
		significand, places = appendDigits(significand, rest[1:])
		rest = rest[1+places:]
	}
	exponent, ok := parseExponent(rest)
	if !ok || digits+places == 0 {
		return 0, false
	}

	exponent -= places
	switch {
	case digits+places > mostDigits || max(exponent, -exponent) > mostExponent:
		return parseInGo(text, "")
	case exponent < 0:
		x = float64(significand) / math.Pow10(-exponent)
	default:
		x = float64(significand) * math.Pow10(exponent)
	}
	if negative {
		x = -x
	}
	return x, true
}

// appendDigits extends n by the digits that start text, and counts them. It may overflow.
func appendDigits(n int64, text []byte) (extended int64, count int) {
	for count < len(text) && text[count]-'0' <= 9 {
		n = n*10 + int64(text[count]-'0')
		count++
	}
	return n, count
}

// parseExponent reads all of a text such as "e-7", or an empty one. For a very long exponent,
// it gives one that is merely too large for parseDecimal's own arithmetic.
func parseExponent(text []byte) (exponent int, ok bool) {
	const mostDigits, tooLarge = 4, 10_000
	if len(text) == 0 {
		return 0, true
	}
	digits, negative := cutSign(text[1:])
	size, count := appendDigits(0, digits)
	if count > mostDigits {
		size = tooLarge
	}
	if negative {
		size = -size
	}
	return int(size), text[0]|0x20 == 'e' && count > 0 && count == len(digits)
}
