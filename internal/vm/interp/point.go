package interp

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file lets a debugger pause a task at chosen instructions.
//
// A debugged program runs the same routines as any other, except that no instructions are
// merged across a point: the start of a function, a line or a statement, an assignment, the head
// of a loop, or the return from a perform. Arming a point replaces one instruction by a trap. An
// instance then has up to three routines, which allocate and collect alike, so that none of this
// changes a run:
//
//   - Calls enter the fast one.
//   - The spaced one has an empty instruction at each point, for the trap to replace. A task
//     that is not to pause at a trap goes on there, just after it.
//   - The exact one goes one bytecode instruction at a time. A pause moves to it, and the
//     task goes back to the fast one at the next point.
//
// One merge is too common to give up: in "r := !r + 1" the sum goes straight to the slot of a
// local reference. So in the fast routine that assignment is a hidden point. Arming it arms the
// sum before it too, whose trap only moves the task to the spaced routine.

// A form is one of the three routines of an instance, or the code of a condition.
type form uint8

const (
	fastForm form = iota
	spacedForm
	exactForm
	detourForm
)

// A point is a place in a routine where the debugger can ask to pause.
type point struct {
	pc, index, state int32
	isHidden         bool   // it is part of the instruction of the point before it
	filter           Filter // nil unless the point is armed
	covered          instr  // what the trap has replaced
	detour           detour // the last that was made
}

// A Filter says whether to pause at a point that the task has reached. It may look at the
// machine and use Glance, but must run no other ML code. The frame is valid until it returns.
type Filter func(*Frame) bool

// Always is the filter that pauses every time.
func Always(*Frame) bool { return true }

func never(*Frame) bool { return false }

// A Trap says when to pause at a point. With the zero value, that is never.
type Trap struct {
	Filter Filter
	// Condition, unless nil, is a promise: where it is false, Filter would do nothing but decline.
	Condition *Condition
}

// SetTraps arms each point with the trap that choose gives.
func (t *Task) SetTraps(choose func(machine.Frame) Trap) {
	t.e.debug.choose = choose
	for _, r := range t.e.debug.armed {
		t.e.rearm(r)
	}
}

// Disarm makes the task pause at no point.
func (t *Task) Disarm() { t.SetTraps(func(machine.Frame) Trap { return Trap{} }) }

// arm is given each new fast routine.
func (e *Engine) arm(r *routine) {
	r.isWriter = r.writes()
	e.debug.armed = append(e.debug.armed, r)
	e.rearm(r)
}

func (e *Engine) rearm(r *routine) {
	hidesArmed := false
	for i := len(r.points) - 1; i >= 0; i-- {
		trap := e.debug.choose(machine.Frame{Instance: r.instance, PC: r.points[i].pc})
		if hidesArmed && trap.Filter == nil {
			trap.Filter = never
		}
		hidesArmed = r.points[i].isHidden && trap.Filter != nil
		var detour *routine
		if trap.Condition != nil && !r.points[i].isHidden {
			detour = e.detourAt(r, i, trap.Condition)
		}
		r.setTrap(i, trap.Filter, detour)
		if r.spaced != nil {
			r.spaced.setTrap(i, trap.Filter, detour)
		}
	}
}

// setTrap arms point i of a routine or, with no filter, disarms it. The detour may be nil.
func (r *routine) setTrap(i int, filter Filter, detour *routine) {
	p := &r.points[i]
	if p.isHidden {
		p.filter = filter
		return
	}
	if p.filter == nil {
		p.covered = r.code[p.index]
	}
	p.filter = filter
	switch {
	case filter == nil:
		r.code[p.index] = p.covered
	case detour == nil:
		r.code[p.index] = instr{op: opTrap, b: r.instance.Number, c: int32(i), state: p.state}
	default:
		r.code[p.index] = instr{op: opFarJump, k: detour.code[0].address(), state: p.state}
	}
}

// spacedOf returns the spaced form of a fast routine. A new one has plain traps where that is armed.
func (e *Engine) spacedOf(r *routine) *routine {
	if r.spaced == nil {
		r.spaced = e.translate(r.instance, spacedForm)
		for i := range r.points {
			r.spaced.setTrap(i, r.points[i].filter, nil)
		}
	}
	return r.spaced
}

