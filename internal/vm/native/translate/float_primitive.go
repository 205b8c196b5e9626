package translate

// This file translates the primitives on floats. Those from floats to a float have formulas.
// The rest take floats apart or convert them, and are expanded here.

import (
	"math"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/native/formula"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

// The layout of a float.
const (
	fractionBits = 52
	exponentMask = 0x7ff
	exponentBias = 1023
)

// floatPrimitive translates the primitive at an index, or returns nil if it takes the
// general path. The machine has checked its arity.
func (b *unitBuilder) floatPrimitive(index int32, args []*ssa.Value) *ssa.Value {
	name := b.m.Program.Primitives[index].Name
	if b.m.Math(index) != nil {
		return b.mathPrimitive(index, formula.Lookup(strings.TrimPrefix(name, "float_")), args)
	}
	float := func(i int) *ssa.Value { return b.unbox(args[i], ssa.Float) }
	switch name {
	case "wide_to_float":
		return b.boxFloat(b.floatOperation(ssa.FloatOfWord, 0, b.unbox(args[0], ssa.Word)))
	case "int32_of_float":
		return b.box(code.TagInt32, b.int32OfFloat(float(0)))
	case "int64_of_float":
		return b.box(code.TagInt64, b.emit(ssa.WordOfFloat, ssa.Word, 0, float(0)))
	case "nativeint_of_float":
		return b.box(code.TagNativeint, b.emit(ssa.WordOfFloat, ssa.Word, 0, float(0)))
	case "int64_bits_of_float":
		return b.box(code.TagInt64, b.bits(float(0), ssa.Word))
	case "int64_float_of_bits":
		return b.boxFloat(b.bits(b.unbox(args[0], ssa.Word), ssa.Float))
	case "int32_bits_of_float":
		return b.boxWide(code.TagInt32, b.singleOfFloat(args[0]))
	case "int32_float_of_bits":
		return b.floatOfSingle(b.unbox(args[0], ssa.Word))
	case "float_signbit":
		return b.boolean(condition{ssa.Less, b.bits(float(0), ssa.Word), b.word(0)})
	case "float_copysign":
		return b.boxFloat(b.floatOperation(ssa.FloatCopySign, 0, float(0), float(1)))
	case "float_classify":
		return b.classify(float(0))
	case "float_ldexp":
		return b.ldexp(index, args)
	case "float_frexp":
		return b.frexp(index, args)
	case "float_fma":
		if steps := formula.Lookup("fma"); b.affords(steps) {
			return b.boxFloat(b.expandFormula(steps, []*ssa.Value{float(0), float(1), float(2)}, nil))
		}
	case "float_modf":
		if steps := formula.Lookup("fraction"); b.affords(steps) {
			fraction := b.boxFloat(b.expandFormula(steps, []*ssa.Value{float(0)}, nil))
			return b.alloc(0, fraction, b.boxFloat(b.floatOperation(ssa.FloatRound, ssa.RoundToZero, float(0))))
		}
	}
	return nil
}

// mathPrimitive applies one of libm's functions of one or two floats.
func (b *unitBuilder) mathPrimitive(index int32, steps []formula.Step, args []*ssa.Value) *ssa.Value {
	// A CPU profile names the functions that take time, for which they take the general path.
	if b.m.SamplesCPU && len(steps) > shortFormula {
		return nil
	}
	x := b.unbox(args[0], ssa.Float)
	y := b.unbox(args[len(args)-1], ssa.Float)
	if x.Op == ssa.FloatConst && y.Op == ssa.FloatConst {
		return b.boxFloat(b.float(b.m.Math(index)(floatIn(x), floatIn(y))))
	}
	application := operation{op: ssa.Math, aux: int64(index), a: x, b: y}
	result := b.facts.find(application)
	if result != nil {
		return b.boxFloat(result)
	}
	inGo := func() *ssa.Value { return b.emit(ssa.Math, ssa.Float, int64(index), x, y) }
	if b.affords(steps) {
		result = b.expandFormula(steps, []*ssa.Value{x, y}, inGo)
	} else {
		result = inGo()
	}
	b.learn(application, result, forever)
	return b.boxFloat(result)
}

// int32OfFloat gives the least int32 for a float out of range.
func (b *unitBuilder) int32OfFloat(x *ssa.Value) *ssa.Value {
	n := b.emit(ssa.WordOfFloat, ssa.Word, 0, x)
	fits, overflows := b.split(condition{ssa.Equal, b.emit(ssa.Signed, ssa.Word, 0, n), n}, 1)
	return b.choose(fits, overflows, func() *ssa.Value { return n }, func() *ssa.Value { return b.word(math.MinInt32) })
}

// exponentField returns the biased exponent of a float's bits.
func (b *unitBuilder) exponentField(bits *ssa.Value) *ssa.Value {
	return b.binary(ssa.Shr, b.binary(ssa.Shl, bits, b.word(1)), b.word(fractionBits+1))
}

// isNormalExponent returns the condition that a biased exponent is that of a normal float.
func (b *unitBuilder) isNormalExponent(biased *ssa.Value) condition {
	return b.inRange(biased, 1, exponentMask-1)
}

// classify returns a Stdlib.fpclass.
func (b *unitBuilder) classify(x *ssa.Value) *ssa.Value {
	const (
		normal = iota
		subnormal
		zero
		infinite
		nan
	)
	bits := b.bits(x, ssa.Word)
	var classified join
	decide := func(class int64, c condition, probability float32) {
		if b.isAlive() {
			yes, no := b.split(c, probability)
			b.resume(yes)
			b.arrive(&classified, b.integer(class))
			b.resume(no)
		}
	}
	decide(normal, b.isNormalExponent(b.exponentField(bits)), 1)
	decide(zero, condition{ssa.FloatEqual, x, b.float(0)}, 0.5)
	decide(nan, condition{ssa.FloatNotEqual, x, x}, 0.5)
	if b.isAlive() {
		decide(subnormal, condition{ssa.Equal, b.exponentField(bits), b.word(0)}, 0.5)
	}
	b.arrive(&classified, b.integer(infinite))
	return b.merge(&classified)[0]
}

// ldexp multiplies by the power of two, if that is itself a normal float.
func (b *unitBuilder) ldexp(index int32, args []*ssa.Value) *ssa.Value {
	x, exponent := args[0], args[1]
	biased := b.offset(b.toWord(exponent), exponentBias)
	multiply := func() *ssa.Value {
		power := b.bits(b.binary(ssa.Shl, biased, b.word(fractionBits)), ssa.Float)
		return b.floatOperation(ssa.FloatMul, 0, b.unbox(x, ssa.Float), power)
	}
	inGo := func() *ssa.Value { return b.unbox(b.callPrimitive(index, args), ssa.Float) }
	isNormal, isExtreme := b.split(b.isNormalExponent(biased), 1)
	return b.boxFloat(b.choose(isNormal, isExtreme, multiply, inGo))
}

// frexp gives a normal float the exponent of 1/2, and leaves any other to Go.
func (b *unitBuilder) frexp(index int32, args []*ssa.Value) *ssa.Value {
	bits := b.bits(b.unbox(args[0], ssa.Float), ssa.Word)
	biased := b.exponentField(bits)
	isNormal, isOther := b.split(b.isNormalExponent(biased), 1)
	var parted join
	if b.resume(isNormal) {
		exponent := b.offset(biased, 1-exponentBias)
		fraction := b.binary(ssa.Sub, bits, b.binary(ssa.Shl, exponent, b.word(fractionBits)))
		b.arrive(&parted, b.bits(fraction, ssa.Float), b.toInteger(exponent))
	}
	if b.resume(isOther) {
		pair := b.callPrimitive(index, args)
		b.arrive(&parted, b.unbox(b.dataField(pair, 0, ssa.Tagged), ssa.Float), b.dataField(pair, 1, ssa.Tagged))
	}
	parts := b.merge(&parted)
	return b.alloc(0, b.boxFloat(parts[0]), parts[1])
}
