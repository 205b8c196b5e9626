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
	index int
	typ   *convert.Type
	// value is valid once fetched.
	value   heap.Handle
	fetched bool
}

// Lookup returns a top-level value of the program. Those of the last source file
// are named "x" or "Submodule.x", and those of other files "File.x".
func (m *Machine) Lookup(name string) (value *Value, err error) {
	err = m.enter(context.Background(), func() error {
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
	if m.exports == nil {
		if err := m.indexExports(); err != nil {
			return heap.Unit, nil, err
		}
	}
	e := m.exports[key]
	switch {
	case e == nil && key.class:
		return heap.Unit, nil, fmt.Errorf("vm: the program has no class %q that can be instantiated", key.name)
	case e == nil:
		return heap.Unit, nil, fmt.Errorf("vm: the program has no value %q", key.name)
	case !e.fetched:
		accessor := m.inner.Tables.InstanceFor(m.inner.Program.Interface.Accessor, nil)
		v, err := m.inner.Call(m.inner.NewClosure(accessor), heap.Int(int64(e.index)))
		if err != nil {
			return heap.Unit, nil, err
		}
		e.value, e.fetched = m.inner.NewHandle(v), true
	}
	return m.inner.Handle(e.value), e.typ, nil
}

func (m *Machine) indexExports() error {
	description := m.inner.Program.Interface
	switch {
	case description == nil || len(description.Exports) == 0:
		return errors.New("vm: the program exports nothing; compile it with compiler.Options.Export, or build -export")
	case m.state != ready:
		return errors.New("vm: the program's definitions can be used only once Run has returned nil")
	}
	m.exports = make(map[exportKey]*export, len(description.Exports))
	for i, e := range description.Exports {
		m.exports[exportKey{e.Name, e.Class}] = &export{index: i, typ: m.converter.Type(e.Type)}
	}
	return nil
}
