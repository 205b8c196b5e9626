package machine

// This file makes, reads, compares and hashes bigarrays. Package code defines their fields.

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Bigarray is what a view holds.
type Bigarray struct {
	Kind   code.BigarrayKind
	Layout int
	Dims   []int
	// Data is just the view's elements, in place. It is dead after any allocation.
	Data []byte
}

// Float returns the number at an index of the data, of which a complex element has two.
func (b Bigarray) Float(i int) float64 {
	kind := scalarKind(b.Kind)
	return floatAt(kind, b.Data[i*kind.Size():])
}

// Integer returns the element at an index of the data.
func (b Bigarray) Integer(i int) int64 { return integerAt(b.Kind, b.Data[i*b.Kind.Size():]) }

// NewBigarray makes a view of the string data, which need not be a root.
func (m *Machine) NewBigarray(data heap.Value, start int, kind code.BigarrayKind, layout int, dims []int) heap.Value {
	fields := make([]heap.Value, 0, code.BigarrayFirstDimension+code.MaxDimensions)
	fields = append(fields, data, heap.Int(int64(start)), heap.Int(int64(kind)), heap.Int(int64(layout)))
	for _, n := range dims {
		fields = append(fields, heap.Int(int64(n)))
	}
	return m.NewBlockOf(code.TagBigarray, fields...)
}

// Bigarray reads a view. It calls Fault unless the view's elements lie in its string.
func (m *Machine) Bigarray(v heap.Value) Bigarray {
	fields := m.Fields(v)
	rank := len(fields) - code.BigarrayFirstDimension
	if rank < 0 || rank > code.MaxDimensions {
		m.Fault("a bigarray has too few fields or too many")
	}
	b := Bigarray{
		Kind:   code.BigarrayKind(fields[code.BigarrayElementKind].Int()),
		Layout: int(fields[code.BigarrayLayout].Int()),
		Dims:   make([]int, rank),
	}
	if b.Kind < 0 || b.Kind >= code.KindCount {
		m.Fault("a bigarray has no known kind")
	}
	size := b.Kind.Size()
	for i := range b.Dims {
		b.Dims[i] = int(fields[code.BigarrayFirstDimension+i].Int())
		size *= b.Dims[i]
	}
	data, start := m.Bytes(fields[code.BigarrayData]), int(fields[code.BigarrayStart].Int())
	m.CheckRange(len(data), start, size)
	b.Data = data[start : start+size]
	return b
}

// orderBigarrays compares shapes, and then elements in the order of memory. As in OCaml, the
// greater layout, kind or number of dimensions makes the lesser bigarray.
func (m *Machine) orderBigarrays(left, right heap.Value, total bool) ordering {
	a, b := m.Bigarray(left), m.Bigarray(right)
	order := ordering(cmp.Or(
		cmp.Compare(b.Layout, a.Layout),
		cmp.Compare(b.Kind, a.Kind),
		cmp.Compare(len(b.Dims), len(a.Dims)),
		slices.Compare(a.Dims, b.Dims)))
	kind := scalarKind(a.Kind)
	for at := 0; order == equal && at < len(a.Data); at += kind.Size() {
		if at%bytesPerStep == 0 {
			m.Charge(1)
		}
		if isFloatKind(kind) {
			order = orderFloats(floatAt(kind, a.Data[at:]), floatAt(kind, b.Data[at:]), total)
		} else {
			order = ordering(cmp.Compare(integerAt(kind, a.Data[at:]), integerAt(kind, b.Data[at:])))
		}
	}
	return order
}

// hashBigarray gives the word that stands for a bigarray in a hash. It looks at the first
// elements only, and not at the shape.
func (m *Machine) hashBigarray(v heap.Value) uint32 {
	b := m.Bigarray(v)
	kind := scalarKind(b.Kind)
	mostBytes := 256
	if kind == code.KindInt || kind == code.KindNativeint {
		mostBytes = 512 // as many elements as a 32-bit OCaml looks at
	}
	data := b.Data[:min(len(b.Data), mostBytes)]
	var h murmur
	if !isFloatKind(kind) && kind.Size() <= 4 {
		return uint32(h.bytes(data))
	}
	for element := range slices.Chunk(data, kind.Size()) {
		h = h.element(kind, element)
	}
	return uint32(h)
}

// element mixes a float or an integer of 64 bits. All NaNs are alike, and so are both zeros.
func (h murmur) element(kind code.BigarrayKind, data []byte) murmur {
	switch kind {
	case code.KindFloat64:
		return h.float(floatAt(kind, data))
	case code.KindInt64:
		return h.bytes(data)
	case code.KindInt, code.KindNativeint:
		return h.integer(integerAt(kind, data))
	}
	const float16NaN, float32NaN = 0x7c01, 0x7f80_0001
	switch x := floatAt(kind, data); {
	case x == 0:
		return h.word(0)
	case !math.IsNaN(x):
		return h.bytes(data)
	case kind == code.KindFloat16:
		return h.word(float16NaN)
	default:
		return h.word(float32NaN)
	}
}

// scalarKind returns the kind of the numbers that elements are made of.
func scalarKind(kind code.BigarrayKind) code.BigarrayKind {
	switch kind {
	case code.KindComplex32:
		return code.KindFloat32
	case code.KindComplex64:
		return code.KindFloat64
	default:
		return kind
	}
}

func isFloatKind(kind code.BigarrayKind) bool {
	return kind == code.KindFloat16 || kind == code.KindFloat32 || kind == code.KindFloat64
}

func floatAt(kind code.BigarrayKind, data []byte) float64 {
	switch kind {
	case code.KindFloat16:
		return float16FromBits(binary.LittleEndian.Uint16(data))
	case code.KindFloat32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	default:
		return math.Float64frombits(binary.LittleEndian.Uint64(data))
	}
}

// float16FromBits decodes IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
func float16FromBits(bits uint16) float64 {
	const fractionBits, greatestExponent, bias = 10, 31, 15
	exponent, fraction := int(bits>>fractionBits&greatestExponent), float64(bits&(1<<fractionBits-1))
	var magnitude float64
	switch {
	case exponent == 0:
		magnitude = math.Ldexp(fraction, 1-bias-fractionBits)
	case exponent < greatestExponent:
		magnitude = math.Ldexp(1<<fractionBits+fraction, exponent-bias-fractionBits)
	case fraction == 0:
		magnitude = math.Inf(1)
	default:
		magnitude = math.NaN()
	}
	if int16(bits) < 0 {
		return -magnitude
	}
	return magnitude
}

func integerAt(kind code.BigarrayKind, data []byte) int64 {
	switch kind {
	case code.KindInt8:
		return int64(int8(data[0]))
	case code.KindUint8, code.KindChar:
		return int64(data[0])
	case code.KindInt16:
		return int64(int16(binary.LittleEndian.Uint16(data)))
	case code.KindUint16:
		return int64(binary.LittleEndian.Uint16(data))
	case code.KindInt32:
		return int64(int32(binary.LittleEndian.Uint32(data)))
	default:
		return int64(binary.LittleEndian.Uint64(data))
	}
}
