package interp

// This file goes from one fiber to another, and interrupts a fiber for the scheduler.
//
// A fiber that waits keeps its ip at its opResume or opYield, and its frames as they are. So a
// switch only changes which stack the task has. Each switch is a tick: see Position.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Switch is a change of the running fiber.
type Switch struct {
	From, To FiberID
	Tick     int64 // the first that follows it
	// IsYield says that From is now suspended. Otherwise it has resumed To, or has ended.
	IsYield bool
}

// takeOperand returns operand i of the instruction at ip. Its slot is cleared, so that a
// fiber which waits keeps nothing alive that it has given away.
func (t *Task) takeOperand(i int) value {
	slot := &t.words[t.top-1-i]
	operand := *slot
	*slot = heap.Unit
	return operand
}

// resumeFiber carries out the opResume at ip.
func (t *Task) resumeFiber() Event {
	raises := t.ip.n != 0
	f := t.e.fibers.byNumber[t.m.FiberNumber(t.takeOperand(0))]
	if f.state == fiberRunning {
		t.m.FaultNotSuspended()
	}
	argument := t.takeOperand(1)
	hasStarted := f.state == fiberSuspended
	if raises && !hasStarted {
		t.endFiber(f)
		return t.raise(argument, code.RaiseAgain)
	}
	f.state = fiberRunning
	f.resumer = t.fiber
	t.switchTo(f)
	switch {
	case !hasStarted:
		return t.applyFirst(argument, []value{heap.Unit})
	case raises:
		t.ticks++
		t.until.Raise = t.until.Raise || t.ticks >= t.until.Tick
		return t.raise(argument, code.RaiseAgain)
	default:
		return t.arrive(argument)
	}
}

// yield carries out the opYield at ip.
func (t *Task) yield() Event {
	f, resumer := t.fiber, t.resumer
	if resumer == nil {
		t.m.FaultNoResumer()
	}
	yielded := t.takeOperand(0)
	f.state = fiberSuspended
	f.resumer = nil
	t.switchTo(resumer)
	return t.arrive(yielded)
}

// leaveFiber ends the running fiber, and switches to its resumer.
func (t *Task) leaveFiber() {
	f := t.fiber
	if f.id == t.until.Fiber && t.until.Depth > 0 {
		t.until.Tick = 0
	}
	t.switchTo(f.resumer)
	t.endFiber(f)
}

func (t *Task) endFiber(f *fiber) {
	t.e.fibers.free(f)
	t.m.EndFiber(f.id.number)
}

// dropFibers ends the fibers that a panic has left running.
func (t *Task) dropFibers() {
	for t.resumer != nil {
		t.leaveFiber()
	}
}

func (t *Task) switchTo(f *fiber) {
	from := t.fiber
	t.fiber = f
	t.e.fibers.list(f)
	if !t.debugged {
		return
	}
	t.settle()
	isWanted := t.until.Switched != nil && t.until.Switched(Switch{from.id, f.id, t.ticks + 1, from.state == fiberSuspended})
	if isWanted || t.depth < t.awaitedDepth {
		t.until.Tick = 0
	}
}

// arrive ends, with a result, the instruction at which the running fiber has waited.
func (t *Task) arrive(result value) Event {
	t.ticks++
	*t.slot(t.ip.a) = result
	if t.debugged && t.ticks >= t.until.Tick {
		return t.pauseAfter()
	}
	t.ip = t.ip.next()
	return running
}

// preempt calls the scheduler on top of the frame that is at a safe point. That frame then goes
// on after last.
func (t *Task) preempt(scheduler value, last *instr) Event {
	if !t.reserve(t.top + 2 + frameSlack) {
		t.m.RaiseConstant(code.StackOverflow)
		return t.raisePending()
	}
	t.words[t.top] = heap.Unit
	t.words[t.top+1] = scheduler
	t.push(t.e.interruptionAt(t.ip, last))
	t.top += 2
	return t.apply(t.m.InstanceOf(scheduler), 1, true)
}

// interruptionAt returns a call that stands for a safe point, and is followed by a jump to last.
func (e *Engine) interruptionAt(safePoint, last *instr) *instr {
	if e.interruptions[safePoint] == nil {
		if e.interruptions == nil {
			e.interruptions = map[*instr]*[2]instr{}
		}
		e.interruptions[safePoint] = &[2]instr{
			{op: opPreempted, a: offset(e.states.at(safePoint.state).depth), state: safePoint.state},
			{op: opFarJump, k: last.address()},
		}
	}
	return &e.interruptions[safePoint][0]
}
