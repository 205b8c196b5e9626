package machine

// This file ends a run whose context is done. Package lookout says when the machine looks.

import (
	"context"
	"time"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

const (
	// stepsPerLook bounds the steps between looks. Each may stand for a lookout.Stretch of work.
	stepsPerLook = 2048
	// workPerStep is the work that a primitive does for a step that it charges.
	workPerStep = lookout.Stretch
	// workPerRequest is that of asking the host, which may make a system call.
	workPerRequest = 32 * lookout.Stretch
	// timerPatience is how long a context is given to end, once its deadline has passed.
	timerPatience = 100 * time.Millisecond
)

// CanBeCancelled reports whether the run has a Context that may end.
func (m *Machine) CanBeCancelled() bool { return m.Context != nil && m.Context.Done() != nil }

// PollIsDue is what a safe point asks once it has taken its step. Fuel may also run out between
// polls, and the machine then only looks out.
func (m *Machine) PollIsDue() bool { return m.Fuel < 0 && !m.drawFuel() }

// drawFuel hands out more of what was withheld, and reports whether there was enough.
func (m *Machine) drawFuel() bool {
	if m.withheld == 0 {
		return false
	}
	m.withhold(-m.withheld)
	m.rationFuel()
	m.LookOut()
	return m.Fuel >= 0
}

// rationFuel has a run that can be cancelled come back before its next poll. That moves no poll,
// so finalisers, signal handlers and other threads run where they would have.
func (m *Machine) rationFuel() {
	if m.Fuel > stepsPerLook && m.CanBeCancelled() {
		m.withhold(m.Fuel - stepsPerLook)
	}
}

func (m *Machine) withhold(fuel int64) {
	m.Fuel -= fuel
	m.granted -= fuel
	m.withheld += fuel
}

// TimeLeft returns the time until the deadline of the Context, if it has one.
func (m *Machine) TimeLeft() (left time.Duration, hasDeadline bool) {
	if m.Context == nil {
		return 0, false
	}
	deadline, hasDeadline := m.Context.Deadline()
	return time.Until(deadline), hasDeadline
}

// look is the Look of the machine's meter.
func (m *Machine) look() {
	if m.Context == nil {
		return
	}
	deadline, hasDeadline := m.Context.Deadline()
	if hasDeadline && time.Until(deadline) <= 0 {
		m.awaitTimer(deadline)
	}
	switch {
	case !m.Sampled():
		m.checkContext()
	case m.Context.Err() != nil:
		// A profile of memory ends with a collection, which cannot read the frames from here.
		m.pollSoon()
	}
}

// awaitTimer lets the context end, now that its deadline has passed. Its timer needs a processor,
// and if all are busy Go takes up to 20 ms to free one. Only the context knows its cause, so the
// machine cannot just stop.
func (m *Machine) awaitTimer(deadline time.Time) {
	if deadline.Equal(m.emptyDeadline) {
		return
	}
	select {
	case <-m.Context.Done():
	case <-time.After(timerPatience):
		m.emptyDeadline = deadline
	}
}

func (m *Machine) checkContext() {
	if m.Context != nil && m.Context.Err() != nil {
		m.halt(&Stop{Kind: Cancelled, Cause: context.Cause(m.Context)})
	}
}
