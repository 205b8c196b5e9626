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

// primitives checks the host's values against the types that the program was
// compiled with, and returns the lookup of those and of the library's primitives.
func (m *Machine) primitives(p *code.Program, values map[string]any) (func(string) (machine.Primitive, bool), error) {
	if p.Interface == nil {
		return prim.Lookup, m.bindErrors(values, "", 0)
	}
	var imported map[string]machine.Primitive
	err := m.converter.Declare(func() (err error) {
		imported, err = m.bindImports(p, values)
		if err != nil {
			return err
		}
		return m.bindErrors(values, "", 0)
	})
	return func(name string) (machine.Primitive, bool) {
		if name == code.CallGo {
			return machine.Primitive{Arity: code.CallGoArity, Call: m.callGo}, true
		}
		if primitive, found := imported[name]; found {
			return primitive, true
		}
		return prim.Lookup(name)
	}, err
}

// bindImports returns the primitives for the host's functions and constants, by name.
func (m *Machine) bindImports(p *code.Program, values map[string]any) (map[string]machine.Primitive, error) {
	count := len(p.Interface.Imports) + len(p.Interface.Constants)
	if count == 0 {
		return nil, nil
	}
	arities := make(map[string]int32, len(p.Primitives))
	for _, ref := range p.Primitives {
		arities[ref.Name] = ref.Arity
	}
	imported := make(map[string]machine.Primitive, count)
	for _, declared := range p.Interface.Imports {
		name, t := code.ImportPrefix+declared.Name, m.converter.Type(declared.Type)
		function, _ := hostValue(values, declared.Name)
		call, err := m.bindFunction(declared.Name, function, t, int(arities[name]))
		if err != nil {
			return nil, fmt.Errorf("vm: Host.%s : %v: %w", declared.Name, t, err)
		}
		imported[name] = machine.Primitive{Arity: arities[name], Call: call}
	}
	for _, declared := range p.Interface.Constants {
		t := m.converter.Type(declared.Type)
		call, err := m.bindConstant(values, declared.Name, t)
		if err != nil {
			return nil, fmt.Errorf("vm: Host.%s : %v: %w", declared.Name, t, err)
		}
		imported[code.ImportPrefix+declared.Name] = machine.Primitive{Arity: 1, Call: call}
	}
	return imported, nil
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
			return m.raise(fmt.Errorf("Host.%s: %w", name, err))
		}
		return v
	}, nil
}

// bindFunction returns the primitive that calls a function, which the program gives so many arguments.
func (m *Machine) bindFunction(name string, function any, t *convert.Type, given int) (primitiveCall, error) {
	f := &hostFunction{m: m, activity: "[Host." + name + "]", function: reflect.ValueOf(function)}
	if f.function.Kind() != reflect.Func || f.function.IsNil() {
		return nil, errors.New("Config.Functions has no function of that name")
	}
	if given < 1 || given > arity(t) {
		return nil, fmt.Errorf("the program gives it %d arguments", given)
	}
	goType := f.function.Type()
	taken := convert.Parameters(goType)
	if given < taken && taken <= arity(t) {
		return m.bindCurried(f.function, t)
	}
	var err error
	f.signature, err = m.converter.Signature(goType, t, given)
	if err != nil && taken < given && goType.NumOut() > 0 && goType.Out(0).Kind() == reflect.Func {
		return nil, fmt.Errorf("%w; put the type of the function that it returns in parentheses", err)
	}
	if err != nil {
		return nil, err
	}
	f.direct = newDirectCall(function, t)
	return f.call, nil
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
