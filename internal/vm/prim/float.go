package prim

// This file lists the primitives on floats, and has those that take a float apart.

import (
	"math"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/libm"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var floatPrimitives = []entry{
	{"float_of_string", 1, floatOfString},
	{"float_to_string", 1, floatToString},
	{"float_classify", 1, floatClassify},
	{"float_signbit", 1, floatSignbit},
	{"float_copysign", 2, floatCopysign},
	{"float_fma", 3, floatFMA},
	{"float_frexp", 1, floatFrexp},
	{"float_ldexp", 2, floatLdexp},
	{"float_modf", 1, floatModf},
}

// lookupMath returns the primitive for one of C's functions from floats to a float.
func lookupMath(name string) (machine.Primitive, bool) {
	for _, e := range unaryFunctions {
		if e.name == name {
			return unaryMath(e.apply), true
		}
	}
	for _, e := range binaryFunctions {
		if e.name == name {
			return binaryMath(e.apply), true
		}
	}
	return machine.Primitive{}, false
}

func unaryMath(f func(float64) float64) machine.Primitive {
	return machine.Primitive{
		Arity: 1,
		Math:  func(x, _ float64) float64 { return f(x) },
		Call:  func(m *machine.Machine, a machine.Args) heap.Value { return m.NewFloat(f(m.Float(a.At(0)))) },
	}
}

func binaryMath(f func(x, y float64) float64) machine.Primitive {
	return machine.Primitive{Arity: 2, Math: f, Call: func(m *machine.Machine, a machine.Args) heap.Value {
		return m.NewFloat(f(m.Float(a.At(0)), m.Float(a.At(1))))
	}}
}

// Each of these has the name of its function in lower case, by which the native engine
// finds its formula.
var unaryFunctions = []struct {
	name  string
	apply func(float64) float64
}{
	{"cbrt", libm.Cbrt}, {"exp", libm.Exp}, {"exp2", libm.Exp2}, {"expm1", libm.Expm1},
	{"log", libm.Log}, {"log2", libm.Log2}, {"log10", libm.Log10}, {"log1p", libm.Log1p},
	{"sin", libm.Sin}, {"cos", libm.Cos}, {"tan", libm.Tan},
	{"asin", libm.Asin}, {"acos", libm.Acos}, {"atan", libm.Atan},
	{"sinh", libm.Sinh}, {"cosh", libm.Cosh}, {"tanh", libm.Tanh},
	{"asinh", libm.Asinh}, {"acosh", libm.Acosh}, {"atanh", libm.Atanh},
	{"erf", libm.Erf}, {"erfc", libm.Erfc},
	{"floor", libm.Floor}, {"ceil", libm.Ceil}, {"trunc", libm.Trunc}, {"round", libm.Round},
}

var binaryFunctions = []struct {
	name  string
	apply func(x, y float64) float64
}{
	{"pow", libm.Pow}, {"atan2", libm.Atan2}, {"hypot", libm.Hypot}, {"fmod", libm.Fmod},
	{"nextafter", libm.Nextafter},
}

// floatClassify returns a Stdlib.fpclass.
func floatClassify(m *machine.Machine, a machine.Args) heap.Value {
	const (
		normal = iota
		subnormal
		zero
		infinite
		nan
	)
	switch x := math.Abs(m.Float(a.At(0))); {
	case x == 0:
		return integer(zero)
	case x < 0x1p-1022:
		return integer(subnormal)
	case x <= math.MaxFloat64:
		return integer(normal)
	case math.IsNaN(x):
		return integer(nan)
	}
	return integer(infinite)
}

func floatSignbit(m *machine.Machine, a machine.Args) heap.Value {
	return heap.Bool(math.Signbit(m.Float(a.At(0))))
}

func floatCopysign(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewFloat(math.Copysign(m.Float(a.At(0)), m.Float(a.At(1))))
}

func floatFMA(m *machine.Machine, a machine.Args) heap.Value {
	return m.NewFloat(libm.FMA(m.Float(a.At(0)), m.Float(a.At(1)), m.Float(a.At(2))))
}

func floatFrexp(m *machine.Machine, a machine.Args) heap.Value {
	fraction, exponent := math.Frexp(m.Float(a.At(0)))
	return m.NewBlockOf(0, m.NewFloat(fraction), integer(exponent))
}

func floatLdexp(m *machine.Machine, a machine.Args) heap.Value {
	x := m.Float(a.At(0))
	if math.IsNaN(x) {
		return m.NewFloat(x + x) // which makes it quiet, as a multiplication would
	}
	return m.NewFloat(math.Ldexp(x, intAt(a, 1)))
}

func floatModf(m *machine.Machine, a machine.Args) heap.Value {
	x := m.Float(a.At(0))
	first := m.Hold(m.NewFloat(libm.Fraction(x)))
	defer m.Release(first)
	second := m.NewFloat(libm.Trunc(x))
	return m.NewBlockOf(0, m.Held(first), second)
}
