package vm

// This file carries out a call from ML to Go.

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A hostFunction is a Go func or method under an ML type.
type hostFunction struct {
	m         *Machine
	activity  string // its name in a profile
	function  reflect.Value
	signature *convert.Signature
	// direct, unless nil, calls the function without reflection.
	direct directCall
	// unbound, unless nil, is what the function is known to fit. Its first call binds it.
	unbound *sharedImport
}

// call is the primitive.
func (f *hostFunction) call(_ *machine.Machine, args machine.Args) heap.Value {
	if declared := f.unbound; declared != nil {
		if err := f.bind(f.m.converter.Type(declared.Type), declared.given); err != nil {
			return f.m.raise(err)
		}
	}
	var result heap.Value
	var err error
	if f.direct != nil {
		result, err = f.direct(f, args)
	} else {
		result, err = f.callByReflection(args)
	}
	if err != nil {
		return f.m.raise(err)
	}
	return result
}

// callGo is the primitive that calls the funcs and methods that a program has been given as values.
func (m *Machine) callGo(_ *machine.Machine, operands machine.Args) heap.Value {
	function, callable, args := m.converter.Callee(operands)
	f := hostFunction{m: m, activity: callable.Activity, function: function, signature: callable.Signature}
	result, err := f.callByReflection(args)
	if err != nil {
		return m.raise(err)
	}
	return result
}

func (f *hostFunction) callByReflection(args machine.Args) (heap.Value, error) {
	converter := f.m.converter
	s, err := converter.ForCall(f.signature)
	if err != nil {
		return heap.Unit, err
	}
	var few [4]reflect.Value
	in, err := converter.AppendArguments(few[:0], s, args)
	if err != nil {
		return heap.Unit, err
	}
	var out []reflect.Value
	err = f.run(func() error {
		out = f.function.Call(in)
		return nil
	})
	if err != nil {
		return heap.Unit, err
	}
	failure := examined(s.Failure(out))
	switch {
	case failure == nil:
		return converter.EncodeResults(s, out)
	case s.FailsByValue() && !isException(failure):
		return converter.EncodeFailure(s, failure)
	default:
		return heap.Unit, failure
	}
}

func isException(err error) bool {
	_, found := errors.AsType[*Exception](err)
	return found
}

// run runs the host's own code. Whatever that makes of a stop in a call back into
// ML, the stop goes on.
func (f *hostFunction) run(body func() error) (err error) {
	if f.m.stop != nil {
		panic(f.m.stop)
	}
	inner := f.m.inner
	inner.Wait(f.activity, func() {
		defer func() {
			if cause := recover(); cause != nil {
				err = panicError(cause)
			}
		}()
		err = body()
	})
	if f.m.stop != nil {
		panic(f.m.stop)
	}
	inner.CheckCancelled()
	return examined(err)
}

// examined returns an error of the host's, or another if its methods panic, as those of a nil
// pointer may. That is the host's mistake, and would otherwise be reported as a bug in omlvm.
func examined(err error) (usable error) {
	if err == nil {
		return nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			usable = fmt.Errorf("panic: in a method of the error %T: %v", err, cause)
		}
	}()
	_ = err.Error()
	_ = errors.Is(err, errClosed) // follows every Unwrap
	return err
}

func panicError(cause any) error {
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic: %w", err)
	}
	return fmt.Errorf("panic: %v", cause)
}
