package convert

// This file converts the commonest arguments and results without reflection, which would be
// much of a short call's cost.

import (
	"math"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// PlainCall converts the arguments of a function of type t into operands, and returns the type of
// its result. It returns nil unless there are arguments, and they and the result are plain and of
// just the right types. It never collects or fails, so it may be called outside Machine.Protect.
func (c *Converter) PlainCall(t *Type, args []any, result any, operands machine.Args) *Type {
	for i, arg := range args {
		if t.kind != code.FunctionType {
			return nil
		}
		v, kind := heap.Raised, t.args[0].kind
		if n, isInt := arg.(int); !isInt {
			v = c.encodePlain(arg, kind)
		} else if kind == code.IntType && int64(n) >= minInt && int64(n) <= maxInt {
			v = heap.Int(int64(n))
		}
		if v == heap.Raised {
			return nil
		}
		operands[len(operands)-1-i] = v
		t = t.args[1]
	}
	if len(args) == 0 || !isPlainResult(result, t.kind) {
		return nil
	}
	return t
}

// encodePlain returns heap.Raised if x is not plain, or if the nursery has no room for it.
func (c *Converter) encodePlain(x any, kind code.TypeKind) heap.Value {
	m := c.Machine
	const overhead = 2 * heap.WordSize // a header, and a word that is not full
	hasRoom := m.Alloc+overhead+BytesPerStep <= m.Limit
	switch x := x.(type) {
	case bool:
		if kind == code.BoolType {
			return heap.Bool(x)
		}
	case nil:
		if kind == code.UnitType {
			return heap.Unit
		}
	case float64:
		if kind == code.FloatType && hasRoom {
			return m.NewFloat(x)
		}
	case string:
		if kind == code.StringType && hasRoom && len(x) < BytesPerStep {
			v := m.NewYoung(code.TagString, len(x))
			clear(m.Fields(v))
			copy(m.Bytes(v), x)
			return v
		}
	}
	return heap.Raised
}

func isPlainResult(result any, kind code.TypeKind) bool {
	switch to := result.(type) {
	case *int:
		return to != nil && kind == code.IntType && math.MaxInt >= maxInt
	case *float64:
		return to != nil && kind == code.FloatType
	case *bool:
		return to != nil && kind == code.BoolType
	case *string:
		return to != nil && kind == code.StringType
	case nil:
		return kind == code.UnitType
	}
	return false
}

// DecodePlain is Decode for the result of a PlainCall.
func (c *Converter) DecodePlain(v heap.Value, result any, t *Type) error {
	switch to := result.(type) {
	case *int:
		if !v.IsInt() {
			return illTyped(t)
		}
		*to = int(v.Int())
	case *float64:
		if !c.Machine.Is(v, code.TagFloat) {
			return illTyped(t)
		}
		*to = c.Machine.Float(v)
	case *bool:
		*to = v != heap.False
	case *string:
		c.startDecoding()
		return c.decodeText(t, v, reflect.ValueOf(to).Elem())
	}
	return nil
}

// Peek returns the value of a handle and its type, which is not an instance. The type is nil if the
// handle has been released.
func (h *Handle) Peek() (heap.Value, *Type) {
	if h.typ == nil {
		return heap.Unit, nil
	}
	return h.converter.Machine.Handle(h.root), h.typ
}
