package evaluate

// This file carries out the instructions on blocks and objects, and sends each other
// operation to the file for its kind.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// operate carries out an instruction that takes operands and goes on to the next. The result
// of one that pushes nothing is unit. A forged word may equal heap.Raised, so a raise is
// reported apart.
func operate(m *machine.Machine, binding *dispatch.Binding, in code.Instr, a machine.Args) (result heap.Value, raised bool) {
	switch in.Op {
	case code.Div, code.Mod:
		return mayRaise(divide(m, in.Op, a.At(0).Int(), a.At(1).Int()))
	case code.FloatAdd, code.FloatSub, code.FloatMul, code.FloatDiv, code.FloatNegate, code.FloatAbs, code.FloatSqrt:
		return m.NewFloat(floatOperation(m, in.Op, a)), false
	case code.FloatOfInt, code.IntOfFloat, code.WideOfInt, code.IntOfWide, code.WideConvert:
		return convert(m, in, a.At(0)), false
	case code.Wide:
		return mayRaise(wideOperation(m, in, a.At(0), a.At(1)))
	case code.Test:
		return mayRaise(test(m, in, a.At(0), a.At(1)))
	case code.Compare:
		return mayRaise(compare(m, in.A, a.At(0), a.At(1)))

	case code.ArrayGet, code.ArraySet, code.StringGet, code.StringSet, code.CheckIndex, code.NumberGet, code.NumberSet:
		if isOutOfBounds(m, in, a) {
			return m.RaiseBounds(), true
		}
		return indexedOperation(m, in, a), false
	case code.SetGlobal, code.Predefined, code.Closure, code.SetCapture, code.Block, code.SetField,
		code.Floats, code.FloatField, code.SetFloatField:
		return blockOperation(m, binding, in, a), false
	case code.SetVariable, code.InitVariable, code.NewObject, code.Object, code.CopyObject, code.CopySelf:
		return objectOperation(m, binding, in, a), false
	default:
		return mayRaise(m.Runtime(in, a))
	}
}

func mayRaise(result heap.Value) (heap.Value, bool) { return result, result == heap.Raised }

func blockOperation(m *machine.Machine, binding *dispatch.Binding, in code.Instr, a machine.Args) heap.Value {
	switch in.Op {
	case code.SetGlobal:
		m.Globals[in.A] = a.At(0)
	case code.Predefined:
		return m.Predefined(code.Exception(in.A))
	case code.Closure:
		instance := m.Tables.InstanceFor(in.A, binding)
		closure := newBlock(m, code.TagClosure, code.FirstCapture, a)
		m.InitField(closure, 0, heap.Int(int64(instance.Number)))
		return closure
	case code.SetCapture:
		m.SetField(a.At(0), code.FirstCapture+int(in.A), a.At(1))
	case code.Block:
		return newBlock(m, code.Tag(in.B), 0, a)
	case code.SetField:
		m.SetField(a.At(0), int(in.A), a.At(1))
	case code.Floats:
		block := m.NewYoung(code.TagFloats, len(a))
		for i := range a {
			m.InitField(block, i, contents(m, a.At(i)))
		}
		return block
	case code.FloatField:
		return boxFloat(m, m.Field(a.At(0), int(in.A)))
	case code.SetFloatField:
		m.InitField(a.At(0), int(in.A), contents(m, a.At(1)))
	}
	return heap.Unit
}

// newBlock makes a young block that has the operands from a given field on. The caller
// initialises the fields before that.
func newBlock(m *machine.Machine, tag code.Tag, first int, a machine.Args) heap.Value {
	block := m.NewYoung(tag, first+len(a))
	for i := range a {
		m.InitField(block, first+i, a.At(i))
	}
	return block
}

// contents returns the word in a boxed number.
func contents(m *machine.Machine, box heap.Value) heap.Value { return m.Field(box, 0) }

func boxFloat(m *machine.Machine, bits heap.Value) heap.Value {
	return m.NewWide(code.TagFloat, int64(bits))
}

func objectOperation(m *machine.Machine, binding *dispatch.Binding, in code.Instr, a machine.Args) heap.Value {
	switch in.Op {
	case code.SetVariable, code.InitVariable:
		m.SetField(a.At(0), int(binding.Slots[in.A]), a.At(1))
		return heap.Unit
	case code.NewObject:
		return m.NewObject(binding.Table)
	case code.Object:
		class := m.SimpleClass(in.A)
		object := newBlock(m, code.TagObject, code.FirstVariable, a)
		m.InitField(object, 0, class.Word())
		m.InitField(object, 1, m.NewIdentity())
		return object
	default:
		return m.CopyObject(a.At(0))
	}
}
