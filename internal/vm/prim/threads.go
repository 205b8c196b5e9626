package prim

// This file has the primitives of the scheduler of threads.

import (
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var threadPrimitives = []entry{
	{"threads_register", 1, threadsRegister},
	{"threads_deadlock", 1, threadsDeadlock},
	{"threads_check_stack", 1, threadsCheckStack},
	{"threads_take_finaliser", 1, threadsTakeFinaliser},
}

func threadsRegister(m *machine.Machine, a machine.Args) heap.Value {
	m.SetThreads(a.At(0))
	return heap.Unit
}

func threadsCheckStack(m *machine.Machine, _ machine.Args) heap.Value { return m.CheckSchedulerStack() }

func threadsTakeFinaliser(m *machine.Machine, _ machine.Args) heap.Value {
	function, argument, ok := m.LendFinaliser()
	if !ok {
		return heap.Unit
	}
	return m.NewBlockOf(0, m.NewBlockOf(0, function, argument))
}

// maxReport bounds what the report of a deadlock copies out of the heap.
const maxReport = 16 << 20

func threadsDeadlock(m *machine.Machine, a machine.Args) heap.Value {
	report := m.Bytes(a.At(0))
	m.Deadlock(string(report[:min(len(report), maxReport)]))
	return heap.Unit
}
