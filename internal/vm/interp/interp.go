// Package interp is the portable engine, and the one that the debugger drives.
//
// At its first call an instance is translated into a routine, whose instructions
// name frame slots directly. Pushing a local or a constant emits nothing: it stays
// pending until an instruction takes it as an operand. Frequent pairs of
// instructions are then fused, so that they cost one dispatch.
//
// The hot loop calls no Go function, or Go would spill its registers at every
// instruction. It returns at any instruction that it cannot finish, and assist
// takes over. Such an instruction has a frameState, which lists what was pending there,
// so assist can always rebuild the exact frame that the bytecode describes. The
// collector, primitives and the debugger see only such frames.
//
// Invariants:
//   - A suspended caller has nothing pending, and a callee's frame starts at its
//     arguments, so a stack's values are all live and have no gaps.
//   - Return addresses are kept apart from values, out of any program's reach. A
//     frame's room is checked on entry, and every heap access is masked.
//   - Installing a handler costs nothing: a raise finds it from the states of the
//     frames that it unwinds.
//   - Each call from Go is a Task. It runs one stack at a time: its own, or a fiber's.
package interp

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// An Engine interprets the program of one machine.
type Engine struct {
	m *machine.Machine
	// entries has the header of each instance's routine, or untranslated.
	entries   []*instr
	entryMask uint64
	// fuelFloor is the machine's Fuel below which a safe point leaves the hot loop.
	fuelFloor int64

	routines   []*routine // by instance; nil until translated
	states     stateTable
	translator *translator                        // of the latest routine, kept for its memory
	unfinished map[*dispatch.Instance]*translator // see translateLong
	// hasBorrowed says that entries and routines belong to another engine: see share.go.
	hasBorrowed bool
	// reach is how far past a masked offset the routines go, in bytes.
	reach int
	// tasks has one element for each level of nested calls from Go. Those from
	// active on are idle, and kept for their stacks.
	tasks  []*Task
	active int
	fibers fiberTable
	trace  backtrace

	glue map[int][]instr // by the number of arguments left over
	// interruptions has, by safe point, what the scheduler returns to.
	interruptions map[*instr]*[2]instr
	// inexact lets the hot loop call a closure of one small arity with another number of
	// arguments. It holds the address of the glue for too many, the instance of a partial
	// application for too few, and zero until assist has met the case.
	inexact      [smallArity][smallArity]value
	untranslated instr
	halt, guard  [2]instr
	debug        *debugging // nil unless made by NewDebug

	// padding is written only to lengthen the entry of the hot loop.
	padding struct {
		word int64
		byte int8
	}
}

const smallArity = 8

// New makes an engine. It is a machine.Config's NewEngine.
func New(m *machine.Machine) (machine.Engine, error) {
	e := newEngine(m)
	e.borrowRoutines()
	return e, nil
}

func newEngine(m *machine.Machine) *Engine {
	e := machine.Reuse[Engine](m.Template)
	e.m = m
	e.trace.exception = heap.Unit
	e.states = newStateTable()
	e.halt[1].op, e.guard[1].op = opHalt, opGuard
	return e
}

// Reserve makes room for instance numbers below a power of two.
func (e *Engine) Reserve(instances int) {
	for len(e.entries) < instances {
		e.entries = append(e.entries, &e.untranslated)
	}
	e.routines = append(e.routines, make([]*routine, instances-len(e.routines))...)
	e.entryMask = uint64(instances - 1)
	e.m.Reach(e.reach) // of the routines that a new engine has borrowed
}

// routineOf translates an instance, unless that has been done.
func (e *Engine) routineOf(instance *dispatch.Instance) *routine {
	r := e.routines[instance.Number]
	if r == nil {
		r = e.translate(instance, fastForm)
		e.ownTables()
		e.routines[instance.Number], e.entries[instance.Number] = r, &r.code[0]
		if e.debug != nil {
			e.arm(r)
			e.tasks[0].markEntry(r)
		}
	}
	return r
}

// Call applies a closure on a task of its own, so that the stacks of the calls
// in progress never move.
func (e *Engine) Call(f heap.Value, args machine.Args) heap.Value {
	t := e.openTask()
	defer e.closeTask()
	roots := e.m.NextRoot()
	event, isRefused := t.attempt(func() Event { return t.Start(f, args) })
	for isRefused {
		e.m.RaiseRefusal(roots)
		t.inAsync = false
		event, isRefused = t.attempt(t.raisePending)
	}
	if event == Escaped {
		return heap.Raised
	}
	return t.words[0]
}

// attempt runs the task from a first action, until an event or until memory is refused.
func (t *Task) attempt(begin func() Event) (event Event, isRefused bool) {
	defer t.m.CatchRefusal(&isRefused)
	event = begin()
	if event == running {
		event = t.execute()
	}
	return event, false
}

func (e *Engine) openTask() *Task {
	if e.active == len(e.tasks) {
		e.tasks = append(e.tasks, e.newTask())
	}
	t := e.tasks[e.active]
	t.limit, t.until = int(e.m.Limits.Stack/heap.WordSize), Until{Tick: Never}
	if e.active > 0 {
		// What a debugger evaluates must run even on top of a full stack.
		if outer := e.tasks[e.active-1]; !outer.debugged {
			t.limit = outer.limit - outer.top - outer.depth
		} else if e.debug.screen != nil {
			t.until.Tick = 0
		}
	}
	e.active++
	return t
}

func (e *Engine) closeTask() {
	e.active--
	e.tasks[e.active].dropFibers()
	e.tasks[e.active].shrink()
}

// StackLeft implements machine.Engine.
func (e *Engine) StackLeft() int64 {
	t := e.tasks[e.active-1]
	return int64(t.limit-t.top-t.depth) * heap.WordSize
}

// ScanRoots presents the values on the stacks.
func (e *Engine) ScanRoots(c *heap.Collection) {
	c.Visit(&e.trace.exception)
	if e.debug != nil {
		c.Visit(&e.debug.trace.exception)
	}
	for _, t := range e.tasks[:e.active] {
		t.scan(c)
	}
	if c.Minor {
		e.scanFibersThatHaveRun(c)
	}
}

// Walk yields the active frames, innermost first.
func (e *Engine) Walk(yield func(machine.Frame) bool) {
	for i := e.active - 1; i >= 0; i-- {
		for f := range e.tasks[i].Frames {
			if !yield(f.Frame) {
				return
			}
		}
	}
}

// Shrink implements machine.Shrinker.
func (e *Engine) Shrink() {
	const keptWords = 1 << 10
	e.translator = nil
	if len(e.tasks) > 1 || len(e.tasks) == 1 && len(e.tasks[0].words) > keptWords {
		for _, t := range e.tasks {
			t.unmap()
		}
		e.tasks = nil
	}
}

// Close returns the stacks to the system.
func (e *Engine) Close() {
	for _, t := range e.tasks {
		t.root.unmap()
	}
	e.fibers.close()
	e.tasks, e.active = nil, 0
	if template := e.m.Template; template != nil {
		*e = Engine{}
		machine.Recycle(template, e)
	}
}
