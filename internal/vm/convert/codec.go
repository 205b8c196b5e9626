package convert

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
)

// A Codec converts between one Go type and one ML type.
type Codec struct {
	goType reflect.Type
	mlType *Type
	form   form
	// parts are the codecs of the element, or of each field in ML's order.
	parts []*Codec
	// fields has the index in a Go struct of each ML field.
	fields [][]int
	custom custom // of the form asCustom
}

// A form is the way in which a Go type stands for an ML type.
type form uint8

const (
	asHandle    form = iota
	asInterface      // whatever the value holds, or the natural type
	asScalar         // a number, a boolean, text or unit
	asOption
	asSequence // a slice for a list or an array
	asStruct   // for a tuple or a record
	asElements // a slice for a tuple
	asMap      // for a record
	asPointer  // to a tuple, a record or a variant
	asOk       // what the Ok of a result holds, for decoding only
	asCustom
)

// maxDepth bounds the nesting of types and values, which cycles make endless. The
// length of a list does not count.
const maxDepth = 10_000

// Codec matches a Go type with an ML type, and binds the variables that this takes.
func (c *Converter) Codec(goType reflect.Type, t *Type) (codec *Codec, err error) {
	codec = t.resolved().known(goType)
	if codec == nil {
		c.attempt(func() bool {
			codec, err = c.match(goType, t, 0)
			return err == nil
		})
	}
	return codec, err
}

func (t *Type) known(goType reflect.Type) *Codec {
	for _, codec := range t.codecs {
		if codec.goType == goType {
			return codec
		}
	}
	return nil
}

func (c *Converter) match(goType reflect.Type, t *Type, depth int) (*Codec, error) {
	t = t.resolved()
	codec := &Codec{goType: goType, mlType: t}
	switch {
	case depth > maxDepth:
		return nil, errors.New("the types nest too deeply, as where a recursive Go type meets a type variable")
	case t.known(goType) != nil:
		return t.known(goType), nil
	case !c.afford(workPerCodec):
		return nil, errTooMuchWork
	case isAny(goType):
		codec.form = asInterface
	case isHandle(goType) && t.inline:
		return nil, codec.mismatch("the arguments of a constructor have no Value of their own")
	case isHandle(goType):
		codec.form = asHandle
	case t.isOvergrown():
		return nil, codec.mismatch("the ML type unfolds into too many others")
	case t.kind == code.TypeVariable:
		guess := cmp.Or(unnamedAbstract(goType), guessType(goType))
		if guess == nil || goType == c.VariantType {
			return nil, codec.mismatch("")
		}
		c.bind(t, guess)
		return c.match(goType, guess, depth+1)
	default:
		return c.matchStructure(codec, depth+1)
	}
	c.remember(codec)
	return codec, nil
}

func isAny(t reflect.Type) bool { return t.Kind() == reflect.Interface && t.NumMethod() == 0 }

func isHandle(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && t.ConvertibleTo(reflect.TypeFor[*Handle]())
}

func (c *Converter) remember(codec *Codec) {
	t, n := codec.mlType, len(codec.mlType.codecs)
	t.codecs = append(t.codecs, codec)
	c.trail = append(c.trail, func() { t.codecs = t.codecs[:n] })
}

func (c *Converter) matchStructure(codec *Codec, depth int) (*Codec, error) {
	t, kind := codec.mlType, codec.goType.Kind()
	c.remember(codec)
	var err error
	codec.custom, err = c.matchCustom(codec, depth)
	if codec.custom != nil || err != nil {
		codec.form = asCustom
		return codec, err
	}
	switch product := t.kind == code.TupleType || t.kind == code.RecordType; {
	case scalarFits(codec.goType, t.kind):
		codec.form = asScalar
	case t.kind == code.OptionType && kind == reflect.Pointer:
		err = c.matchElements(codec, asOption, t.args, depth)
	case (t.kind == code.ListType || t.kind == code.ArrayType) && kind == reflect.Slice:
		err = c.matchElements(codec, asSequence, t.args, depth)
	case (product || t.isVariant()) && kind == reflect.Pointer:
		err = c.matchElements(codec, asPointer, []*Type{t}, depth)
	case product && kind == reflect.Struct:
		err = c.matchStruct(codec, depth)
	case t.kind == code.TupleType && kind == reflect.Slice:
		err = c.matchElements(codec, asElements, t.args, depth)
	case t.kind == code.RecordType && kind == reflect.Map && codec.goType.Key() == reflect.TypeFor[string]():
		err = c.matchElements(codec, asMap, c.fields(t), depth)
	default:
		err = codec.mismatch("")
	}
	return codec, err
}

// matchElements matches the element type of a Go type with each of some ML types.
func (c *Converter) matchElements(codec *Codec, f form, parts []*Type, depth int) error {
	codec.form = f
	for _, t := range parts {
		part, err := c.match(codec.goType.Elem(), t, depth)
		if err != nil {
			return err
		}
		codec.parts = append(codec.parts, part)
	}
	return nil
}

func (codec *Codec) mismatch(why string) error {
	if why != "" {
		why = ": " + why
	}
	return fmt.Errorf("the Go type %v does not match the ML type %v%s", codec.goType, codec.mlType, why)
}

// inPart says where an error lies. Only the outer steps of a long path are given.
func inPart(err error, part string, depth int) error {
	const longestPath = 16
	if depth > longestPath {
		return err
	}
	return fmt.Errorf("%s: %w", part, err)
}
