package vm

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A directCall spares a host function on plain values the cost of reflection, which
// would be most of its time.
type directCall func(*hostFunction, machine.Args) (heap.Value, error)

// A plain type converts without a codec.
type plain interface {
	int | float64 | string | bool | struct{}
}

// newDirectCall returns nil unless the function, already matched with t, takes one
// to three ints, floats or strings, and returns a plain value or nothing.
func newDirectCall(function any, t *convert.Type) directCall {
	for param, rest := t.Function(); param != nil; param, rest = t.Function() {
		t = rest
		if !isPlain(param) {
			return nil
		}
	}
	if !isPlain(t) {
		return nil
	}
	return firstDirect(function, taking[int], taking[float64], taking[string])
}

func isPlain(t *convert.Type) bool {
	switch t.Kind() {
	case code.IntType, code.FloatType, code.StringType, code.BoolType, code.UnitType:
		return true
	}
	return false
}

func firstDirect(function any, tries ...func(any) directCall) directCall {
	for _, try := range tries {
		if call := try(function); call != nil {
			return call
		}
	}
	return nil
}

func taking[A plain](function any) directCall {
	return firstDirect(function, returning[A, int], returning[A, float64], returning[A, string], returning[A, bool], procedure[A])
}

func returning[A, R plain](function any) directCall {
	switch g := function.(type) {
	case func(A) R:
		return direct(func(a, _, _ A) (R, error) { return g(a), nil })
	case func(A, A) R:
		return direct(func(a, b, _ A) (R, error) { return g(a, b), nil })
	case func(A, A, A) R:
		return direct(func(a, b, c A) (R, error) { return g(a, b, c), nil })
	case func(A) (R, error):
		return direct(func(a, _, _ A) (R, error) { return g(a) })
	case func(A, A) (R, error):
		return direct(func(a, b, _ A) (R, error) { return g(a, b) })
	}
	return nil
}

func procedure[A plain](function any) directCall {
	switch g := function.(type) {
	case func(A):
		return direct(func(a, _, _ A) (unit struct{}, _ error) { g(a); return unit, nil })
	case func(A, A):
		return direct(func(a, b, _ A) (unit struct{}, _ error) { g(a, b); return unit, nil })
	case func(A) error:
		return direct(func(a, _, _ A) (unit struct{}, _ error) { return unit, g(a) })
	}
	return nil
}

func direct[A, R plain](call func(a, b, c A) (R, error)) directCall {
	return func(f *hostFunction, args machine.Args) (heap.Value, error) {
		var in [3]A
		for i := range args {
			decodePlain(f.m.inner, args.At(i), &in[i])
		}
		var out R
		if err := f.run(func() (err error) { out, err = call(in[0], in[1], in[2]); return err }); err != nil {
			return heap.Unit, err
		}
		return encodePlain(f.m.inner, &out)
	}
}

func decodePlain(m *machine.Machine, v heap.Value, to any) {
	switch to := to.(type) {
	case *int:
		*to = int(v.Int())
	case *float64:
		*to = m.Float(v)
	case *string:
		*to = m.String(v)
		m.Charge(len(*to) / convert.BytesPerStep)
	}
}

func encodePlain(m *machine.Machine, from any) (heap.Value, error) {
	switch from := from.(type) {
	case *int:
		if v := heap.Int(int64(*from)); v.Int() == int64(*from) {
			return v, nil
		}
		return heap.Unit, fmt.Errorf("%d does not fit the ML type int", *from)
	case *float64:
		return m.NewFloat(*from), nil
	case *string:
		m.Charge(len(*from) / convert.BytesPerStep)
		return m.NewString(*from), nil
	case *bool:
		return heap.Bool(*from), nil
	}
	return heap.Unit, nil
}
