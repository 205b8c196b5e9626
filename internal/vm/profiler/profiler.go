// Package profiler records where one machine spends its time, what it allocates
// and which messages it sends, and turns that into pprof profiles.
//
// A ticker asks for a CPU sample about once a millisecond, and the engine answers
// before it next leaves the function or loop that it is in. A sample weighs what
// the machine's thread has run since the last, so a late sample, a long primitive
// or a busy system does not change the shares. Allocations are sampled by byte,
// and sends are all counted.
//
// Invariants:
//   - Apart from the ticker, which only sets a flag, everything runs on the machine's
//     goroutine.
//   - Taking a sample never allocates in the machine's heap, so it moves no block.
//   - Each nanosecond that the thread runs, and each byte allocated, counts in at most
//     one sample.
package profiler

import (
	"time"

	"github.com/omlvm/omlvm/internal/vm/machine"
)

// Kinds say which profiles to record.
type Kinds struct{ CPU, Memory, Sends bool }

// A Profiler is the machine.Observer of one machine.
type Profiler struct {
	kinds   Kinds
	machine *machine.Machine
	started time.Time
	stacks  stackTable
	cpu     cpuProfile
	memory  memoryProfile
	sends   sendProfile
}

// New returns a profiler, and sets config to report to it.
func New(kinds Kinds, config *machine.Config) *Profiler {
	p := &Profiler{kinds: kinds}
	config.Observer, config.SamplesCPU, config.CountsSends = p, kinds.CPU, kinds.Sends
	return p
}

// Start begins to profile the machine made from that config.
func (p *Profiler) Start(m *machine.Machine) {
	p.machine, p.started = m, time.Now()
	if p.kinds.CPU {
		p.startTicker()
	}
	if p.kinds.Memory {
		p.memory.start(p)
	}
}

// Enter must be called as Go hands control to the machine, and not for a nested call.
func (p *Profiler) Enter() {
	p.memory.settled = false
	if p.kinds.CPU {
		p.enterThread()
	}
}

// Leave ends what Enter began. The run ended with err.
func (p *Profiler) Leave(err error) {
	if stop, ok := err.(*machine.Stop); ok && stop.Kind == machine.HeapLimit {
		p.memory.settled = true // by the collection that found the heap too large
	}
	if p.kinds.CPU {
		p.leaveThread()
	}
}

// Close stops the ticker.
func (p *Profiler) Close() {
	if p.kinds.CPU {
		close(p.cpu.done)
	}
}
