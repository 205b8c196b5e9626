package convert

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

var errTooDeep = errors.New("the value nests too deeply, or is cyclic")

// EncodeAny makes an ML value of type t from x. It may collect.
func (c *Converter) EncodeAny(x any, t *Type) (heap.Value, error) {
	if n, ok := x.(int); ok && t.kind == code.IntType && int64(n) >= minInt && int64(n) <= maxInt {
		return heap.Int(int64(n)), nil
	}
	return c.encodeDynamic(reflect.ValueOf(x), t, 0)
}

// CheckAny checks that the type of x is one that EncodeAny takes for t. It needs no machine.
func (c *Converter) CheckAny(x any, t *Type) error {
	kind, goType := t.Kind(), reflect.TypeOf(x)
	switch {
	case x == nil && (kind == code.UnitType || kind == code.OptionType):
		return nil
	case x == nil:
		return fmt.Errorf("nil does not match the ML type %v", t)
	case kind == code.OptionType && goType.Kind() != reflect.Pointer:
		t = t.resolved().args[0]
	}
	if goType.Kind() == reflect.String && t.resolved().isVariant() && c.cases(t).byName[reflect.ValueOf(x).String()] != nil {
		goType = c.VariantType
	}
	_, err := c.Codec(goType, t)
	return err
}

// Encode makes an ML value from x, which has the codec's Go type. It may collect.
func (c *Converter) Encode(codec *Codec, x reflect.Value) (heap.Value, error) {
	return c.encode(codec, x, 0)
}

// encodeDynamic encodes what an interface value holds. Nil is unit or None, and an
// option takes any other value that is no pointer as its contents. A string names a
// constant constructor, even of a type that has others.
func (c *Converter) encodeDynamic(x reflect.Value, t *Type, depth int) (heap.Value, error) {
	t = t.resolved()
	switch {
	case depth > maxDepth:
		return heap.Unit, errTooDeep
	case !x.IsValid() && (t.kind == code.UnitType || t.kind == code.OptionType):
		return heap.Unit, nil
	case !x.IsValid():
		return heap.Unit, fmt.Errorf("nil does not match the ML type %v", t)
	case t.kind == code.OptionType && !c.isOption(x):
		contents, err := c.encodeDynamic(x, t.args[0], depth+1)
		return c.Machine.NewBlockOf(0, contents), err
	case x.Kind() == reflect.String && t.isVariant() && !t.isOvergrown():
		return c.encodeConstant(t, x.String())
	}
	codec, err := c.Codec(x.Type(), t)
	if err != nil {
		return heap.Unit, err
	}
	return c.encode(codec, x, depth)
}

// isOption tells a Go value that stands for an option from one for its contents.
func (c *Converter) isOption(x reflect.Value) bool {
	if !isHandle(x.Type()) {
		return x.Kind() == reflect.Pointer
	}
	_, t, err := c.Open(handleIn(x))
	return err != nil || t.Kind() == code.OptionType
}

func handleIn(x reflect.Value) *Handle {
	handle, _ := reflect.TypeAssert[*Handle](x.Convert(reflect.TypeFor[*Handle]()))
	return handle
}

func (c *Converter) encode(codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	if codec.form == asScalar {
		return c.encodeScalar(codec.mlType, x)
	}
	depth++
	if depth > maxDepth {
		return heap.Unit, errTooDeep
	}
	c.Machine.Charge(1)
	switch codec.form {
	case asHandle:
		v, found, err := c.Open(handleIn(x))
		if err == nil && !c.accepts(codec.mlType, found) {
			err = fmt.Errorf("the Value has type %v, but %v is expected", found, codec.mlType)
		}
		return v, err
	case asInterface:
		return c.encodeDynamic(x.Elem(), codec.mlType, depth)
	case asCustom:
		return codec.custom.encode(c, codec, x, depth)
	case asOption:
		if x.IsNil() {
			return heap.Unit, nil
		}
		contents, err := c.encode(codec.parts[0], x.Elem(), depth)
		return c.Machine.NewBlockOf(0, contents), err
	case asPointer:
		if x.IsNil() {
			return heap.Unit, codec.mismatch("the pointer is nil")
		}
		return c.encode(codec.parts[0], x.Elem(), depth)
	case asSequence:
		if codec.mlType.kind == code.ListType {
			return c.encodeList(codec.parts[0], x, depth)
		}
		return c.encodeArray(codec.parts[0], x, depth)
	default:
		return c.encodeProduct(codec, x, depth)
	}
}

