package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var arrayPrimitives = []entry{
	{"array_make", 2, arrayMake},
	{"array_create_float", 1, arrayCreateFloat},
	{"array_sub", 3, arraySub},
	{"array_concat", 1, arrayConcat},
	{"array_blit", 5, arrayBlit},
	{"array_fill", 4, arrayFill},
}

// maxArrayLength is Sys.max_array_length.
const maxArrayLength = 1<<54 - 1

func chargeWords(m *machine.Machine, n int) { chargeBytes(m, n*heap.WordSize) }

// refuseLength raises the exception for an array that cannot have n elements, and reports
// whether it did.
func refuseLength(m *machine.Machine, n int, caller string) bool {
	switch {
	case n < 0 || n > maxArrayLength:
		invalidArgument(m, caller)
	case !m.Fits(n):
		m.RaiseConstant(code.OutOfMemory)
	default:
		return false
	}
	return true
}

// allocateArray makes an array of units or, if it is flat, of zeros.
func allocateArray(m *machine.Machine, n int, flat bool) (array heap.Value) {
	if flat {
		array = m.NewFloats(n)
	} else {
		array = m.NewBlock(0, n)
	}
	chargeWords(m, n)
	return array
}

func arrayMake(m *machine.Machine, a machine.Args) heap.Value {
	n := intAt(a, 0)
	if refuseLength(m, n, "Array.make") {
		return heap.Raised
	}
	array := m.NewArray(n, a.At(1))
	chargeWords(m, n)
	return array
}

func arrayCreateFloat(m *machine.Machine, a machine.Args) heap.Value {
	if refuseLength(m, intAt(a, 0), "Float.Array.create") {
		return heap.Raised
	}
	return allocateArray(m, intAt(a, 0), true)
}

func arraySub(m *machine.Machine, a machine.Args) heap.Value {
	start, n := intAt(a, 1), intAt(a, 2)
	m.CheckRange(len(m.Fields(a.At(0))), start, n)
	part := allocateArray(m, n, m.Is(a.At(0), code.TagFloats))
	m.Blit(a.At(0), start, part, 0, n)
	return part
}

func arrayConcat(m *machine.Machine, a machine.Args) heap.Value {
	n, flat := 0, false
	for part := range elements(m, a.At(0)) {
		flat = flat || m.Is(part, code.TagFloats)
		n += m.Length(part)
		if n > heap.MaxLength {
			break
		}
	}
	if refuseLength(m, n, "Array.concat") {
		return heap.Raised
	}
	joined, at := allocateArray(m, n, flat), 0
	for part := range elements(m, a.At(0)) {
		m.Blit(part, 0, joined, at, m.Length(part))
		at += m.Length(part)
	}
	return joined
}

func arrayBlit(m *machine.Machine, a machine.Args) heap.Value {
	m.Blit(a.At(0), intAt(a, 1), a.At(2), intAt(a, 3), intAt(a, 4))
	chargeWords(m, intAt(a, 4))
	return heap.Unit
}

func arrayFill(m *machine.Machine, a machine.Args) heap.Value {
	if x := a.At(3); intAt(a, 2) > lookout.Interval && !x.IsInt() && x >= m.Young {
		m.CollectMinor() // or the next one, which cannot be cut short, would visit every element
	}
	m.FillFields(a.At(0), intAt(a, 1), intAt(a, 2), a.At(3))
	chargeWords(m, intAt(a, 2))
	return heap.Unit
}
