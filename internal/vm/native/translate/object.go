package translate

// This file translates the instructions on objects. A function of a class is
// translated for one binding, so the field of each variable is a constant.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxCopied is the size of the largest object that is copied field by field.
const maxCopied = 24

// objectInstruction returns the result of an instruction, or nil if it has none.
func (b *unitBuilder) objectInstruction(f *frame, in code.Instr, operands []*ssa.Value) *ssa.Value {
	binding := f.instance.Binding
	switch in.Op {
	case code.Variable:
		return b.dataField(operands[0], binding.Slots[in.A], ssa.Tagged)
	case code.SetVariable:
		mayBeBlock := in.B == 0
		b.setField(operands[0], binding.Slots[in.A], operands[1], mayBeBlock)
	case code.InitVariable:
		b.initialise(operands[0], binding.Slots[in.A], operands[1], untilStore)
	case code.NewObject:
		return b.object(binding.Table, func(int32) *ssa.Value { return b.constant(heap.Unit) })
	case code.Object:
		variable := func(field int32) *ssa.Value { return operands[field-code.FirstVariable] }
		return b.object(b.m.SimpleClass(in.A), variable)
	case code.CopySelf:
		return b.copyObject(binding.Table, operands[0])
	case code.CopyObject:
		return b.copyObject(b.knownClass(operands[0]), operands[0])
	}
	return nil
}

// knownClass returns the class of an object, or nil.
func (b *unitBuilder) knownClass(object *ssa.Value) *dispatch.Class {
	word := b.knownFirstField(object)
	if word == nil {
		return nil
	}
	return b.m.Tables.Class(heap.Value(word.Aux))
}

// object makes an object, whose variables may yet be initialised again.
func (b *unitBuilder) object(class *dispatch.Class, variable func(field int32) *ssa.Value) *ssa.Value {
	fields := make([]*ssa.Value, class.Size)
	for i := int32(code.FirstVariable); int(i) < class.Size; i++ {
		fields[i] = variable(i)
	}
	fields[0] = b.constant(class.Word())
	fields[1] = b.emit(ssa.NewIdentity, ssa.Word, 0)
	object := b.alloc(code.TagObject, fields...)
	object.Flags = ssa.Initial
	// The first initialising store exposes the object, but these facts outlast it.
	for i := int32(code.FirstVariable); int(i) < min(class.Size, maxCopied); i++ {
		b.learn(fieldLoad(object, i, ssa.Tagged), fields[i], untilStore)
	}
	return object
}

// copyObject copies an object, whose class is nil if unknown.
func (b *unitBuilder) copyObject(class *dispatch.Class, original *ssa.Value) *ssa.Value {
	if class == nil || class.Size > maxCopied {
		return b.duplicateObject(original)
	}
	return b.object(class, func(field int32) *ssa.Value { return b.dataField(original, field, ssa.Tagged) })
}
