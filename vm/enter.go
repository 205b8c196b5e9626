package vm

import (
	"context"
	"errors"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

var errClosed = errors.New("vm: the machine is closed")

// enter is the way from Go into the machine, but for callPlainly. It runs f under ctx and the
// limits, drops the roots that f leaves, and words its error for the user.
func (m *Machine) enter(ctx context.Context, f func() error) error {
	switch {
	case m.state == closed:
		return errClosed
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case m.depth > 0:
		return m.enterNested(ctx, f)
	}
	m.begin(ctx)
	// Run ends with the at_exit functions instead, and enterToRead is to run nothing.
	isCall := m.state == ready && !m.inner.Undisturbed
	return m.conclude(m.protect(f), isCall)
}

// begin starts an outermost call.
func (m *Machine) begin(ctx context.Context) {
	m.setContext(ctx)
	m.converter.FreeDropped()
	if m.profiler != nil {
		m.profiler.Enter()
	}
}

// conclude ends an outermost call, and words its error for the user.
func (m *Machine) conclude(err error, isCall bool) (public error) {
	if err != nil {
		m.noteStop(err)
		public = m.publicError(err) // while the exception is still the machine's
	}
	m.stop = nil
	if isCall && m.inner.HasReturnHook() && mayGoOn(err) {
		m.runReturnHook(err)
	}
	if m.profiler != nil {
		m.profiler.Leave(err)
	}
	m.leave()
	return public
}

// enterToRead is enter for the methods that take no context. Nothing could cancel the program's
// own code there, so finalisers, other threads and the return hook wait for the next call.
func (m *Machine) enterToRead(f func() error) error {
	if m.state == closed {
		return errClosed
	}
	wasUndisturbed := m.inner.Undisturbed
	m.inner.Undisturbed = true
	err := m.enter(context.Background(), f)
	m.inner.Undisturbed = wasUndisturbed
	return err
}

// noteStop readies the machine for the next call after a stop, and remembers if the heap was
// found too large.
func (m *Machine) noteStop(err error) {
	stop, isStop := err.(*machine.Stop)
	if !isStop {
		return
	}
	m.inner.RecoverThreads()
	if stop.Kind == machine.HeapLimit {
		m.overLimit = true
	}
}

// mayGoOn reports whether more of the program may run after a call that has ended with err.
func mayGoOn(err error) bool {
	stop, isStop := err.(*machine.Stop)
	return !isStop || stop.Kind == machine.StepLimit || stop.Kind == machine.Cancelled
}

// runReturnHook has Format write what it holds back, after a call that has ended with err. That
// gets an allowance of steps of its own, and cannot make the call fail. The program chooses what
// the hook does, so after a stop it cannot call the host.
func (m *Machine) runReturnHook(err error) {
	m.stop, _ = err.(*machine.Stop)
	m.noteStop(m.protect(func() error {
		m.inner.RunReturnHook()
		return nil
	}))
	m.stop = nil
}

// leave readies the machine to be idle, or to be dropped.
func (m *Machine) leave() {
	m.inner.Context = nil
	m.crossing.isOld = true
	if len(m.inner.Outputs) > 0 {
		// Buffered output would otherwise be lost after a stop, or wait for the next
		// call. As at the end of an OCaml program, only an explicit flush reports failure.
		_ = prim.Flush(m.inner)
	}
	m.system.Done = nil
	if m.system.RemainsMayDiffer() {
		m.noteRemains()
	}
	if quota.Crowded() {
		m.noteStop(m.inner.Rest())
	}
}

// enterNested serves a host function's call. The contexts of the calls around it
// still apply, and a stop that concerns them cannot be ignored.
func (m *Machine) enterNested(ctx context.Context, f func() error) error {
	if m.stop != nil {
		return m.publicError(m.stop)
	}
	outer := m.inner.Context
	if done := outer.Done(); done != nil && done != ctx.Done() {
		both, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		defer context.AfterFunc(outer, func() { cancel(context.Cause(outer)) })()
		ctx = both
	}
	m.setContext(ctx)
	defer m.setContext(outer)
	thread := m.inner.RunningThread()
	err := m.protect(f)
	stop, isStop := err.(*machine.Stop)
	switch {
	case !isStop:
	case concernsCaller(stop, outer):
		m.stop = stop
	case m.inner.HasLeftThread(thread):
		m.setContext(outer)
		m.stop = m.returnToThread(thread, stop)
	}
	return m.publicError(err)
}

// returnToThread lets a thread go on whose nested call was stopped while it waited. Only the main
// one can. For any other, the call around must end too, and the result is the stop that ends it.
func (m *Machine) returnToThread(thread int, stop *machine.Stop) *machine.Stop {
	if thread != 0 {
		return stop
	}
	m.inner.RecoverThreads()
	again, _ := m.inner.Protect(m.inner.CatchUpThreads).(*machine.Stop)
	return again
}

// concernsCaller reports whether the stop of a nested call must also end the call around it.
func concernsCaller(stop *machine.Stop, outer context.Context) bool {
	if stop.Kind == machine.Cancelled {
		return outer.Err() != nil
	}
	return !errors.Is(stop, heap.ErrNoMemory)
}

// protect is machine.Machine.Protect, for an f that has an error of its own.
func (m *Machine) protect(f func() error) (err error) {
	m.depth++
	defer m.unprotect(m.inner.Enter(), &err)
	if m.overLimit {
		// Otherwise each further call could add a little before it too is stopped.
		m.inner.CollectMajor()
		m.overLimit = false
	}
	m.inner.CatchUpThreads()
	return f()
}

// unprotect must be deferred directly, in order to recover.
func (m *Machine) unprotect(roots heap.Root, err *error) { m.endProtection(roots, recover(), err) }

// endProtection turns the cause of a panic, unless that is nil, into *err.
func (m *Machine) endProtection(roots heap.Root, cause any, err *error) {
	m.depth--
	m.inner.Leave(roots, cause, err)
	m.inner.Release(roots)
}

func (m *Machine) setContext(ctx context.Context) {
	m.inner.Context, m.system.Done = ctx, ctx.Done()
}
