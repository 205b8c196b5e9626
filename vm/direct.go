package vm

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A directCall spares a host function on numbers the cost of reflection, which
// would be most of its time.
type directCall func(*hostFunction, machine.Args) (heap.Value, error)

// A number is a Go type whose values are ML ints or floats.
type number interface{ int | float64 }

// newDirectCall returns nil unless the function, already matched with t, takes one
// to three ints or as many floats, and returns one of those.
func newDirectCall(function any, t *convert.Type) directCall {
	for {
		param, rest := t.Function()
		if param == nil {
			break
		}
		if t = rest; !isNumber(param) {
			return nil
		}
	}
	if !isNumber(t) {
		return nil
	}
	for _, try := range []func(any) directCall{direct[int, int], direct[int, float64], direct[float64, int], direct[float64, float64]} {
		if call := try(function); call != nil {
			return call
		}
	}
	return nil
}

func isNumber(t *convert.Type) bool { return t.Kind() == code.IntType || t.Kind() == code.FloatType }

func direct[A, R number](function any) directCall {
	var call func(a [3]A) (R, error)
	switch g := function.(type) {
	case func(A) R:
		call = func(a [3]A) (R, error) { return g(a[0]), nil }
	case func(A, A) R:
		call = func(a [3]A) (R, error) { return g(a[0], a[1]), nil }
	case func(A, A, A) R:
		call = func(a [3]A) (R, error) { return g(a[0], a[1], a[2]), nil }
	case func(A) (R, error):
		call = func(a [3]A) (R, error) { return g(a[0]) }
	case func(A, A) (R, error):
		call = func(a [3]A) (R, error) { return g(a[0], a[1]) }
	case func(A, A, A) (R, error):
		call = func(a [3]A) (R, error) { return g(a[0], a[1], a[2]) }
	default:
		return nil
	}
	return func(f *hostFunction, args machine.Args) (heap.Value, error) {
		var in [3]A
		for i := range args {
			in[i] = decodeNumber[A](f.m.inner, args.At(i))
		}
		var out R
		if err := f.run(func() (err error) { out, err = call(in); return err }); err != nil {
			return heap.Unit, err
		}
		return encodeNumber(f.m.inner, out)
	}
}

// isFloat is a constant in each instance.
func isFloat[N number]() bool { return N(1)/2 != 0 }

func decodeNumber[N number](m *machine.Machine, v heap.Value) N {
	if isFloat[N]() {
		return N(m.Float(v))
	}
	return N(v.Int())
}

func encodeNumber[N number](m *machine.Machine, n N) (heap.Value, error) {
	if isFloat[N]() {
		return m.NewFloat(float64(n)), nil
	}
	if v := heap.Int(int64(n)); v.Int() == int64(n) {
		return v, nil
	}
	return heap.Unit, fmt.Errorf("%v does not fit the ML type int", n)
}
