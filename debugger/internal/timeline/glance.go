package timeline

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// This file asks a question of the program in the middle of a run, with no pause and nothing to
// undo. The question runs only while it provably has no effect: each function is screened for
// assignments before it is entered, each primitive must be known only to compute, and new blocks
// lie in space that the program does not use. Otherwise it is given up, and left to Try.

// glanceSteps bounds a glance, which nothing can interrupt.
const glanceSteps = 100_000

// A Question is a function of an extension of the program, ready for Glance.
type Question struct {
	extension *machine.Extension // nil if it cannot be loaded
	// functions are the extension's inits, which compute the parts of the library that only it
	// uses, and then the function itself. Their instances are made at the first glance.
	functions  []int32
	instances  []*dispatch.Instance
	ownGlobals int32   // the first of the extension's own
	needs      []int32 // the program's globals that it reads
	computes   []bool  // by primitive: whether it only computes
}

// NewQuestion prepares a function of a verified extension of the machine's program.
func (t *Timeline) NewQuestion(p *code.Program, function int32) *Question {
	base := t.Machine.Program
	q := &Question{extension: t.Machine.NewExtension(p), ownGlobals: int32(len(base.Globals))}
	q.functions = append(slices.Clone(p.Inits[len(base.Inits):]), function)
	for _, f := range p.Functions[len(base.Functions):] {
		for _, in := range f.Code {
			if in.Op == code.Global && in.A < q.ownGlobals {
				q.needs = append(q.needs, in.A)
			}
		}
	}
	for _, primitive := range p.Primitives {
		q.computes = append(q.computes, prim.OnlyComputes(primitive.Name))
	}
	return q
}

// Glance applies a question to arguments, of which those at the indices inCells are first put
// in references. It may be called from a filter. If the result is a new block, it is dead.
func (t *Timeline) Glance(q *Question, args machine.Args, inCells []int) (result heap.Value, isSure bool) {
	m := t.Machine
	if q.extension == nil {
		return 0, false
	}
	for _, global := range q.needs {
		if m.Globals[global] == heap.Unset {
			return 0, false
		}
	}
	loan := m.Borrow()
	for _, i := range inCells {
		args[i] = m.NewBlockOf(0, args[i])
	}
	m.WithExtension(q.extension, glanceSteps, func() { result, isSure = t.answer(q, args) })
	m.GiveBack(loan)
	return result, isSure
}

// answer runs the functions of a question whose extension is loaded.
func (t *Timeline) answer(q *Question, args machine.Args) (result heap.Value, isSure bool) {
	for _, function := range q.functions[len(q.instances):] {
		q.instances = append(q.instances, t.Machine.Tables.InstanceFor(function, nil))
	}
	last := len(q.instances) - 1
	for _, init := range q.instances[:last] {
		if _, isDone := t.Task.Glance(init, machine.Args{heap.Unit}, q.isHarmless); !isDone {
			return 0, false
		}
	}
	return t.Task.Glance(q.instances[last], args, q.isHarmless)
}

// isHarmless reports whether an instruction that the hot loop cannot carry out has no effect.
func (q *Question) isHarmless(in code.Instr) bool {
	switch in.Op {
	case code.Const, code.Test, code.Compare, code.Wide, code.Array, code.Duplicate, code.CopyObject, code.BoundClosure,
		code.HasMethod, code.RecordField, code.NewExtension, code.CanYield:
		return true
	case code.SetGlobal:
		return in.A >= q.ownGlobals
	case code.Primitive:
		return q.computes[in.A]
	default:
		return false
	}
}
