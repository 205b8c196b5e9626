// Package prim holds the primitives: the functions that the standard library declares as
// external and that Go implements.
//
// Invariants:
//   - A primitive's name and arity are part of the bytecode format, so neither ever changes.
//   - All state is in the machine, and the world is reached only through its host.
//   - Arguments are not trusted. The library checks what OCaml checks; anything else that is
//     out of range must call Machine.Fault, since a failure of Go's own checks counts as our bug.
//   - An allocation may move every block, so arguments are read again after one.
//   - Work that grows with an argument is charged as steps. If it may be long, it is also
//     done in pieces, with package lookout.
package prim

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// An entry names a primitive.
type entry struct {
	name  string
	arity int32
	call  func(*machine.Machine, machine.Args) heap.Value
}

func families() [][]entry {
	return [][]entry{
		bytesPrimitives, digestPrimitives, arrayPrimitives, channelPrimitives, formatPrimitives, integerPrimitives,
		floatPrimitives, sysPrimitives, objPrimitives, exceptionPrimitives,
		marshalPrimitives, regexpPrimitives,
		bigarrayPrimitives,
		gcPrimitives, signalPrimitives, fiberPrimitives, threadPrimitives,
		unixPrimitives,
		goPrimitives,
	}
}

// Lookup returns the primitive of a name.
func Lookup(name string) (machine.Primitive, bool) {
	if function, ok := strings.CutPrefix(name, "float_"); ok {
		if primitive, found := lookupMath(function); found {
			return primitive, true
		}
	}
	for _, family := range families() {
		for _, e := range family {
			if e.name == name {
				return machine.Primitive{Arity: e.arity, Call: e.call}, true
			}
		}
	}
	return machine.Primitive{}, false
}

// bytesPerStep is how much copying counts as one step.
const bytesPerStep = 256

func chargeBytes(m *machine.Machine, n int) {
	if n >= bytesPerStep {
		m.Charge(n / bytesPerStep)
	}
}

func intAt(a machine.Args, i int) int { return int(a.At(i).Int()) }

// bytesWithin returns n bytes of a string from start, in place.
func bytesWithin(m *machine.Machine, s heap.Value, start, n int) []byte {
	text := m.Bytes(s)
	m.CheckRange(len(text), start, n)
	return text[start : start+n]
}

// bytesFrom returns the bytes of a string from start, in place.
func bytesFrom(m *machine.Machine, s heap.Value, start int) []byte {
	return bytesWithin(m, s, start, m.Length(s)-start)
}

func integer(n int) heap.Value { return heap.Int(int64(n)) }

func invalidArgument(m *machine.Machine, message string) heap.Value {
	return m.RaiseMessage(code.InvalidArgument, message)
}

// newString makes a string of bytes that lie outside the heap.
func newString(m *machine.Machine, text []byte) heap.Value {
	s := m.NewBytes(len(text))
	lookout.Copy(&m.Meter, m.Bytes(s), text)
	return s
}

// newIntegers makes an array of integers.
func newIntegers(m *machine.Machine, numbers []int64) heap.Value {
	array := m.NewBlock(0, len(numbers))
	for i, n := range numbers {
		m.SetField(array, i, heap.Int(n))
	}
	return array
}

// newStrings makes an array of strings.
func newStrings(m *machine.Machine, texts []string) heap.Value {
	array := m.Hold(m.NewBlock(0, len(texts)))
	defer m.Release(array)
	for i, text := range texts {
		s := m.NewString(text)
		m.SetField(m.Held(array), i, s)
	}
	return m.Held(array)
}

// elements iterates over a list, which may be cyclic. The loop's body must not allocate.
func elements(m *machine.Machine, list heap.Value) func(yield func(heap.Value) bool) {
	return func(yield func(heap.Value) bool) {
		for cell := list; !cell.IsInt() && yield(m.Field(cell, 0)); cell = m.Field(cell, 1) {
			m.Charge(1)
		}
	}
}
