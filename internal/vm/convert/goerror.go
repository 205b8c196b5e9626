package convert

// This file lets Go's errors stand for exceptions.

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// An ErrorBinding joins an exception with a Go error. If the error is a struct with exported
// fields, those are the exception's arguments, and every error of its type is meant. Otherwise
// only that error is meant, and the exception has no argument, or the error's text.
type ErrorBinding struct {
	Exception *Exception
	example   error
	fields    []reflect.StructField
	codecs    []*Codec // of the fields
}

// ErrorFields returns the fields that stand for an exception's arguments, in an error's type.
func ErrorFields(t reflect.Type) []reflect.StructField {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return nil
	}
	return convertedFields(t)
}

// BindError matches an exception with a Go error.
func (c *Converter) BindError(e *Exception, example error) (*ErrorBinding, error) {
	b := &ErrorBinding{Exception: e, example: example, fields: ErrorFields(reflect.TypeOf(example))}
	takesText := len(e.args) == 1 && e.args[0].kind == code.StringType
	if len(b.fields) == 0 && takesText {
		return b, nil
	}
	if len(b.fields) != len(e.args) {
		return nil, fmt.Errorf("it takes %d arguments, but %T has %d exported fields", len(e.args), example, len(b.fields))
	}
	for i, field := range b.fields {
		codec, err := c.Codec(field.Type, e.args[i])
		if err != nil {
			return nil, fmt.Errorf("field %s: %w", field.Name, err)
		}
		b.codecs = append(b.codecs, codec)
	}
	return b, nil
}

// ExceptionFor makes the exception if failure is or wraps the error of the binding. It may collect.
func (c *Converter) ExceptionFor(b *ErrorBinding, failure error) (exception heap.Value, found bool, err error) {
	if len(b.fields) == 0 {
		if !errors.Is(failure, b.example) {
			return heap.Unit, false, nil
		}
		text := func(int) (heap.Value, error) { return c.Machine.NewString(failure.Error()), nil }
		exception, err = c.newException(b.Exception, text)
		return exception, true, err
	}
	target := reflect.New(reflect.TypeOf(b.example))
	if !errors.As(failure, target.Interface()) || isNil(target.Elem()) {
		return heap.Unit, false, nil
	}
	structure := reflect.Indirect(target.Elem())
	exception, err = c.newException(b.Exception, func(i int) (heap.Value, error) {
		return c.Encode(b.codecs[i], structure.Field(b.fields[i].Index[0]))
	})
	return exception, true, err
}

// ErrorFor returns the Go error for v, which the binding's exception has made. It is nil if the
// arguments do not convert. It never collects.
func (c *Converter) ErrorFor(b *ErrorBinding, v heap.Value) error {
	if len(b.fields) == 0 {
		return b.example
	}
	if !c.hasFields(v, 0, 1+len(b.fields)) {
		return nil
	}
	result := reflect.New(reflect.TypeOf(b.example)).Elem()
	if result.Kind() == reflect.Pointer {
		result.Set(reflect.New(result.Type().Elem()))
	}
	for i, field := range b.fields {
		if c.Decode(b.codecs[i], c.Machine.Field(v, 1+i), reflect.Indirect(result).Field(field.Index[0])) != nil {
			return nil
		}
	}
	err, _ := reflect.TypeAssert[error](result)
	return err
}
