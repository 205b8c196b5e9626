package vm

// This file binds the values of Config.Functions to what the program uses of Host.

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A gate lets the Go funcs that stand for ML functions enter their machine.
type gate Machine

// Enter implements convert.Gate.
func (g *gate) Enter(ctx context.Context, f func() error) error { return (*Machine)(g).enter(ctx, f) }

// bindHost checks the host's values against the types that the program was compiled with.
func (m *Machine) bindHost(description *code.Interface, values map[string]any) error {
	if description == nil {
		return m.bindErrors(values, "", 0)
	}
	return m.converter.Declare(func() error {
		if err := m.bindImports(description, values); err != nil {
			return err
		}
		return m.bindErrors(values, "", 0)
	})
}

// primitive finds the host's functions and constants, and the library's primitives.
func (m *Machine) primitive(name string) (machine.Primitive, bool) {
	if i, isImported := m.shared.importNamed[name]; isImported {
		return m.imports[i], true
	}
	if name == code.CallGo && m.shared.importNamed != nil {
		return machine.Primitive{Arity: code.CallGoArity, Call: m.callGo}, true
	}
	return prim.Lookup(name)
}

// bindImports makes the primitives for the host's functions and constants.
func (m *Machine) bindImports(description *code.Interface, values map[string]any) error {
	m.imports = make([]machine.Primitive, len(m.shared.imports))
	// The Go type of an abstract type follows from all the functions together.
	mayPutOff := len(description.AbstractTypes) == 0
	for i := range m.imports {
		declared, primitive := &m.shared.imports[i], &m.imports[i]
		var err error
		if i < len(description.Imports) {
			function, _ := hostValue(values, declared.Name)
			primitive.Arity = int32(declared.given)
			primitive.Call, err = m.bindFunction(declared, function, mayPutOff)
		} else {
			primitive.Arity = 1
			primitive.Call, err = m.bindConstant(values, declared.Name, m.converter.Type(declared.Type))
		}
		if err != nil {
			return fmt.Errorf("vm: Host.%s : %v: %w", declared.Name, m.converter.Type(declared.Type), err)
		}
	}
	return nil
}

// hostValue finds the value of a name such as "f" or "M.f". That is its key, or else "M" has a
// map for the submodule. Go may leave out the underscore that sets a name apart from a keyword.
func hostValue(values map[string]any, name string) (value any, found bool) {
	for _, key := range [...]string{name, strings.TrimSuffix(name, "_")} {
		if value, found := values[key]; found {
			return value, true
		}
	}
	module, rest, isQualified := strings.Cut(name, ".")
	members, isModule := values[module].(map[string]any)
	if !isQualified || !isModule {
		return nil, false
	}
	return hostValue(members, rest)
}

func isCapitalised(name string) bool { return name != "" && 'A' <= name[0] && name[0] <= 'Z' }

type primitiveCall = func(*machine.Machine, machine.Args) heap.Value

// bindConstant returns the primitive that converts a constant.
func (m *Machine) bindConstant(values map[string]any, name string, t *convert.Type) (primitiveCall, error) {
	value, found := hostValue(values, name)
	if !found {
		return nil, errors.New("Config.Functions has no value of that name")
	}
	t = t.RigidInstance()
	if err := m.converter.CheckAny(value, t); err != nil {
		return nil, err
	}
	return func(*machine.Machine, machine.Args) heap.Value {
		v, err := m.converter.EncodeAny(value, t)
		if err != nil {
			return m.raise(fmt.Errorf("the constant Host.%s: %w", name, err))
		}
		return v
	}, nil
}

// bindFunction returns the primitive that calls a function.
func (m *Machine) bindFunction(declared *sharedImport, function any, mayPutOff bool) (primitiveCall, error) {
	f := &hostFunction{m: m, activity: declared.activity, function: reflect.ValueOf(function)}
	if f.function.Kind() != reflect.Func || f.function.IsNil() {
		return nil, errors.New("Config.Functions has no function of that name")
	}
	if mayPutOff && declared.fitting.Load() == f.function.Type() {
		f.unbound = declared
		return f.call, nil
	}
	t, given := m.converter.Type(declared.Type), declared.given
	if given < 1 || given > arity(t) {
		return nil, fmt.Errorf("the program gives it %d arguments", given)
	}
	goType := f.function.Type()
	taken := convert.Parameters(goType)
	if given < taken && taken <= arity(t) {
		return m.bindCurried(f.function, t)
	}
	err := f.bind(t, given)
	returnsFunc := goType.NumOut() > 0 && goType.Out(0).Kind() == reflect.Func
	if err != nil && taken < given && returnsFunc {
		return nil, fmt.Errorf("%w; put the type of the function that it returns in parentheses", err)
	}
	if err != nil {
		return nil, err
	}
	declared.fitting.Store(goType)
	return f.call, nil
}

// bind matches the function with its ML type, of which the program gives it so many arguments.
func (f *hostFunction) bind(t *convert.Type, given int) (err error) {
	f.signature, err = f.m.converter.Signature(f.function.Type(), t, given)
	if err == nil {
		f.direct = newDirectCall(f.function.Interface(), t)
		f.unbound = nil
	}
	return err
}

// bindCurried serves a func that takes more arguments than its primitive, as func(a, b) c
// does for a -> (b -> c). The primitive returns a partial application of it.
func (m *Machine) bindCurried(function reflect.Value, t *convert.Type) (primitiveCall, error) {
	if _, err := m.converter.Codec(function.Type(), t.RigidInstance()); err != nil {
		return nil, err
	}
	return func(inner *machine.Machine, args machine.Args) heap.Value {
		closure, err := m.converter.EncodeAny(function.Interface(), t.RigidInstance())
		if err != nil {
			return m.raise(err)
		}
		return inner.Partial(closure, args)
	}, nil
}
