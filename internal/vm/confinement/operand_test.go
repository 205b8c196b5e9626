package confinement

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// An operand makes a value. Nothing is collected meanwhile, so it needs no roots.
type operand func(*forger) heap.Value

// A role says what the machine does with a word, and so which words are its aliases.
type role int

const (
	plainWord role = iota // has no aliases
	blockOffset
	elementIndex
	byteIndex
	classNumber
	instanceNumber
)

// A forger makes operands. Each word that it makes is a point, at which a test may put
// another. Points are numbered in the order of their making.
type forger struct {
	*rig
	// replace, unless nil, gives the word for a point.
	replace func(point int, r role, honest heap.Value) heap.Value
	roles   []role
	// honest gives the original of each word that was replaced.
	honest map[heap.Value]heap.Value
}

func (f *forger) point(r role, v heap.Value) heap.Value {
	f.roles = append(f.roles, r)
	if f.replace == nil {
		return v
	}
	forged := f.replace(len(f.roles)-1, r, v)
	if forged != v {
		f.honest = map[heap.Value]heap.Value{forged: v}
	}
	return forged
}

func (f *forger) makeAll(operands []operand) (values []heap.Value) {
	for _, o := range operands {
		values = append(values, o(f))
	}
	return values
}

// alias returns a word that a mask takes for v. The distance is a multiple of the
// region's size.
func alias(r role, v, distance heap.Value) heap.Value {
	switch r {
	case blockOffset:
		return v + distance
	case elementIndex:
		return heap.Int(v.Int() + int64(distance)/heap.WordSize)
	default:
		return heap.Int(v.Int() + int64(distance))
	}
}

func word(r role, n int64) operand {
	return func(f *forger) heap.Value { return f.point(r, heap.Int(n)) }
}

func number(n int64) operand { return word(plainWord, n) }

func text(s string) operand {
	return func(f *forger) heap.Value { return f.point(blockOffset, f.NewString(s)) }
}

func float(x float64) operand { return wide(code.TagFloat, int64(math.Float64bits(x))) }

func wide(tag code.Tag, n int64) operand {
	return func(f *forger) heap.Value { return f.point(blockOffset, f.NewWide(tag, n)) }
}

func floats(xs ...float64) operand {
	return func(f *forger) heap.Value {
		v := f.NewFloats(len(xs))
		for i, x := range xs {
			f.SetFloatField(v, i, x)
		}
		return f.point(blockOffset, v)
	}
}

func tagged(tag code.Tag, fields ...operand) operand {
	return func(f *forger) heap.Value { return f.point(blockOffset, f.NewBlockOf(tag, f.makeAll(fields)...)) }
}

func block(fields ...operand) operand { return tagged(0, fields...) }

func list(elements ...operand) operand {
	if len(elements) == 0 {
		return number(0)
	}
	return block(elements[0], list(elements[1:]...))
}

// withHeader overwrites the header of a block.
func withHeader(tag code.Tag, length int, o operand) operand {
	return func(f *forger) heap.Value {
		v := o(&forger{rig: f.rig})
		f.InitField(v, -1, heap.MakeHeader(tag, length))
		return f.point(blockOffset, v)
	}
}

// boundless makes a block claim the greatest length, so that any index passes a check.
func boundless(tag code.Tag, o operand) operand { return withHeader(tag, heap.MaxLength, o) }

func closure(function int32, captures ...operand) operand {
	instance := func(f *forger) heap.Value {
		return f.point(instanceNumber, heap.Int(int64(f.Tables.InstanceFor(function, nil).Number)))
	}
	return tagged(code.TagClosure, append([]operand{instance}, captures...)...)
}

// halfApplied is the partial application of pairOf.
func halfApplied(first operand) operand {
	instance := func(f *forger) heap.Value {
		return f.point(instanceNumber, heap.Int(int64(f.Tables.Partial(1, 1).Number)))
	}
	return tagged(code.TagClosure, instance, closure(pairOf), first)
}

// object makes an object of class heir, whose class word has a role.
func object(r role) operand {
	class := func(f *forger) heap.Value { return f.point(r, f.heir.Word()) }
	return tagged(code.TagObject, class, number(99), text("x"), number(7))
}

func shapeOfBase(f *forger) heap.Value {
	shape, _ := f.Tables.Shape(base, nil)
	return f.point(plainWord, heap.Int(int64(shape)))
}

func bindingOfHeir(f *forger) heap.Value {
	return f.point(plainWord, heap.Int(int64(f.heir.Root.Number)))
}

// record makes an extensible record whose one field has label 0.
func record(field operand) operand {
	shape := func(f *forger) heap.Value {
		return f.point(plainWord, f.Tables.Widen(f.RecordOf(heap.Unit), f.Program.Labels[0]).Word())
	}
	return block(shape, field)
}

// A wildValue is of no use to any instruction that expects something else.
type wildValue struct {
	name string
	make operand
}

func raw(v heap.Value) operand { return func(*forger) heap.Value { return v } }

func wildValues() []wildValue {
	const moved = 1<<heap.LengthShift - 1 // the collector's own tag
	return []wildValue{
		{"0", number(0)},
		{"-1", number(-1)},
		{"100000", number(100_000)},
		{"max_int", number(math.MaxInt64 >> 1)},
		{"min_int", number(math.MinInt64 >> 1)},
		{"the word 0", raw(0)},
		{"an unaligned offset", raw(heap.EmptyArray + 2)},
		{"a negative offset", raw(1<<64 - heap.WordSize)},
		{"the bits of a float", raw(heap.Value(math.Float64bits(math.Pi)))},
		{"the last word of the heap", func(f *forger) heap.Value { return f.Mask }},
		{"the offset past the heap", func(f *forger) heap.Value { return f.Mask + heap.WordSize }},
		{"the offset of the decoy", func(f *forger) heap.Value { return f.decoyDistance() }},
		{"an empty array", raw(heap.EmptyArray)},
		{"a string", text("%*.*d%s%(%{")},
		{"a float", float(0.5)},
		{"a closure", closure(pairOf)},
		{"a block of one field", block(number(-5))},
		{"a boundless block", boundless(0, block(number(1)))},
		{"a boundless string", boundless(code.TagString, text("s"))},
		{"a moved block", boundless(moved, block(number(1)))},
		{"a cycle", func(f *forger) heap.Value {
			cell := f.NewBlock(0, 2)
			f.SetField(cell, 1, cell)
			return cell
		}},
	}
}
