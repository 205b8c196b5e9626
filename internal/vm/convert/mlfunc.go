package convert

// This file makes an ML function a Go func that enters the machine.
//
// A func cannot be released as a Value can, so it keeps its closure until Go's collector finds
// it unreachable. That may be long after the program has filled its heap with such closures. So
// before the heap's limit stops the program, the collector is run.

import (
	"context"
	"reflect"
	"runtime"
	"slices"
	"weak"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Gate is the way from Go into a machine. It runs f under the machine's limits.
type Gate interface {
	Enter(ctx context.Context, f func() error) error
}

// funcHandles lists the handles that funcs hold.
type funcHandles struct {
	all     []funcHandle
	sweepAt int // the length of all that calls for a sweep
}

type funcHandle struct {
	handle weak.Pointer[Handle]
	root   heap.Handle
}

func (c *Converter) newFuncHandle(closure heap.Value, t *Type) *Handle {
	if len(c.funcs.all) >= c.funcs.sweepAt {
		c.sweepFuncs()
	}
	h := &Handle{converter: c, root: c.Machine.NewHandle(closure), typ: t}
	c.funcs.all = append(c.funcs.all, funcHandle{weak.Make(h), h.root})
	if c.Machine.Reclaim == nil {
		c.Machine.Reclaim = c.reclaimFuncs
	}
	return h
}

// sweepFuncs frees the closures of the funcs that Go has collected, and reports whether there were any.
func (c *Converter) sweepFuncs() bool {
	const leastBetweenSweeps = 64
	before := len(c.funcs.all)
	c.funcs.all = slices.DeleteFunc(c.funcs.all, func(f funcHandle) bool {
		isDead := f.handle.Value() == nil
		if isDead {
			c.Machine.FreeHandle(f.root)
		}
		return isDead
	})
	c.funcs.sweepAt = 2*len(c.funcs.all) + leastBetweenSweeps
	return len(c.funcs.all) < before
}

// reclaimFuncs is the heap's last resort.
func (c *Converter) reclaimFuncs() bool {
	if len(c.funcs.all) == 0 {
		return false
	}
	runtime.GC()
	return c.sweepFuncs()
}

func (f *funcForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	const funcBytes = 256
	if !c.Machine.Is(v, code.TagClosure) {
		return illTyped(codec.mlType)
	}
	if err := c.spend(funcBytes); err != nil {
		return err
	}
	function := c.newFuncHandle(v, codec.mlType)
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
