package vm

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// primitives checks the host's functions against the types that the program was
// compiled with, and returns the lookup of those and of the library's.
func (m *Machine) primitives(p *code.Program, functions map[string]any) (func(string) (machine.Primitive, bool), error) {
	if p.Interface == nil || len(p.Interface.Imports) == 0 {
		return prim.Lookup, nil
	}
	arities := make(map[string]int32, len(p.Primitives))
	for _, ref := range p.Primitives {
		arities[ref.Name] = ref.Arity
	}
	imported := make(map[string]machine.Primitive, len(p.Interface.Imports))
	for _, declared := range p.Interface.Imports {
		name := code.ImportPrefix + declared.Name
		f := &hostFunction{m: m, activity: "[Host." + declared.Name + "]", typ: m.converter.Type(declared.Type), arity: int(arities[name])}
		if err := f.bind(functions[declared.Name]); err != nil {
			return nil, fmt.Errorf("vm: Host.%s : %v: %w", declared.Name, f.typ, err)
		}
		imported[name] = machine.Primitive{Arity: arities[name], Call: f.call}
	}
	return func(name string) (machine.Primitive, bool) {
		if primitive, found := imported[name]; found {
			return primitive, true
		}
		return prim.Lookup(name)
	}, nil
}

// A hostFunction is a Go function under an ML type.
type hostFunction struct {
	m        *Machine
	activity string // its name in a profile
	typ      *convert.Type
	arity    int
	function reflect.Value
	// What the Go function has besides the ML parameters.
	takesContext, returnsValue, returnsError bool
	signature                                signature
	// direct, unless nil, calls the function without reflection.
	direct directCall
}

// A signature holds the codecs of a host function's parameters and result.
type signature struct {
	params []*convert.Codec
	result *convert.Codec // nil if Go returns no value
}

func (f *hostFunction) bind(function any) (err error) {
	f.function = reflect.ValueOf(function)
	if f.function.Kind() != reflect.Func || f.function.IsNil() {
		return errors.New("Config.Functions has no function of that name")
	}
	if f.arity < 1 || f.arity > arity(f.typ) {
		return fmt.Errorf("the program gives it %d arguments", f.arity)
	}
	t := f.function.Type()
	values := t.NumOut()
	f.takesContext = t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context]()
	f.returnsError = values > 0 && t.Out(values-1) == reflect.TypeFor[error]()
	if f.returnsError {
		values--
	}
	f.returnsValue = values == 1
	if values > 1 || t.IsVariadic() {
		return fmt.Errorf("%v is variadic, or returns more than a value and an error", t)
	}
	f.signature, err = f.match(f.typ.RigidInstance())
	if err == nil {
		f.direct = newDirectCall(function, f.typ)
	}
	return err
}

func (f *hostFunction) match(t *convert.Type) (s signature, err error) {
	goType, first := f.function.Type(), 0
	if f.takesContext {
		first = 1
	}
	wanted, given := f.arity, goType.NumIn()-first
	if param, result := t.Function(); wanted == 1 && given == 0 && param.Kind() == code.UnitType {
		t = result
	} else if wanted != given {
		return s, fmt.Errorf("%v takes %d arguments, not %d", goType, given, wanted)
	}
	s.params = make([]*convert.Codec, given)
	for i := range s.params {
		var param *convert.Type
		param, t = t.Function()
		if s.params[i], err = f.m.converter.Codec(goType.In(first+i), param); err != nil {
			return s, fmt.Errorf("argument %d: %w", i+1, err)
		}
	}
	if !f.returnsValue && t.Kind() != code.UnitType {
		return s, fmt.Errorf("%v returns no value", goType)
	}
	if f.returnsValue {
		if s.result, err = f.m.converter.Codec(goType.Out(0), t); err != nil {
			return s, fmt.Errorf("the result: %w", err)
		}
	}
	return s, nil
}

// call is the primitive.
func (f *hostFunction) call(inner *machine.Machine, args machine.Args) heap.Value {
	var result heap.Value
	var err error
	if f.direct != nil {
		result, err = f.direct(f, args)
	} else {
		result, err = f.callByReflection(args)
	}
	if err == nil {
		return result
	}
	var exception *Exception
	if m := f.m; errors.As(err, &exception) && error(exception) == m.crossing.err {
		return inner.Raise(inner.Handle(m.crossing.exception))
	}
	inner.RaiseMessage(code.Failure, err.Error())
	f.m.cross(inner.Exception, err)
	return heap.Raised
}

func (f *hostFunction) callByReflection(args machine.Args) (_ heap.Value, err error) {
	s, converter := f.signature, f.m.converter
	if f.typ.Polymorphic() {
		// What one call is given must not be returned by another.
		if s, err = f.match(f.typ.RigidInstance()); err != nil {
			return heap.Unit, err
		}
	}
	var few [4]reflect.Value
	in := few[:0]
	if f.takesContext {
		in = append(in, reflect.ValueOf(&f.m.inner.Context).Elem())
	}
	for i, param := range s.params {
		in = append(in, reflect.New(f.function.Type().In(len(in))).Elem())
		if err := converter.Decode(param, args.At(i), in[len(in)-1]); err != nil {
			return heap.Unit, fmt.Errorf("argument %d of a host function: %w", i+1, err)
		}
	}
	var out []reflect.Value
	err = f.run(func() (err error) {
		out = f.function.Call(in)
		if f.returnsError {
			err, _ = reflect.TypeAssert[error](out[len(out)-1])
		}
		return err
	})
	if err != nil || !f.returnsValue {
		return heap.Unit, err
	}
	return converter.Encode(s.result, out[0])
}

// run runs the host's own code. Whatever that makes of a stop in a call back into
// ML, the stop goes on.
func (f *hostFunction) run(body func() error) (err error) {
	inner := f.m.inner
	inner.Wait(f.activity, func() {
		defer func() {
			if cause := recover(); cause != nil {
				err = panicError(cause)
			}
		}()
		err = body()
	})
	if f.m.stop != nil {
		panic(f.m.stop)
	}
	inner.CheckCancelled()
	return err
}

func panicError(cause any) error {
	if err, ok := cause.(error); ok {
		return fmt.Errorf("panic: %w", err)
	}
	return fmt.Errorf("panic: %v", cause)
}
