package interp

// This file lets the machines of one template run the same routines.
//
// A routine names constants by their offsets and functions by their instance numbers, and those
// are the same in each such machine. Classes are not: a machine numbers them as it builds them. So
// a function is shared unless it belongs to a class, makes an object, or has a direct call of a
// function that is not shared.
//
// Shared routines are never written, so all of them are translated and linked at once. That is
// left until the second machine, since the first may be the only one, and may run little of
// the program. They are translated for a machine that has not run, so they hold no global's value.

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A sharedCode is a template's memo.
type sharedCode struct {
	hasMachine atomic.Bool
	once       sync.Once
	// translated has the routines, and never runs. It is nil if they could not be made.
	translated *Engine
}

// borrowRoutines starts a new engine with the shared routines, if there are any.
func (e *Engine) borrowRoutines() {
	template := e.m.Template
	if template == nil || e.m.CountsSends || e.m.Program.IsOnDemand() {
		return
	}
	shared := machine.Memo[sharedCode](template)
	if !shared.hasMachine.Load() {
		shared.hasMachine.Store(true)
		return
	}
	shared.once.Do(func() { shared.translated = translateShared(template) })
	lender := shared.translated
	if lender == nil {
		return
	}
	// With no spare capacity, an append copies.
	e.entries = slices.Clip(lender.entries)
	e.routines = slices.Clip(lender.routines)
	e.states = lender.states.lend()
	e.reach = lender.reach
	e.hasBorrowed = true
}

// ownTables comes before a write to the engine's tables of routines.
func (e *Engine) ownTables() {
	if e.hasBorrowed {
		e.entries = slices.Clone(e.entries)
		e.routines = slices.Clone(e.routines)
		e.hasBorrowed = false
	}
}

func translateShared(template *machine.Template) *Engine {
	m, err := template.New(machine.Config{
		NewEngine: func(m *machine.Machine) (machine.Engine, error) { return newEngine(m), nil }, IsModel: true,
	})
	if err != nil {
		return nil
	}
	defer m.Heap.Close()
	e := m.Engine.(*Engine)
	err = m.Protect(func() {
		for _, instance := range shareable(m) {
			e.routineOf(instance)
		}
		e.linkKnownCalls()
	})
	if err != nil {
		return nil
	}
	e.translator = nil
	return e
}

// shareable returns the instances whose routines are the same in every machine.
func shareable(m *machine.Machine) (instances []*dispatch.Instance) {
	functions := m.Program.Functions
	callers := make([][]int, len(functions))
	var excluded []int // their callers are yet to be
	for i, f := range functions {
		f.Load()
		if f.Class != code.None {
			excluded = append(excluded, i)
		}
		for _, in := range f.Code {
			switch in.Op {
			case code.Object:
				excluded = append(excluded, i)
			case code.CallKnown, code.TailCallKnown:
				callers[in.A] = append(callers[in.A], i)
			}
		}
	}
	isExcluded := make([]bool, len(functions))
	for next := 0; next < len(excluded); next++ {
		i := excluded[next]
		if !isExcluded[i] {
			isExcluded[i] = true
			excluded = append(excluded, callers[i]...)
		}
	}
	for i := range functions {
		if !isExcluded[i] {
			instances = append(instances, m.Tables.InstanceFor(int32(i), nil))
		}
	}
	return instances
}

// linkKnownCalls gives each direct call its callee, which would otherwise wait for its first run.
func (e *Engine) linkKnownCalls() {
	for _, r := range e.routines {
		if r == nil {
			continue
		}
		for i := range r.code {
			in := &r.code[i]
			if in.op == opCallKnown || in.op == opTailKnown {
				in.k = e.routines[in.c].code[0].address()
			}
		}
	}
}
