package prim

// This file has the primitives of Omlvm_fiber.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var fiberPrimitives = []entry{
	{"fiber_new", 1, fiberNew},
	{"fiber_callstack", 2, fiberCallstack},
	{"fiber_preempt", 2, fiberPreempt},
}

func fiberNew(m *machine.Machine, _ machine.Args) heap.Value { return m.NewFiber() }

func fiberCallstack(m *machine.Machine, a machine.Args) heap.Value {
	return newBacktrace(m, m.FiberCallstack(a.At(0), min(intAt(a, 1), machine.MaxBacktrace)))
}

// fiberPreempt takes the scheduler, or unit, and the steps of a turn.
func fiberPreempt(m *machine.Machine, a machine.Args) heap.Value {
	m.SetScheduler(a.At(0), a.At(1).Int())
	return heap.Unit
}
