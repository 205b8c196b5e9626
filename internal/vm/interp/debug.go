package interp

import (
	"cmp"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// debugging is the state of an engine that a debugger drives.
type debugging struct {
	choose  func(machine.Frame) Trap
	armed   []*routine
	trapped Frame // what a filter is shown
	screen  func(*dispatch.Instance)
	trace   backtrace // the backtrace that Screen has set aside

	glancing *Task
	// noteWriter is the screen of a glance, and sets hasMetWriter.
	noteWriter   func(*dispatch.Instance)
	hasMetWriter bool
}

// NewDebug makes an engine with a task that can be paused. Calls through the
// machine run on top of that task, and never pause.
func NewDebug(m *machine.Machine) (*Engine, *Task) {
	e := newEngine(m)
	e.debug = &debugging{trace: backtrace{exception: heap.Unit}}
	e.debug.glancing = e.newTask()
	e.debug.glancing.limit = glanceStack
	e.debug.noteWriter = func(instance *dispatch.Instance) { e.debug.hasMetWriter = e.routineOf(instance).isWriter }
	t := e.openTask()
	t.Disarm()
	t.debugged = true
	return e, t
}

// Screen has the calls that run on top of the task show each instance to screen
// before running it, until it is set to nil. They then leave no backtrace.
func (t *Task) Screen(screen func(*dispatch.Instance)) {
	d := t.e.debug
	d.screen = screen
	d.trace, t.e.trace = t.e.trace, d.trace
}

// Launch starts the debugged task on a closure that takes unit, and pauses it on entry.
func (t *Task) Launch(f heap.Value) Event {
	t.until = Until{Raise: true}
	return t.Start(f, machine.Args{heap.Unit})
}

// Resume runs a paused task until an event. It never pauses where it starts.
func (t *Task) Resume(until Until) Event {
	t.until = until
	t.settle()
	if event := t.leavePause(); event != running {
		return event
	}
	return t.execute()
}

// leavePause starts on what the task was about to do when it paused.
func (t *Task) leavePause() Event {
	scheduler := t.scheduler
	switch {
	case t.raising:
		return t.unwind()
	case scheduler != heap.Unit:
		t.scheduler = heap.Unit
		return t.preempt(scheduler, t.ip)
	default:
		t.ip = t.ip.next()
		return running
	}
}

// Step runs one bytecode instruction of a paused task, or unwinds its exception.
func (t *Task) Step() Event {
	return t.Resume(Until{Tick: t.ticks + 1, Level: Level{t.id, t.depth}, Raise: true, step: true})
}

// A Position is a moment of a task's run. Each safe point is a tick, and so is each switch
// of fiber. Between two ticks nothing is called and no jump goes back, so frames only end and
// each pc only grows. That orders all moments without the cost of counting instructions.
type Position struct {
	Tick    int64
	Level   // of the innermost frame
	PC      int32
	Raising bool // the instruction has raised, and nothing is unwound yet
}

// Compare orders two positions in time.
func (p Position) Compare(q Position) int {
	return cmp.Or(cmp.Compare(p.Tick, q.Tick), cmp.Compare(q.Depth, p.Depth), cmp.Compare(p.PC, q.PC),
		cmp.Compare(heap.Bool(p.Raising), heap.Bool(q.Raising)))
}

// Position returns the present moment. Its Depth is zero if the task has no frame.
func (t *Task) Position() Position {
	if t.depth == 0 {
		return Position{Tick: t.ticks}
	}
	return Position{t.ticks, Level{t.id, t.depth}, t.e.states.at(t.ip.state).PC, t.raising}
}

// Origin returns where the last exception was raised, before any handler passed it on.
func (t *Task) Origin() Position { return t.origin }

// InAsync reports whether a panic has come from a finaliser or a signal handler. The
// task's Position is then a moment just after that function's end.
func (t *Task) InAsync() bool { return t.inAsync }

// Abandon drops the task's frames, after a panic has passed through it.
func (t *Task) Abandon() {
	t.dropFibers()
	t.shrink()
	t.scheduler = heap.Unit
	t.inAsync = false
	t.raising = false
}
