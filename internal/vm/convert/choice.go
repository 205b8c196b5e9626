package convert

// This file converts a variant as a struct with a field for each constructor.

import (
	"reflect"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A choiceForm is such a struct. Exactly one of its fields is set.
type choiceForm struct{ choices []choice }

// A choice is one of those fields.
type choice struct {
	field reflect.StructField
	name  string // of its constructor; "" if the type has none
	// payload is nil for a constant. It converts what the field points to, if indirect,
	// and otherwise the field itself.
	payload  *Codec
	indirect bool
}

func (c *Converter) matchChoice(codec *Codec, depth int) (custom, error) {
	fields := convertedFields(codec.goType)
	form := choiceForm{choices: make([]choice, len(fields))}
	for i, field := range fields {
		form.choices[i].field = field
	}
	for _, k := range c.cases(codec.mlType).all {
		i := indexOfField(fields, k.name)
		if i < 0 || form.choices[i].name != "" {
			return nil, codec.mismatch("the struct has no exported field for " + k.name)
		}
		if err := c.matchOneChoice(codec, &form.choices[i], k, depth); err != nil {
			return nil, err
		}
	}
	// One struct may serve several polymorphic variant types, each with some of its tags.
	spare := slices.IndexFunc(form.choices, func(one choice) bool { return one.name == "" })
	if spare >= 0 && codec.mlType.kind == code.VariantType {
		return nil, codec.mismatch("there is no constructor for the field " + fields[spare].Name)
	}
	return form, nil
}

func (c *Converter) matchOneChoice(codec *Codec, one *choice, k *constructor, depth int) (err error) {
	one.name = k.name
	goType := one.field.Type
	kind := goType.Kind()
	if k.payload == nil {
		if kind != reflect.Bool && (kind != reflect.Pointer || !scalarFits(goType.Elem(), code.UnitType)) {
			return codec.mismatch("the field " + one.field.Name + " must be a bool or a *struct{}, for a constant")
		}
		return nil
	}
	if kind != reflect.Pointer && kind != reflect.Interface && kind != reflect.Func {
		return codec.mismatch("the field " + one.field.Name + " must be a pointer, since its constructor has an argument")
	}
	if kind == reflect.Pointer && !crossesAsItIs(goType, k.payload) {
		one.indirect, goType = true, goType.Elem()
	}
	one.payload, err = c.match(goType, k.payload, depth)
	if err != nil {
		return inPart(err, "field "+one.field.Name, depth)
	}
	codec.parts = append(codec.parts, one.payload)
	return nil
}

// crossesAsItIs reports whether a pointer is itself what stands for t: a handle, or a value of Go's own.
func crossesAsItIs(pointer reflect.Type, t *Type) bool {
	isOpaque := t.Kind() == code.OtherType || t.Kind() == code.ObjectType
	return isHandle(pointer) || isOpaque && pointer.Elem().Kind() == reflect.Struct
}

func (one *choice) of(x reflect.Value) reflect.Value { return x.Field(one.field.Index[0]) }

// chosen returns the one field of x that is set.
func (f choiceForm) chosen(codec *Codec, x reflect.Value) (found *choice, err error) {
	for i := range f.choices {
		one := &f.choices[i]
		switch {
		case one.of(x).IsZero():
		case found != nil:
			return nil, codec.mismatch("both " + found.field.Name + " and " + one.field.Name + " are set")
		case one.name == "":
			return nil, codec.mismatch("there is no constructor for the field " + one.field.Name)
		default:
			found = one
		}
	}
	if found == nil {
		return nil, codec.mismatch("no field is set")
	}
	return found, nil
}

func (f choiceForm) encode(c *Converter, codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	one, err := f.chosen(codec, x)
	if err != nil {
		return heap.Unit, err
	}
	if one.payload == nil {
		return c.encodeConstant(codec.mlType, one.name)
	}
	k, err := c.constructorNamed(codec.mlType, one.name, true)
	if err != nil {
		return heap.Unit, err
	}
	field := one.of(x)
	if one.indirect {
		field = field.Elem()
	}
	payload, err := c.encode(one.payload, field, depth)
	if err != nil {
		return heap.Unit, inConstructor(err, k, depth)
	}
	return c.construct(codec.mlType, k, payload), nil
}

func (f choiceForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	k, payload, err := c.deconstruct(codec.mlType, v)
	if err != nil {
		return err
	}
	var found *choice
	for i := range f.choices {
		f.choices[i].of(to).SetZero()
		if f.choices[i].name == k.name && found == nil {
			found = &f.choices[i]
		}
	}
	if found == nil { // an open type has gained the tag since it was matched
		return codec.mismatch("the struct has no field for " + k.name)
	}
	field := found.of(to)
	switch {
	case found.payload == nil && field.Kind() == reflect.Bool:
		field.SetBool(true)
		return nil
	case found.payload == nil:
		return c.allocate(field)
	case found.indirect:
		err = c.allocate(field)
		field = field.Elem()
	}
	if err == nil {
		err = c.decode(found.payload, payload, field, depth)
	}
	if err != nil {
		return inConstructor(err, k, depth)
	}
	return nil
}
