package machine_test

import (
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Class 1 inherits from class 0, and owns function 0. Function 1 has no class.
func withClasses() *code.Program {
	p := empty()
	p.Labels = []string{"label"}
	p.Classes = []*code.Class{{}, {Parents: []code.Parent{{}}}}
	p.Functions = []*code.Function{{Arity: 1, Class: 1}, {Arity: 2, Class: code.None}}
	return p
}

// Each row fails one check of an operand, which must name the fault.
func TestOperandsOfTheWrongShapeAreFaults(t *testing.T) {
	m := open(t, withClasses(), machine.Limits{})
	wild, pair, text := heap.Int(1000), m.NewBlockOf(0, heap.Int(1000), heap.Unit), m.NewString("ab")
	binding := heap.Int(int64(m.SimpleClass(0).Root.Number))
	// An integer that is taken for a block stands for the block at its offset.
	integerAtPair := pair + 1
	for _, c := range []struct {
		want     string
		in       code.Instr
		operands []heap.Value
	}{
		{"inherited is not a class", code.Instr{Op: code.Shape, A: 1}, []heap.Value{wild}},
		{"instantiated is not a class", code.Instr{Op: code.Table}, []heap.Value{wild}},
		{"undefined method", code.Instr{Op: code.Table}, []heap.Value{heap.Int(dispatch.NoShape)}},
		{"no such parent", code.Instr{Op: code.ParentBinding}, []heap.Value{wild}},
		{"no such parent", code.Instr{Op: code.ParentBinding}, []heap.Value{binding}},
		{"not its own", code.Instr{Op: code.BoundClosure}, []heap.Value{wild}},
		{"not its own", code.Instr{Op: code.BoundClosure}, []heap.Value{binding}},
		{"updated is not an object", code.Instr{Op: code.UpdateMethod}, []heap.Value{m.NewBlockOf(0, m.SimpleClass(0).Word(), heap.Unit), pair}},
		{"no field label", code.Instr{Op: code.RecordField}, []heap.Value{pair}},
		{"no field label", code.Instr{Op: code.RecordField}, []heap.Value{heap.Unit}},
		{"extended is not a record", code.Instr{Op: code.RecordExtend}, []heap.Value{pair, pair}},
		{"size reserved", code.Instr{Op: code.Fill}, []heap.Value{integerAtPair, pair}},
		{"size reserved", code.Instr{Op: code.Fill}, []heap.Value{pair, integerAtPair}},
		{"size reserved", code.Instr{Op: code.Fill}, []heap.Value{pair, m.NewBlock(0, 1)}},
		{"size reserved", code.Instr{Op: code.Fill}, []heap.Value{pair, m.NewFloats(2)}},
		{"size reserved", code.Instr{Op: code.Fill}, []heap.Value{m.NewFloats(2), text}},
	} {
		slices.Reverse(c.operands)
		stopsWith(t, stopOf(m, func() { m.Runtime(c.in, c.operands) }), machine.Faulted, c.want)
	}
	stopsWith(t, stopOf(m, func() { m.CopyObject(integerAtPair) }), machine.Faulted, "copied is not an object")
	stopsWith(t, stopOf(m, func() { m.CopyObject(m.NewBlock(0, 1)) }), machine.Faulted, "copied is not an object")
	binary := m.NewClosure(m.Tables.InstanceFor(1, nil))
	stopsWith(t, stopOf(m, func() { m.Partial(binary, machine.Args{wild, wild}) }), machine.Faulted, "too many arguments")
}

func TestCopyingCountsAsSteps(t *testing.T) {
	m := open(t, empty(), machine.Limits{Steps: 100})
	large := machine.Args{m.NewBlock(0, 5000)}
	stopsWith(t, stopOf(m, func() { m.Runtime(code.Instr{Op: code.Duplicate}, large) }), machine.StepLimit, "")
}
