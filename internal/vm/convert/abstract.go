package convert

// This file puts Go values under the abstract types of Host.

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// abstractUses has the Go types that the host's values give to each abstract type.
type abstractUses struct {
	goTypes   map[string][]reflect.Type
	declaring bool
}

func (c *Converter) isAbstract(t *Type) bool {
	if t.kind != code.OtherType {
		return false
	}
	return strings.HasPrefix(t.name, unnamedPrefix) || slices.Contains(c.description.AbstractTypes, t.name)
}

// unnamedPrefix starts the name of an abstract type that no program can write.
const unnamedPrefix = "<Go "

// unnamedAbstract returns the type that a Go value with no ML counterpart takes where any type
// would do, or nil for other values. ML can only pass such a value along.
func unnamedAbstract(goType reflect.Type) *Type {
	inner := goType
	if goType.Kind() == reflect.Pointer {
		inner = goType.Elem()
	}
	isOpaque := inner.Kind() == reflect.Struct && guessType(inner) == nil
	if !isOpaque && goType.Kind() != reflect.Interface && goType.Kind() != reflect.Func {
		return nil
	}
	return &Type{kind: code.OtherType, name: unnamedPrefix + goType.String() + ">"}
}

// Declare runs bind, which matches the host's values with their ML types, and then checks that
// they agree on each abstract type. One of the Go types that they give it must be compatible with
// all the others. Later matches must be compatible with one of them.
func (c *Converter) Declare(bind func() error) error {
	c.abstract.declaring = true
	err := bind()
	c.abstract.declaring = false
	if err != nil {
		return err
	}
	for _, name := range c.description.AbstractTypes {
		uses := c.abstract.goTypes[name]
		suitsAll := func(t reflect.Type) bool { return firstIncompatible(uses, t) == nil }
		if len(uses) > 0 && !slices.ContainsFunc(uses, suitsAll) {
			return fmt.Errorf("vm: the abstract type %s is both %v and %v", name, uses[0], firstIncompatible(uses, uses[0]))
		}
	}
	return nil
}

// compatible reports whether a value of one type may also have the other.
func compatible(a, b reflect.Type) bool { return a.AssignableTo(b) || b.AssignableTo(a) }

func firstIncompatible(types []reflect.Type, t reflect.Type) reflect.Type {
	for _, other := range types {
		if !compatible(other, t) {
			return other
		}
	}
	return nil
}

type abstractForm struct{}

func matchAbstract(c *Converter, codec *Codec, _ int) (custom, error) {
	t := codec.mlType
	if !c.isAbstract(t) {
		return nil, nil
	}
	uses := c.abstract.goTypes[t.name]
	switch {
	case len(t.args) > 0:
		// Each instance may have its own Go type, so only the values are checked.
	case c.abstract.declaring:
		if c.abstract.goTypes == nil {
			c.abstract.goTypes = map[string][]reflect.Type{}
		}
		c.abstract.goTypes[t.name] = append(uses, codec.goType)
		c.trail = append(c.trail, func() { c.abstract.goTypes[t.name] = uses })
	case len(uses) > 0 && !slices.ContainsFunc(uses, func(use reflect.Type) bool { return compatible(use, codec.goType) }):
		return nil, codec.mismatch("the host has made that a " + uses[0].String())
	}
	return abstractForm{}, nil
}

func (abstractForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	return c.wrap(codec, x, codec.mlType, nil)
}

func (abstractForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	return c.unwrap(codec, v, to)
}
