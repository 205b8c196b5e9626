package translate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// maxCopied is the size of the largest object that is copied field by field.
const maxCopied = 24

func (b *builder) objectInstruction(f *frame, in code.Instr, x []*ssa.Value) *ssa.Value {
	binding := f.instance.Binding
	switch in.Op {
	case code.Variable:
		return b.dataField(x[0], binding.Slots[in.A], ssa.Tagged)
	case code.SetVariable:
		b.setField(x[0], binding.Slots[in.A], x[1], in.B == 0)
	case code.InitVariable:
		b.initialise(x[0], binding.Slots[in.A], x[1], untilStore)
	case code.NewObject:
		return b.object(binding.Table, func(int32) *ssa.Value { return b.integer(0) })
	case code.Object:
		return b.object(b.m.SimpleClass(in.A), func(slot int32) *ssa.Value { return x[slot-code.FirstVariable] })
	case code.CopySelf:
		return b.copyObject(binding.Table, x[0])
	case code.CopyObject:
		if word := b.knownFirstField(x[0]); word != nil {
			return b.copyObject(b.m.Tables.Class(heap.Value(word.Aux)), x[0])
		}
		return b.copyObject(nil, x[0])
	default:
		return b.classInstruction(in, x)
	}
	return nil
}

// object makes an object, whose variables may yet be initialised again.
func (b *builder) object(class *dispatch.Class, variable func(slot int32) *ssa.Value) *ssa.Value {
	fields := make([]*ssa.Value, class.Size)
	for slot := int32(code.FirstVariable); int(slot) < class.Size; slot++ {
		fields[slot] = variable(slot)
	}
	fields[0], fields[1] = b.constant(class.Word()), b.emit(ssa.NewIdentity, ssa.Word, 0)
	o := b.alloc(code.TagObject, fields...)
	o.Flags = ssa.Initial
	for slot := int32(code.FirstVariable); int(slot) < min(class.Size, maxCopied); slot++ {
		b.learn(fieldLoad(o, slot, ssa.Tagged), fields[slot], untilStore)
	}
	return o
}

// copyObject copies an object, whose class is nil if unknown.
func (b *builder) copyObject(class *dispatch.Class, o *ssa.Value) *ssa.Value {
	if class == nil || class.Size > maxCopied {
		return b.runtime(ssa.CopyObject, o)
	}
	return b.object(class, func(slot int32) *ssa.Value { return b.dataField(o, slot, ssa.Tagged) })
}

// classInstruction folds the building of a class that is already built, as an
// immediate object with parents asks for each time that it is made.
func (b *builder) classInstruction(in code.Instr, x []*ssa.Value) *ssa.Value {
	if v := b.foldClass(in, x); v != nil {
		return v
	}
	return b.runtime(ssa.NoRoutine, x...)
}

func (b *builder) foldClass(in code.Instr, x []*ssa.Value) *ssa.Value {
	var numbers []int64
	for _, v := range x {
		if v.Op != ssa.Const {
			break
		}
		numbers = append(numbers, v.Aux>>1)
	}
	if b.unprofiled || len(numbers) == 0 && len(x) > 0 {
		return nil
	}
	tables := &b.m.Tables
	switch in.Op {
	case code.Shape:
		if len(numbers) == len(x) {
			if shape, ok := tables.Shape(in.A, numbers); ok {
				return b.integer(int64(shape))
			}
		}
	case code.Table:
		if class := tables.Table(numbers[0]); class != nil {
			return b.integer(int64(class.Root.Number))
		}
	case code.ParentBinding:
		if binding := tables.Binding(numbers[0]); binding != nil && int(in.A) < len(binding.Parents) {
			return b.integer(int64(binding.Parents[in.A].Number))
		}
	case code.BoundClosure:
		p := b.m.Program
		if binding := tables.Binding(numbers[0]); binding != nil && binding.Class == p.Classes[p.Functions[in.A].Class] {
			return b.closure(tables.InstanceFor(in.A, binding), x[1:])
		}
	}
	return nil
}
