package convert

// This file makes a Go func a closure that forwards to it, and finds what a forwarder calls.
// mlfunc.go has the other direction.

import (
	"errors"
	"reflect"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Callable is a Go func, or a method of a Go value, that ML may call.
type Callable struct {
	Signature *Signature
	Activity  string // its name in a profile

	name  string // of a method, in ML
	index int    // of a method in its Go type, or itself
	// isWeighed says that its codecs have been counted against the heap's limit.
	isWeighed bool
}

// itself is the index of a Callable that is the value and no method of it.
const itself = -1

type funcForm struct{ callable [1]Callable }

func matchFunc(c *Converter, codec *Codec, depth int) (custom, error) {
	if codec.mlType.kind != code.FunctionType || codec.goType.Kind() != reflect.Func {
		return nil, nil
	}
	signature, err := c.matchSignature(codec.goType, codec.mlType, max(Parameters(codec.goType), 1), depth)
	return &funcForm{[1]Callable{{Signature: signature, Activity: "[Go func]", index: itself}}}, err
}

// forward returns the instance that calls a method of an entry.
func (c *Converter) forward(method int, callable *Callable) (*dispatch.Instance, error) {
	primitive := slices.Index(c.Machine.Program.Primitives, code.PrimitiveRef{Name: code.CallGo, Arity: code.CallGoArity})
	if primitive < 0 {
		return nil, errors.New("the program must be compiled again before it can be given Go's funcs and methods")
	}
	return c.Machine.Tables.Forward(dispatch.Forwarder{
		Primitive: int32(primitive), Method: int32(method),
		Arguments: int32(callable.Signature.Arity), IsClosure: callable.index == itself,
	}), nil
}

func (f *funcForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	if x.IsNil() {
		return heap.Unit, codec.mismatch("the func is nil")
	}
	if err := f.callable[0].Signature.checkCallable(); err != nil {
		return heap.Unit, err
	}
	instance, err := c.forward(0, &f.callable[0])
	if err != nil {
		return heap.Unit, err
	}
	owner, _ := c.own(x, codec.mlType, f.callable[:])
	return c.Machine.NewBlockOf(code.TagClosure, heap.Int(int64(instance.Number)), owner), nil
}

// Callee returns what the operands of the primitive code.CallGo ask to call, and its arguments.
// Those are no roots, so they must be decoded before anything is allocated.
func (c *Converter) Callee(operands machine.Args) (reflect.Value, *Callable, machine.Args) {
	m := c.Machine
	method, block := operands.At(0).Int(), operands.At(1)
	if !m.Is(block, 0) || m.Length(block) == 0 {
		m.Fault("a call of Go has no receiver")
	}
	fields := m.Fields(block)
	args, receiver := fields[:len(fields)-1], fields[len(fields)-1]
	entry := c.entryOf(receiver)
	if entry == nil {
		m.Fault("what is called is not a Go value")
	}
	if uint64(method) >= uint64(len(entry.methods)) || entry.methods[method].Signature.Arity != len(args) {
		m.Fault("a Go value has no such method")
	}
	callable := &entry.methods[method]
	if callable.index == itself {
		return entry.value, callable, args
	}
	return entry.value.Method(callable.index), callable, args
}
