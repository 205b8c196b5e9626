package interp

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Task runs one call from Go.
type Task struct {
	*fiber       // the one that is running
	root   fiber // the stack on which the task starts
	e      *Engine
	m      *machine.Machine

	ticks int64 // the safe points passed, and the switches of fiber
	until Until
	// raising says that an exception is about to unwind from ip.
	raising bool
	origin  Position // where the last exception was first raised
	// handedUntil is the tick before which any raise of that exception only passes it on.
	handedUntil int64
	debugged    bool
	// inAsync says that a finaliser or a signal handler has interrupted the safe point at ip.
	inAsync  bool
	observer *Observer // nil unless a debugger is searching
	// scheduler, unless it is unit, is to interrupt the safe point at which the task has paused.
	scheduler value
}

func (e *Engine) newTask() *Task {
	t := &Task{e: e, m: e.m, scheduler: heap.Unit}
	t.root.state = fiberRunning
	t.fiber = &t.root
	return t
}

// An Event is why a task has stopped running.
type Event uint8

// The events. Only a debugged task meets any but Finished and Escaped.
const (
	running Event = iota
	// Finished: the call has returned.
	Finished
	// Escaped: the call has raised the machine's Exception.
	Escaped
	// Paused: the task is before an instruction, or about to unwind.
	Paused
)

// Until says when a task is to pause, besides at the points that are armed.
type Until struct {
	// Tick pauses just after the safe point or the switch with that number, or any later one.
	Tick int64
	// Level pauses once its fiber runs with fewer frames than that, or has ended. So it waits
	// for the frame at that level to return or be unwound.
	Level
	// Raise pauses before an exception unwinds.
	Raise bool
	// Unhandled pauses likewise, but only if no frame has a handler.
	Unhandled bool
	// Switched, unless nil, is told of each switch of fiber, and reports whether to pause after it.
	Switched func(Switch) (pause bool)
	step     bool
}

// Never is a tick that is not reached.
const Never = math.MaxInt64

// Start prepares the task to apply a closure.
func (t *Task) Start(f heap.Value, args machine.Args) Event {
	if t.ip != nil {
		t.shrink() // it has run since it last was
	}
	t.raising = false
	if !t.reserve(len(args) + 1 + frameSlack) {
		t.m.RaiseConstant(code.StackOverflow)
		t.e.trace.start(t.m.Exception, code.RaiseFresh)
		t.e.trace.keep(t.m.Exception)
		return Escaped
	}
	return t.applyFirst(f, args)
}

// applyFirst applies a closure on a stack that is empty, and has room for the arguments.
func (t *Task) applyFirst(f heap.Value, args machine.Args) Event {
	t.words[copy(t.words, args)] = f
	t.ip, t.top = &t.e.halt[0], len(args)+1
	t.push(t.ip)
	return t.apply(t.m.InstanceOf(f), len(args), true)
}

// reserve makes room for a number of values on the running stack, unless that passes its limit.
func (t *Task) reserve(values int) bool {
	need := values + t.depth
	switch {
	case need <= len(t.words):
	case need > t.limit:
		return false
	case t.id.IsRoot():
		t.resize(&t.m.Meter, min(max(need, 4*len(t.words), firstStack), t.limit))
	default:
		t.e.growFiber(t.fiber, need)
	}
	return true
}

// settle moves the guard of the running stack to where it is needed.
func (t *Task) settle() {
	t.awaitedDepth = 0
	if t.id == t.until.Fiber {
		t.awaitedDepth = t.until.Depth
	}
	t.moveGuard(&t.e.guard[0])
}

// scan presents the stacks that the task is running. A minor collection finds fibers elsewhere.
func (t *Task) scan(c *heap.Collection) {
	c.Visit(&t.scheduler)
	if c.Minor {
		t.root.scanYoung(c, &t.e.guard[0])
		return
	}
	for f := t.fiber; f != nil; f = f.resumer {
		c.VisitAll(f.words[:f.top])
	}
}

