package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var formatPrimitives = []entry{
	{"format_span", 3, formatSpan},
	{"format_render", 4, formatRender},
	{"format_directive", 2, formatDirective},
	{"format_signature", 1, formatSignature},
	{"integer_format", 2, integerFormat},
}

// The constructors of Omlvm_format.kind.
const (
	plainSpan = iota
	printerAndValueSpan
	printerSpan
	flushSpan
	substitutionSpan
	scanOnlySpan // which is refused
)

// The layout of an Omlvm_format.span.
const (
	maxSpanArity  = 1<<8 - 1
	spanKindShift = 8
	spanStopShift = 11
)

// span returns what a directive does when it is printed, and how many arguments it takes.
func (d *directive) span() (kind, arity int) {
	if d.skipped {
		return scanOnlySpan, 0
	}
	switch d.letter {
	case 'a':
		return printerAndValueSpan, 2
	case 't':
		return printerSpan, 1
	case '!':
		return flushSpan, 0
	case '(':
		return substitutionSpan, 0
	case '[', 'r':
		return scanOnlySpan, 0
	case '%', '@', ',':
		return plainSpan, 0
	}
	return plainSpan, d.stars() + 1
}

// positionAt returns an argument that is a position in a format, or past its end.
func positionAt(m *machine.Machine, a machine.Args, i int) int {
	position := intAt(a, i)
	if position < 0 {
		m.Fault("a position in a format is negative")
	}
	return position
}

// formatSpan is Omlvm_format.span.
func formatSpan(m *machine.Machine, a machine.Args) heap.Value {
	format, start, merge := m.Bytes(a.At(0)), positionAt(m, a, 1), a.At(2) == heap.True
	d := directive{meter: &m.Meter}
	kind, arity, stop := plainSpan, 0, d.next(format, start)
	for stop < len(format) {
		d.parse(format, stop, 0)
		own, taken := d.span()
		if stop > start && (!merge || own != plainSpan || arity+taken > maxSpanArity) {
			break
		}
		if own == scanOnlySpan {
			return invalidArgument(m, "Printf: bad conversion "+string(format[stop:stop+2]))
		}
		kind, arity, stop = own, arity+taken, d.end
		if kind != plainSpan || !merge {
			break
		}
		stop = d.next(format, stop)
	}
	chargeBytes(m, stop-start)
	return integer(stop<<spanStopShift | kind<<spanKindShift | arity)
}

// formatRender is Omlvm_format.render_between.
func formatRender(m *machine.Machine, a machine.Args) heap.Value {
	defer m.Text.Drop()
	var short [256]byte
	format, r := bytesWithin(m, a.At(0), 0, intAt(a, 2)), renderer{m: m, arguments: a.At(3)}
	out := short[:0]
	d := directive{meter: &m.Meter}
	for at := positionAt(m, a, 1); at < len(format) && !r.exhausted; at = d.end {
		next := d.next(format, at)
		out = r.text(out, format[at:next])
		if next == len(format) {
			break
		}
		d.parse(format, next, 0)
		out = r.directive(out, &d, format)
	}
	return r.result(out)
}

// integerFormat is the format function of the modules of boxed integers.
func integerFormat(m *machine.Machine, a machine.Args) heap.Value {
	defer m.Text.Drop()
	var short [32]byte
	format, r := textAt(m, a, 0), renderer{m: m}
	d := directive{meter: &m.Meter}
	start := d.next(format, 0)
	d.parse(format, start, 0)
	if !oneOf(integerLetters, d.letter) || d.stars() > 0 {
		return invalidArgument(m, "format_int: bad format")
	}
	width := 64
	if m.Is(a.At(1), code.TagInt32) {
		width = 32
	}
	out := r.integer(r.text(short[:0], format[:start]), &d, m.Wide(a.At(1)), width)
	return r.result(r.text(out, format[d.end:]))
}

// formatDirective returns the Scanf.directive whose % is at a position.
func formatDirective(m *machine.Machine, a machine.Args) heap.Value {
	d := directive{meter: &m.Meter}
	d.parse(m.Bytes(a.At(0)), positionAt(m, a, 1), 0)
	chargeBytes(m, d.end-intAt(a, 1))
	return m.NewBlockOf(0, integer(int(d.letter)), integer(int(d.size)), heap.Bool(d.skipped),
		integer(d.width), integer(d.precision), integer(d.body), integer(d.bodyEnd), integer(d.end))
}

// maxCheckedFormat bounds a format that comes from input, whose signature is built outside the heap.
const maxCheckedFormat = 1 << 20

// formatSignature returns a text that two formats share if they have the same type, or None if
// the format is not valid.
func formatSignature(m *machine.Machine, a machine.Args) heap.Value {
	if format := textAt(m, a, 0); len(format) <= maxCheckedFormat {
		if signature, ok := appendSignature(&m.Meter, nil, format); ok {
			return m.NewBlockOf(0, newString(m, signature))
		}
	}
	return heap.Unit
}
