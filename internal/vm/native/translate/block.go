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
		b.initialise(x[0], code.FirstCapture+in.A, x[1], untilCall)
	case code.Block:
		return b.alloc(code.Tag(in.B), x...)
	case code.Field, code.Component:
		return b.field(x[0], in.A)
	case code.MutableField:
		return b.reuse(fieldLoad(x[0], in.A, ssa.Tagged), untilStore)
	case code.SetField:
		b.setField(x[0], in.A, x[1], in.B == 0)
	case code.Floats:
		return b.floats(x)
	case code.FloatField:
		return b.boxFloat(b.reuse(fieldLoad(x[0], in.A, ssa.Float), untilStore))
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
	return b.emit(ssa.Alloc, ssa.Tagged, int64(heap.MakeHeader(tag, len(fields))), fields...)
}

// floats makes a flat block from boxed floats.
func (b *builder) floats(boxed []*ssa.Value) *ssa.Value {
	const remembered = 4
	fields := make([]*ssa.Value, len(boxed))
	for i, x := range boxed {
		fields[i] = b.unbox(x, ssa.Float)
	}
	block := b.alloc(code.TagFloats, fields...)
	for i, x := range fields[:min(len(fields), remembered)] {
		b.learn(fieldLoad(block, int32(i), ssa.Float), x, untilStore)
	}
	return block
}

func fieldOffset(i int32) int64 { return int64(i+1) * heap.WordSize }

func fieldLoad(block *ssa.Value, i int32, rep ssa.Rep) operation {
	return operation{op: ssa.Load, rep: rep, aux: fieldOffset(i), a: block}
}

// field reads a field that never changes.
func (b *builder) field(block *ssa.Value, i int32) *ssa.Value {
	if v := b.knownField(block, i); v != nil {
		return v
	}
	return b.reuse(fieldLoad(block, i, ssa.Tagged), forever)
}

func (b *builder) storeField(block *ssa.Value, i int32, v *ssa.Value, barrier bool, lasts lifetime) *ssa.Value {
	store := b.emit(ssa.Store, ssa.Nothing, fieldOffset(i), block, v)
	if barrier {
		store.Flags = ssa.Barrier
	}
	if v.Rep == ssa.Float {
		b.learn(fieldLoad(block, i, ssa.Float), v, lasts)
	} else {
		b.learn(fieldLoad(block, i, ssa.Tagged), v, lasts)
	}
	return store
}

func (b *builder) setField(block *ssa.Value, i int32, v *ssa.Value, barrier bool) {
	b.forgetField(fieldOffset(i))
	b.storeField(block, i, v, barrier, untilStore)
}

// initialise gives a field to an object or a closure that is not yet in use.
func (b *builder) initialise(block *ssa.Value, i int32, v *ssa.Value, lasts lifetime) {
	if block.Op == ssa.Alloc {
		block.Flags |= ssa.Initial
	}
	b.storeField(block, i, v, true, lasts).Flags |= ssa.Initial
}

// tagOf returns the tag of a block, as a plain word.
func (b *builder) tagOf(block *ssa.Value) *ssa.Value {
	if tag, known := b.knownTag(block); known {
		return b.word(int64(tag))
	}
	return b.reuse(operation{op: ssa.LoadTag, rep: ssa.Word, a: block}, untilStore)
}

// splitOnTag splits the current path on whether v is a block with a tag.
func (b *builder) splitOnTag(v *ssa.Value, tag code.Tag, probability float32) (yes, no path) {
	var others join
	isBlock, isInt := b.split(test{ssa.Even, v, nil}, max(probability, 0.9))
	b.path = isInt
	if b.arrive(&others); b.resume(isBlock) {
		yes, b.path = b.split(test{ssa.Equal, b.tagOf(v), b.word(int64(tag))}, probability)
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
