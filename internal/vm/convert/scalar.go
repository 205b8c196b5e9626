package convert

import (
	"fmt"
	"math"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// The range of ML's int.
const (
	maxInt = math.MaxInt64 >> 1
	minInt = math.MinInt64 >> 1
)

// BytesPerStep is how much text is copied for one step.
const BytesPerStep = 256

func isInteger(kind reflect.Kind) bool { return kind >= reflect.Int && kind <= reflect.Uint64 }
func isFloat(kind reflect.Kind) bool   { return kind == reflect.Float32 || kind == reflect.Float64 }

func isText(t reflect.Type) bool {
	return t.Kind() == reflect.String || t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

func scalarFits(t reflect.Type, kind code.TypeKind) bool {
	switch kind {
	case code.UnitType:
		return t.Kind() == reflect.Struct && t.NumField() == 0
	case code.BoolType:
		return t.Kind() == reflect.Bool
	case code.CharType, code.IntType, code.Int32Type, code.Int64Type, code.NativeintType:
		return isInteger(t.Kind())
	case code.FloatType:
		return isFloat(t.Kind())
	case code.StringType, code.BytesType:
		return isText(t)
	default:
		return false
	}
}

// guessType returns the ML type that a Go type takes where any would do, with
// variables for its parts, or nil.
func guessType(t reflect.Type) *Type {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return withVariables(code.BoolType, "bool", 0)
	case isInteger(kind):
		return withVariables(code.IntType, "int", 0)
	case isFloat(kind) || isTime(t):
		return withVariables(code.FloatType, "float", 0)
	case isText(t):
		return withVariables(code.StringType, "string", 0)
	case kind == reflect.Pointer:
		return withVariables(code.OptionType, "option", 1)
	case kind == reflect.Slice || kind == reflect.Map:
		return withVariables(code.ListType, "list", 1)
	case kind == reflect.Struct && t.NumField() == 0:
		return withVariables(code.UnitType, "unit", 0)
	case kind == reflect.Struct && len(convertedFields(t)) > 1:
		return withVariables(code.TupleType, "", len(convertedFields(t)))
	default:
		return nil
	}
}

func newVariable() *Type { return &Type{kind: code.TypeVariable, name: "'a"} }

func withVariables(kind code.TypeKind, name string, parts int) *Type {
	t := &Type{kind: kind, name: name}
	for range parts {
		t.args = append(t.args, newVariable())
	}
	return t
}

// naturalType returns the Go type that an ML type takes in an interface value, or
// nil if it stays a handle. An option is its contents or nil, so it has none.
func naturalType(kind code.TypeKind) reflect.Type {
	switch kind {
	case code.UnitType:
		return reflect.TypeFor[struct{}]()
	case code.BoolType:
		return reflect.TypeFor[bool]()
	case code.CharType:
		return reflect.TypeFor[byte]()
	case code.IntType:
		return reflect.TypeFor[int]()
	case code.Int32Type:
		return reflect.TypeFor[int32]()
	case code.Int64Type, code.NativeintType:
		return reflect.TypeFor[int64]()
	case code.FloatType:
		return reflect.TypeFor[float64]()
	case code.StringType:
		return reflect.TypeFor[string]()
	case code.BytesType:
		return reflect.TypeFor[[]byte]()
	case code.ListType, code.ArrayType, code.TupleType:
		return reflect.TypeFor[[]any]()
	case code.RecordType:
		return reflect.TypeFor[map[string]any]()
	default:
		return nil
	}
}

// An integerType says which integers a type has, and the tag of their box if any.
type integerType struct {
	low, high int64
	tag       code.Tag
}

func integerTypeOf(kind code.TypeKind) integerType {
	switch kind {
	case code.CharType:
		return integerType{0, math.MaxUint8, 0}
	case code.Int32Type:
		return integerType{math.MinInt32, math.MaxInt32, code.TagInt32}
	case code.Int64Type:
		return integerType{math.MinInt64, math.MaxInt64, code.TagInt64}
	case code.NativeintType:
		return integerType{math.MinInt64, math.MaxInt64, code.TagNativeint}
	default:
		return integerType{minInt, maxInt, 0}
	}
}

func (c *Converter) encodeScalar(t *Type, x reflect.Value) (heap.Value, error) {
	switch t.kind {
	case code.UnitType:
		return heap.Unit, nil
	case code.BoolType:
		return heap.Bool(x.Bool()), nil
	case code.FloatType:
		return c.Machine.NewFloat(x.Float()), nil
	case code.StringType, code.BytesType:
		c.Machine.Charge(x.Len() / BytesPerStep)
		if x.Kind() == reflect.String {
			return c.Machine.NewString(x.String()), nil
		}
		v := c.Machine.NewBytes(x.Len())
		copy(c.Machine.Bytes(v), x.Bytes())
		return v, nil
	}
	var n int64
	if x.CanInt() {
		n = x.Int()
	} else if x.Uint() > math.MaxInt64 {
		return heap.Unit, fmt.Errorf("%d does not fit the ML type %v", x.Uint(), t)
	} else {
		n = int64(x.Uint())
	}
	switch integers := integerTypeOf(t.kind); {
	case n < integers.low || n > integers.high:
		return heap.Unit, fmt.Errorf("%d does not fit the ML type %v", n, t)
	case integers.tag != 0:
		return c.Machine.NewWide(integers.tag, n), nil
	}
	return heap.Int(n), nil
}

func (c *Converter) decodeScalar(t *Type, v heap.Value, to reflect.Value) error {
	m := c.Machine
	switch t.kind {
	case code.UnitType:
	case code.BoolType:
		to.SetBool(v != heap.False)
	case code.FloatType:
		x, err := c.float(t, v)
		to.SetFloat(x)
		return err
	case code.StringType, code.BytesType:
		return c.decodeText(t, v, to)
	default:
		n, tag := v.Int(), integerTypeOf(t.kind).tag
		if tag != 0 && m.Is(v, tag) {
			n = m.Wide(v)
		} else if tag != 0 || !v.IsInt() {
			return illTyped(t)
		}
		return setInteger(to, n)
	}
	return nil
}

func (c *Converter) float(t *Type, v heap.Value) (float64, error) {
	switch {
	case c.unboxed != nil:
		return *c.unboxed, nil
	case !c.Machine.Is(v, code.TagFloat):
		return 0, illTyped(t)
	}
	return c.Machine.Float(v), nil
}

func (c *Converter) decodeText(t *Type, v heap.Value, to reflect.Value) error {
	m := c.Machine
	if !m.Is(v, code.TagString) {
		return illTyped(t)
	}
	if err := c.spend(m.Length(v)); err != nil {
		return err
	}
	if to.Kind() == reflect.String {
		to.SetString(m.String(v))
	} else {
		to.SetBytes(append([]byte{}, m.Bytes(v)...))
	}
	return nil
}

func setInteger(to reflect.Value, n int64) error {
	switch {
	case to.CanInt() && !to.OverflowInt(n):
		to.SetInt(n)
	case to.CanUint() && n >= 0 && !to.OverflowUint(uint64(n)):
		to.SetUint(uint64(n))
	default:
		return fmt.Errorf("%d does not fit the Go type %v", n, to.Type())
	}
	return nil
}

func illTyped(t *Type) error {
	return fmt.Errorf("the program gave a value that is not of type %v", t)
}
