package prim

import (
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A renderer appends the texts of directives to a buffer outside the heap. It allocates nothing in
// the heap until result.
type renderer struct {
	m         *machine.Machine
	arguments heap.Value // a list
	exhausted bool       // whether some text was too long to make
}

const (
	// uncheckedText is the length below which a text is made with no thought for limits.
	uncheckedText = 1 << 16
	// maxText is the longest text that one stretch of a format may give.
	maxText = 1 << 30
)

// room reports whether n more bytes may follow out. The heap limit applies to them already, since
// that is where they will go.
func (r *renderer) room(out []byte, n int) bool {
	size := len(out) + n
	if size <= uncheckedText {
		return true
	}
	if limit := r.m.Limits.Heap; limit != 0 && int64(size) > limit {
		panic(heap.ErrLimit)
	}
	r.exhausted = r.exhausted || size > maxText
	if !r.exhausted {
		chargeBytes(r.m, n)
	}
	return !r.exhausted
}

func (r *renderer) result(out []byte) heap.Value {
	if r.exhausted {
		return r.m.RaiseConstant(code.OutOfMemory)
	}
	chargeBytes(r.m, len(out))
	return newString(r.m, out)
}

func (r *renderer) next() heap.Value {
	v := r.m.Field(r.arguments, 0)
	r.arguments = r.m.Field(r.arguments, 1)
	return v
}

func (r *renderer) text(out, text []byte) []byte {
	if len(out)+len(text) <= uncheckedText {
		return append(out, text...)
	}
	if !r.room(out, len(text)) {
		return out
	}
	return r.m.Text.Append(&r.m.Meter, out, text)
}

// insert puts n copies of c at a position of out.
func (r *renderer) insert(out []byte, at, n int, c byte) []byte {
	if n <= 0 || !r.room(out, n) {
		return out
	}
	return r.insertCounted(out, at, n, c)
}

// insertCounted is insert, once room has allowed it.
func (r *renderer) insertCounted(out []byte, at, n int, c byte) []byte {
	meter, end := &r.m.Meter, len(out)
	out = r.m.Text.Grow(meter, out, n)[:end+n]
	if len(out)-at <= lookout.Stretch {
		copy(out[at+n:], out[at:end])
		for i := range n {
			out[at+i] = c
		}
		return out
	}
	lookout.Move(meter, out[at+n:], out[at:end], true)
	lookout.Fill(meter, out[at:at+n], c)
	return out
}

// takeStars replaces the directive's stars by their arguments.
func (r *renderer) takeStars(d *directive) {
	if d.stars() == 0 {
		return
	}
	if d.width == star {
		n := int(r.next().Int())
		d.width, d.left = min(max(n, -n), largestWidth), d.left || n < 0
	}
	if d.precision == star {
		n := int(r.next().Int())
		d.precision = min(max(n, -n), largestWidth)
		if n < 0 && d.letter|0x20 == 'h' {
			d.precision = absent
		}
	}
}

// directive appends the text of a plain directive.
func (r *renderer) directive(out []byte, d *directive, format []byte) []byte {
	// No directive appends more than this but through a count, so append never copies a long text.
	const shortText = 128
	out = r.m.Text.Grow(&r.m.Meter, out, shortText)
	r.takeStars(d)
	start := len(out)
	switch d.letter {
	case 'd', 'i', 'u', 'x', 'X', 'o':
		switch d.size {
		case 0:
			return r.integer(out, d, r.next().Int(), intBits)
		case 'l':
			return r.integer(out, d, r.m.Wide(r.next()), 32)
		}
		return r.integer(out, d, r.m.Wide(r.next()), 64)
	case 'l', 'L', 'n', 'N':
		return r.integer(out, &directive{letter: 'u'}, r.next().Int(), intBits)
	case 'f', 'F', 'e', 'E', 'g', 'G', 'h', 'H':
		out = r.float(out, d, r.m.Float(r.next()))
	case 's':
		out = r.text(out, r.m.Bytes(r.next()))
	case 'S':
		out = r.quoted(out, r.m.Bytes(r.next()), '"')
	case 'c':
		out = append(out, byte(r.next().Int()))
	case 'C':
		out = r.quoted(out, []byte{byte(r.next().Int())}, '\'')
	case 'b', 'B':
		out = strconv.AppendBool(out, r.next() == heap.True)
	case '{':
		r.next()
		signature, _ := appendSignature(&r.m.Meter, nil, format[d.body:d.bodyEnd])
		out = r.text(out, signature)
	case '%', '@':
		out = append(out, d.letter)
	}
	return r.pad(out, start, d)
}

func (r *renderer) quoted(out, text []byte, quote byte) []byte {
	size := escapedLength(r.m, text, quote)
	if !r.room(out, size) {
		return out
	}
	out = append(r.m.Text.Grow(&r.m.Meter, out, size+len(`""`)), quote)
	return append(appendAllEscaped(r.m, out, text, quote), quote)
}

// pad widens the text from start to the directive's width.
func (r *renderer) pad(out []byte, start int, d *directive) []byte {
	missing := d.width - (len(out) - start)
	switch {
	case missing <= 0:
		return out
	case d.left:
		return r.insert(out, len(out), missing, ' ')
	case d.zeros:
		return r.insert(out, start+prefixLength(out[start:]), missing, '0')
	}
	return r.insert(out, start, missing, ' ')
}

// prefixLength measures the sign or the 0x of a number, which zeros go after.
func prefixLength(number []byte) int {
	switch {
	case oneOf("+- ", byteAt(number, 0)):
		return 1
	case byteAt(number, 0) == '0' && byteAt(number, 1)|0x20 == 'x':
		return 2
	}
	return 0
}

// integer appends n, which has the given number of bits.
func (r *renderer) integer(out []byte, d *directive, n int64, bits int) []byte {
	start := len(out)
	out = appendInteger(out, d, n, bits)
	if d.precision != absent {
		digits := start + prefixLength(out[start:])
		out = r.insert(out, digits, d.precision-(len(out)-digits), '0')
		d.zeros = false
	}
	return r.pad(out, start, d)
}

func appendInteger(out []byte, d *directive, n int64, bits int) []byte {
	magnitude := uint64(n) << (64 - bits) >> (64 - bits)
	switch d.letter {
	case 'x', 'X':
		start := len(out)
		if d.alternate && n != 0 {
			out = append(out, "0x"...)
		}
		return upperIf(d.letter == 'X', strconv.AppendUint(out, magnitude, 16), start)
	case 'o':
		if d.alternate && n != 0 {
			out = append(out, '0')
		}
		return strconv.AppendUint(out, magnitude, 8)
	case 'd', 'i':
		out, magnitude = appendSign(out, n < 0, d.sign), uint64(max(n, -n))
	}
	digits := len(out)
	out = strconv.AppendUint(out, magnitude, 10)
	if d.alternate {
		for at := len(out) - 3; at > digits; at -= 3 {
			out = slices.Insert(out, at, '_')
		}
	}
	return out
}

func appendSign(out []byte, negative bool, otherwise byte) []byte {
	switch {
	case negative:
		return append(out, '-')
	case otherwise != 0:
		return append(out, otherwise)
	}
	return out
}

// upperIf puts out[start:] in capitals if wanted.
func upperIf(wanted bool, out []byte, start int) []byte {
	for i := start; wanted && i < len(out); i++ {
		if out[i] >= 'a' && out[i] <= 'z' {
			out[i] -= 'a' - 'A'
		}
	}
	return out
}
