package convert

// This file lets ML's result stand for a value and an error, as Go returns them.

import (
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// CodecOfCall is Codec for where a call from Go stores what it returns. If that is a
// result, the Go type may stand for what Ok holds, and decoding an Error then fails
// with what Converter.ResultError makes.
func (c *Converter) CodecOfCall(goType reflect.Type, t *Type) (*Codec, error) {
	t = t.resolved()
	if !isResult(t) || c.isWholeResult(goType) {
		return c.Codec(goType, t)
	}
	contents, err := c.Codec(goType, t.args[okTag])
	if err != nil {
		return nil, inPart(err, "constructor Ok", 0)
	}
	return &Codec{goType: goType, mlType: t, form: asOk, parts: []*Codec{contents}}, nil
}

// isWholeResult reports whether a Go type stands for a result, and not for what its Ok holds.
func (c *Converter) isWholeResult(goType reflect.Type) bool {
	if isAny(goType) || isHandle(goType) {
		return true
	}
	if goType.Kind() == reflect.Pointer {
		goType = goType.Elem()
	}
	if goType.Kind() != reflect.Struct || goType.NumField() < 2 {
		return false
	}
	if goType == c.VariantType {
		return true
	}
	fields := convertedFields(goType)
	return len(fields) == 2 && indexOfField(fields, "Ok") >= 0 && indexOfField(fields, "Error") >= 0
}

func (c *Converter) decodeOk(codec *Codec, v heap.Value, to reflect.Value, depth int) error {
	switch {
	case c.hasFields(v, okTag, 1):
		return c.decode(codec.parts[0], c.Machine.Field(v, 0), to, depth)
	case c.hasFields(v, errorTag, 1):
		return c.resultError(c.Machine.Field(v, 0), codec.mlType.args[errorTag])
	}
	return illTyped(codec.mlType)
}

// resultError returns the Go error for the argument of an Error.
func (c *Converter) resultError(v heap.Value, t *Type) error {
	var text string
	if t.Kind() != code.StringType {
		text = c.Print(v, t)
	} else if err := c.decodeText(t, v, reflect.ValueOf(&text).Elem()); err != nil {
		return err
	}
	return c.ResultError(text, c.lend(v, t))
}
