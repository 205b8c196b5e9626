package interp

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// fieldOffset is the distance from a block's header to a field.
func fieldOffset(field int32) int32 { return offset(field + 1) }

func (t *translator) slotInstruction() {
	m := t.e.m
	switch in := t.in; in.Op {
	case code.Int:
		t.pushConstant(heap.Int(int64(in.A)))
	case code.Predefined:
		t.pushConstant(m.Predefined(code.Exception(in.A)))
	case code.Const:
		if v := m.Constants[in.A]; m.IsStatic(v) {
			t.pushConstant(v)
		} else {
			t.assisted()
		}
	case code.Global:
		if v := m.Globals[in.A]; v != heap.Unset && m.IsStatic(v) {
			t.pushConstant(v)
		} else {
			t.produce(instr{op: opGlobal, b: in.A})
		}
	case code.SetGlobal:
		t.assisted()
	case code.Local:
		t.postpone(t.depth, t.operandAt(in.A))
	case code.SetLocal:
		t.setLocal(in.A)
	case code.Captured:
		t.produce(instr{op: opField, b: offset(t.f.Arity), c: fieldOffset(code.FirstCapture + in.A)})
	case code.Pop:
		t.dropFrom(t.depth - in.A)
	case code.Slide:
		t.slide(in.A)
	}
}

func (t *translator) blockInstruction() {
	switch in := t.in; in.Op {
	case code.Closure:
		instance := t.e.m.Tables.InstanceFor(in.A, t.instance.Binding)
		t.allocate(opClosure, code.TagClosure, code.FirstCapture, instance.Number)
	case code.Block:
		t.block()
	case code.Floats:
		t.allocate(opFloats, code.TagFloats, 0, 0)
	case code.Field, code.MutableField, code.Component:
		t.produce(instr{op: opField, b: t.slot(0), c: fieldOffset(in.A)})
	case code.FloatField:
		t.produce(instr{op: opFloatField, b: t.slot(0), c: fieldOffset(in.A)})
	case code.SetCapture:
		t.setField(code.FirstCapture+in.A, false)
	case code.SetField:
		t.setField(in.A, in.B == 1)
	case code.SetFloatField:
		t.perform(instr{op: opSetFloat, a: t.slot(1), b: t.slot(0), c: fieldOffset(in.A)})
	case code.IsInt:
		t.isInt()
	case code.TagOf:
		t.produce(instr{op: opTag, b: t.slot(0)})
	case code.ArrayLength, code.StringLength:
		t.produce(instr{op: opLength, b: t.slot(0)})
	case code.ArrayGet:
		op := opElement
		if in.A == code.AnyElements || in.A == code.FloatElements {
			op = opAnyElement
		}
		t.produce(instr{op: op, n: uint16(in.B), b: t.slot(0), c: t.slot(1), d: flatness(in.A)})
	case code.ArraySet:
		t.perform(instr{op: opSetElement, n: uint16(in.B), a: t.slot(2), b: t.slot(0), c: t.slot(1), d: flatness(in.A)})
	case code.StringGet:
		t.produce(instr{op: opByte, n: uint16(in.A), b: t.slot(0), c: t.slot(1)})
	case code.StringSet:
		t.perform(instr{op: opSetByte, n: uint16(in.A), a: t.slot(2), b: t.slot(0), c: t.slot(1)})
	}
}

func (t *translator) packedInstruction() {
	switch in := t.in; in.Op {
	case code.CheckIndex:
		t.produce(instr{op: opCheckIndex, b: t.slot(0), c: t.slot(1)})
	case code.NumberGet:
		tag, _ := code.FormatTag(in.A)
		t.produce(instr{op: opNumber, n: uint16(in.A), b: t.slot(0), c: t.slot(1), k: heap.MakeHeader(tag, 1)})
	case code.NumberSet:
		t.perform(instr{op: opSetNumber, n: uint16(in.A), a: t.slot(2), b: t.slot(0), c: t.slot(1)})
	}
}

// flatness returns 1 for an access that takes its block for flat whatever the tag, as
// Obj.double_field does with a boxed float.
func flatness(elements int32) int32 {
	if elements == code.FloatElements {
		return 1
	}
	return 0
}

func (t *translator) block() {
	header := heap.MakeHeader(code.Tag(t.in.B), int(t.in.A))
	switch t.in.A {
	case 1:
		t.produce(instr{op: opBlock1, b: t.slot(0), k: header})
	case 2:
		t.produce(instr{op: opBlock2, b: t.slot(0), c: t.slot(1), k: header})
	case 3:
		t.produce(instr{op: opBlock3, b: t.slot(0), c: t.slot(1), d: t.slot(2), k: header})
	default:
		t.allocate(opBlock, code.Tag(t.in.B), 0, 0)
	}
}

// allocate makes a block whose fields from first are the instruction's operands,
// and whose field 0 is otherwise the integer kind.
func (t *translator) allocate(op opcode, tag code.Tag, first, kind int32) {
	count := t.program.Pops(t.in)
	t.writeTop(count)
	t.produce(instr{op: op, n: uint16(count), b: offset(t.depth - 1), d: kind, k: heap.MakeHeader(tag, int(first+count))})
}

func (t *translator) setField(field int32, isInt bool) {
	in := instr{op: opSetField, b: t.slot(0), c: fieldOffset(field)}
	switch v := t.operand(1); {
	case v.isConstant():
		in.op, in.k = opSetPlainTo, v.constant
	case isInt:
		in.op, in.a = opSetPlain, t.slot(1)
	default:
		in.a = t.slot(1)
	}
	t.perform(in)
}

func (t *translator) objectInstruction() {
	binding := t.instance.Binding
	switch in := t.in; in.Op {
	case code.Variable:
		t.produce(instr{op: opField, b: t.slot(0), c: fieldOffset(binding.Slots[in.A])})
	case code.SetVariable, code.InitVariable:
		t.setField(binding.Slots[in.A], in.B == 1)
	case code.NewObject:
		t.produce(makeObject(opNewObject, binding.Table, 0))
	case code.CopySelf:
		t.produce(makeObject(opCopySelf, binding.Table, t.slot(0)))
	case code.Object:
		t.allocate(opObject, code.TagObject, code.FirstVariable, t.e.m.SimpleClass(in.A).Number)
	case code.CopyObject:
		t.assisted()
	}
}

func makeObject(op opcode, class *dispatch.Class, original int32) instr {
	return instr{
		op: op, n: uint16(class.Size - code.FirstVariable), b: original, d: class.Number,
		k: heap.MakeHeader(code.TagObject, class.Size),
	}
}
