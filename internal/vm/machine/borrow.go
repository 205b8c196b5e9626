package machine

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file lends a running machine to code that only reads it, and takes it back without a
// snapshot. A debugger's condition may need that millions of times.

// A Loan is what the hot loop of an engine changes, apart from blocks.
type Loan struct {
	heap heap.Loan
	fuel int64
}

// Borrow lends the machine to code that changes no block and none of its globals, until GiveBack.
func (m *Machine) Borrow() Loan { return Loan{m.Lend(), m.Fuel} }

// GiveBack ends a loan.
func (m *Machine) GiveBack(loan Loan) {
	m.TakeBack(loan.heap)
	m.Fuel = loan.fuel
}

// An Extension is an extension of the program, with its primitives found.
type Extension struct {
	base, program *code.Program
	primitives    []Primitive
}

// NewExtension prepares a verified extension of the machine's program for WithExtension. It
// returns nil if the extension needs a primitive that there is not.
func (m *Machine) NewExtension(p *code.Program) *Extension {
	base := m.Program
	defer m.shrinkTo(base)
	if m.bindPrimitives(p) != nil {
		return nil
	}
	return &Extension{base: base, program: p, primitives: slices.Clone(m.primitives)}
}

// WithExtension calls f on a borrowed machine, with an extension loaded. It cuts f short once
// that takes more than some steps, needs a collection, or stops the machine in any other way.
func (m *Machine) WithExtension(x *Extension, steps int64, f func()) {
	if m.Program != x.base {
		return
	}
	primitives := m.primitives
	exception := m.Exception
	roots := m.NextRoot()
	granted, withheld, lastStep := m.granted, m.withheld, m.lastStep
	defer func() {
		_ = recover() // the caller sees that f has not finished
		m.primitives = primitives
		m.shrinkTo(x.base)
		m.Exception = exception
		m.Release(roots)
		m.granted, m.withheld, m.lastStep = granted, withheld, lastStep
	}()
	// So the first Poll, which could collect or run a finaliser, is past the limit.
	m.Fuel = steps
	m.granted = steps
	m.withheld = 0
	m.lastStep = steps
	m.primitives = x.primitives
	m.load(x.program)
	f()
}
