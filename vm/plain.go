package vm

// This file has the short way through a call from Go whose arguments and result are all plain:
// numbers, booleans, unit and short strings. It needs no reflection and no roots. Any other call,
// and any that is wrong, goes by apply.

import (
	"context"
	"fmt"

	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// callPlainly applies f, unless the call is not plain. Its type t is nil if it is not at hand.
// The arguments are no roots, so nothing may collect before the engine has them.
func (m *Machine) callPlainly(ctx context.Context, name string, f heap.Value, t *convert.Type, args []any, result any) (isPlain bool, err error) {
	mayCollect := m.overLimit || m.inner.ThreadsAreBehind() // as enter then does
	if t == nil || mayCollect {
		return false, nil
	}
	operands := m.inner.Arguments(len(args))
	resultType := m.converter.PlainCall(t, args, result, operands)
	if resultType == nil {
		return false, nil
	}
	if m.depth > 0 || m.state != ready || ctx.Err() != nil {
		return true, m.enter(ctx, func() error { return m.applyPlainly(name, f, operands, result, resultType) })
	}
	// This is what enter would do, without the cost of its closure.
	m.begin(ctx)
	return true, m.conclude(m.protectPlainly(name, f, operands, result, resultType), true)
}

// protectPlainly is protect for applyPlainly, when no collection and no thread is due.
func (m *Machine) protectPlainly(name string, f heap.Value, operands machine.Args, result any, t *convert.Type) (err error) {
	m.depth++
	roots := m.inner.Enter()
	hasEnded := false
	defer func() {
		var cause any
		if !hasEnded { // recover takes time even when there is no panic
			cause = recover()
		}
		m.endProtection(roots, cause, &err)
	}()
	err = m.applyPlainly(name, f, operands, result, t)
	hasEnded = true
	return err
}

func (m *Machine) applyPlainly(name string, f heap.Value, operands machine.Args, result any, t *convert.Type) error {
	v := m.inner.ApplyArgs(f, operands)
	if v == heap.Raised {
		return m.inner.Uncaught()
	}
	if err := m.converter.DecodePlain(v, result, t); err != nil {
		return fmt.Errorf("vm: the result of %s: %w", name, err)
	}
	return nil
}
