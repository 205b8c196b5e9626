package machine

import (
	"errors"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// maxNesting bounds how often Go may call ML that calls Go, since each round
// takes Go's own stack.
const maxNesting = 2000

// Run runs the remaining Inits and then Finish. The error is a *Stop or an *Uncaught.
func (m *Machine) Run() error {
	var err error
	stop := m.Protect(func() {
		err = m.RunInits()
		if err == nil {
			err = m.Finish()
		}
		var uncaught *Uncaught
		if errors.As(err, &uncaught) {
			// An exception from at_exit does not hide the one that ended the program.
			if late := m.Finish(); late != nil && !errors.As(late, &uncaught) {
				err = late
			}
		}
	})
	if stop != nil {
		return stop
	}
	return err
}

// RunInits runs the remaining Inits, until one fails.
func (m *Machine) RunInits() error {
	for m.NextInit < len(m.Program.Inits) {
		init := m.Program.Inits[m.NextInit]
		m.NextInit++
		if err := m.runEntryPoint(init); err != nil {
			return err
		}
	}
	return nil
}

// doesNothing reports whether an init is there only for a debugger to stop in.
func doesNothing(f *code.Function) bool {
	f.Load()
	return !slices.ContainsFunc(f.Code, func(in code.Instr) bool {
		return in.Op != code.Pop && in.Op != code.Int && in.Op != code.Return
	})
}

// Finish runs the at_exit functions and flushes the channels.
func (m *Machine) Finish() error {
	if m.Program.Finish == code.None {
		return nil
	}
	return m.runEntryPoint(m.Program.Finish)
}

func (m *Machine) runEntryPoint(function int32) (err error) {
	defer m.leave(m.Enter(), &err)
	if doesNothing(m.Program.Functions[function]) {
		return nil
	}
	_, err = m.Call(m.NewClosure(m.Tables.InstanceFor(function, nil)), heap.Unit)
	return err
}

// Call applies a closure to one or more arguments. The error is a *Stop, or an
// *Uncaught for the exception in m.Exception.
func (m *Machine) Call(f heap.Value, args ...heap.Value) (result heap.Value, err error) {
	defer m.leave(m.Enter(), &err)
	result = m.Apply(f, args...)
	if result == heap.Raised {
		return heap.Unit, m.Uncaught()
	}
	return result, nil
}

// Apply is Call for use within Protect. It returns heap.Raised if f raises.
func (m *Machine) Apply(f heap.Value, args ...heap.Value) heap.Value {
	operands := m.Arguments(len(args))
	for i, arg := range args {
		operands[len(args)-1-i] = arg
	}
	return m.ApplyArgs(f, operands)
}

// Arguments returns memory for so many arguments of ApplyArgs, until the next call.
func (m *Machine) Arguments(count int) Args {
	if count > len(m.arguments) {
		m.arguments = make(Args, count)
	}
	return m.arguments[:count]
}

// ApplyArgs is Apply, for arguments in the order of the stack.
func (m *Machine) ApplyArgs(f heap.Value, args Args) heap.Value {
	if m.depth > maxNesting {
		return m.RaiseConstant(code.StackOverflow)
	}
	return m.Engine.Call(f, args)
}
