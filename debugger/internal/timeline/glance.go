package timeline

import (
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
	extension *machine.Extension // nil if no glance can load it
	function  int32
	instance  *dispatch.Instance // once it has been translated
	globals   []int32            // all that the extension reads
	computes  []bool             // by primitive: whether it only computes
}

// NewQuestion prepares a function of a verified extension of the machine's program.
func (t *Timeline) NewQuestion(p *code.Program, function int32) *Question {
	base := t.Machine.Program
	q := &Question{function: function, extension: t.Machine.NewExtension(p)}
	if q.extension == nil {
		return q
	}
	for _, f := range p.Functions[len(base.Functions):] {
		for _, in := range f.Code {
			if in.Op == code.Global {
				q.globals = append(q.globals, in.A)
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
	for _, global := range q.globals {
		if m.Globals[global] == heap.Unset {
			return 0, false
		}
	}
	loan := m.Borrow()
	for _, i := range inCells {
		args[i] = m.NewBlockOf(0, args[i])
	}
	m.WithExtension(q.extension, glanceSteps, func() {
		if q.instance == nil {
			q.instance = m.Tables.InstanceFor(q.function, nil)
		}
		result, isSure = t.Thread.Glance(q.instance, args, q.isHarmless)
	})
	m.GiveBack(loan)
	return result, isSure
}

// isHarmless reports whether an instruction that the hot loop cannot carry out has no effect.
func (q *Question) isHarmless(in code.Instr) bool {
	switch in.Op {
	case code.Const, code.Test, code.Compare, code.Wide, code.Array, code.Duplicate, code.CopyObject, code.BoundClosure,
		code.HasMethod, code.RecordField:
		return true
	case code.Primitive:
		return q.computes[in.A]
	default:
		return false
	}
}
