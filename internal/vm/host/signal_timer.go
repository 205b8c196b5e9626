package host

// This file has a machine's interval timers, which raise its own signals and none of the
// process's. They need the Clock grant.

import (
	"math"
	"syscall"
	"time"
)

// The timers, in the order of Unix.interval_timer. The last two both count processor time.
const (
	realTimer = iota
	virtualTimer
	profilingTimer
	timerCount
)

// leastWait keeps a timer from taking a whole processor, and maxWait its sums from overflowing.
const (
	leastWait = 100 * time.Microsecond
	maxWait   = time.Duration(math.MaxInt64 / 4)
)

// A timer is guarded by the lock of its signals.
type timer struct {
	signal   int
	elapsed  func() time.Duration // its clock
	expiry   time.Duration        // on that clock
	interval time.Duration
	wakeUp   *time.Timer // nil while it is stopped
}

func (s *System) onTimer(r Request) (int64, error) {
	if !s.Clock {
		return 0, syscall.EPERM
	}
	if r.File < 0 || r.File >= timerCount || r.Number < 0 {
		return 0, syscall.EINVAL
	}
	t := &s.signals.timers[r.File]
	duration := min(time.Duration(r.Number), maxWait)
	switch r.Op {
	case SetInterval:
		t.interval = duration
	case StartTimer:
		t.stop()
		if duration > 0 {
			s.signals.start(r.File, duration)
		}
	case TimerLeft:
		if t.wakeUp != nil {
			return int64(max(t.expiry-t.elapsed(), time.Microsecond)), nil
		}
	}
	return 0, nil
}

// isTiming reports whether the timer of real time is running. The others stand still while
// the program waits.
func (g *signals) isTiming() bool {
	g.Lock()
	defer g.Unlock()
	return g.timers[realTimer].wakeUp != nil
}

func (t *timer) stop() {
	if t.wakeUp != nil {
		t.wakeUp.Stop()
		t.wakeUp = nil
	}
}

func (g *signals) start(which int, duration time.Duration) {
	t := &g.timers[which]
	t.signal = SystemSignal([timerCount]int{sigalrm, sigvtalrm, sigprof}[which])
	t.elapsed = ProcessTime
	if which == realTimer {
		start := time.Now()
		t.elapsed = func() time.Duration { return time.Since(start) }
	}
	t.expiry = t.elapsed() + duration
	t.wakeUp = time.AfterFunc(duration, func() { g.check(t) })
}

// check raises the signal of a timer that has expired, and sets when to look again. It may be
// early: processor time passes more slowly than real time, and a timer may have been restarted.
func (g *signals) check(t *timer) {
	g.Lock()
	defer g.Unlock()
	if t.wakeUp == nil {
		return
	}
	now := t.elapsed()
	if now >= t.expiry {
		g.pending |= Only(t.signal)
		g.settle()
		if t.interval == 0 {
			t.stop()
			return
		}
		t.expiry = now + t.interval - (now-t.expiry)%t.interval
	}
	t.wakeUp.Reset(max(t.expiry-now, leastWait))
}
