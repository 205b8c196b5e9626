package machine

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// SimpleClass returns the table of a class that has no parents.
func (m *Machine) SimpleClass(class int32) *dispatch.Class {
	shape, _ := m.Tables.Shape(class, nil)
	return m.Tables.Table(int64(shape))
}

// ClassOf returns the class of v, or nil if v is not an object.
func (m *Machine) ClassOf(v heap.Value) *dispatch.Class {
	if !m.Is(v, code.TagObject) {
		return nil
	}
	return m.Tables.Class(m.Field(v, 0))
}

// HasMethod reports whether v is an object with a public method.
func (m *Machine) HasMethod(v heap.Value, label int32) bool {
	class := m.ClassOf(v)
	if class == nil {
		return false
	}
	_, found := class.Find(label)
	return found
}

// NewObject makes an object whose variables hold unit.
func (m *Machine) NewObject(class *dispatch.Class) heap.Value {
	o := m.NewBlock(code.TagObject, class.Size)
	m.InitField(o, 0, class.Word())
	m.InitField(o, 1, m.NewIdentity())
	return o
}

// CopyObject copies an object under a new identity.
func (m *Machine) CopyObject(o heap.Value) heap.Value {
	if o.IsInt() || m.Length(o) < code.FirstVariable {
		m.Fault("what is copied is not an object")
	}
	m.chargeCopy(o)
	o = m.Duplicate(o)
	m.InitField(o, 1, m.NewIdentity())
	return o
}

func (m *Machine) shape(class int32, args Args) heap.Value {
	parents := make([]int64, len(args))
	for i := range parents {
		parents[i] = args.At(i).Int()
	}
	shape, ok := m.Tables.Shape(class, parents)
	if !ok {
		m.Fault("what is inherited is not a class")
	}
	return heap.Int(int64(shape))
}

func (m *Machine) rootBinding(shape heap.Value) heap.Value {
	if shape.Int() == dispatch.NoShape {
		m.Fault("an undefined method or function was called")
	}
	class := m.Tables.Table(shape.Int())
	if class == nil {
		m.Fault("what is instantiated is not a class")
	}
	return heap.Int(int64(class.Root.Number))
}

func (m *Machine) parentBinding(binding heap.Value, parent int) heap.Value {
	b := m.Tables.Binding(binding.Int())
	if b == nil || parent >= len(b.Parents) {
		m.Fault("a class has no such parent")
	}
	return heap.Int(int64(b.Parents[parent].Number))
}

func (m *Machine) boundClosure(function int32, args Args) heap.Value {
	b := m.Tables.Binding(args.At(0).Int())
	if b == nil || b.Class != m.Program.Classes[m.Program.Functions[function].Class] {
		m.Fault("a function is bound to a class that is not its own")
	}
	instance := m.Tables.InstanceFor(function, b)
	closure := m.NewYoung(code.TagClosure, len(args))
	m.InitField(closure, 0, heap.Int(int64(instance.Number)))
	for i := code.FirstCapture; i < len(args); i++ {
		m.InitField(closure, i, args.At(i))
	}
	return closure
}

func (m *Machine) updateMethod(label int32, args Args) heap.Value {
	class := m.ClassOf(args.At(0))
	if class == nil {
		m.Fault("what is updated is not an object")
	}
	derived, field := m.Tables.Update(class, label)
	o := m.NewObject(derived)
	m.Blit(args.At(0), code.FirstVariable, o, code.FirstVariable, class.Size-code.FirstVariable)
	m.SetField(o, int(field), args.At(1))
	return o
}

// RecordOf returns the shape of an extensible record, or nil.
func (m *Machine) RecordOf(v heap.Value) *dispatch.Record {
	if v.IsInt() {
		return m.Tables.Record(heap.Int(0))
	}
	return m.Tables.Record(m.Field(v, 0))
}

func (m *Machine) recordField(label int32, record heap.Value) heap.Value {
	name := m.Program.Labels[label]
	if shape := m.RecordOf(record); shape != nil {
		if field, present := shape.Field(name); present {
			return m.Field(record, field)
		}
	}
	m.Fault("a record has no field " + name)
	return heap.Unit
}

func (m *Machine) recordExtend(label int32, args Args) heap.Value {
	name, shape := m.Program.Labels[label], m.RecordOf(args.At(0))
	if shape == nil {
		m.Fault("what is extended is not a record")
	}
	field, present := shape.Field(name)
	if present {
		record := m.Duplicate(args.At(0))
		m.SetField(record, field, args.At(1))
		return record
	}
	wider := m.Tables.Widen(shape, name)
	record := m.NewBlock(0, 1+len(wider.Labels))
	m.InitField(record, 0, wider.Word())
	if n := len(shape.Labels); n > 0 {
		m.Blit(args.At(0), 1, record, 1, field-1)
		m.Blit(args.At(0), field, record, field+1, n+1-field)
	}
	m.SetField(record, field, args.At(1))
	return record
}
