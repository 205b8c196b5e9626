package convert

// This file lets nil stand for None where the contents of an option are a Go value of its own:
// a *Conn is a conn option, and not a pointer to a copy of the Conn.

import (
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

type nilableForm struct{}

func matchNilable(c *Converter, codec *Codec, depth int) (custom, error) {
	if codec.mlType.kind != code.OptionType || !isNilable(codec.goType) {
		return nil, nil
	}
	t := codec.mlType.args[0].resolved()
	if t.kind != code.ObjectType && t.kind != code.FunctionType && !c.isAbstract(t) {
		return nil, nil
	}
	contents, err := c.match(codec.goType, t, depth)
	codec.parts = []*Codec{contents}
	return nilableForm{}, err
}

func isNilable(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		return t.Elem().Kind() == reflect.Struct
	}
	return t.Kind() == reflect.Func || t.Kind() == reflect.Interface
}

func (nilableForm) encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	if isNil(x) {
		return heap.Unit, nil
	}
	contents, err := c.encode(codec.parts[0], x, depth)
	return c.Machine.NewBlockOf(0, contents), err
}

func (nilableForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	if v.IsInt() {
		to.SetZero()
		return nil
	}
	if !c.hasFields(v, 0, 1) {
		return illTyped(codec.mlType)
	}
	return c.decode(codec.parts[0], c.Machine.Field(v, 0), to, depth)
}
