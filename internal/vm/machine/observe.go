package machine

import "github.com/omlvm/omlvm/internal/vm/heap"

// An Observer is a profiler. Its methods may walk the stack and read the heap, but
// must not allocate in it.
type Observer interface {
	// Sample reports that the CPU time since the last sample went to the innermost
	// frame, or, unless activity is "", to a part of the runtime that it called.
	Sample(activity string)
	// Polled is called at each Poll while CPU time is sampled.
	Polled()
	// CountSend reports a send about to be made.
	CountSend(site Frame, receiver heap.Value)
}

// The activities that are not primitives.
const (
	MinorCollection = "[minor collection]"
	MajorCollection = "[major collection]"
	Comparison      = "[compare]"
)

// Sample is called by an engine that finds SampleDue set. It never collects.
func (m *Machine) Sample() { m.sampleIfDue("") }

func (m *Machine) sampleIfDue(activity string) {
	if m.SampleDue.Load() != 0 {
		m.SampleDue.Store(0)
		m.observer.Sample(activity)
	}
}

// CountSend is called by an engine before each send, if CountsSends is set. It
// never collects.
func (m *Machine) CountSend(site Frame, receiver heap.Value) { m.observer.CountSend(site, receiver) }
