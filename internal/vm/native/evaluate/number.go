package evaluate

// This file carries out arithmetic and comparisons.

import (
	"cmp"
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

func divide(m *machine.Machine, op code.Op, x, y int64) heap.Value {
	switch {
	case y == 0:
		return m.RaiseConstant(code.DivisionByZero)
	case op == code.Div:
		return heap.Int(x / y)
	default:
		return heap.Int(x % y)
	}
}

func floatOperation(m *machine.Machine, op code.Op, a machine.Args) float64 {
	x := m.Float(a.At(0))
	switch op {
	case code.FloatNegate:
		return -x
	case code.FloatAbs:
		return math.Abs(x)
	case code.FloatSqrt:
		return math.Sqrt(x)
	}
	// Go may swap the operands of + and *, and the first decides which NaN is the result.
	if math.IsNaN(x) {
		return x + x
	}
	y := m.Float(a.At(1))
	switch op {
	case code.FloatAdd:
		return x + y
	case code.FloatSub:
		return x - y
	case code.FloatMul:
		return x * y
	default:
		return x / y
	}
}

// convert changes the type of a number.
func convert(m *machine.Machine, in code.Instr, v heap.Value) heap.Value {
	switch in.Op {
	case code.FloatOfInt:
		return m.NewFloat(float64(v.Int()))
	case code.IntOfFloat:
		x := m.Float(v)
		if math.Abs(x) < 1<<63 {
			return heap.Int(int64(x))
		}
		return heap.Int(0)
	case code.WideOfInt:
		return boxWide(m, code.Tag(in.A), v.Int())
	case code.IntOfWide:
		return heap.Int(m.Wide(v))
	default:
		return boxWide(m, code.Tag(in.A), m.Wide(v))
	}
}

// boxWide boxes an integer. An int32 is held with its sign extended to 64 bits.
func boxWide(m *machine.Machine, tag code.Tag, n int64) heap.Value {
	if tag == code.TagInt32 {
		n = int64(int32(n))
	}
	return m.NewWide(tag, n)
}

func wideOperation(m *machine.Machine, in code.Instr, first, second heap.Value) heap.Value {
	tag := code.Tag(in.A)
	x := m.Wide(first)
	if in.B == code.WideShiftLeft || in.B == code.WideShiftRight || in.B == code.WideShiftRightLogical {
		return boxWide(m, tag, shiftWide(in.B, tag, x, second.Int()))
	}
	y := m.Wide(second)
	if y == 0 && (in.B == code.WideDiv || in.B == code.WideMod) {
		return m.RaiseConstant(code.DivisionByZero)
	}
	switch in.B {
	case code.WideAdd:
		x += y
	case code.WideSub:
		x -= y
	case code.WideMul:
		x *= y
	case code.WideDiv:
		x /= y
	case code.WideMod:
		x %= y
	case code.WideAnd:
		x &= y
	case code.WideOr:
		x |= y
	case code.WideXor:
		x ^= y
	}
	return boxWide(m, tag, x)
}

func shiftWide(operation int32, tag code.Tag, x, count int64) int64 {
	unsigned := uint64(x)
	count &= 63
	if tag == code.TagInt32 {
		unsigned = uint64(uint32(x))
		count &= 31
	}
	switch operation {
	case code.WideShiftLeft:
		return x << count
	case code.WideShiftRight:
		return x >> count
	default:
		return int64(unsigned >> count)
	}
}

func test(m *machine.Machine, in code.Instr, x, y heap.Value) heap.Value {
	switch in.A {
	case code.IntOperands:
		return heap.Bool(holds(in.B, int64(x), int64(y)))
	case code.WideOperands:
		return heap.Bool(holds(in.B, m.Wide(x), m.Wide(y)))
	case code.FloatOperands:
		return heap.Bool(holds(in.B, m.Float(x), m.Float(y)))
	default:
		return m.Test(in.B, x, y)
	}
}

func holds[T int64 | float64](condition int32, x, y T) bool {
	switch condition {
	case code.Equal:
		return x == y
	case code.NotEqual:
		return x != y
	case code.Less:
		return x < y
	case code.GreaterEqual:
		return x >= y
	case code.Greater:
		return x > y
	default:
		return x <= y
	}
}

func compare(m *machine.Machine, kind int32, x, y heap.Value) heap.Value {
	var order int
	switch kind {
	case code.IntOperands:
		order = cmp.Compare(int64(x), int64(y))
	case code.WideOperands:
		order = cmp.Compare(m.Wide(x), m.Wide(y))
	case code.FloatOperands:
		order = cmp.Compare(m.Float(x), m.Float(y))
	default:
		return m.Compare(x, y)
	}
	return heap.Int(int64(order))
}
