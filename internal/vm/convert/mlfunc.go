package convert

// This file makes an ML function a Go func that enters the machine.

import (
	"context"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Gate is the way from Go into a machine. It runs f under the machine's limits.
type Gate interface {
	Enter(ctx context.Context, f func() error) error
}

func (f *funcForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	const funcBytes = 256
	if !c.Machine.Is(v, code.TagClosure) {
		return illTyped(codec.mlType)
	}
	if err := c.spend(funcBytes); err != nil {
		return err
	}
	function := c.lend(v, codec.mlType)
	to.Set(reflect.MakeFunc(codec.goType, func(in []reflect.Value) []reflect.Value {
		return c.callML(function, f.callable[0].Signature, in)
	}))
	return nil
}

// callML is the body of a Go func that stands for an ML function. If the func has no error to
// return, it panics with one.
func (c *Converter) callML(function *Handle, s *Signature, in []reflect.Value) []reflect.Value {
	ctx := context.Background()
	if s.takesContext && !in[0].IsNil() {
		ctx, _ = reflect.TypeAssert[context.Context](in[0])
	}
	var out []reflect.Value
	err := c.Gate.Enter(ctx, func() (err error) {
		out, err = c.apply(function, s, in)
		return err
	})
	if err == nil {
		return out
	}
	if !s.returnsError {
		panic(err)
	}
	out = zeroResults(s.goType)
	out[len(out)-1].Set(reflect.ValueOf(err))
	return out
}

func (c *Converter) apply(function *Handle, s *Signature, in []reflect.Value) ([]reflect.Value, error) {
	m := c.Machine
	closure, instance, err := c.Open(function)
	if err == nil && s.mlType.Polymorphic() {
		s, err = c.at(s, instance)
	}
	if err != nil {
		return nil, err
	}
	first := m.Hold(closure)
	if err := c.holdArguments(s, in); err != nil {
		return nil, err
	}
	held := m.HeldFrom(first)
	m.Release(first)
	result := m.Apply(held[0], held[1:]...)
	if result == heap.Raised {
		return nil, m.Uncaught()
	}
	return c.decodeResults(s, result)
}
