package translate

// This file translates the instructions on blocks, and makes blocks, closures and boxes.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// blockInstruction returns the result of an instruction, or nil if it has none.
func (b *unitBuilder) blockInstruction(f *frame, in code.Instr, operands []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.Closure:
		return b.closure(b.m.Tables.InstanceFor(in.A, f.instance.Binding), operands)
	case code.SetCapture:
		b.initialise(operands[0], code.FirstCapture+in.A, operands[1], forever)
	case code.Block:
		return b.alloc(code.Tag(in.B), operands...)
	case code.Field, code.MutableField:
		return b.dataField(operands[0], in.A, ssa.Tagged)
	case code.Component:
		return b.fixedField(operands[0], in.A)
	case code.Opaque:
		return b.emit(ssa.Opaque, ssa.Tagged, 0, operands[0])
	case code.SetField:
		mayBeBlock := in.B == 0
		b.setField(operands[0], in.A, operands[1], mayBeBlock)
	case code.Floats:
		return b.floats(operands)
	case code.FloatField:
		return b.boxFloat(b.dataField(operands[0], in.A, ssa.Float))
	case code.SetFloatField:
		b.setField(operands[0], in.A, b.unbox(operands[1], ssa.Float), false)
	case code.IsInt:
		return b.boolean(condition{ssa.Odd, operands[0], nil})
	case code.TagOf:
		return b.toInteger(b.tagOf(operands[0]))
	case code.Predefined:
		return b.constant(b.m.Predefined(code.Exception(in.A)))
	case code.Duplicate:
		return b.duplicateBlock(operands[0])
	case code.Reserve:
		return b.reserve(in)
	case code.Fill:
		b.fillReserved(operands[0], operands[1])
	case code.NewExtension:
		return b.alloc(code.TagExtension, operands[0], b.emit(ssa.NewIdentity, ssa.Word, 0))
	}
	return nil
}

func (b *unitBuilder) alloc(tag code.Tag, fields ...*ssa.Value) *ssa.Value {
	block := b.emit(ssa.Alloc, ssa.Tagged, int64(heap.MakeHeader(tag, len(fields))), fields...)
	b.addPrivate(block)
	return block
}

func (b *unitBuilder) closure(instance *dispatch.Instance, captures []*ssa.Value) *ssa.Value {
	number := b.integer(int64(instance.Number))
	return b.alloc(code.TagClosure, append([]*ssa.Value{number}, captures...)...)
}

// floats makes a flat block from boxed floats.
func (b *unitBuilder) floats(boxed []*ssa.Value) *ssa.Value {
	fields := make([]*ssa.Value, len(boxed))
	for i, x := range boxed {
		fields[i] = b.unbox(x, ssa.Float)
	}
	return b.alloc(code.TagFloats, fields...)
}

func (b *unitBuilder) box(tag code.Tag, contents *ssa.Value) *ssa.Value {
	return b.emit(ssa.Box, ssa.Tagged, int64(heap.MakeHeader(tag, 1)), contents)
}

func (b *unitBuilder) boxFloat(x *ssa.Value) *ssa.Value { return b.box(code.TagFloat, x) }

// unbox reads a boxed float or integer.
func (b *unitBuilder) unbox(v *ssa.Value, rep ssa.Rep) *ssa.Value {
	if v.Op == ssa.Box && v.Args[0].Rep == rep {
		return v.Args[0]
	}
	box, isConstant := b.constantBlock(v)
	switch {
	case !isConstant:
		return b.reuse(operation{op: ssa.Unbox, rep: rep, a: v}, forever)
	case rep == ssa.Float:
		return b.g.Constant(ssa.FloatConst, b.m.Wide(box))
	default:
		return b.word(b.m.Wide(box))
	}
}
