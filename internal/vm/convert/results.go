package convert

// This file matches the results of a Go func with the one result of an ML function:
//
//	nothing       unit
//	T             t
//	T, bool       t option
//	T1, T2, ...   t1 * t2 * ...
//
// An error may follow any of these. It stands for an exception, or for the Error of an ML
// result whose Ok holds the rest.

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// results are the codecs for what a Go func returns.
type results struct {
	mlType *Type // of the values, so inside any Ok
	shape  resultShape
	values []*Codec
	// errorType is the argument of Error if the Go error stands for that. Otherwise it is nil.
	errorType *Type
	// failure converts the error, or its text, to errorType. It is nil if neither does.
	failure *Codec
}

type resultShape uint8

const (
	noValue resultShape = iota
	oneValue
	valueIfOK
	severalValues
)

// The tags of the constructors of ML's result.
const (
	okTag code.Tag = iota
	errorTag
)

func returnsError(goType reflect.Type) bool {
	n := goType.NumOut()
	return n > 0 && goType.Out(n-1) == reflect.TypeFor[error]()
}

func isResult(t *Type) bool {
	return t.kind == code.VariantType && t.name == "Stdlib.result" && len(t.args) == 2
}

// matchResults prefers the whole result as a value, so a func that returns a handle and an error
// can still raise.
func (c *Converter) matchResults(goType reflect.Type, t *Type, depth int) (r *results, err error) {
	t = t.resolved()
	matched := c.attempt(func() bool {
		r, err = c.matchValues(goType, t, depth)
		return err == nil
	})
	if matched || !returnsError(goType) || !isResult(t) {
		return r, err
	}
	r, err = c.matchValues(goType, t.args[0].resolved(), depth)
	if err != nil {
		return nil, err
	}
	r.errorType = t.args[errorTag].resolved()
	switch kind := r.errorType.kind; {
	case kind == code.StringType || kind == code.TypeVariable:
		r.failure, err = c.match(reflect.TypeFor[string](), r.errorType, depth)
	case c.isAbstract(r.errorType):
		r.failure, err = c.match(reflect.TypeFor[error](), r.errorType, depth)
	}
	return r, err
}

// matchValues matches the results of a func, but for an error.
func (c *Converter) matchValues(goType reflect.Type, t *Type, depth int) (*results, error) {
	n := goType.NumOut()
	if returnsError(goType) {
		n--
	}
	endsInOK := n == 2 && goType.Out(1).Kind() == reflect.Bool
	if n != 1 && t.kind == code.TypeVariable {
		c.bind(t, guessResults(n, endsInOK))
		t = t.resolved()
	}
	r := &results{mlType: t}
	var parts []*Type
	switch {
	case n == 0 && t.kind == code.UnitType:
		r.shape = noValue
	case n == 0:
		return nil, fmt.Errorf("%v returns no value", goType)
	case n == 1:
		r.shape, parts = oneValue, []*Type{t}
	case endsInOK && t.kind == code.OptionType:
		r.shape, parts = valueIfOK, t.args
	case t.kind == code.TupleType && n == len(t.args):
		r.shape, parts = severalValues, t.args
	default:
		return nil, fmt.Errorf("the results of %v do not match the ML type %v", goType, t)
	}
	for i, part := range parts {
		codec, err := c.match(goType.Out(i), part, depth)
		if err != nil {
			return nil, inPart(err, "the result", depth)
		}
		r.values = append(r.values, codec)
	}
	return r, nil
}

// guessResults returns the ML type that no value or several take where any would do.
func guessResults(n int, endsInOK bool) *Type {
	switch {
	case n == 0:
		return withVariables(code.UnitType, "unit", 0)
	case endsInOK:
		return withVariables(code.OptionType, "option", 1)
	default:
		return withVariables(code.TupleType, "", n)
	}
}

// Failure returns the error among the results of a call of the Go func, or nil.
func (s *Signature) Failure(out []reflect.Value) error {
	if !s.returnsError {
		return nil
	}
	err, _ := reflect.TypeAssert[error](out[len(out)-1])
	return err
}

// FailsByValue reports whether the func's error is the Error of an ML result.
func (s *Signature) FailsByValue() bool { return s.results.errorType != nil }

// EncodeFailure makes the Error for a func that FailsByValue. It may collect.
func (c *Converter) EncodeFailure(s *Signature, failure error) (heap.Value, error) {
	x := reflect.ValueOf(&failure).Elem()
	if s.results.failure.goType.Kind() == reflect.String {
		x = reflect.ValueOf(failure.Error())
	}
	v, err := c.Encode(s.results.failure, x)
	return c.Machine.NewBlockOf(errorTag, v), err
}

// EncodeResults makes the ML result of a call that has not failed. It may collect.
func (c *Converter) EncodeResults(s *Signature, out []reflect.Value) (heap.Value, error) {
	v, err := c.encodeValues(s.results, out)
	if err != nil || !s.FailsByValue() {
		return v, err
	}
	return c.Machine.NewBlockOf(okTag, v), nil
}

func (c *Converter) encodeValues(r *results, out []reflect.Value) (heap.Value, error) {
	switch {
	case r.shape == oneValue:
		return c.Encode(r.values[0], out[0])
	case r.shape == noValue, r.shape == valueIfOK && !out[1].Bool():
		return heap.Unit, nil
	}
	// Some is a block like a tuple of one.
	m := c.Machine
	first := m.NextRoot()
	defer m.Release(first)
	for i, codec := range r.values {
		v, err := c.Encode(codec, out[i])
		if err != nil {
			return heap.Unit, err
		}
		m.Hold(v)
	}
	return m.NewBlockOf(0, m.HeldFrom(first)...), nil
}

// zeroResults returns results for a func that can be set.
func zeroResults(goType reflect.Type) []reflect.Value {
	out := make([]reflect.Value, goType.NumOut())
	for i := range out {
		out[i] = reflect.New(goType.Out(i)).Elem()
	}
	return out
}

// decodeResults converts the result of an ML function into those of the Go func.
func (c *Converter) decodeResults(s *Signature, v heap.Value) ([]reflect.Value, error) {
	out := zeroResults(s.goType)
	var err error
	switch {
	case !s.FailsByValue():
		err = c.decodeValues(s.results, v, out)
	case c.hasFields(v, okTag, 1):
		err = c.decodeValues(s.results, c.Machine.Field(v, 0), out)
	case c.hasFields(v, errorTag, 1):
		err = c.decodeFailure(s.results, c.Machine.Field(v, 0), out[len(out)-1])
	default:
		err = errors.New("it is neither Ok nor Error")
	}
	if err != nil {
		return nil, fmt.Errorf("vm: the result of an ML function: %w", err)
	}
	return out, nil
}

func (c *Converter) decodeFailure(r *results, v heap.Value, to reflect.Value) error {
	if c.isAbstract(r.errorType) {
		return c.Decode(r.failure, v, to)
	}
	c.startDecoding()
	to.Set(reflect.ValueOf(c.resultError(v, r.errorType)))
	return nil
}

func (c *Converter) decodeValues(r *results, v heap.Value, out []reflect.Value) error {
	switch {
	case r.shape == oneValue:
		return c.Decode(r.values[0], v, out[0])
	case r.shape == noValue, r.shape == valueIfOK && v.IsInt():
		return nil
	case !c.hasFields(v, 0, len(r.values)):
		return illTyped(r.mlType)
	case r.shape == valueIfOK:
		out[1].SetBool(true)
	}
	for i, codec := range r.values {
		if err := c.Decode(codec, c.Machine.Field(v, i), out[i]); err != nil {
			return err
		}
	}
	return nil
}
