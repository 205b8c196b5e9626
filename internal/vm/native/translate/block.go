package translate

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func (b *builder) blockInstruction(f *frame, in code.Instr, x []*ssa.Value) *ssa.Value {
	switch in.Op {
	case code.Closure:
		return b.closure(b.m.Tables.InstanceFor(in.A, f.instance.Binding), x)
	case code.SetCapture:
		b.initialise(x[0], code.FirstCapture+in.A, x[1], forever)
	case code.Block:
		return b.alloc(code.Tag(in.B), x...)
	case code.Field, code.MutableField:
		return b.dataField(x[0], in.A, ssa.Tagged)
	case code.Component:
		return b.fixedField(x[0], in.A)
	case code.Opaque:
		return b.emit(ssa.Opaque, ssa.Tagged, 0, x[0])
	case code.SetField:
		b.setField(x[0], in.A, x[1], in.B == 0)
	case code.Floats:
		return b.floats(x)
	case code.FloatField:
		return b.boxFloat(b.dataField(x[0], in.A, ssa.Float))
	case code.SetFloatField:
		b.setField(x[0], in.A, b.unbox(x[1], ssa.Float), false)
	case code.IsInt:
		return b.boolean(test{ssa.Odd, x[0], nil})
	case code.TagOf:
		return b.tag(b.tagOf(x[0]))
	case code.Predefined:
		return b.constant(b.m.Predefined(code.Exception(in.A)))
	case code.Duplicate:
		return b.runtime(ssa.Duplicate, x...)
	default:
		return b.runtime(ssa.NoRoutine, x...)
	}
	return nil
}

func (b *builder) alloc(tag code.Tag, fields ...*ssa.Value) *ssa.Value {
	block := b.emit(ssa.Alloc, ssa.Tagged, int64(heap.MakeHeader(tag, len(fields))), fields...)
	b.addPrivate(block)
	return block
}

// floats makes a flat block from boxed floats.
func (b *builder) floats(boxed []*ssa.Value) *ssa.Value {
	fields := make([]*ssa.Value, len(boxed))
	for i, x := range boxed {
		fields[i] = b.unbox(x, ssa.Float)
	}
	return b.alloc(code.TagFloats, fields...)
}

// splitOnTag splits the current path on whether v is a block with a tag.
func (b *builder) splitOnTag(v *ssa.Value, tag code.Tag, probability float32) (yes, no path) {
	var others join
	isBlock, isInt := b.split(test{ssa.Even, v, nil}, max(probability, 0.9))
	b.path = isInt
	if b.arrive(&others); b.resume(isBlock) {
		yes, b.path = b.split(b.tagTest(v, tag), probability)
		b.arrive(&others)
	}
	b.merge(&others)
	return yes, b.suspend()
}

func (b *builder) box(tag code.Tag, contents *ssa.Value) *ssa.Value {
	return b.emit(ssa.Box, ssa.Tagged, int64(heap.MakeHeader(tag, 1)), contents)
}

func (b *builder) boxFloat(x *ssa.Value) *ssa.Value { return b.box(code.TagFloat, x) }

// unbox reads a boxed float or integer.
func (b *builder) unbox(v *ssa.Value, rep ssa.Rep) *ssa.Value {
	if v.Op == ssa.Box && v.Args[0].Rep == rep {
		return v.Args[0]
	}
	if block, ok := b.constantBlock(v); ok && rep == ssa.Float {
		return b.g.Constant(ssa.FloatConst, b.m.Wide(block))
	} else if ok {
		return b.word(b.m.Wide(block))
	}
	return b.reuse(operation{op: ssa.Unbox, rep: rep, a: v}, forever)
}
