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

// FuelUntilLook returns the part of Fuel that an engine may use before it calls LookOut. Only
// a run that can be cancelled has to look between polls.
func (m *Machine) FuelUntilLook() int64 {
	if m.Fuel <= stepsPerLook || m.Context == nil || m.Context.Done() == nil {
		return m.Fuel
	}
	return stepsPerLook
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
	m.checkContext()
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
