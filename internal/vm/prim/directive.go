package prim

import (
	"strings"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// A directive is a % in a format and what belongs to it.
type directive struct {
	meter *lookout.Meter // counts the reading, since a format may have any length

	letter byte // 0 if the format ends too soon
	size   byte // the l, L or n before an integer's letter, or 0
	sign   byte // + or a space, to stand before a number that is not negative; or 0

	skipped, left, zeros, alternate bool // the flags _, -, 0 and #

	width, precision int // absent, star, or a number

	// A sub-format or a set of characters is format[body:bodyEnd].
	body, bodyEnd int
	end           int
}

// The values of a width or a precision that are not numbers.
const (
	absent = -1 - iota
	star
)

const (
	integerLetters = "diuxXo"
	floatLetters   = "fFeEgGhH"
	// largestWidth is more than any heap holds, and small enough for sums not to overflow.
	largestWidth = 1 << 56
	// maxSubFormats bounds the nesting of %( and %{, like the type checker.
	maxSubFormats = 100
	// directiveWork is that of reading and printing a directive.
	directiveWork = 64
)

func oneOf(set string, c byte) bool { return strings.IndexByte(set, c) >= 0 }

// byteAt returns 0 past the end.
func byteAt(format []byte, i int) byte {
	if i < len(format) {
		return format[i]
	}
	return 0
}

// parse reads the directive whose % is at start, within depth sub-formats.
func (d *directive) parse(format []byte, start, depth int) {
	*d = directive{meter: d.meter, precision: absent, end: start + 1}
	d.meter.Work(directiveWork)
	d.parseFlags(format)
	d.width = d.parseNumber(format)
	if d.width == absent && d.zeros {
		d.width = 0
	}
	if d.accept(format, '.') {
		if d.accept(format, '-') {
			d.left = true
		} else {
			d.accept(format, '+')
		}
		d.precision = d.parseNumber(format)
		if d.precision == absent {
			d.precision = 0
		}
	}
	d.letter = byteAt(format, d.end)
	d.end = min(d.end+1, len(format))
	switch d.letter {
	case 'l', 'L', 'n':
		if next := byteAt(format, d.end); oneOf(integerLetters, next) {
			d.size, d.letter = d.letter, next
			d.end++
		}
	case '[':
		d.parseSet(format)
	case '(':
		d.parseSubFormat(format, ')', depth)
	case '{':
		d.parseSubFormat(format, '}', depth)
	}
}

// passOver counts the reading of a run of characters, a piece at a time.
func (d *directive) passOver(position int) {
	if uint(position+1)%lookout.Piece == 0 {
		d.meter.Work(lookout.Piece)
	}
}

func (d *directive) accept(format []byte, c byte) bool {
	found := byteAt(format, d.end) == c
	if found {
		d.end++
	}
	return found
}

func (d *directive) parseFlags(format []byte) {
	for d.skipped = d.accept(format, '_'); ; d.end++ {
		switch c := byteAt(format, d.end); c {
		case '-':
			d.left = true
		case '0':
			d.zeros = true
		case '#':
			d.alternate = true
		case '+', ' ':
			d.sign = max(d.sign, c) // a plus wins over a space
		default:
			return
		}
		d.passOver(d.end)
	}
}

func (d *directive) parseNumber(format []byte) int {
	if d.accept(format, '*') {
		return star
	}
	n := absent
	for ; digitValue(byteAt(format, d.end)) < 10; d.end++ {
		d.passOver(d.end)
		n = min(10*max(n, 0)+int(format[d.end]-'0'), largestWidth)
	}
	return n
}

// parseSet passes over a set of characters, in which a first ] stands for itself.
func (d *directive) parseSet(format []byte) {
	d.body = d.end
	d.accept(format, '^')
	d.accept(format, ']')
	n := lookout.IndexByte(d.meter, format[d.end:], ']')
	if n < 0 {
		d.letter, d.end = 0, len(format)
		return
	}
	d.bodyEnd = d.end + n
	d.end = d.bodyEnd + 1
}

func (d *directive) parseSubFormat(format []byte, closer byte, depth int) {
	d.body = d.end
	for inner := (directive{meter: d.meter}); depth < maxSubFormats; d.end = inner.end {
		d.bodyEnd = d.next(format, d.end)
		if d.bodyEnd == len(format) {
			break
		}
		inner.parse(format, d.bodyEnd, depth+1)
		if inner.letter == closer {
			d.end = inner.end
			return
		}
	}
	d.letter, d.end = 0, len(format)
}

// next returns the position of the first % from start, or the length.
func (d *directive) next(format []byte, start int) int {
	for start < len(format) && format[start] != '%' {
		d.passOver(start)
		start++
	}
	return start
}

// stars returns how many integers the directive takes before its value. It also drops the width
// and the precision where the letter has no use for them.
func (d *directive) stars() int {
	switch d.letter {
	case 'd', 'i', 'u', 'x', 'X', 'o', 'f', 'F', 'e', 'E', 'g', 'G', 'h', 'H':
	case 's', 'S', 'b', 'B':
		// A precision stands for the width, if there is none.
		if d.width == absent {
			d.width = d.precision
		}
		d.precision, d.zeros = absent, false
	default:
		d.width, d.precision = absent, absent
	}
	n := 0
	if d.width == star {
		n++
	}
	if d.precision == star {
		n++
	}
	return n
}

// appendSignature writes the types of a format's arguments, each as its plainest directive. It
// fails on a format that the type checker would refuse.
func appendSignature(meter *lookout.Meter, out, format []byte) (_ []byte, ok bool) {
	d := directive{meter: meter}
	for at := d.next(format, 0); at < len(format); at = d.next(format, d.end) {
		d.parse(format, at, 0)
		before := len(out)
		out, ok = d.appendSignature(out, format)
		if !ok {
			return nil, false
		}
		if d.skipped && d.letter != 'r' && d.letter != '(' {
			out = out[:before]
		}
	}
	return out, true
}

func (d *directive) appendSignature(out, format []byte) (_ []byte, ok bool) {
	for range d.stars() {
		out = append(out, "%i"...)
	}
	switch c := d.letter; {
	case d.size != 0:
		return append(out, '%', d.size, 'i'), true
	case oneOf(integerLetters+"lLnN", c):
		return append(out, "%i"...), true
	case oneOf(floatLetters, c):
		return append(out, "%f"...), true
	case oneOf("sS[", c):
		return append(out, "%s"...), true
	case oneOf("cC", c):
		return append(out, "%c"...), true
	case oneOf("bB", c):
		return append(out, "%B"...), true
	case c == 'r' && d.skipped:
		return append(out, "%_r"...), true
	case oneOf("atr", c):
		return append(out, '%', c), !d.skipped
	case c == '(' && d.skipped:
		return appendSignature(d.meter, out, format[d.body:d.bodyEnd])
	case oneOf("({", c):
		out, ok = appendSignature(d.meter, append(out, '%', c), format[d.body:d.bodyEnd])
		return append(out, '%', format[d.end-1]), ok
	}
	return out, oneOf("%@!,", d.letter)
}
