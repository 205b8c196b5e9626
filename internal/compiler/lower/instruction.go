package lower

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// instruction returns the one instruction that an operation is, without arguments.
func instruction(u use, name string) (ir.Op, bool) {
	for _, plain := range plainInstructions {
		if plain.name == name {
			return ir.Op{Op: plain.op, A: plain.a, B: plain.b}, true
		}
	}
	if condition := slices.Index(conditionNames[:], name); condition >= 0 {
		operands := operandsOf(kindOf(u.Env, u.param(0)))
		// A value equals an integer or a constant constructor only if it is that very word.
		isEquality := int32(condition) == code.Equal || int32(condition) == code.NotEqual
		hasImmediate := len(u.args) > 1 && (u.isImmediate(0) || u.isImmediate(1))
		if isEquality && hasImmediate {
			operands = code.IntOperands
		}
		return ir.Op{Op: code.Test, A: operands, B: int32(condition)}, true
	}
	switch name {
	case "compare":
		return ir.Op{Op: code.Compare, A: operandsOf(kindOf(u.Env, u.param(0)))}, true
	case "field0", "field1":
		op := code.MutableField
		if _, ok := head(u.Env, u.param(0)).Desc().(*types.Tuple); ok {
			op = code.Field
		}
		return ir.Op{Op: op, A: flag(name == "field1")}, true
	case "array_safe_get", "array_unsafe_get":
		return ir.Op{Op: code.ArrayGet, A: elementsOf(u.Env, u.param(0)), B: flag(name == "array_unsafe_get")}, true
	case "array_safe_set", "array_unsafe_set":
		return ir.Op{Op: code.ArraySet, A: elementsOf(u.Env, u.param(0)), B: flag(name == "array_unsafe_set")}, true
	}
	if op, ok := numberInstruction(name); ok {
		return op, true
	}
	return wideInstruction(name)
}

// conditionNames is indexed by condition.
var conditionNames = [...]string{"equal", "notequal", "lessthan", "greaterequal", "greaterthan", "lessequal"}

var plainInstructions = [...]struct {
	name string
	op   code.Op
	a, b int32
}{
	{"addint", code.Add, 0, 0},
	{"subint", code.Sub, 0, 0},
	{"mulint", code.Mul, 0, 0},
	{"divint", code.Div, 0, 0},
	{"modint", code.Mod, 0, 0},
	{"andint", code.And, 0, 0},
	{"orint", code.Or, 0, 0},
	{"xorint", code.Xor, 0, 0},
	{"lslint", code.ShiftLeft, 0, 0},
	{"asrint", code.ShiftRight, 0, 0},
	{"lsrint", code.ShiftRightLogical, 0, 0},
	{"negint", code.Negate, 0, 0},
	{"boolnot", code.Not, 0, 0},
	{"eq", code.Test, code.IntOperands, code.Equal},
	{"noteq", code.Test, code.IntOperands, code.NotEqual},

	{"addfloat", code.FloatAdd, 0, 0},
	{"subfloat", code.FloatSub, 0, 0},
	{"mulfloat", code.FloatMul, 0, 0},
	{"divfloat", code.FloatDiv, 0, 0},
	{"negfloat", code.FloatNegate, 0, 0},
	{"absfloat", code.FloatAbs, 0, 0},
	{"sqrtfloat", code.FloatSqrt, 0, 0},
	{"floatofint", code.FloatOfInt, 0, 0},
	{"intoffloat", code.IntOfFloat, 0, 0},

	{"array_length", code.ArrayLength, 0, 0},
	{"floatarray_length", code.ArrayLength, 0, 0},
	{"floatarray_safe_get", code.ArrayGet, code.FloatElements, 0},
	{"floatarray_unsafe_get", code.ArrayGet, code.FloatElements, 1},
	{"floatarray_safe_set", code.ArraySet, code.FloatElements, 0},
	{"floatarray_unsafe_set", code.ArraySet, code.FloatElements, 1},

	{"string_length", code.StringLength, 0, 0},
	{"string_safe_get", code.StringGet, 0, 0},
	{"string_unsafe_get", code.StringGet, 1, 0},
	{"string_safe_set", code.StringSet, 0, 0},
	{"string_unsafe_set", code.StringSet, 1, 0},
	{"bytes_length", code.StringLength, 0, 0},
	{"bytes_safe_get", code.StringGet, 0, 0},
	{"bytes_unsafe_get", code.StringGet, 1, 0},
	{"bytes_safe_set", code.StringSet, 0, 0},
	{"bytes_unsafe_set", code.StringSet, 1, 0},

	{"raise_notrace", code.Raise, code.RaiseNoTrace, 0},
	{"reraise", code.Raise, code.RaiseAgain, 0},
	{"opaque", code.Opaque, 0, 0},
	{"fiber_resume", code.Resume, 0, 0},
	{"fiber_raise", code.Resume, 1, 0},
	{"fiber_yield", code.Yield, 0, 0},
	{"object_copy", code.CopyObject, 0, 0},
	{"obj_is_int", code.IsInt, 0, 0},
	{"obj_tag", code.TagOf, 0, 0},
	{"obj_field", code.ArrayGet, code.AnyElements, 1},
	{"obj_set_field", code.ArraySet, code.AnyElements, 1},
}

// wideNames is indexed by the operations on boxed integers.
var wideNames = [...]string{"add", "sub", "mul", "div", "mod", "and", "or", "xor", "lsl", "asr", "lsr"}

// wideTag returns the tag of a type of boxed integers, or 0.
func wideTag(name string) code.Tag {
	switch name {
	case "int32":
		return code.TagInt32
	case "int64":
		return code.TagInt64
	case "nativeint":
		return code.TagNativeint
	}
	return 0
}

// wideInstruction decodes names such as int64_add and int32_of_int.
func wideInstruction(name string) (ir.Op, bool) {
	width, operation, _ := strings.Cut(name, "_")
	tag := int32(wideTag(width))
	direction, other, _ := strings.Cut(operation, "_")
	switch index := slices.Index(wideNames[:], operation); {
	case tag == 0:
	case index >= 0:
		return ir.Op{Op: code.Wide, A: tag, B: int32(index)}, true
	case operation == "of_int":
		return ir.Op{Op: code.WideOfInt, A: tag}, true
	case operation == "to_int":
		return ir.Op{Op: code.IntOfWide}, true
	case direction == "of" && wideTag(other) != 0:
		return ir.Op{Op: code.WideConvert, A: tag}, true
	case direction == "to" && wideTag(other) != 0:
		return ir.Op{Op: code.WideConvert, A: int32(wideTag(other))}, true
	}
	return ir.Op{}, false
}
