package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var bytesPrimitives = []entry{
	{"bytes_create", 1, bytesCreate},
	{"bytes_sub", 3, bytesSub},
	{"bytes_concat", 2, bytesConcat},
	{"bytes_join", 2, bytesJoin},
	{"bytes_blit", 5, bytesBlit},
	{"bytes_fill", 4, bytesFill},
	{"bytes_index", 4, bytesIndex},
	{"bytes_escape", 2, bytesEscape},
}

// maxStringLength is Sys.max_string_length.
const maxStringLength = 1<<57 - 9

// rangeAt returns the bytes of argument i that the next two arguments delimit, in place.
func rangeAt(m *machine.Machine, a machine.Args, i int) []byte {
	n := intAt(a, i+2)
	part := bytesWithin(m, a.At(i), intAt(a, i+1), n)
	chargeBytes(m, n)
	return part
}

// allocateBytes makes a string of n zeros, or raises Out_of_memory.
func allocateBytes(m *machine.Machine, n int) heap.Value {
	if !m.Fits(n / heap.WordSize) {
		return m.RaiseConstant(code.OutOfMemory)
	}
	s := m.NewBytes(n)
	chargeBytes(m, n) // afterwards, since the heap limit is the more telling reason to stop
	return s
}

func bytesCreate(m *machine.Machine, a machine.Args) heap.Value {
	n := intAt(a, 0)
	if n < 0 || n > maxStringLength {
		return invalidArgument(m, "Bytes.create")
	}
	return allocateBytes(m, n)
}

func bytesSub(m *machine.Machine, a machine.Args) heap.Value {
	part := m.NewBytes(len(rangeAt(m, a, 0)))
	lookout.Copy(&m.Meter, m.Bytes(part), bytesFrom(m, a.At(0), intAt(a, 1)))
	return part
}

func bytesConcat(m *machine.Machine, a machine.Args) heap.Value {
	joined := allocateBytes(m, m.Length(a.At(0))+m.Length(a.At(1)))
	if joined != heap.Raised {
		to := m.Bytes(joined)
		first := lookout.Copy(&m.Meter, to, m.Bytes(a.At(0)))
		lookout.Copy(&m.Meter, to[first:], m.Bytes(a.At(1)))
	}
	return joined
}

// bytesJoin is String.concat.
func bytesJoin(m *machine.Machine, a machine.Args) heap.Value {
	gap := m.Length(a.At(0))
	size := -gap
	for part := range elements(m, a.At(1)) {
		size += gap + m.Length(part)
		if size > heap.MaxLength {
			break
		}
	}
	joined := allocateBytes(m, max(size, 0))
	if joined == heap.Raised {
		return joined
	}
	to, separator := m.Bytes(joined), m.Bytes(a.At(0))
	for part := range elements(m, a.At(1)) {
		to = to[lookout.Copy(&m.Meter, to, m.Bytes(part)):]
		to = to[lookout.Copy(&m.Meter, to, separator):]
	}
	return joined
}

func bytesBlit(m *machine.Machine, a machine.Args) heap.Value {
	to, from := rangeAt(m, a, 2), bytesFrom(m, a.At(0), intAt(a, 1))
	n := min(len(to), len(from))
	lookout.Move(&m.Meter, to[:n], from[:n], intAt(a, 3) > intAt(a, 1))
	return heap.Unit
}

func bytesFill(m *machine.Machine, a machine.Args) heap.Value {
	lookout.Fill(&m.Meter, rangeAt(m, a, 0), byte(intAt(a, 3)))
	return heap.Unit
}

// bytesIndex returns the first index of a character between two positions, or -1.
func bytesIndex(m *machine.Machine, a machine.Args) heap.Value {
	start := intAt(a, 1)
	part := bytesWithin(m, a.At(0), start, intAt(a, 2)-start)
	i := lookout.IndexByte(&m.Meter, part, byte(intAt(a, 3)))
	if i < 0 {
		chargeBytes(m, len(part))
		return integer(-1)
	}
	chargeBytes(m, i)
	return integer(start + i)
}

// bytesEscape writes a string as it would stand between two of the given quote. It returns the
// string itself if that changes nothing.
func bytesEscape(m *machine.Machine, a machine.Args) heap.Value {
	quote := byte(intAt(a, 1))
	size := escapedLength(m, m.Bytes(a.At(0)), quote)
	if size == m.Length(a.At(0)) {
		return a.At(0)
	}
	escaped := allocateBytes(m, size)
	if escaped != heap.Raised {
		appendAllEscaped(m, m.Bytes(escaped)[:0], m.Bytes(a.At(0)), quote)
	}
	return escaped
}

func escapedLength(m *machine.Machine, text []byte, quote byte) int {
	chargeBytes(m, len(text))
	var scratch [4]byte
	size := len(text)
	for _, piece := range lookout.Pieces(&m.Meter, text) {
		for i, c := range piece {
			if !standsForItself(c, quote) {
				size += len(appendEscaped(scratch[:0], piece[i:i+1], quote)) - 1
			}
		}
	}
	return size
}

// appendAllEscaped is appendEscaped for a text of any length. out must have room for the result.
func appendAllEscaped(m *machine.Machine, out, text []byte, quote byte) []byte {
	for _, piece := range lookout.Pieces(&m.Meter, text) {
		out = appendEscaped(out, piece, quote)
	}
	return out
}

func standsForItself(c, quote byte) bool { return c >= ' ' && c <= '~' && c != quote && c != '\\' }

func appendEscaped(out, text []byte, quote byte) []byte {
	for _, c := range text {
		switch {
		case standsForItself(c, quote):
			out = append(out, c)
		case c == quote || c == '\\':
			out = append(out, '\\', c)
		case c == '\b' || c == '\t' || c == '\n' || c == '\r':
			out = append(out, '\\', "btn..r"[c-'\b'])
		default:
			out = append(out, '\\', '0'+c/100, '0'+c/10%10, '0'+c%10)
		}
	}
	return out
}
