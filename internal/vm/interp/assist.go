package interp

import (
	"cmp"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// assist deals with the instruction at which the hot loop has returned.
func (t *Task) assist() Event {
	ip, m := t.ip, t.m
	if ip.op == opGuard {
		m.Work(mostUnguarded * lookout.Stretch / 4)
		t.depth++
		t.pop()
		return t.returned()
	}
	if m.SampleDue.Load() != 0 {
		m.Sample()
	}
	switch ip.op {
	case opReturn, opReturnK:
		return running
	case opCallKnown, opTailKnown, opCall, opSend, opApply:
		return t.call()
	case opHeader:
		return t.enter()
	case opHalt:
		return t.finish()
	}

	s := t.rebuildFrame()
	if s.detourOf != nil {
		t.ip = s.detourOf
		return t.reachTrap(s.Frame)
	}
	switch ip.op {
	case opLoop, opFor:
		if t.observer != nil {
			t.show(false)
		}
		return t.passSafePoint(ip.jump(ip.a))
	case opLookout:
		m.LookOut()
		t.ip = ip.next()
		return running
	case opPause:
		return t.reachExact(s.Frame)
	case opTrap:
		return t.reachTrap(s.Frame)
	case opRaise:
		return t.raise(t.words[t.top-1], int32(ip.n))
	case opResume:
		return t.resumeFiber()
	case opYield:
		return t.yield()
	case opCounted:
		m.CountSend(s.Frame, t.words[t.top-1])
		t.ip = ip.next()
		return running
	case opAssist, opOrderAny, opOrderFloats, opEqualStrings:
		return t.deliver(t.compute(s.Instance.Function.Code[s.PC], t.words[t.top-int(ip.d):t.top]))
	case opDiv, opMod:
		return t.deliver(m.RaiseConstant(code.DivisionByZero))
	case opElement, opSetElement, opByte, opSetByte, opCheckIndex:
		return t.deliver(m.RaiseBounds())
	case opAnyElement:
		if ip.n == 0 && uint64(*t.slot(ip.c)>>1) >= uint64(m.Length(*t.slot(ip.b))) {
			return t.deliver(m.RaiseBounds())
		}
		m.Refill(boxSize)
	case opBlock1, opBlock2, opBlock3, opBlock, opFloats, opClosure, opObject, opNewObject, opCopySelf:
		m.Refill(int(ip.k>>heap.LengthShift+1) * wordSize)
	default:
		m.Refill(boxSize)
	}
	return running
}

// finish hands on what the first frame of the running stack has returned.
func (t *Task) finish() Event {
	if t.resumer == nil {
		t.top = 1
		return Finished
	}
	result := t.words[0]
	t.leaveFiber()
	return t.arrive(result)
}

// rebuildFrame writes the slots that are pending at ip.
func (t *Task) rebuildFrame() *frameState {
	s := t.e.states.at(t.ip.state)
	t.top = t.fp + int(s.depth)
	frame := t.words[t.fp:t.top]
	for _, o := range s.pending {
		if o.isConstant() {
			frame[o.position] = o.constant
		} else {
			frame[o.position] = frame[o.source]
		}
	}
	return s
}

// deliver ends the instruction at ip with a result, which may be heap.Raised.
func (t *Task) deliver(result value) Event {
	if result == heap.Raised {
		return t.raisePending()
	}
	*t.slot(t.ip.a) = result
	t.ip = t.ip.next()
	return running
}

// compute carries out a bytecode instruction that has no fast path, or has left it.
func (t *Task) compute(in code.Instr, args machine.Args) value {
	m := t.m
	switch in.Op {
	case code.Primitive:
		return m.CallPrimitive(in.A, args)
	case code.Const:
		return m.Constants[in.A]
	case code.SetGlobal:
		m.Globals[in.A] = args.At(0)
		return heap.Unit
	case code.CanYield:
		return heap.Bool(t.resumer != nil)
	case code.CopyObject:
		return m.CopyObject(args.At(0))
	case code.Test:
		return m.Test(in.B, args.At(0), args.At(1))
	case code.Compare:
		if in.A == code.FloatOperands {
			return heap.Int(int64(cmp.Compare(m.Float(args.At(0)), m.Float(args.At(1)))))
		}
		return m.Compare(args.At(0), args.At(1))
	case code.Wide:
		return divideWide(m, code.Tag(in.A), in.B, m.Wide(args.At(0)), m.Wide(args.At(1)))
	default:
		return m.Runtime(in, args)
	}
}

func divideWide(m *machine.Machine, tag code.Tag, operation int32, a, b int64) value {
	if b == 0 {
		return m.RaiseConstant(code.DivisionByZero)
	}
	result := a / b
	if operation == code.WideMod {
		result = a % b
	}
	if tag == code.TagInt32 {
		result = int64(int32(result))
	}
	return m.NewWide(tag, result)
}