// execute runs the task until an event.
func (t *Task) execute() Event {
	m := t.m
	for {
		fuel := m.Fuel
		t.e.fuelFloor = max(0, fuel-(t.until.Tick-t.ticks)+1)
		if t.observesAll() {
			t.e.fuelFloor = fuel + 1
		}
		t.run()
		t.ticks += fuel - m.Fuel
		if event := t.assist(); event != running {
			return event
		}
	}
}

// call carries out the call at ip, which the hot loop has declined.
func (t *Task) call() Event {
	ip, m := t.ip, t.m
	var callee *dispatch.Instance
	switch ip.op {
	case opCall:
		callee = m.InstanceOf(*t.slot(ip.c))
	case opSend:
		callee = m.Tables.Instance(int64(m.Tables.Lookup(m.Field(*t.slot(ip.c), 0), int32(ip.k))))
	default:
		callee = m.Tables.Instance(int64(ip.c))
		// A call that is already linked may be shared with other machines, and must not be written.
		if ip.op != opApply && ip.k == 0 {
			ip.k = t.e.routineOf(callee).code[0].address()
		}
	}
	if ip.n == 0 {
		t.push(ip)
	}
	return t.apply(callee, int(ip.d), ip.op == opCall)
}

// apply enters an instance with any number of arguments, which make up the current
// frame. If it is called through a closure, that follows them.
func (t *Task) apply(callee *dispatch.Instance, count int, throughClosure bool) Event {
	t.ip = &t.e.halt[0] // the frame is no longer the caller's, should translating raise
	// Even a partial application translates, since the hot loop reads the arity in the header.
	arity, header := int(callee.Function.Arity), &t.e.routineOf(callee).code[0]
	if count < arity {
		return t.applyPartly(callee, count, throughClosure)
	}
	if count > arity {
		glue := t.e.glueFor(count - arity)
		t.e.learn(arity, count, glue.address())
		t.push(glue)
	}
	t.ip = header
	t.m.Fuel--
	t.ticks++
	return t.enter()
}

func (t *Task) applyPartly(callee *dispatch.Instance, count int, throughClosure bool) Event {
	t.ip, t.top = &t.e.halt[0], t.fp+count
	closure := t.words[t.top]
	if !throughClosure {
		closure = t.m.NewClosure(callee)
	}
	t.words[t.fp] = t.m.Partial(closure, t.words[t.fp:t.top])
	t.e.learn(int(callee.Function.Arity), count, t.m.Field(t.words[t.fp], 0))
	t.pop()
	return t.returned()
}

func (e *Engine) learn(arity, count int, how value) {
	if max(arity, count) < smallArity {
		e.inexact[arity][count] = how
	}
}

// glueFor returns a call that is followed by a tail call of its result, with the
// arguments that are left over.
func (e *Engine) glueFor(count int) *instr {
	if e.glue[count] == nil {
		if e.glue == nil {
			e.glue = map[int][]instr{}
		}
		result := int32(count) * wordSize
		e.glue[count] = []instr{{a: result}, {op: opCall, n: 1, b: result, c: result, d: int32(count)}}
	}
	return &e.glue[count][0]
}

// enter finishes the entry to the routine whose header is at ip.
func (t *Task) enter() Event {
	s := t.e.states.at(t.ip.state)
	t.top = t.fp + int(s.depth)
	if t.observer != nil {
		t.show(true)
	}
	if !t.reserve(t.fp + int(t.e.frameBytes(s.Instance)/wordSize)) {
		t.m.RaiseConstant(code.StackOverflow)
		return t.raisePending()
	}
	return t.passSafePoint(t.ip)
}