// PlacesToPause lists the places of a function that are points: its statements, and the first
// place of each line.
func PlacesToPause(f *code.Function) (places []code.Place) {
	begun := map[int32]bool{}
	for _, place := range f.Debug.Places {
		if place.Stop || !begun[place.Line] {
			places = append(places, place)
		}
		begun[place.Line] = true
	}
	return places
}

func (t *translator) findPoints() {
	for _, place := range PlacesToPause(t.f) {
		t.marks[place.PC].isPoint = true
	}
	t.marks[0].isPoint = true
	for pc, in := range t.f.Code {
		switch in.Op {
		case code.SetField, code.SetFloatField, code.SetVariable, code.ArraySet, code.Primitive:
			t.marks[pc].isPoint = true
		case code.Loop:
			t.marks[in.A].isPoint = true
		case code.CallKnown:
			t.marks[pc+1].isPoint = t.marks[pc+1].isPoint || yields(t.program.Functions[in.A])
		}
	}
	for _, local := range t.f.Debug.Locals {
		if local.Cell {
			t.findAssignments(local)
		}
	}
}

// yields reports whether a function is a small one that may suspend its fiber, as perform is.
func yields(f *code.Function) bool {
	const small = 32
	f.Load()
	return len(f.Code) <= small && slices.ContainsFunc(f.Code, func(in code.Instr) bool { return in.Op == code.Yield })
}

// findAssignments makes a point of each assignment to a reference that is kept in the frame.
func (t *translator) findAssignments(cell code.LocalName) {
	for pc := cell.From; pc < cell.To; pc++ {
		if t.f.Code[pc] != (code.Instr{Op: code.SetLocal, A: cell.Index}) {
			continue
		}
		m := &t.marks[pc]
		if !m.isPoint && !m.isTarget && isArithmetic(t.f.Code[pc-1].Op) {
			t.marks[pc-1].isPoint = true
			m.mayHide = t.form == fastForm
		}
		m.isPoint = true
	}
}

// hidePoint notes any point at the instruction that has just been absorbed.
func (t *translator) hidePoint() {
	if t.marks[t.pc].isPoint {
		t.points = append(t.points, point{pc: t.pc, index: t.points[len(t.points)-1].index, isHidden: true})
	}
}

// separateFromPoint gives the last point an instruction of its own.
func (t *translator) separateFromPoint() {
	if n := len(t.points); n > 0 && int(t.points[n-1].index) == len(t.code) {
		t.emit(instr{op: opNop})
	}
}

// pause puts the task before an instruction of its current frame.
func (t *Task) pause(at machine.Frame) Event {
	r := t.e.routineOf(at.Instance)
	if r.exact == nil {
		r.exact = t.e.translate(at.Instance, exactForm)
	}
	t.ip = &r.exact.code[r.exact.starts[at.PC]]
	t.top = t.fp + int(at.Instance.Function.Depths[at.PC])
	return Paused
}

// pauseAfter puts the task after the call or the switch at ip, which has its result.
func (t *Task) pauseAfter() Event {
	after := t.e.states.at(t.ip.state).Frame
	after.PC++
	return t.pause(after)
}

// reachExact deals with the pause before an instruction of an exact routine.
func (t *Task) reachExact(at machine.Frame) Event {
	if t.until.step {
		return t.pause(at)
	}
	r := t.e.routineOf(at.Instance)
	i, isPoint := slices.BinarySearchFunc(r.points, at.PC, func(p point, pc int32) int { return cmp.Compare(p.pc, pc) })
	switch {
	case !isPoint:
		t.ip = t.ip.next()
	case r.points[i].isHidden:
		spaced := t.e.spacedOf(r)
		t.ip = &spaced.code[spaced.points[i].index]
	default:
		t.ip = &r.code[r.points[i].index]
	}
	return running
}

// reachTrap deals with the trap at ip.
func (t *Task) reachTrap(at machine.Frame) Event {
	r, i := t.e.routines[t.ip.b], t.ip.c
	if t.debugged {
		frame := &t.e.debug.trapped
		frame.Frame = at
		frame.Level = Level{t.id, t.depth}
		frame.Slots = t.words[t.fp:t.top]
		if r.points[i].filter(frame) {
			return t.pause(at)
		}
	}
	spaced := t.e.spacedOf(r)
	t.ip = spaced.code[spaced.points[i].index].next()
	return running
}