func (c *Converter) encodeList(element *Codec, x reflect.Value, depth int) (heap.Value, error) {
	m := c.Machine
	list := m.Hold(heap.Unit)
	defer m.Release(list)
	for i := x.Len() - 1; i >= 0; i-- {
		head, err := c.encode(element, x.Index(i), depth)
		if err != nil {
			return heap.Unit, inElement(err, i, depth)
		}
		m.SetHeld(list, m.NewBlockOf(0, head, m.Held(list)))
		m.Charge(1)
	}
	return m.Held(list), nil
}

func (c *Converter) encodeArray(element *Codec, x reflect.Value, depth int) (heap.Value, error) {
	m := c.Machine
	array := m.Hold(heap.EmptyArray)
	defer m.Release(array)
	for i := range x.Len() {
		v, err := c.encode(element, x.Index(i), depth)
		switch {
		case err != nil:
			return heap.Unit, inElement(err, i, depth)
		case i == 0:
			m.SetHeld(array, m.NewArray(x.Len(), v))
		default:
			m.FillFields(m.Held(array), i, 1, v)
		}
		m.Charge(1)
	}
	return m.Held(array), nil
}

func (c *Converter) encodeProduct(codec *Codec, x reflect.Value, depth int) (heap.Value, error) {
	m, n := c.Machine, len(codec.parts)
	if codec.mlType.isPrivate() {
		return heap.Unit, errPrivate(codec.mlType)
	}
	if codec.form != asStruct && x.Len() != n {
		return heap.Unit, codec.mismatch(fmt.Sprintf("it has %d elements, not %d", x.Len(), n))
	}
	first := m.NextRoot()
	defer m.Release(first)
	for i, part := range codec.parts {
		field, err := codec.field(x, i)
		if err != nil {
			return heap.Unit, err
		}
		v, err := c.encode(part, field, depth)
		if err != nil {
			return heap.Unit, codec.inField(err, i, depth)
		}
		m.Hold(v)
	}
	switch record := codec.mlType.record; {
	case record != nil && record.Unboxed:
		return m.Held(first), nil
	case record == nil || !record.Flat:
		return m.NewBlockOf(codec.mlType.blockTag, m.HeldFrom(first)...), nil
	}
	flat := m.NewFloats(n)
	for i, boxed := range m.HeldFrom(first) {
		m.SetFloatField(flat, i, m.Float(boxed))
	}
	return flat, nil
}

// field returns the part of x that stands for field i of a tuple or record.
func (codec *Codec) field(x reflect.Value, i int) (reflect.Value, error) {
	switch codec.form {
	case asStruct:
		field, err := x.FieldByIndexErr(codec.fields[i])
		if err != nil {
			return field, codec.mismatch("the embedded pointer that leads to " + codec.mlType.record.Labels[i] + " is nil")
		}
		return field, nil
	case asMap:
		field := x.MapIndex(reflect.ValueOf(codec.mlType.record.Labels[i]))
		if !field.IsValid() {
			return field, codec.mismatch("the map has no key " + codec.mlType.record.Labels[i])
		}
		return field, nil
	default:
		return x.Index(i), nil
	}
}

func (codec *Codec) inField(err error, i, depth int) error {
	if record := codec.mlType.record; record != nil {
		return inPart(err, "field "+record.Labels[i], depth)
	}
	return inElement(err, i, depth)
}

func inElement(err error, i, depth int) error { return inPart(err, fmt.Sprint("element ", i), depth) }
