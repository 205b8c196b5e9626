package machine

import (
	"time"

	"github.com/omlvm/omlvm/internal/vm/heap"
)

// An Observer is a profiler. Its methods may walk the stack and read the heap, but
// must not allocate in it.
type Observer interface {
	// Sample reports that the CPU time since the last sample went to the innermost
	// frame, or, unless activity is "", to a part of the runtime that it called.
	Sample(activity string)
	// Polled is called at each Poll while CPU time is sampled.
	Polled()
	// Waited is Sample for an activity that may have been blocked since start.
	Waited(activity string, start time.Time)
	// Stopping is called before a limit, a cancellation or exit unwinds the stack.
	// Unlike the other methods it may collect.
	Stopping()
	// CountSend reports a send about to be made.
	CountSend(site Frame, receiver heap.Value)
}

// The activities that are not primitives.
const (
	MinorCollection = "[minor collection]"
	MajorCollection = "[major collection]"
	Comparison      = "[compare]"
	SystemCall      = "[system]"
)

// Sample is called by an engine that finds SampleDue set. It never collects.
func (m *Machine) Sample() { m.sampleIfDue("") }

func (m *Machine) sampleIfDue(activity string) {
	if m.SampleDue.Load() != 0 {
		m.SampleDue.Store(0)
		m.observer.Sample(activity)
	}
}

// Wait runs f, which may block. A profile gives the activity only the time for
// which it ran.
func (m *Machine) Wait(activity string, f func()) {
	if !m.SamplesCPU {
		f()
		return
	}
	start := time.Now()
	f()
	if m.SampleDue.Swap(0) != 0 {
		m.observer.Waited(activity, start)
	}
}

// CountSend is called by an engine before each send, if CountsSends is set. It
// never collects.
func (m *Machine) CountSend(site Frame, receiver heap.Value) { m.observer.CountSend(site, receiver) }
