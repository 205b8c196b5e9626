package vm

import (
	"context"
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

type exportKey struct {
	name  string
	class bool
}

type export struct {
	value heap.Handle
	typ   *convert.Type
}

// Lookup returns a top-level value of the program. Those of the last source file
// are named "x" or "Submodule.x", and those of other files "File.x".
func (m *Machine) Lookup(name string) (value *Value, err error) {
	err = m.enterToRead(func() error {
		v, t, err := m.export(exportKey{name, false})
		if err == nil {
			value = (*Value)(m.converter.NewHandle(v, t))
		}
		return err
	})
	return value, err
}

// Call applies a top-level function, as Value.Call does.
func (m *Machine) Call(ctx context.Context, result any, name string, args ...any) error {
	if index, found := m.shared.values[name]; found && index < len(m.exports) && m.exports[index].typ != nil {
		e := m.exports[index]
		if isPlain, err := m.callPlainly(ctx, name, m.inner.Handle(e.value), e.typ, args, result); isPlain {
			return err
		}
	}
	return m.enter(ctx, func() error {
		f, t, err := m.export(exportKey{name, false})
		if err != nil {
			return err
		}
		return m.apply(callee{name, m.inner.Hold(f), t.Instance()}, args, result)
	})
}

// NewObject makes an object of a top-level class, from the class's arguments.
func (m *Machine) NewObject(ctx context.Context, class string, args ...any) (object *Value, err error) {
	err = m.enter(ctx, func() error {
		maker, t, err := m.export(exportKey{class, true})
		if err != nil {
			return err
		}
		_, t = t.Instance().Function()
		if t == nil {
			return fmt.Errorf("vm: the program's interface gives the class %s a wrong type", class)
		}
		if n := arity(t); n != len(args) {
			return fmt.Errorf("vm: the class %s takes %d arguments, not %d", class, n, len(args))
		}
		first := m.inner.Hold(maker)
		m.inner.Hold(heap.Unit)
		return m.apply(callee{class, first, t}, args, &object)
	})
	return object, err
}

// arity counts the arrows of a type, which may be cyclic, up to a bound.
func arity(t *convert.Type) (n int) {
	const most = 1 << 10
	for _, t = t.Function(); t != nil && n < most; _, t = t.Function() {
		n++
	}
	return n
}

// export returns a top-level value or class, and its type.
func (m *Machine) export(key exportKey) (heap.Value, *convert.Type, error) {
	description := m.inner.Program.Interface
	switch {
	case description == nil || len(description.Exports) == 0:
		return heap.Unit, nil, errors.New("vm: the program exports nothing; compile it with compiler.Options.Export, or build -export")
	case m.state != ready:
		return heap.Unit, nil, errors.New("vm: the program's definitions can be used only once Run has returned nil")
	}
	index, found := m.shared.exports(key.class)[key.name]
	switch {
	case !found && key.class:
		return heap.Unit, nil, fmt.Errorf("vm: the program has no class %q that can be instantiated", key.name)
	case !found:
		return heap.Unit, nil, fmt.Errorf("vm: the program has no value %q", key.name)
	case index >= len(m.exports) || m.exports[index].typ == nil:
		if err := m.fetch(index); err != nil {
			return heap.Unit, nil, err
		}
	}
	e := m.exports[index]
	return m.inner.Handle(e.value), e.typ, nil
}

// fetch asks the program for the export at an index of its interface.
func (m *Machine) fetch(index int) error {
	description := m.inner.Program.Interface
	accessor := m.inner.Tables.InstanceFor(description.Accessor, nil)
	v, err := m.inner.Call(m.inner.NewClosure(accessor), heap.Int(int64(index)))
	if err != nil {
		return err
	}
	if m.exports == nil {
		m.exports = make([]export, len(description.Exports))
	}
	m.exports[index] = export{m.inner.NewHandle(v), m.converter.Type(description.Exports[index].Type)}
	return nil
}
