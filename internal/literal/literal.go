// Package literal writes floats, characters and strings as the toplevel shows them.
package literal

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Float gives the first of 12, 15 and 18 digits that reads back as f.
func Float(f float64) string {
	switch {
	case math.IsNaN(f):
		return "nan"
	case math.IsInf(f, 1):
		return "infinity"
	case math.IsInf(f, -1):
		return "neg_infinity"
	}
	var text string
	for _, digits := range []int{12, 15, 18} {
		text = withDigits(f, digits)
		if back, err := strconv.ParseFloat(text, 64); err == nil && back == f {
			break
		}
	}
	if !strings.ContainsAny(text, ".e") {
		text += "."
	}
	return text
}

// withDigits is C's %.*g. Go's own takes an exponent sooner when few digits are needed.
func withDigits(f float64, digits int) string {
	trimmed := func(text string) string {
		if !strings.Contains(text, ".") {
			return text
		}
		return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(f, 'e', digits-1, 64), "e")
	if exponent, _ := strconv.Atoi(power); -4 <= exponent && exponent < digits {
		return trimmed(strconv.FormatFloat(f, 'f', digits-1-exponent, 64))
	}
	return trimmed(mantissa) + "e" + power
}

func escapeByte(c, quote byte) string {
	switch i := strings.IndexByte("\\\n\t\r\b", c); {
	case i >= 0:
		return `\` + `\ntrb`[i:i+1]
	case c == quote:
		return `\` + string(c)
	case c < ' ' || c > '~':
		return fmt.Sprintf(`\%03d`, c)
	}
	return string(c)
}

// Char writes a character literal.
func Char(c byte) string { return "'" + escapeByte(c, '\'') + "'" }

// String writes a string literal. If readable, it leaves bytes past ASCII as they
// are, but for the characters among them that would control a terminal.
func String(text string, readable bool) string {
	var out strings.Builder
	out.WriteByte('"')
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if readable && text[0] >= utf8.RuneSelf && !unicode.IsControl(r) && !unicode.Is(unicode.Bidi_Control, r) {
			out.WriteString(text[:size])
		} else {
			for i := range size {
				out.WriteString(escapeByte(text[i], '"'))
			}
		}
		text = text[size:]
	}
	return out.String() + `"`
}

// Truncation is what follows the literal of a string of which only the first bytes are shown.
func Truncation(shown, length int) string {
	if shown >= length {
		return ""
	}
	return fmt.Sprintf("... (* string length %d; truncated *)", length)
}
