// Package lookout has long work look out for the end of its run, often enough for a deadline
// to be kept.
//
// Steps cannot do that alone. A step is a call or a turn of a loop, and there may be any amount
// of work between two of them. So work is also counted apart, on a Meter, in units of about one
// simple operation. Each time that enough has been counted, the meter has its owner look.
//
// Invariants:
//   - A look either does nothing or ends the run, with a panic. It takes no step, collects
//     nothing and runs no ML code. So a run that is not ended is the same wherever looks fall.
//   - Code that counts work leaves its data usable if the count panics.
package lookout

const (
	// Stretch is the most work that may go uncounted at each step.
	Stretch = 256
	// Interval is the work between looks. It takes from microseconds to a few milliseconds.
	Interval = 1024 * Stretch
)

// A Meter counts work. Its zero value never looks.
type Meter struct {
	// Slack is the work that is left until the next look.
	Slack int64
	// Look, unless nil, panics if the run is to end.
	Look func()
}

// Work counts so many units, and looks if that is due.
func (m *Meter) Work(units int) {
	m.Slack -= int64(units)
	if m.Slack < 0 {
		m.LookOut()
	}
}

// LookOut looks now.
//
//go:noinline
func (m *Meter) LookOut() {
	m.Slack = Interval
	if m.Look != nil {
		m.Look()
	}
}
