package prim

import (
	"math"
	"math/bits"
	"strconv"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var integerPrimitives = []entry{
	{"int_to_string", 1, intToString},
	{"int_of_string", 1, intOfString},
	{"int32_of_string", 1, int32OfString},
	{"int64_of_string", 1, int64OfString},
	{"nativeint_of_string", 1, nativeintOfString},
	{"int32_of_float", 1, int32OfFloat},
	{"int64_of_float", 1, int64OfFloat},
	{"nativeint_of_float", 1, nativeintOfFloat},
	{"wide_to_float", 1, wideToFloat},
	{"int32_bits_of_float", 1, int32BitsOfFloat},
	{"int32_float_of_bits", 1, int32FloatOfBits},
	{"int64_bits_of_float", 1, int64BitsOfFloat},
	{"int64_float_of_bits", 1, int64FloatOfBits},
	{"int16_swap_bytes", 1, int16SwapBytes},
	{"int32_swap_bytes", 1, int32SwapBytes},
	{"int64_swap_bytes", 1, int64SwapBytes},
}

const intBits = 63

func intToString(m *machine.Machine, a machine.Args) heap.Value {
	var digits [20]byte
	return newString(m, strconv.AppendInt(digits[:0], a.At(0).Int(), 10))
}

// digitValue returns the value of a digit in any base up to 16, or else 16.
func digitValue(c byte) uint64 {
	switch lower := c | 0x20; {
	case c >= '0' && c <= '9':
		return uint64(c - '0')
	case lower >= 'a' && lower <= 'f':
		return uint64(lower-'a') + 10
	}
	return 16
}

// cutSign removes a leading sign.
func cutSign(text []byte) (rest []byte, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// cutBase removes a prefix such as 0x.
func cutBase(text []byte) (rest []byte, base uint64, prefixed bool) {
	if len(text) >= 2 && text[0] == '0' {
		switch text[1] | 0x20 {
		case 'x':
			return text[2:], 16, true
		case 'o':
			return text[2:], 8, true
		case 'b':
			return text[2:], 2, true
		case 'u':
			return text[2:], 10, true
		}
	}
	return text, 10, false
}

// parseInteger reads an integer of a given width. One with a prefix may also use the sign bit.
func parseInteger(m *machine.Machine, text []byte, width int) (n int64, ok bool) {
	text, negative := cutSign(text)
	digits, base, prefixed := cutBase(text)
	if len(digits) == 0 || digits[0] == '_' {
		return 0, false
	}
	var magnitude uint64
	for _, c := range digits {
		m.Work(1) // there may be any number of zeros and underscores
		if c == '_' {
			continue
		}
		high, low := bits.Mul64(magnitude, base)
		sum, carry := bits.Add64(low, digitValue(c), 0)
		if digitValue(c) >= base || high|carry != 0 {
			return 0, false
		}
		magnitude = sum
	}
	largest := uint64(1)<<(width-1) - 1
	if prefixed {
		largest = 2*largest + 1
	} else if negative {
		largest++
	}
	n = int64(magnitude)
	if negative {
		n = -n
	}
	return n << (64 - width) >> (64 - width), magnitude <= largest
}

func textAt(m *machine.Machine, a machine.Args, i int) []byte {
	text := m.Bytes(a.At(i))
	chargeBytes(m, len(text))
	return text
}

func intOfString(m *machine.Machine, a machine.Args) heap.Value {
	if n, ok := parseInteger(m, textAt(m, a, 0), intBits); ok {
		return heap.Int(n)
	}
	return m.RaiseMessage(code.Failure, "int_of_string")
}

func wideOfString(m *machine.Machine, a machine.Args, tag code.Tag, width int, caller string) heap.Value {
	if n, ok := parseInteger(m, textAt(m, a, 0), width); ok {
		return m.NewWide(tag, n)
	}
	return m.RaiseMessage(code.Failure, caller)
}

func int32OfString(m *machine.Machine, a machine.Args) heap.Value {
	return wideOfString(m, a, code.TagInt32, 32, "Int32.of_string")
}

func int64OfString(m *machine.Machine, a machine.Args) heap.Value {
	return wideOfString(m, a, code.TagInt64, 64, "Int64.of_string")
}

func nativeintOfString(m *machine.Machine, a machine.Args) heap.Value {
	return wideOfString(m, a, code.TagNativeint, 64, "Nativeint.of_string")
}

// truncate gives the least integer for a float out of range, as amd64 does, on every platform.
func truncate(x float64, least int64) int64 {
	if x >= float64(least) && x < -float64(least) {
		return int64(x)
	}
	return least
}

func int32OfFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt32, truncate(m.Float(a.At(0)), math.MinInt32))
}

func int64OfFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt64, truncate(m.Float(a.At(0)), math.MinInt64))
}

func nativeintOfFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagNativeint, truncate(m.Float(a.At(0)), math.MinInt64))
}

func wideToFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewFloat(float64(m.Wide(a.At(0))))
}

func int32BitsOfFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt32, int64(int32(math.Float32bits(float32(m.Float(a.At(0)))))))
}

func int32FloatOfBits(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewFloat(float64(math.Float32frombits(uint32(m.Wide(a.At(0))))))
}

func int64BitsOfFloat(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt64, m.Wide(a.At(0)))
}

func int64FloatOfBits(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagFloat, m.Wide(a.At(0)))
}

func int16SwapBytes(_ *machine.Machine, a machine.Args) heap.Value {
	return integer(int(bits.ReverseBytes16(uint16(intAt(a, 0)))))
}

func int32SwapBytes(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt32, int64(int32(bits.ReverseBytes32(uint32(m.Wide(a.At(0)))))))
}

func int64SwapBytes(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewWide(code.TagInt64, int64(bits.ReverseBytes64(uint64(m.Wide(a.At(0))))))
}
