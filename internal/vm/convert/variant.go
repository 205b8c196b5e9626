package convert

// This file converts variants, declared or polymorphic. Each Go form only says which
// constructor a value has, by name, and what stands for its arguments.

import (
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// maxAddedTags bounds the tags of an open type to which Go adds, since each addition copies them.
const maxAddedTags = 1 << 8

// isVariant reports whether Go can take the values of t apart by their constructors.
func (t *Type) isVariant() bool {
	return t.kind == code.TagsType || t.kind == code.VariantType && !t.variant.Generalized
}

func matchVariant(c *Converter, codec *Codec, depth int) (custom, error) {
	t, goType := codec.mlType, codec.goType
	switch kind := goType.Kind(); {
	case t.kind == code.VariantType && t.variant.Generalized:
		return nil, codec.mismatch("a GADT crosses only as a Value")
	case !t.isVariant():
		return nil, nil
	case goType == c.VariantType:
		return genericForm{}, nil
	case kind == reflect.String:
		return nameForm{}, c.checkEnumeration(codec)
	case isInteger(kind) && goType.PkgPath() != "":
		return c.matchNumbers(codec)
	case kind == reflect.Struct:
		return c.matchChoice(codec, depth)
	}
	return nil, nil
}

// constructorNamed returns the constructor with which Go makes a value of type t. The
// tag of a polymorphic variant becomes one that t must have.
func (c *Converter) constructorNamed(t *Type, name string, hasArguments bool) (*constructor, error) {
	t = t.resolved()
	k := c.cases(t).byName[name]
	switch {
	case t.isPrivate():
		return nil, errPrivate(t)
	case k != nil && hasArguments && k.payload == nil:
		return nil, fmt.Errorf("the constructor %s of the ML type %v takes no argument", name, t)
	case k != nil && !hasArguments && k.payload != nil:
		return nil, fmt.Errorf("the constructor %s of the ML type %v needs an argument", name, t)
	case t.kind == code.TagsType && c.requireTag(t, name, hasArguments):
		return c.cases(t).byName[name], nil
	case t.kind == code.TagsType || k == nil:
		return nil, fmt.Errorf("the ML type %v has no constructor %.100q", t, name)
	}
	return k, nil
}

// requireTag raises the lower bound of t to include a tag, if its upper bound allows.
func (c *Converter) requireTag(t *Type, name string, hasArgument bool) bool {
	flags, argument, _ := t.tag(name)
	if flags&code.TagIsOptional == 0 {
		return true
	}
	if argument == nil && len(t.labels) >= maxAddedTags {
		return false
	}
	c.Machine.Charge(len(t.labels))
	least := &Type{kind: code.TagsType, labels: []string{name}, args: []*Type{newVariable()}}
	least.row = &row{tags: []code.TagFlags{0}, open: true}
	if hasArgument {
		least.row.tags[0] = code.TagHasArgument
	}
	return c.accepts(t, least)
}

func (c *Converter) encodeConstant(t *Type, name string) (heap.Value, error) {
	k, err := c.constructorNamed(t, name, false)
	if err != nil {
		return heap.Unit, err
	}
	return heap.Int(k.number), nil
}

// construct applies a constructor of t to its encoded payload.
func (c *Converter) construct(t *Type, k *constructor, payload heap.Value) heap.Value {
	switch {
	case t.variant == nil:
		return c.Machine.NewBlockOf(0, heap.Int(k.number), payload)
	case t.variant.Unboxed || k.payload.inline:
		return payload
	}
	return c.Machine.NewBlockOf(code.Tag(k.number), payload)
}

// deconstruct returns the constructor of v, and its payload if it has one.
func (c *Converter) deconstruct(t *Type, v heap.Value) (k *constructor, payload heap.Value, err error) {
	k = c.constructorOf(t, v)
	switch {
	case k == nil:
		return nil, heap.Unit, illTyped(t)
	case k.payload == nil || k.payload.inline:
		return k, v, nil
	}
	return k, c.argument(t, v, 0), nil
}

func inConstructor(err error, k *constructor, depth int) error {
	return inPart(err, "constructor "+k.name, depth)
}

// genericForm is Converter.VariantType, which fits every variant.
type genericForm struct{}

// The fields of Converter.VariantType.
const (
	variantName = iota
	variantArgs
)

func (genericForm) encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	name, args := x.Field(variantName).String(), x.Field(variantArgs)
	if args.Len() == 0 {
		return c.encodeConstant(codec.mlType, name)
	}
	k, err := c.constructorNamed(codec.mlType, name, true)
	if err != nil {
		return heap.Unit, err
	}
	if args.Len() > 1 && k.payload.Kind() != code.TupleType {
		return heap.Unit, codec.mismatch(fmt.Sprintf("the constructor %s takes one argument, not %d", name, args.Len()))
	}
	if args.Len() == 1 {
		args = args.Index(0).Elem()
	}
	payload, err := c.encodeDynamic(args, k.payload, depth)
	if err != nil {
		return heap.Unit, inConstructor(err, k, depth)
	}
	return c.construct(codec.mlType, k, payload), nil
}

func (genericForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	k, payload, err := c.deconstruct(codec.mlType, v)
	if err != nil {
		return err
	}
	to.SetZero()
	to.Field(variantName).SetString(k.name)
	if k.payload == nil {
		return nil
	}
	var argument any
	wasInVariant := c.inVariant
	c.inVariant = true
	err = c.decodeNatural(k.payload.resolved(), payload, reflect.ValueOf(&argument).Elem(), depth)
	c.inVariant = wasInVariant
	if err != nil {
		return inConstructor(err, k, depth)
	}
	args := []any{argument}
	if k.payload.inline && k.payload.kind == code.TupleType {
		args, _ = argument.([]any)
	}
	to.Field(variantArgs).Set(reflect.ValueOf(args))
	return nil
}
