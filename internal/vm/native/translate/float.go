package translate

// This file emits arithmetic on unboxed floats, folding constants as it goes.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// float returns a constant float.
func (b *unitBuilder) float(x float64) *ssa.Value {
	return b.g.Constant(ssa.FloatConst, int64(math.Float64bits(x)))
}

func floatIn(constant *ssa.Value) float64 { return math.Float64frombits(uint64(constant.Aux)) }

// bits moves x between a word and a float.
func (b *unitBuilder) bits(x *ssa.Value, to ssa.Rep) *ssa.Value {
	switch x.Op {
	case ssa.Const:
		return b.g.Constant(ssa.FloatConst, x.Aux)
	case ssa.FloatConst:
		return b.word(x.Aux)
	case ssa.Bits:
		return x.Args[0]
	case ssa.TableEntry:
		return b.emit(ssa.TableEntry, to, x.Aux, x.Args...)
	default:
		return b.emit(ssa.Bits, to, 0, x)
	}
}

// floatOperation returns the result of an operation whose result is a float.
func (b *unitBuilder) floatOperation(op ssa.Op, aux int64, args ...*ssa.Value) *ssa.Value {
	if op == ssa.FloatOfWord && args[0].Op == ssa.Const {
		return b.float(float64(args[0].Aux))
	}
	if op == ssa.FloatDiv && args[1].Op == ssa.FloatConst && hasExactInverse(floatIn(args[1])) {
		return b.floatOperation(ssa.FloatMul, 0, args[0], b.float(1/floatIn(args[1])))
	}
	var constants [3]float64
	for i, arg := range args {
		if arg.Op != ssa.FloatConst {
			return b.emit(op, ssa.Float, aux, args...)
		}
		constants[i] = floatIn(arg)
	}
	result := evaluateFloat(op, aux, constants[0], constants[1], constants[2])
	if math.IsNaN(result) { // which NaN it is depends on the order of the instruction's operands
		return b.emit(op, ssa.Float, aux, args...)
	}
	return b.float(result)
}

// hasExactInverse reports whether x is a power of two whose inverse is finite. To divide by it
// is then to multiply by that inverse, which is several times quicker.
func hasExactInverse(x float64) bool {
	fraction, _ := math.Frexp(x)
	return math.Abs(fraction) == 0.5 && !math.IsInf(1/x, 0)
}

func evaluateFloat(op ssa.Op, aux int64, x, y, z float64) float64 {
	switch op {
	case ssa.FloatAdd:
		return x + y
	case ssa.FloatSub:
		return x - y
	case ssa.FloatMul:
		return x * y
	case ssa.FloatDiv:
		return x / y
	case ssa.FloatNegate:
		return -x
	case ssa.FloatAbs:
		return math.Abs(x)
	case ssa.FloatSqrt:
		return math.Sqrt(x)
	case ssa.FloatCopySign:
		return math.Copysign(x, y)
	case ssa.FloatRound:
		return [...]float64{ssa.RoundDown: math.Floor(x), ssa.RoundUp: math.Ceil(x), ssa.RoundToZero: math.Trunc(x)}[aux]
	case ssa.FloatMulAdd:
		if aux&ssa.NegateProduct != 0 {
			x = -x
		}
		if aux&ssa.NegateAddend != 0 {
			z = -z
		}
		return math.FMA(x, y, z)
	default:
		panic("BUG: cannot fold " + op.String())
	}
}

// floatsSatisfy evaluates a condition on two constant floats.
func floatsSatisfy(c condition) bool {
	x, y := floatIn(c.a), floatIn(c.b)
	switch c.cond {
	case ssa.FloatEqual:
		return x == y
	case ssa.FloatLess:
		return x < y
	case ssa.FloatLessEqual:
		return x <= y
	default:
		return !floatsSatisfy(c.not())
	}
}
