// Package timeline runs a program so that it can go back to any earlier moment.
//
// A machine is deterministic but for the replies of its host, down to the offset of
// every block. So a timeline keeps those replies in a journal, and snapshots at
// intervals that widen with their distance from the present. Going back is restoring
// a snapshot and running forward; a request already in the journal is answered from
// it, so that no input is read and no output written twice.
//
// Invariants:
//   - Between calls the task is paused, or the program has ended.
//   - Nothing but the program changes the machine, apart from edits, which every replay
//     repeats. All else runs within Try.
//   - The snapshots and the journal together stay within the budget. When they cannot,
//     the earliest moments are given up.
package timeline

import (
	"context"
	"errors"
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A Position is a moment of the run.
type Position = interp.Position

// A Level is a place for a frame, in some fiber.
type Level = interp.Level

// StartOf returns a position that is after all before a tick, and before all of it.
func StartOf(tick int64) Position { return Position{Tick: tick, Level: Level{Depth: math.MaxInt32}} }

// Config says how a program is run.
type Config struct {
	Host   host.Host
	Limits machine.Limits
	Budget int // bytes of history
	// HeapAllowance is the size up to which one copy of the heap is allowed on top of Budget.
	HeapAllowance int
	Stress        int // as in machine.Config
}

// A Timeline is one run of a program.
type Timeline struct {
	Machine *machine.Machine
	Task    *interp.Task
	// OnEscape, if set, is told where an exception was raised that has just left the
	// program. The at_exit functions have not yet run.
	OnEscape func(origin Position)
	// OnPause, if set, is called at each pause, also those of a replay. It may panic, to
	// give up a search.
	OnPause func()
	// AroundEdits, if set, is called in place of repeating the edits of a moment, which apply does.
	AroundEdits func(apply func())

	progress
	program *code.Program // without what edits have added to the machine's
	work    int64
	edits   []edit // in order of time
	journal journal
	history history
	trails  trails
	writers map[*code.Function]bool // whether each function seen may change a block
	// lacksCopy tells that a Try is running which could not undo a change to a block.
	lacksCopy bool
	// isDiverging tells that the heap differs from that of the recorded run: see Diverge.
	isDiverging bool
}

// progress is how far the run has come, beyond what the machine knows.
type progress struct {
	finishing bool
	uncaught  *machine.Uncaught
	ending    *Ending
}

// An Ending is how a run has ended.
type Ending struct {
	Status int
	Cause  error    // an uncaught exception, a limit, a deadlock or a fault, if any
	At     Position // of the instruction that was running
}

// The exit statuses that a program does not choose.
const (
	statusFailed  = 2
	statusLimited = 3
)

// Start loads a program, and pauses it before its first instruction.
func Start(p *code.Program, config Config) (*Timeline, error) {
	t := &Timeline{program: p, writers: map[*code.Function]bool{}}
	t.journal.host, t.history.budget = config.Host, config.Budget
	t.history.heapAllowance = config.HeapAllowance
	m, err := machine.New(p, machine.Config{
		NewEngine: func(m *machine.Machine) (engine machine.Engine, _ error) {
			engine, t.Task = interp.NewDebug(m)
			return engine, nil
		},
		Primitives: prim.Lookup, Host: &t.journal, Limits: config.Limits, Stress: config.Stress,
	})
	if err != nil {
		return nil, err
	}
	t.Machine, t.trails.heap = m, &m.Heap
	t.run(func() interp.Event { return interp.Finished })
	return t, nil
}

// Close returns the run's memory to the system.
func (t *Timeline) Close() { t.Machine.Close() }

// Now returns the present moment.
func (t *Timeline) Now() Position { return t.Task.Position() }

// Ended says how the program has ended, or returns nil if it is paused.
func (t *Timeline) Ended() *Ending { return t.ending }

// SetContext gives a way out of a primitive that blocks or never ends. Once ctx is
// done, moving forward goes back to just before that primitive.
func (t *Timeline) SetContext(ctx context.Context) { t.Machine.Context, t.journal.context = ctx, ctx }

// slice is the most ticks between pauses: about a millisecond.
const slice = 1 << 16

// Advance runs to the next pause: one that until asks for, an armed point, the
// start of a top-level definition, or any safe point once in a while.
func (t *Timeline) Advance(until interp.Until) {
	if t.HasEditsAhead() {
		t.AdvanceWithin(until, StartOf(interp.Never))
	} else {
		t.resume(until)
	}
}

func (t *Timeline) resume(until interp.Until) {
	until.Tick = min(until.Tick, t.Now().Tick+slice)
	t.run(func() interp.Event { return t.Task.Resume(until) })
}

// Step runs one instruction.
func (t *Timeline) Step() { t.run(t.Task.Step) }

// run moves the task, and goes from one entry point of the program to the next.
func (t *Timeline) run(move func() interp.Event) {
	if t.ending != nil {
		return
	}
	from := t.Now().Tick
	err := t.Machine.Protect(func() {
		for event := move(); event != interp.Paused && t.ending == nil; {
			if event == interp.Escaped {
				t.escape()
			}
			event = t.launchNext()
		}
	})
	t.work += t.Now().Tick - from
	var stop *machine.Stop
	if errors.As(err, &stop) {
		t.stopped(stop)
	} else if t.ending == nil {
		t.repeatEdits()
		t.remember()
	}
	if t.OnPause != nil {
		t.OnPause()
	}
}

func (t *Timeline) escape() {
	if t.OnEscape != nil {
		t.OnEscape(t.Task.Origin())
	}
	if t.uncaught == nil {
		t.uncaught = t.Machine.Uncaught()
	}
}

func (t *Timeline) launchNext() interp.Event {
	m, p := t.Machine, t.program
	function := p.Finish
	switch {
	case t.uncaught == nil && m.NextInit < len(p.Inits):
		function = p.Inits[m.NextInit]
		m.NextInit++
	case !t.finishing && p.Finish != code.None:
		t.finishing = true
	case t.uncaught != nil:
		t.end(statusFailed, t.uncaught)
		return interp.Finished
	default:
		t.end(0, nil)
		return interp.Finished
	}
	return t.Task.Launch(m.NewClosure(m.Tables.InstanceFor(function, nil)))
}

// stopped deals with a panic that has passed through the task.
func (t *Timeline) stopped(stop *machine.Stop) {
	switch stop.Kind {
	case machine.Exited:
		t.end(stop.Status, nil)
	case machine.Cancelled:
		at := t.Now()
		if t.Task.InAsync() {
			at = StartOf(at.Tick - 1)
		}
		t.end(statusLimited, stop)
		if !t.Seek(at) {
			t.ending.Cause = errors.New("the program was interrupted, and is too large to go back in")
		}
	case machine.Faulted, machine.Panicked, machine.Deadlocked:
		t.end(statusFailed, stop)
	default:
		t.end(statusLimited, stop)
	}
}

func (t *Timeline) end(status int, cause error) {
	t.ending = &Ending{status, cause, t.Now()}
	t.Task.Abandon()
}

// Seek goes to a moment that the run has passed, or else the first one after it. It
// fails if that is earlier than history reaches.
func (t *Timeline) Seek(to Position) bool {
	now, from := t.Now(), t.history.latestBy(to)
	switch isPast := to.Compare(now) < 0 || t.ending != nil; {
	case from != nil && (isPast || from.position.Compare(now) > 0):
		t.restore(from)
	case isPast:
		return to == now
	}
	t.approach(to)
	t.replayTo(to)
	return true
}

func (t *Timeline) replayTo(to Position) {
	ctx, onEscape := t.Machine.Context, t.OnEscape
	defer func() {
		t.SetContext(ctx)
		t.OnEscape = onEscape
	}()
	t.SetContext(context.Background())
	t.OnEscape = nil
	t.ReplayTo(to)
}

// AdvanceWithin is Advance, but never passes a later moment of the run.
func (t *Timeline) AdvanceWithin(until interp.Until, limit Position) {
	if ahead := t.editsAhead(); len(ahead) > 0 && ahead[0].position.Compare(limit) < 0 {
		limit = ahead[0].position
	}
	now := t.Now()
	until.Raise = true // a call that overflows the stack has no other pause at its tick
	switch {
	case now.Tick < limit.Tick:
		until.Tick = min(until.Tick, limit.Tick)
	case now.Depth > limit.Depth+1:
		if until.Fiber != now.Fiber || until.Depth < limit.Depth+2 {
			until.Level = Level{Fiber: now.Fiber, Depth: limit.Depth + 2}
		}
	default:
		t.Step()
		return
	}
	t.resume(until)
}

// FindObject returns the object with an identity, if it is still in the heap.
func (t *Timeline) FindObject(identity int64) (object heap.Value, found bool) {
	m := t.Machine
	m.EachBlock(func(v heap.Value, header heap.Header) {
		if code.Tag(header) == code.TagObject && m.Field(v, 1) == heap.Int(identity) {
			object, found = v, true
		}
	})
	return object, found
}
