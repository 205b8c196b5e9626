package vm

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Value is a handle on an ML value of any type. It keeps the value alive and
// follows it through collections, until it is released or becomes unreachable.
type Value convert.Handle

func (v *Value) handle() *convert.Handle { return (*convert.Handle)(v) }

var errNilValue = errors.New("vm: the Value is nil")

// A valueUse is what is done with a value and an instance of its type, within its machine.
type valueUse func(*Machine, heap.Value, *convert.Type) error

// use enters the value's machine, and runs f.
func (v *Value) use(ctx context.Context, f valueUse) error {
	m, ok := v.handle().Owner().(*Machine)
	if !ok {
		return errNilValue
	}
	return m.enter(ctx, func() error { return v.open(m, f) })
}

// read is use for an f that runs no ML.
func (v *Value) read(f valueUse) error {
	m, ok := v.handle().Owner().(*Machine)
	if !ok {
		return errNilValue
	}
	return m.enterToRead(func() error { return v.open(m, f) })
}

func (v *Value) open(m *Machine, f valueUse) error {
	value, t, err := m.converter.Open(v.handle())
	if err != nil {
		return fmt.Errorf("vm: %w", err)
	}
	return f(m, value, t)
}

// Type returns the value's ML type as text, or "" once it is released.
func (v *Value) Type() string {
	if v == nil || v.handle().Type() == nil {
		return ""
	}
	return v.handle().Type().String()
}

// Release lets the value go at once. Until then it counts against MaxHeap.
func (v *Value) Release() {
	if m, ok := v.handle().Owner().(*Machine); ok && m.state != closed {
		m.converter.Release(v.handle())
	}
}

// Decode converts the value, and stores it where result points.
func (v *Value) Decode(result any) error {
	return v.read(func(m *Machine, value heap.Value, t *convert.Type) error {
		if result == nil {
			return nil
		}
		return m.apply(callee{"the value", m.inner.Hold(value), t}, nil, result)
	})
}

// Call applies a function, and stores what it returns where result points, unless
// result is nil. Labelled and optional arguments are given in their place in the
// function's type, and nil stands for unit or an omitted option. With a nil result, it
// is an error to give too few arguments for the function to start.
//
// If the function returns an ML result, result may point to a place for what Ok holds.
// An Error is then returned as a *ResultError.
func (v *Value) Call(ctx context.Context, result any, args ...any) error {
	if m, _ := v.handle().Owner().(*Machine); m != nil && m.state != closed {
		f, t := v.handle().Peek()
		if isPlain, err := m.callPlainly(ctx, "the function", f, t, args, result); isPlain {
			return err
		}
	}
	return v.use(ctx, func(m *Machine, f heap.Value, t *convert.Type) error {
		return m.apply(callee{"the function", m.inner.Hold(f), t}, args, result)
	})
}

// Send sends a message to an object, with arguments and a result as for Call.
func (v *Value) Send(ctx context.Context, result any, method string, args ...any) error {
	return v.use(ctx, func(m *Machine, object heap.Value, t *convert.Type) error {
		methodType := t.Method(method)
		instance, found := m.findMethod(object, method)
		if methodType == nil || !found {
			return fmt.Errorf("vm: a value of type %v has no method %s", t, method)
		}
		first := m.inner.Hold(heap.Unit)
		m.inner.Hold(object)
		m.inner.SetHeld(first, m.inner.NewClosure(m.inner.Tables.Instance(int64(instance))))
		return m.apply(callee{method, first, methodType.Instance()}, args, result)
	})
}

func (m *Machine) findMethod(object heap.Value, name string) (instance uint32, found bool) {
	label, found := m.shared.labels()[name]
	if class := m.inner.ClassOf(object); found && class != nil {
		return class.Find(label)
	}
	return 0, false
}

// A callee is what Go calls.
type callee struct {
	name string // for errors
	// function is followed by the roots of any arguments that precede Go's.
	function heap.Root
	typ      *convert.Type // what takes Go's arguments
}

// apply checks the types of the arguments and of the result before it runs anything.
func (m *Machine) apply(f callee, args []any, result any) error {
	t, err := m.holdArguments(f, args)
	if err != nil {
		return err
	}
	if result == nil && t.AwaitsArguments() && m.runsNothing(f) {
		return fmt.Errorf("vm: %s has type %v, and needs more arguments than %d", f.name, f.typ, len(args))
	}
	var codec *convert.Codec
	target := reflect.ValueOf(result)
	if result != nil {
		if target.Kind() != reflect.Pointer || target.IsNil() {
			return fmt.Errorf("vm: the result of %s needs a pointer, not %v", f.name, target.Type())
		}
		target = target.Elem()
		codec, err = m.converter.CodecOfCall(target.Type(), t)
		if err != nil {
			return fmt.Errorf("vm: the result of %s: %w", f.name, err)
		}
	}
	held := m.inner.HeldFrom(f.function)
	v := held[0]
	if len(held) > 1 {
		m.inner.Release(f.function)
		v = m.inner.Apply(v, held[1:]...)
		if v == heap.Raised {
			return m.inner.Uncaught()
		}
	}
	if codec == nil {
		return nil
	}
	err = m.converter.Decode(codec, v, target)
	if _, isML := err.(*ResultError); err != nil && !isML {
		return fmt.Errorf("vm: the result of %s: %w", f.name, err)
	}
	return err
}

// runsNothing reports whether f is given too few arguments to start. Its type cannot tell, since
// a function may do its work and then return another.
func (m *Machine) runsNothing(f callee) bool {
	held := m.inner.HeldFrom(f.function)
	return len(held)-1 < int(m.inner.InstanceOf(held[0]).Function.Arity)
}

// holdArguments converts the arguments into roots, and returns the result's type.
func (m *Machine) holdArguments(f callee, args []any) (*convert.Type, error) {
	t := f.typ
	for i, arg := range args {
		param, rest := t.Function()
		if param == nil {
			return nil, fmt.Errorf("vm: %s has type %v, and cannot take %d arguments", f.name, f.typ, len(args))
		}
		v, err := m.converter.EncodeAny(arg, param)
		if err != nil {
			return nil, fmt.Errorf("vm: argument %d of %s: %w", i+1, f.name, err)
		}
		m.inner.Hold(v)
		t = rest
	}
	return t, nil
}
