package profiler

import (
	"runtime"
	"time"
	"weak"

	"github.com/google/pprof/profile"
)

// period is the time between CPU samples.
const period = time.Millisecond

type cpuProfile struct {
	samples tally[cpuKey, cpuTotal]
	done    chan struct{}
	// polling says that the ticker cannot run beside the machine, for want of a
	// second processor, so that Polled must watch the clock.
	polling bool

	// The clocks when they were last read, and the time run before that which no
	// sample has yet been given.
	wall      time.Time
	thread    time.Duration
	unsampled time.Duration
}

type cpuKey struct {
	stack    *stack
	activity string
}

type cpuTotal struct {
	count int64
	time  time.Duration
}

func (p *Profiler) startTicker() {
	done := make(chan struct{})
	profiled := weak.Make(p.machine) // so that a machine that is dropped can be collected
	p.cpu.done = done
	go func() {
		ticker := time.NewTicker(period)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				m := profiled.Value()
				if m == nil {
					return
				}
				m.SampleDue.Store(1)
			case <-done:
				return
			}
		}
	}()
}

// enterThread keeps the machine on one thread, whose clock is then the machine's.
func (p *Profiler) enterThread() {
	runtime.LockOSThread()
	p.cpu.polling = runtime.GOMAXPROCS(0) == 1
	p.cpu.lap()
	p.machine.SampleDue.Store(0)
}

func (p *Profiler) leaveThread() {
	p.cpu.unsampled += p.cpu.lap()
	runtime.UnlockOSThread()
}

// lap reads the clocks, and returns how long the thread has run since the last lap.
func (c *cpuProfile) lap() time.Duration {
	before := c.thread
	c.wall, c.thread = time.Now(), threadTime()
	return c.thread - before
}

// Sample gives the time not yet sampled to the present stack.
func (p *Profiler) Sample(activity string) {
	p.record(activity, p.cpu.unsampled+p.cpu.lap())
	p.cpu.unsampled = 0
}

// Waited handles a tick that came during an activity that may block. Ticks favour
// whatever waits, so it gets only time that cannot have been spent before it.
func (p *Profiler) Waited(activity string, start time.Time) {
	if time.Since(start) < period/4 {
		p.Sample(activity)
		return
	}
	longestBefore := max(start.Sub(p.cpu.wall), 0)
	ran := p.cpu.lap()
	before := min(ran, longestBefore)
	p.cpu.unsampled += before
	if ran > before {
		p.record(activity, ran-before)
	}
}

// Polled stands in for the ticker where that cannot run.
func (p *Profiler) Polled() {
	if p.cpu.polling && time.Since(p.cpu.wall) >= period {
		p.machine.SampleDue.Store(1)
	}
}

func (p *Profiler) record(activity string, ran time.Duration) {
	total := p.cpu.samples.at(cpuKey{p.stacks.current(p.machine), activity})
	total.count++
	total.time += ran
}

// CPU returns the profile of processor time so far.
func (p *Profiler) CPU() *profile.Profile {
	cpu := &profile.ValueType{Type: "cpu", Unit: "nanoseconds"}
	w := p.newPprofWriter(cpu, int64(period), &profile.ValueType{Type: "samples", Unit: "count"}, cpu)
	for _, key := range p.cpu.samples.keys {
		total := p.cpu.samples.at(key)
		w.add(key.activity, key.stack, total.count, int64(total.time))
	}
	return w.profile
}