// passSafePoint does what is due at the safe point at ip, and goes on after last.
func (t *Task) passSafePoint(last *instr) Event {
	t.tendDeepStack()
	if t.m.PollIsDue() {
		t.m.Poll()
		t.inAsync = true
		result := t.m.RunAsync()
		t.inAsync = false
		if result == heap.Raised {
			return t.raisePending()
		}
		scheduler := t.m.Preemption()
		if scheduler != heap.Unit && t.debugged {
			// The safe point is then one moment, before the scheduler runs, however the task is paced.
			t.scheduler = scheduler
			t.until.Tick = 0
		} else if scheduler != heap.Unit {
			return t.preempt(scheduler, last)
		}
	}
	if t.ticks >= t.until.Tick {
		at := t.e.states.at(t.ip.state).Frame
		if t.debugged {
			return t.pause(at)
		}
		t.e.debug.screen(at.Instance)
	}
	t.ip = last.next()
	return running
}

// returned goes on after the call at ip, whose frame has just been popped.
func (t *Task) returned() Event {
	if t.depth < t.guardDepth {
		t.settle()
	}
	if t.depth < t.awaitedDepth && t.depth > 0 {
		if t.ip.state != glueState && t.ip.op != opPreempted {
			return t.pauseAfter()
		}
		// Glue is nowhere in the bytecode, and an interrupted frame has had its moment at that
		// instruction. So the pause comes as soon as either has moved on.
		t.until = Until{Level: Level{t.id, t.depth}, Raise: true, step: true}
		t.settle()
	}
	t.ip = t.ip.next()
	return running
}

// raisePending raises at ip the Exception that the machine has just made.
func (t *Task) raisePending() Event { return t.raise(t.m.Exception, code.RaiseFresh) }

// raise starts to raise an exception at ip.
func (t *Task) raise(exception value, mode int32) Event {
	passesOn := mode == code.RaiseAgain || mode == passOn || t.ticks < t.handedUntil
	again := passesOn && exception == t.m.Exception
	t.m.Exception = exception
	t.e.trace.start(exception, mode)
	if t.debugged {
		t.raising = true
		if !again {
			t.origin = t.Position()
		}
		if t.until.Raise || t.until.Unhandled && !t.HasHandler() {
			return t.pause(t.e.states.at(t.ip.state).Frame)
		}
	}
	return t.unwind()
}

// unwind gives the machine's Exception to the innermost handler. It ends the fibers that have none.
func (t *Task) unwind() Event {
	e := t.e
	const unwindWork = 8 // for each frame
	t.raising = false
	t.m.Work(lookout.Stretch) // for the handler
	for {
		for ; t.depth > 0; t.pop() {
			t.m.Work(unwindWork)
			if t.ip.state != glueState {
				e.trace.add(t.ip.state)
			}
			if s := e.states.at(t.ip.state); s.handler != nil {
				return t.catch(s)
			}
		}
		if t.resumer == nil {
			break
		}
		t.leaveFiber()
		t.ticks++
		if t.debugged && (t.until.Raise || t.ticks >= t.until.Tick) {
			t.raising = true
			return t.pause(e.states.at(t.ip.state).Frame)
		}
	}
	e.trace.keep(t.m.Exception)
	t.shrink()
	return Escaped
}

// handOverTicks is enough for the library to give a handler the exception that has ended its
// computation, so that the usual "exnc = raise" keeps the exception's origin.
const handOverTicks = 5

func (t *Task) catch(s *frameState) Event {
	if t.depth == 1 && t.resumer != nil {
		t.handedUntil = t.ticks + handOverTicks
	}
	if s.keepsTrace || t.m.RecordBacktraces {
		t.e.trace.keep(t.m.Exception)
	}
	if t.depth < t.guardDepth {
		t.settle()
	}
	t.words[t.fp+int(s.Instance.Function.Depths[s.caught])-1] = t.m.Exception
	if t.depth < t.awaitedDepth || t.until.step {
		return t.pause(machine.Frame{Instance: s.Instance, PC: s.caught})
	}
	t.ip = s.handler.next()
	return running
}
