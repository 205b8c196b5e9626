package prim

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/backtrack"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var regexpPrimitives = []entry{
	{"regexp_run", 4, regexpRun},
}

// The fields of an Omlvm_regexp.t.
const (
	regexpCode = iota
	regexpSets
	regexpEntry
	regexpSlots
)

// regexpRun is Omlvm_regexp.run.
func regexpRun(m *machine.Machine, a machine.Args) heap.Value {
	slotCount := int(m.Field(a.At(0), regexpSlots).Int())
	if slotCount < 2 || !m.Fits(slotCount) {
		m.Fault("a regular expression has too few slots or too many")
	}
	slots := m.NewBlock(0, slotCount)
	chargeWords(m, slotCount)
	regexp, subject, start := a.At(0), m.Bytes(a.At(2)), intAt(a, 3)
	m.CheckRange(len(subject), start, 0)
	program := backtrack.Program{
		Code:  m.Fields(m.Field(regexp, regexpCode)),
		Sets:  m.Bytes(m.Field(regexp, regexpSets)),
		Entry: int(m.Field(regexp, regexpEntry).Int()),
	}
	found, err := backtrack.Run(m, &program, backtrack.Search(intAt(a, 1)), subject, start, m.Fields(slots))
	switch {
	case err != nil:
		return m.RaiseConstant(code.OutOfMemory)
	case found:
		return slots
	default:
		return heap.EmptyArray
	}
}
