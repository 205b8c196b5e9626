package convert

// This file matches the type of a Go func or method with an ML type. A Signature serves both
// directions: ML calling Go, and Go calling ML.

import (
	"context"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Signature says how the calls of a Go func stand for those of an ML function.
type Signature struct {
	// Arity is the number of ML's arguments. Go may leave out a lone unit.
	Arity int

	// Go may have a context before its parameters, and an error after its results.
	takesContext, returnsError bool

	goType     reflect.Type
	mlType     *Type // with its quantified variables
	params     []*Codec
	results    *results
	isCallable bool // checkCallable has passed
}

// Parameters counts the parameters of a Go func that stand for ML's.
func Parameters(goType reflect.Type) int {
	if takesContext(goType) {
		return goType.NumIn() - 1
	}
	return goType.NumIn()
}

func takesContext(goType reflect.Type) bool {
	return goType.NumIn() > 0 && goType.In(0) == reflect.TypeFor[context.Context]()
}

// Signature matches a Go func with an ML function that is given so many arguments.
func (c *Converter) Signature(goType reflect.Type, t *Type, arity int) (s *Signature, err error) {
	c.attempt(func() bool {
		s, err = c.matchSignature(goType, t, arity, 0)
		if err == nil {
			err = s.checkCallable()
		}
		return err == nil
	})
	return s, err
}

// matchSignature takes quantified variables as unknown, since Go must serve at every type.
func (c *Converter) matchSignature(goType reflect.Type, t *Type, arity, depth int) (*Signature, error) {
	s := &Signature{Arity: arity, goType: goType, mlType: t}
	s.takesContext, s.returnsError = takesContext(goType), returnsError(goType)
	return s, c.matchParts(s, t.RigidInstance(), depth)
}

// matchParts gives a signature its codecs, for one instance of its ML type.
func (c *Converter) matchParts(s *Signature, t *Type, depth int) error {
	if s.goType.IsVariadic() {
		return fmt.Errorf("%v is variadic", s.goType)
	}
	given := Parameters(s.goType)
	if s.Arity == 1 && given == 0 && takesUnit(t) {
		_, t = t.Function()
	} else if s.Arity != given {
		return fmt.Errorf("%v takes %d arguments, not %d", s.goType, given, s.Arity)
	}
	first := s.goType.NumIn() - given
	s.params = make([]*Codec, given)
	for i := range s.params {
		param, rest := t.Function()
		if param == nil {
			return fmt.Errorf("%v takes %d arguments, not %d", s.goType, given, i)
		}
		codec, err := c.match(s.goType.In(first+i), param, depth)
		if err != nil {
			return inPart(err, fmt.Sprint("argument ", i+1), depth)
		}
		s.params[i] = codec
		t = rest
	}
	var err error
	s.results, err = c.matchResults(s.goType, t, depth)
	return err
}

func takesUnit(t *Type) bool {
	param, _ := t.Function()
	return param != nil && param.Kind() == code.UnitType
}

// at returns the signature for an instance of its ML type.
func (c *Converter) at(s *Signature, instance *Type) (*Signature, error) {
	result := *s
	var err error
	c.attempt(func() bool {
		err = c.matchParts(&result, instance, 0)
		return err == nil
	})
	return &result, err
}

// ForCall returns the signature for one call from ML. A polymorphic function gets unknown types
// of its own each time, so that what one call is given cannot be returned by another.
func (c *Converter) ForCall(s *Signature) (*Signature, error) {
	if !s.mlType.Polymorphic() {
		return s, nil
	}
	return c.at(s, s.mlType.RigidInstance())
}

// AppendArguments decodes ML's arguments for a call of the Go func. It never collects.
func (c *Converter) AppendArguments(in []reflect.Value, s *Signature, args machine.Args) ([]reflect.Value, error) {
	if s.takesContext {
		in = append(in, reflect.ValueOf(&c.Machine.Context).Elem())
	}
	for i, param := range s.params {
		argument := reflect.New(param.goType).Elem()
		if err := c.Decode(param, args.At(i), argument); err != nil {
			return nil, fmt.Errorf("argument %d of a host function: %w", i+1, err)
		}
		in = append(in, argument)
	}
	return in, nil
}

// holdArguments encodes the arguments of a call of the Go func, but for its context, into roots.
func (c *Converter) holdArguments(s *Signature, in []reflect.Value) error {
	if len(s.params) == 0 {
		c.Machine.Hold(heap.Unit)
	}
	for i, argument := range in[len(in)-len(s.params):] {
		v, err := c.Encode(s.params[i], argument)
		if err != nil {
			return fmt.Errorf("vm: argument %d of an ML function: %w", i+1, err)
		}
		c.Machine.Hold(v)
	}
	return nil
}
