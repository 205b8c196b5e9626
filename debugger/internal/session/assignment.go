package session

import (
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// This file sees the assignments to a watched cell. Every instruction that could be one is
// armed, with a filter that looks at its operands. The program pauses before those that are,
// runs that one instruction, and has then made a hit.

// An assignment is one write to a watched cell. Its values are valid until the program moves.
type assignment struct {
	old, new show.Value
	by       machine.Frame
	block    heap.Value // that holds the cell, unless a frame does
	// text, unless "", stands for the values, which a `set` has since disturbed. If by has no
	// Instance, the set itself made the assignment.
	text string
}

// mayConcern reports whether a watch needs to look at an instruction.
func (s *Session) mayConcern(w *watch, at machine.Frame) bool {
	if w.local != nil {
		return w.local.isAssignedBy(at) || placeOf(at) == w.local.binding
	}
	switch in := at.Instance.Function.Code[at.PC]; in.Op {
	case code.SetField, code.SetFloatField:
		return !w.isElement && int(in.A) == w.field
	case code.SetVariable:
		return !w.isElement && int(at.Instance.Binding.Slots[in.A]) == w.field
	case code.ArraySet:
		return w.isElement
	case code.Primitive:
		_, writes := s.arrayWrite(in)
		return w.isElement && writes
	default:
		return false
	}
}

func (s *Session) arrayWrite(in code.Instr) (write prim.ArrayWrite, does bool) {
	primitives := s.timeline.Machine.Program.Primitives
	if int(in.A) >= len(primitives) { // an expression's, which has been unloaded
		return write, false
	}
	return prim.WritesArray(primitives[in.A].Name)
}

// watchFilter is for the instructions that may concern a watch.
func (s *Session) watchFilter(w *watch) interp.Filter {
	needsPause := func() bool { return w.letsPass == nil || !w.letsPass() }
	if w.local != nil {
		return func(at *interp.Frame) bool {
			return w.local.reach(*at, s.timeline.Now()) && !s.failsCondition(w, at, heap.Unit) && needsPause()
		}
	}
	return func(at *interp.Frame) bool {
		block := s.blockWritten(w, at)
		return s.isOwner(w, block) && !s.failsCondition(w, at, block) && needsPause()
	}
}

// pendingWrite returns a watched cell, and the word that an instruction is about to store in it.
// The cell is nil unless the instruction is a plain assignment.
func (s *Session) pendingWrite(w *watch, at *interp.Frame, block heap.Value) (cell *heap.Value, word heap.Value) {
	m, operands := s.timeline.Machine, machine.Args(at.Slots)
	switch at.Instance.Function.Code[at.PC].Op {
	case code.SetLocal:
		return &at.Slots[w.local.variable.Index], operands.At(0)
	case code.SetField, code.SetFloatField, code.SetVariable:
		word = operands.At(1)
	case code.ArraySet:
		word = operands.At(2)
	default:
		return nil, 0
	}
	if m.Is(block, code.TagFloats) {
		word = m.Field(word, 0)
	}
	return &m.Fields(block)[w.field], word
}

// blockWritten returns the block whose watched field or element an instruction that concerns
// the watch is about to write, or else unit.
func (s *Session) blockWritten(w *watch, at *interp.Frame) heap.Value {
	operands := machine.Args(at.Slots)
	block, start, count := operands.At(0), int64(w.field), int64(1)
	switch in := at.Instance.Function.Code[at.PC]; in.Op {
	case code.ArraySet:
		start = operands.At(1).Int()
	case code.Primitive:
		write, _ := s.arrayWrite(in)
		block = operands.At(write.Array)
		start = operands.At(write.Start).Int()
		count = operands.At(write.Count).Int()
	}
	if offset := int64(w.field) - start; offset < 0 || offset >= count {
		return heap.Unit
	}
	return block
}

func (s *Session) isOwner(w *watch, block heap.Value) bool {
	m := s.timeline.Machine
	switch {
	case block.IsInt():
		return false
	case w.trail != nil:
		return s.timeline.IsAt(w.trail, block)
	default:
		return m.Is(block, code.TagObject) && m.Field(block, 1) == w.identity
	}
}

// assignmentsAhead lists the hits of watches that the next instruction may make.
func (s *Session) assignmentsAhead() (hits []hit) {
	now := s.timeline.Now()
	if now.Raising || s.timeline.Ended() != nil {
		return nil
	}
	for _, b := range s.armed {
		w := b.watch
		if w == nil {
			continue
		}
		at := s.innermost()
		if !s.mayConcern(w, at.Frame) {
			continue
		}
		a := &assignment{by: at.Frame, block: heap.Unit}
		var isWatched bool
		if w.local != nil {
			isWatched = w.local.reach(at, now)
		} else {
			a.block = s.blockWritten(w, &at)
			isWatched = s.isOwner(w, a.block)
		}
		if isWatched {
			a.old = s.contents(w, a.block)
			hits = append(hits, hit{breakpoint: b, assignment: a})
		}
	}
	return hits
}

// assignmentsDone completes those hits once the instruction has run, and keeps the ones whose
// conditions hold. No such instruction allocates, so nothing has moved.
func (s *Session) assignmentsDone(ahead []hit) (hits []hit) {
	if s.timeline.Ended() != nil {
		return nil
	}
	for _, h := range ahead {
		w, holds := h.breakpoint.watch, true
		h.assignment.new = s.contents(w, h.assignment.block)
		if w.condition != nil {
			holds, h.failure = s.testWatch(w.condition, h.assignment)
		}
		if holds || h.failure != nil {
			hits = append(hits, h)
		}
	}
	return hits
}

func (s *Session) contents(w *watch, block heap.Value) show.Value {
	if w.local != nil {
		return show.Value{Word: s.innermost().Slots[w.local.variable.Index], Type: w.typ}
	}
	m := s.timeline.Machine
	return show.Value{Word: m.Field(block, w.field), Type: w.typ, Flat: m.Is(block, code.TagFloats), Note: w.note}
}

// assignmentText words an assignment, as in "0 -> 7".
func (s *Session) assignmentText(b *Breakpoint, a *assignment) string {
	if a.text != "" {
		return a.text
	}
	return s.printer(b.watch.env).Line(a.old) + " -> " + s.printer(b.watch.env).Line(a.new)
}

func (s *Session) watchDetail(b *Breakpoint, a *assignment) string {
	detail := b.watch.name + ": " + s.assignmentText(b, a)
	if s.atLineStart(s.timeline.Now()) {
		assigned := s.timeline.Machine.LocateInText(a.by)
		detail += fmt.Sprintf(", assigned at %s:%d", assigned.File, assigned.Line)
	}
	return detail
}
