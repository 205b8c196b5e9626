package machine

// This file loads a program once for all the machines that run it.

import (
	"slices"
	"sync"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Template is a program as it is just after loading. Its machines agree on the offset of each
// constant. Unless the program is read on demand, they also agree on the number of each function
// that belongs to no class.
//
// Any number of goroutines may use it. Nothing in it depends on what a machine has done, so
// nothing passes through it from one machine to another.
type Template struct {
	// model is the machine that was loaded. It never runs, and its heap is closed.
	model     *Machine
	constants *heap.Constants
	// foreign has the indices of the primitives that each machine is to find for itself.
	foreign []int
	memos   sync.Map
}

// NewTemplate loads a verified program. Its machines share the primitives that library has.
func NewTemplate(p *code.Program, library func(name string) (Primitive, bool)) (*Template, error) {
	t := &Template{}
	primitives := make([]Primitive, len(p.Primitives))
	for i, ref := range p.Primitives {
		primitive, found := library(ref.Name)
		// Each machine calls its own Go values.
		if found && primitive.Arity == ref.Arity && ref.Name != code.CallGo {
			primitives[i] = primitive
		} else {
			t.foreign = append(t.foreign, i)
		}
	}
	model := &Machine{}
	model.configure(p, Config{NewEngine: newIdleEngine})
	model.primitives = primitives
	if err := model.open(0); err != nil {
		return nil, err
	}
	t.model = model
	t.constants = model.CopyConstants()
	defer model.Close()
	return t, model.Protect(model.Tables.InstantiateAll)
}

// An idleEngine serves a machine that never runs.
type idleEngine struct{ Engine }

func newIdleEngine(*Machine) (Engine, error) { return idleEngine{}, nil }
func (idleEngine) Reserve(int)               {}
func (idleEngine) Close()                    {}

// New makes a machine, which starts very small. It runs nothing.
func (t *Template) New(config Config) (*Machine, error) {
	model := t.model
	m := Reuse[Machine](t)
	m.configure(model.Program, config)
	m.Template = t
	if !config.IsModel {
		if err := m.bindForeign(); err != nil {
			return nil, err
		}
	}
	engine, err := config.NewEngine(m)
	if err != nil {
		return nil, err
	}
	m.Engine = engine
	err = m.Protect(func() {
		m.OpenWith(m.heapConfig(config.Stress), t.constants)
		m.Tables.OpenLike(&model.Tables, m.tableBudget(), engine)
		m.Tables.Meter = &m.Meter
	})
	if err != nil {
		m.Close()
		return nil, err
	}
	m.predefined = model.predefined
	m.OutOfBounds, m.DivisionByZero = model.OutOfBounds, model.DivisionByZero
	m.Constants = slices.Clip(model.Constants) // so that it is never written
	m.staticConstants = len(m.Constants)
	m.Globals = make([]heap.Value, len(model.Globals))
	return m, nil
}

// bindForeign gives the machine its template's primitives, and finds the others.
func (m *Machine) bindForeign() error {
	m.primitives = slices.Clone(m.Template.model.primitives)
	var unbound error
	invalid := m.Protect(func() { // the message loads functions
		for _, index := range m.Template.foreign {
			m.primitives[index], unbound = m.findPrimitive(m.Program, index)
			if unbound != nil {
				return
			}
		}
	})
	if invalid != nil {
		return invalid
	}
	if m.SamplesCPU {
		for i, ref := range m.Program.Primitives {
			m.primitives[i] = sampled(ref.Name, m.primitives[i])
		}
	}
	return unbound
}

// Memo returns the template's one T, which starts as zero. An engine keeps there what it has
// derived from the program alone, and guards it against concurrent use.
func Memo[T any](t *Template) *T {
	key := (*T)(nil)
	memo, found := t.memos.Load(key)
	if !found {
		memo, _ = t.memos.LoadOrStore(key, new(T))
	}
	return memo.(*T)
}
