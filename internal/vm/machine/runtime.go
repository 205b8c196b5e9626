package machine

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// PrimitiveWork stands for the work that a primitive does without counting it.
const PrimitiveWork = lookout.Stretch

// CallPrimitive calls the primitive at an index of Program.Primitives.
func (m *Machine) CallPrimitive(index int32, args Args) heap.Value {
	m.Work(PrimitiveWork)
	return m.AfterPrimitive(m.PrimitiveAt(index)(m, args))
}

// PrimitiveAt and AfterPrimitive are the two halves of CallPrimitive. Each is small enough
// for Go to inline in an engine.
func (m *Machine) PrimitiveAt(index int32) func(*Machine, Args) heap.Value {
	return m.primitives[index].Call
}

// AfterPrimitive must be given each primitive's result, and returns the result of the call.
func (m *Machine) AfterPrimitive(result heap.Value) heap.Value {
	if m.async.asked {
		return m.afterRequest(result)
	}
	return result
}

// Math returns a primitive's form on unboxed floats, or nil if it has none.
func (m *Machine) Math(index int32) func(x, y float64) float64 { return m.primitives[index].Math }

// sampled returns a primitive that a CPU profile shows under its own name.
func sampled(name string, p Primitive) Primitive {
	call, label := p.Call, "["+name+"]"
	p.Call = func(m *Machine, args Args) heap.Value {
		m.Sample()
		result := call(m, args)
		m.sampleIfDue(label)
		return result
	}
	return p
}

// Runtime carries out an instruction that is flagged code.Runtime. The result is
// unit if the instruction pushes nothing, and heap.Raised if it raises.
func (m *Machine) Runtime(in code.Instr, args Args) heap.Value {
	m.Work(PrimitiveWork + len(args))
	switch in.Op {
	case code.Primitive:
		return m.CallPrimitive(in.A, args)
	case code.Duplicate:
		m.chargeCopy(args.At(0))
		return m.Duplicate(args.At(0))
	case code.Reserve:
		if in.B == 1 {
			return m.NewFloats(int(in.A))
		}
		return m.NewBlock(0, int(in.A))
	case code.Fill:
		m.fill(args.At(0), args.At(1))
		return heap.Unit
	case code.NewExtension:
		return m.NewBlockOf(code.TagExtension, args.At(0), m.NewIdentity())
	case code.Array:
		return m.newArray(args)
	case code.Shape:
		return m.shape(in.A, args)
	case code.Table:
		return m.rootBinding(args.At(0))
	case code.ParentBinding:
		return m.parentBinding(args.At(0), int(in.A))
	case code.BoundClosure:
		return m.boundClosure(in.A, args)
	case code.HasMethod:
		return heap.Bool(m.HasMethod(args.At(0), in.A))
	case code.UpdateMethod:
		return m.updateMethod(in.A, args)
	case code.RecordField:
		return m.recordField(in.A, args.At(0))
	case code.RecordExtend:
		return m.recordExtend(in.A, args)
	default:
		panic("BUG: " + in.Op.String() + " is not carried out by the machine")
	}
}

// chargeCopy counts the copying of a block as steps.
func (m *Machine) chargeCopy(v heap.Value) {
	const wordsPerStep = 32
	if !v.IsInt() {
		m.Charge(len(m.Fields(v)) / wordsPerStep)
	}
}

func (m *Machine) fill(reserved, v heap.Value) {
	areBlocks := !reserved.IsInt() && !v.IsInt()
	sameSize := m.Length(reserved) == m.Length(v) && m.Tag(v) != code.TagString // a string's length counts bytes
	scannedAlike := heap.HoldsValues(m.Tag(reserved)) == heap.HoldsValues(m.Tag(v))
	if !areBlocks || !sameSize || !scannedAlike {
		m.Fault("a recursive value does not have the size reserved for it")
	}
	m.chargeCopy(v)
	m.SetTag(reserved, m.Tag(v))
	m.Blit(v, 0, reserved, 0, m.Length(v))
}

func (m *Machine) newArray(elements Args) heap.Value {
	if m.Is(elements.At(0), code.TagFloat) {
		array := m.NewFloats(len(elements))
		for i := range elements {
			m.InitField(array, i, m.Field(elements.At(i), 0))
		}
		return array
	}
	array := m.NewBlock(0, len(elements))
	for i := range elements {
		m.SetField(array, i, elements.At(i))
	}
	return array
}

// NewClosure makes a closure of an instance that captures nothing.
func (m *Machine) NewClosure(instance *dispatch.Instance) heap.Value {
	return m.NewBlockOf(code.TagClosure, heap.Int(int64(instance.Number)))
}

// InstanceOf returns the instance that a closure calls.
func (m *Machine) InstanceOf(closure heap.Value) *dispatch.Instance {
	return m.Tables.Instance(m.Field(closure, 0).Int())
}

// Partial applies the closure f to fewer arguments than it takes. The arguments
// must be roots; f need not be.
func (m *Machine) Partial(f heap.Value, args Args) heap.Value {
	missing := int(m.InstanceOf(f).Function.Arity) - len(args)
	if missing < 1 || len(args)+1 >= code.MaxFields {
		m.Fault("a partial application has too many arguments")
	}
	instance := m.Tables.Partial(len(args), missing)
	held := m.Hold(f)
	closure := m.NewYoung(code.TagClosure, code.FirstCapture+1+len(args))
	m.InitField(closure, 0, heap.Int(int64(instance.Number)))
	m.InitField(closure, code.FirstCapture, m.Held(held))
	m.Release(held)
	for i := range args {
		m.InitField(closure, code.FirstCapture+1+i, args.At(i))
	}
	return closure
}
