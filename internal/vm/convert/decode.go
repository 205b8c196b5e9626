package convert

import (
	"errors"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A small ML value may unfold into a huge Go one, through sharing or a cycle. So
// one decoding may take only so many bytes of Go's memory: as many as the heap
// limit, within these bounds.
const (
	minBudget = 16 << 20
	maxBudget = 1 << 30
	// overhead is roughly what a handle, a map entry or a boxed value takes.
	overhead = 64
)

var errTooLarge = errors.New("the value is too large to convert, or is cyclic")

// Decode stores v in to, which has the codec's Go type. It never collects.
func (c *Converter) Decode(codec *Codec, v heap.Value, to reflect.Value) error {
	c.startDecoding()
	return c.decode(codec, v, to, 0)
}

// startDecoding also forgets the state of a decoding that a limit has stopped.
func (c *Converter) startDecoding() {
	c.inVariant = false
	c.unboxed = nil
	c.budget = maxBudget
	if limit := c.Machine.Limits.Heap; limit != 0 {
		c.budget = min(max(limit, minBudget), maxBudget)
	}
}

// allocate points a pointer to a new zero value.
func (c *Converter) allocate(pointer reflect.Value) error {
	if err := c.spend(int(pointer.Type().Elem().Size())); err != nil {
		return err
	}
	pointer.Set(reflect.New(pointer.Type().Elem()))
	return nil
}

func (c *Converter) spend(bytes int) error {
	c.budget -= int64(bytes)
	if c.budget < 0 {
		return errTooLarge
	}
	const batch = 1 << 16 // so that a small value asks for no permission
	if c.budget/batch != (c.budget+int64(bytes)-1)/batch {
		quota.Take(max(bytes, batch))
	}
	c.Machine.Charge(1 + bytes/BytesPerStep)
	return nil
}

func (c *Converter) decode(codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	if codec.form == asScalar {
		return c.decodeScalar(codec.mlType, v, to)
	}
	depth++
	if depth > maxDepth {
		return errTooDeep
	}
	if err := c.spend(overhead); err != nil {
		return err
	}
	switch codec.form {
	case asHandle:
		if c.refusesHandles {
			return errNeedsHandle
		}
		if c.unboxed != nil {
			return codec.mismatch("a float that is stored unboxed has no handle")
		}
		to.Set(reflect.ValueOf(c.NewHandle(v, codec.mlType)).Convert(codec.goType))
		return nil
	case asInterface:
		return c.decodeNatural(codec.mlType.resolved(), v, to, depth)
	case asOk:
		return c.decodeOk(codec, v, to, depth)
	case asCustom:
		return codec.custom.decode(c, codec, v, to, depth)
	case asOption, asPointer:
		return c.decodePointer(codec, v, to, depth)
	case asSequence:
		return c.decodeSequence(codec, v, to, depth)
	default:
		return c.decodeProduct(codec, v, to, depth)
	}
}

func (c *Converter) decodeNatural(t *Type, v heap.Value, to reflect.Value, depth int) error {
	goType := naturalType(t.kind)
	switch {
	case t.kind == code.OptionType && v.IsInt():
		to.SetZero()
		return nil
	case t.kind == code.OptionType:
		if !c.hasFields(v, 0, 1) {
			return illTyped(t)
		}
		goType = to.Type()
		t, v = t.args[0], c.Machine.Field(v, 0)
	case c.inVariant && t.isVariant():
		goType = c.VariantType
	case goType == nil || t.isSpecialRecord() && !c.inVariant:
		if value, isGo := c.goValueAt(v, t); isGo {
			to.Set(value)
			return nil
		}
		goType = c.HandleType
	}
	codec, err := c.Codec(goType, t)
	if err != nil {
		return err
	}
	natural := reflect.New(goType).Elem()
	err = c.decode(codec, v, natural, depth)
	if err == nil {
		to.Set(natural)
	}
	return err
}

func (c *Converter) decodePointer(codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	if codec.form == asOption {
		if v.IsInt() {
			to.SetZero()
			return nil
		}
		if !c.hasFields(v, 0, 1) {
			return illTyped(codec.mlType)
		}
		v = c.Machine.Field(v, 0)
	}
	if err := c.allocate(to); err != nil {
		return err
	}
	return c.decode(codec.parts[0], v, to.Elem(), depth)
}

func (c *Converter) hasFields(v heap.Value, tag code.Tag, n int) bool {
	return c.Machine.Is(v, tag) && c.Machine.Length(v) == n
}

func (c *Converter) decodeSequence(codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	n, err := c.sequenceLength(codec, v)
	if err != nil {
		return err
	}
	to.Set(reflect.MakeSlice(codec.goType, n, n))
	for i := range n {
		if codec.mlType.kind == code.ListType {
			err = c.decodeField(codec.parts[0], v, 0, to.Index(i), depth)
			v = c.Machine.Field(v, 1)
		} else {
			err = c.decodeField(codec.parts[0], v, i, to.Index(i), depth)
		}
		if err != nil {
			return inElement(err, i, depth)
		}
	}
	return nil
}

// sequenceLength measures a list or an array, and spends what its slice will take.
func (c *Converter) sequenceLength(codec *Codec, v heap.Value) (n int, err error) {
	m, size := c.Machine, max(int(codec.goType.Elem().Size()), heap.WordSize)
	if codec.mlType.kind == code.ArrayType {
		if !m.Is(v, 0) && !m.Is(v, code.TagFloats) {
			return 0, illTyped(codec.mlType)
		}
		n = len(m.Fields(v))
		return n, c.spend(n * size)
	}
	for cell := v; !cell.IsInt(); cell = m.Field(cell, 1) {
		if !c.hasFields(cell, 0, 2) {
			return 0, illTyped(codec.mlType)
		}
		if err := c.spend(size); err != nil {
			return 0, err
		}
		n++
	}
	return n, nil
}

// decodeField decodes field i of a block, which may be flat.
func (c *Converter) decodeField(codec *Codec, v heap.Value, i int, to reflect.Value, depth int) error {
	m := c.Machine
	switch {
	case m.Tag(v) != code.TagFloats:
		return c.decode(codec, m.Field(v, i), to, depth)
	case !c.isStoredAsFloat(codec.mlType):
		return illTyped(codec.mlType)
	case codec.form == asScalar:
		to.SetFloat(m.FloatField(v, i))
	case codec.form == asInterface && codec.mlType.Kind() == code.FloatType:
		to.Set(reflect.ValueOf(m.FloatField(v, i)))
	default:
		c.unboxed = new(m.FloatField(v, i))
		err := c.decode(codec, heap.Unit, to, depth)
		c.unboxed = nil
		return err
	}
	return nil
}

func (c *Converter) decodeProduct(codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	record, n := codec.mlType.record, len(codec.parts)
	unboxed := codec.mlType.isUnboxed()
	if !unboxed && !c.hasFields(v, codec.mlType.productTag(), n) {
		return illTyped(codec.mlType)
	}
	if codec.form != asStruct {
		if err := c.spend(n * (overhead + int(codec.goType.Elem().Size()))); err != nil {
			return err
		}
	}
	switch codec.form {
	case asElements:
		to.Set(reflect.MakeSlice(codec.goType, n, n))
	case asMap:
		to.Set(reflect.MakeMapWithSize(codec.goType, n))
	}
	for i, part := range codec.parts {
		field, err := c.placeOfField(codec, to, i)
		if err != nil {
			return err
		}
		if unboxed {
			err = c.decode(part, v, field, depth)
		} else {
			err = c.decodeField(part, v, i, field, depth)
		}
		if err != nil {
			return codec.inField(err, i, depth)
		}
		if codec.form == asMap {
			to.SetMapIndex(reflect.ValueOf(record.Labels[i]), field)
		}
	}
	return nil
}

// placeOfField returns where to decode field i of a tuple or a record.
func (c *Converter) placeOfField(codec *Codec, to reflect.Value, i int) (reflect.Value, error) {
	switch codec.form {
	case asStruct:
		return c.fieldToSet(to, codec.fields[i])
	case asMap:
		return reflect.New(codec.parts[i].goType).Elem(), nil
	default:
		return to.Index(i), nil
	}
}
