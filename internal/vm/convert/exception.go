package convert

// This file makes and reads the exceptions whose arguments have known types: the predefined
// ones, and those that the program's interface declares.

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// An Exception describes an exception's constructor.
type Exception struct {
	Name string // "Not_found", or with its unit, as in "Host.Refused"
	args []*Type
	// The constructor is in a global, or is predefined if that is None.
	global     int32
	predefined code.Exception
}

// Exception returns the exception of a name, or nil.
func (c *Converter) Exception(name string) *Exception {
	for e := range code.ExceptionCount {
		if e.String() == name {
			return predefinedException(e)
		}
	}
	return c.declaredException(func(e code.DeclaredException) bool { return e.Name == name })
}

// ExceptionOf returns the exception that made v, or nil if it is not known.
func (c *Converter) ExceptionOf(v heap.Value) *Exception {
	m := c.Machine
	constructor := m.ConstructorOf(v)
	for e := range code.ExceptionCount {
		if m.Predefined(e) == constructor {
			return predefinedException(e)
		}
	}
	return c.declaredException(func(e code.DeclaredException) bool { return m.Globals[e.Global] == constructor })
}

func predefinedException(e code.Exception) *Exception {
	result := &Exception{Name: e.String(), global: code.None, predefined: e}
	text, number := guessType(reflect.TypeFor[string]()), guessType(reflect.TypeFor[int]())
	switch e {
	case code.SysError, code.Failure, code.InvalidArgument:
		result.args = []*Type{text}
	case code.MatchFailure, code.AssertFailure, code.UndefinedRecursiveModule:
		result.args = []*Type{{kind: code.TupleType, args: []*Type{text, number, number}}}
	}
	return result
}

func (c *Converter) declaredException(isWanted func(code.DeclaredException) bool) *Exception {
	if c.description == nil {
		return nil
	}
	i := slices.IndexFunc(c.description.Exceptions, isWanted)
	if i < 0 {
		return nil
	}
	declared := c.description.Exceptions[i]
	result := &Exception{Name: declared.Name, global: declared.Global}
	for _, arg := range declared.Args {
		result.args = append(result.args, c.Type(arg).RigidInstance())
	}
	return result
}

// NewException makes an exception from Go's arguments. It may collect.
func (c *Converter) NewException(e *Exception, args []any) (heap.Value, error) {
	if len(args) != len(e.args) {
		return heap.Unit, fmt.Errorf("the exception %s takes %d arguments, not %d", e.Name, len(e.args), len(args))
	}
	return c.newException(e, func(i int) (heap.Value, error) { return c.EncodeAny(args[i], e.args[i]) })
}

func (c *Converter) newException(e *Exception, argument func(i int) (heap.Value, error)) (heap.Value, error) {
	m := c.Machine
	constructor := m.Predefined(e.predefined)
	if e.global != code.None {
		constructor = m.Globals[e.global]
	}
	if constructor == heap.Unset {
		return heap.Unit, fmt.Errorf("the program has not yet defined the exception %s", e.Name)
	}
	if len(e.args) == 0 {
		return constructor, nil
	}
	first := m.Hold(constructor)
	defer m.Release(first)
	for i := range e.args {
		v, err := argument(i)
		if err != nil {
			return heap.Unit, fmt.Errorf("argument %d of the exception %s: %w", i+1, e.Name, err)
		}
		m.Hold(v)
	}
	return m.NewBlockOf(0, m.HeldFrom(first)...), nil
}

// argumentsBudget bounds the bytes of the arguments that Arguments copies, which no one has asked for.
const argumentsBudget = 1 << 20

var errNeedsHandle = errors.New("the value is not plain data")

// Arguments copies the arguments of the exception v, as into interface values. One that would
// need a handle, or is too large, is nil. If e is nil, only the shape of each tells what it is.
// It never collects.
func (c *Converter) Arguments(e *Exception, v heap.Value) []any {
	m := c.Machine
	if !m.Is(v, 0) || m.Length(v) < 2 || m.Length(v) > code.MaxFields {
		return nil
	}
	c.startDecoding()
	c.budget, c.refusesHandles = argumentsBudget, true
	defer func() { c.refusesHandles = false }()
	args := make([]any, m.Length(v)-1)
	for i := range args {
		arg := m.Field(v, 1+i)
		t := c.typeByShape(arg)
		if e != nil && len(e.args) == len(args) {
			t = e.args[i]
		}
		if t != nil && c.decodeNatural(t, arg, reflect.ValueOf(&args[i]).Elem(), 0) != nil {
			args[i] = nil
		}
	}
	return args
}

// typeByShape takes any immediate value for an int, as OCaml does in printing an exception.
func (c *Converter) typeByShape(v heap.Value) *Type {
	switch {
	case v.IsInt():
		return guessType(reflect.TypeFor[int]())
	case c.Machine.Is(v, code.TagString):
		return guessType(reflect.TypeFor[string]())
	case c.Machine.Is(v, code.TagFloat):
		return guessType(reflect.TypeFor[float64]())
	default:
		return nil
	}
}
