package interp

import (
	"math"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file runs a debugger's question in the middle of a run, at little more than the cost
// of its instructions. A glance is a call that is given up before it could change a block or a
// global. It runs on a task that the collector does not know, so the machine must be
// borrowed: see machine.Borrow.

// glanceStack is the most words that the frames of a glance may take.
const glanceStack = mappedStack - 1

// writes reports whether the hot loop may change a block, or a fiber may run, within a routine.
func (r *routine) writes() bool {
	return slices.ContainsFunc(r.code, func(in instr) bool {
		switch in.op {
		case opSetField, opSetPlain, opSetPlainTo, opSetFloat, opSetElement, opSetByte, opSetNumber, opResume:
			return true
		default:
			return false
		}
	})
}

// Glance calls an instance that captures nothing, with its exact arguments. Of the instructions
// that the hot loop cannot carry out, it gives up at those that are not harmless. The machine
// may panic as in any call.
func (t *Task) Glance(
	instance *dispatch.Instance, args machine.Args, isHarmless func(code.Instr) bool,
) (result value, isDone bool) {
	e := t.e
	g := t.startGlance(e.routineOf(instance), args)
	if g == nil {
		return 0, false
	}
	e.debug.hasMetWriter = false
	t.Screen(e.debug.noteWriter)
	defer t.Screen(nil)
	for !e.debug.hasMetWriter {
		g.run()
		if at := e.states.at(g.ip.state); g.ip.op == opAssist && !isHarmless(at.Instance.Function.Code[at.PC]) {
			break
		}
		if event := g.assist(); event != running {
			return g.words[0], event == Finished
		}
	}
	return 0, false
}

// startGlance puts the task of glances just inside a routine, or returns nil if that is unfit.
func (t *Task) startGlance(r *routine, args machine.Args) *Task {
	if r.isWriter {
		return nil
	}
	g, header := t.e.debug.glancing, &r.code[0]
	g.fp = 0
	g.depth = 0
	g.top = 0
	if !g.reserve(int(t.e.frameBytes(r.instance)/wordSize) + 1) {
		return nil
	}
	copy(g.words, args)
	g.push(&t.e.halt[0])
	g.ip = header.next()
	// Each call and each turn of a loop leaves the hot loop, and so is screened.
	t.e.fuelFloor = math.MaxInt64
	return g
}
