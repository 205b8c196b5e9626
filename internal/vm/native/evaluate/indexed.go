package evaluate

// This file carries out the instructions that take an index: on arrays, on strings, and on
// the numbers that are packed in a string.

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// isOutOfBounds reports whether an instruction checks its index, and finds it wrong.
func isOutOfBounds(m *machine.Machine, in code.Instr, a machine.Args) bool {
	var isChecked bool
	switch in.Op {
	case code.CheckIndex:
		return a.At(0) >= a.At(1) // without sign, so a negative index is a huge one
	case code.ArrayGet, code.ArraySet:
		isChecked = in.B == 0
	case code.StringGet, code.StringSet:
		isChecked = in.A == 0
	}
	return isChecked && uint64(a.At(1).Int()) >= uint64(m.Length(a.At(0)))
}

func indexedOperation(m *machine.Machine, in code.Instr, a machine.Args) heap.Value {
	block, index := a.At(0), int(a.At(1).Int())
	switch in.Op {
	case code.CheckIndex:
		return a.At(0)
	case code.ArrayGet:
		element := m.Field(block, index)
		if isFlat(m, in.A, block) {
			return boxFloat(m, element)
		}
		return element
	case code.StringGet:
		return getNumber(m, code.FormatUint8, block, index)
	case code.NumberGet:
		return getNumber(m, in.A, block, index)
	case code.ArraySet:
		if isFlat(m, in.A, block) {
			m.InitField(block, index, contents(m, a.At(2)))
		} else {
			m.SetField(block, index, a.At(2))
		}
	case code.StringSet:
		setNumber(m, code.FormatUint8, block, index, a.At(2))
	case code.NumberSet:
		setNumber(m, in.A, block, index, a.At(2))
	}
	return heap.Unit
}

func isFlat(m *machine.Machine, elements int32, array heap.Value) bool {
	return elements == code.FloatElements || elements == code.AnyElements && m.Tag(array) == code.TagFloats
}

func getNumber(m *machine.Machine, format int32, bytes heap.Value, index int) heap.Value {
	var bits uint64
	for i := range code.FormatSize(format) {
		bits |= uint64(getByte(m, bytes, index+i)) << (8 * i)
	}
	tag, isBoxed := code.FormatTag(format)
	switch {
	case format == code.FormatInt8:
		return heap.Int(int64(int8(bits)))
	case format == code.FormatInt16:
		return heap.Int(int64(int16(bits)))
	case format == code.FormatFloat32:
		return m.NewFloat(float64(math.Float32frombits(uint32(bits))))
	case isBoxed:
		return boxWide(m, tag, int64(bits))
	default:
		return heap.Int(int64(bits))
	}
}

func setNumber(m *machine.Machine, format int32, bytes heap.Value, index int, number heap.Value) {
	bits := uint64(number.Int())
	_, isBoxed := code.FormatTag(format)
	switch {
	case format == code.FormatFloat32:
		bits = uint64(math.Float32bits(float32(m.Float(number))))
	case isBoxed:
		bits = uint64(contents(m, number))
	}
	for i := range code.FormatSize(format) {
		setByte(m, bytes, index+i, byte(bits>>(8*i)))
	}
}

// locateByte finds a byte of a string, whatever the index: it is so many bits up in the
// first field of the block that would start at an offset.
func locateByte(bytes heap.Value, index int) (offset heap.Value, shift uint) {
	position := bytes + heap.Value(index)
	return position &^ (heap.WordSize - 1), 8 * uint(position%heap.WordSize)
}

func getByte(m *machine.Machine, bytes heap.Value, index int) byte {
	offset, shift := locateByte(bytes, index)
	return byte(m.Field(offset, 0) >> shift)
}

func setByte(m *machine.Machine, bytes heap.Value, index int, b byte) {
	offset, shift := locateByte(bytes, index)
	others := m.Field(offset, 0) &^ (0xff << shift)
	m.InitField(offset, 0, others|heap.Value(b)<<shift)
}
