package machine

// pollInterval is the number of steps between polls: tens of microseconds of
// native code, so that neither Go's collector nor a cancellation waits long.
const pollInterval = 1 << 14

// Steps returns the number of safe points passed, and of steps charged.
func (m *Machine) Steps() int64 { return m.granted - m.Fuel }

func (m *Machine) refuel() {
	steps := m.Steps()
	m.Fuel = min(pollInterval, m.lastStep-steps)
	m.granted = steps + m.Fuel
	m.withheld = 0
	m.rationFuel()
}

// Poll is the slow path of a safe point. It may collect, or stop the run. The engine
// then calls RunAsync.
func (m *Machine) Poll() {
	m.checkStops()
	m.LookOut()
	m.Tend()
	m.goOn()
	if m.OnPoll != nil {
		m.OnPoll()
	}
}

// PollPinned is Poll for a safe point at which no block may move.
func (m *Machine) PollPinned() {
	m.checkStops()
	m.LookOut()
	m.goOn()
}

func (m *Machine) goOn() {
	m.refuel()
	if m.SamplesCPU {
		m.observer.Polled()
	}
}

// Charge counts the work of a primitive as steps. It may stop the run, but never
// collects.
func (m *Machine) Charge(steps int) {
	m.Fuel -= int64(steps)
	if m.PollIsDue() {
		m.checkStops()
		m.pollSoon()
	}
	m.Work(steps * workPerStep)
}

// pollSoon makes the next safe point poll.
func (m *Machine) pollSoon() {
	m.Fuel, m.granted = 0, m.Steps()
	m.withheld = 0
}

func (m *Machine) checkStops() {
	if m.Steps() > m.lastStep {
		m.halt(&Stop{Kind: StepLimit})
	}
	m.CheckCancelled()
}

// CheckCancelled stops the run if it has been interrupted or its Context is done.
func (m *Machine) CheckCancelled() {
	if m.interrupted.Load() {
		m.interrupted.Store(false)
		m.halt(&Stop{Kind: Interrupted})
	}
	m.checkContext()
}
