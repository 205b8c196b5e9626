package convert

// This file makes objects of Go values that have methods.
//
// A script writes the types of its own exports, so it could ask for any method of a value that Go
// passes. So an object always gets one of the object types that the host's interface has: the one
// with the fewest methods that serves where the value goes. It has no other methods.

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

type objectForm struct {
	view    *Type // one of the host's object types
	methods []Callable
}

func matchGoObject(c *Converter, codec *Codec, depth int) (custom, error) {
	if codec.mlType.kind != code.ObjectType || codec.goType.NumMethod() == 0 {
		return nil, nil
	}
	var firstErr error
	for _, index := range c.description.ObjectTypes { // from the smallest
		labels := len(c.Type(index).labels)
		if labels < len(codec.mlType.labels) {
			continue
		}
		var form custom
		matched := c.attempt(func() bool {
			view := c.Type(index).Instance()
			if !c.accepts(codec.mlType, view) {
				return false
			}
			var err error
			form, err = c.matchMethods(codec, view, depth)
			firstErr = cmp.Or(firstErr, err)
			return err == nil
		})
		if matched {
			return form, nil
		}
		if !c.afford(1 + labels) {
			return nil, errTooMuchWork
		}
	}
	return nil, cmp.Or(firstErr, codec.mismatch("a Go value can be an object only of a class type of Host"))
}

func (c *Converter) matchMethods(codec *Codec, view *Type, depth int) (custom, error) {
	if slices.Equal(codec.mlType.labels, view.labels) {
		// The two have been unified. Unlike a new instance, the codec's own type has its
		// codec already, which ends the match of a recursive type.
		view = codec.mlType
	}
	form := &objectForm{view: view}
	for i, name := range view.labels {
		index, goType := findMethod(codec.goType, name)
		if goType == nil {
			return nil, codec.mismatch("it has no exported method for " + name)
		}
		signature, err := c.matchMethod(goType, view.args[i], depth)
		if err != nil {
			return nil, inPart(err, fmt.Sprintf("the method %s of %v", name, codec.goType), depth)
		}
		method := Callable{Signature: signature, Activity: "[Go#" + name + "]", name: name, index: index}
		form.methods = append(form.methods, method)
	}
	return form, nil
}

// matchMethod lets a Go method with no parameter have the ML type t or unit -> t.
func (c *Converter) matchMethod(goType reflect.Type, t *Type, depth int) (s *Signature, err error) {
	arity := Parameters(goType)
	if arity > 0 || !takesUnit(t) {
		return c.matchSignature(goType, t, arity, depth)
	}
	withUnit := c.attempt(func() bool {
		s, err = c.matchSignature(goType, t, 1, depth)
		return err == nil
	})
	if withUnit {
		return s, nil
	}
	// The method may still return a func of that type.
	s, errWithout := c.matchSignature(goType, t, 0, depth)
	if errWithout != nil {
		return nil, err
	}
	return s, nil
}

// findMethod returns the index of the Go method for an ML name, and its type without a receiver.
func findMethod(receiver reflect.Type, name string) (index int, goType reflect.Type) {
	for method := range receiver.Methods() {
		if !method.IsExported() || !sameName(method.Name, name) {
			continue
		}
		if receiver.Kind() == reflect.Interface {
			return method.Index, method.Type
		}
		return method.Index, reflect.Zero(receiver).Method(method.Index).Type()
	}
	return 0, nil
}

// label returns the index of a method's name in the program's labels, or None.
func (c *Converter) label(name string) int32 {
	return int32(slices.Index(c.Machine.Program.Labels, name))
}

func (f *objectForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	for _, method := range f.methods {
		if err := method.Signature.checkCallable(); err != nil {
			return heap.Unit, inPart(err, "the method "+method.name, 0)
		}
	}
	return c.wrap(codec, x, f.view, f.methods)
}

func (f *objectForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	return c.unwrap(codec, v, to)
}
