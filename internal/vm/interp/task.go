package interp

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Task runs one call from Go.
type Task struct {
	stack
	e *Engine
	m *machine.Machine

	ticks int64 // the safe points passed
	until Until
	// raising says that an exception is about to unwind from ip.
	raising  bool
	origin   Position // where the last exception was first raised
	debugged bool
	// inAsync says that a finaliser or a signal handler has interrupted the safe point at ip.
	inAsync  bool
	observer *Observer // nil unless a debugger is searching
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
	// Tick pauses just after the safe point with that number, or any later one.
	Tick int64
	// Depth pauses once the frame at that depth has returned or been unwound.
	Depth int
	// Raise pauses before an exception unwinds.
	Raise bool
	// Unhandled pauses likewise, but only if no frame has a handler.
	Unhandled bool
	step      bool
}

// Never is a tick that is not reached.
const Never = math.MaxInt64

// Start prepares the task to apply a closure.
func (t *Task) Start(f heap.Value, args machine.Args) Event {
	t.shrink()
	t.raising = false
	if !t.reserve(len(args) + 1 + frameSlack) {
		t.m.RaiseConstant(code.StackOverflow)
		t.e.trace.start(t.m.Exception, code.RaiseFresh)
		t.e.trace.keep(t.m.Exception)
		return Escaped
	}
	t.words[copy(t.words, args)] = f
	t.ip, t.top = &t.e.halt[0], len(args)+1
	t.push(t.ip)
	return t.apply(t.m.InstanceOf(f), len(args), true)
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
		if ip.op != opApply {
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
	if t.m.Fuel < 0 {
		t.m.Poll()
		t.inAsync = true
		result := t.m.RunAsync()
		t.inAsync = false
		if result == heap.Raised {
			return t.raisePending()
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
	if t.depth < t.until.Depth && t.depth > 0 {
		if t.ip.state != glueState {
			after := t.e.states.at(t.ip.state).Frame
			after.PC++
			return t.pause(after)
		}
		// Glue is nowhere in the bytecode, so the pause comes as soon as it is left.
		t.until.Tick, t.until.Depth = 0, t.depth
		t.settle()
	}
	t.ip = t.ip.next()
	return running
}

// raisePending raises at ip the Exception that the machine has just made.
func (t *Task) raisePending() Event { return t.raise(t.m.Exception, code.RaiseFresh) }

// raise starts to raise an exception at ip.
func (t *Task) raise(exception value, mode int32) Event {
	again := (mode == code.RaiseAgain || mode == passOn) && exception == t.m.Exception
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

// HasHandler reports whether any frame has a handler installed.
func (t *Task) HasHandler() bool {
	ip := t.ip
	for depth := t.depth; depth > 0; depth-- {
		if t.e.states.at(ip.state).handler != nil {
			return true
		}
		ip = t.caller(depth)
	}
	return false
}

// unwind gives the machine's Exception to the innermost handler.
func (t *Task) unwind() Event {
	e := t.e
	t.raising = false
	for ; t.depth > 0; t.pop() {
		if t.ip.state != glueState {
			e.trace.add(t.ip.state)
		}
		if s := e.states.at(t.ip.state); s.handler != nil {
			return t.catch(s)
		}
	}
	e.trace.keep(t.m.Exception)
	t.shrink()
	return Escaped
}

func (t *Task) catch(s *frameState) Event {
	if s.keepsTrace || t.m.RecordBacktraces {
		t.e.trace.keep(t.m.Exception)
	}
	if t.depth < t.guardDepth {
		t.settle()
	}
	t.words[t.fp+int(s.Instance.Function.Depths[s.caught])-1] = t.m.Exception
	if t.depth < t.until.Depth || t.until.step {
		return t.pause(machine.Frame{Instance: s.Instance, PC: s.caught})
	}
	t.ip = s.handler.next()
	return running
}
