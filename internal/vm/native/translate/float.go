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
	if op == ssa.FloatDiv && args[1].Op == ssa.FloatConst {
		if quotient := b.divideByConstant(args[0], floatIn(args[1])); quotient != nil {
			return quotient
		}
	}
	var constants [3]float64
	for i, arg := range args {
		if arg.Op != ssa.FloatConst {
			return b.emit(op, ssa.Float, aux, args...)
		}
		constants[i] = floatIn(arg)
	}
	result := evaluateFloat(op, aux, constants[0], constants[1], constants[2])
	if math.IsNaN(result) { // Go may swap the operands, whose order decides between two NaNs
		return b.emit(op, ssa.Float, aux, args...)
	}
	return b.float(result)
}

// divideByConstant returns x / divisor by way of the divisor's inverse, which is several times
// quicker than a division. It returns nil unless that is sure to give the same float.
func (b *unitBuilder) divideByConstant(x *ssa.Value, divisor float64) *ssa.Value {
	inverse := 1 / divisor
	fraction, _ := math.Frexp(divisor)
	if math.Abs(fraction) == 0.5 && !math.IsInf(inverse, 0) {
		return b.floatOperation(ssa.FloatMul, 0, x, b.float(inverse)) // the inverse is exact
	}

	// One correction by the remainder gives the nearest float (Brisebarre, Muller and Raina,
	// "Accelerating correctly rounded floating-point division when the divisor is known in
	// advance"). That fails for infinities, for -0 and on underflow, so x must be an integer.
	isModerate := math.Abs(divisor) > 0x1p-500 && math.Abs(divisor) < 0x1p500
	if x.Op != ssa.FloatOfWord || !isModerate || !b.FusesAndRounds {
		return nil
	}
	estimate := b.floatOperation(ssa.FloatMul, 0, x, b.float(inverse))
	remainder := b.floatOperation(ssa.FloatMulAdd, ssa.NegateProduct, estimate, b.float(divisor), x)
	return b.floatOperation(ssa.FloatMulAdd, 0, remainder, b.float(inverse), estimate)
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
