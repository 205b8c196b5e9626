package host

// This file keeps one thread's request from holding up the others.
//
// While a program has several threads, their requests are impatient. Where such a request would
// wait, it fails with MustWait, and the reply's Numbers say what for:
//
//	a deadline, or -1
//	1 if no descriptor will tell when to ask again, or else 0
//	pairs of a descriptor and an event
//
// The program's scheduler gathers those, and makes one call, "await", for all its threads. A thread
// whose wait is over repeats its request. Deadlines are nanoseconds on a clock of the System's own.

import (
	"errors"
	"syscall"
	"time"
)

// A Caller is the thread that makes a request.
type Caller struct {
	Thread int
	// Impatient says that other threads may have work to do.
	Impatient bool
}

// threadCalls are the portable calls of the scheduler and of the module Thread.
var threadCalls = []posixCall{
	// the three parts above -> the time, whether each pair is ready; EDEADLK if nothing can ever happen
	{"await", changes, posixAwait},
	{"sigwait", changes, posixSigwait}, // signals -> the one that was pending
}

// A mustWait is the error of an impatient request.
type mustWait struct {
	timeout time.Duration
	// isWatched says that only the watches and the timeout can end the wait.
	isWatched bool
	watches   []int64
}

func (*mustWait) Error() string { return "the thread must wait" }

func isMustWait(err error) bool {
	_, is := errors.AsType[*mustWait](err)
	return is
}

// watching adds pairs of a descriptor and an event to an error, if that is a mustWait.
func watching(err error, watches ...int64) error {
	wait, is := errors.AsType[*mustWait](err)
	if is {
		wait.isWatched = true
		wait.watches = watches
	}
	return err
}

// latestDeadline fits in an ML integer.
const latestDeadline = 1<<62 - 1

// terms returns the Numbers of the reply that tells a thread to wait.
func (s *System) terms(wait *mustWait) []int64 {
	deadline := forever
	if wait.timeout != forever {
		now := s.now()
		deadline = now + min(wait.timeout, latestDeadline-now)
	}
	return append([]int64{int64(deadline), bit(!wait.isWatched)}, wait.watches...)
}

// now reads the clock of deadlines. It stands at zero unless time is granted.
func (s *System) now() time.Duration {
	if !s.Clock {
		return 0
	}
	if s.epoch.IsZero() {
		s.epoch = time.Now()
	}
	return time.Since(s.epoch)
}

// retryPause is how long the threads rest while one waits for what cannot be watched.
const retryPause = 2 * time.Millisecond

func posixAwait(s *System, x *exchange) error {
	s.caller.Impatient = false
	watches, err := s.watchesFrom(x, 2)
	if err != nil {
		return err
	}
	timeout := forever
	if deadline := x.duration(0); deadline != forever {
		timeout = max(deadline-s.now(), 0)
	}
	retries := x.flag(1) && (timeout == forever || timeout > retryPause)
	mayPause := s.Clock || s.Process || len(s.jobs) > 0
	switch {
	case retries && mayPause:
		err = s.waitForAny(watches, retryPause, asAsked)
	case timeout == forever && len(watches) == 0 && !retries:
		err = s.waitForHandler()
	default:
		err = s.waitIfGranted(watches, timeout)
	}
	if errors.Is(err, syscall.EAGAIN) {
		err = nil
	}
	x.give(int64(s.now()))
	for _, w := range watches {
		x.give(bit(w.ready))
	}
	return err
}

// waitForHandler waits for a signal to deliver, for as long as one may come.
func (s *System) waitForHandler() error {
	return s.waitFor(forever, asAsked, func(pause time.Duration) (bool, error) {
		time.Sleep(pause)
		if !s.expectsSignal() {
			return true, syscall.EDEADLK
		}
		return false, nil
	})
}

func (s *System) expectsSignal() bool {
	if s.signals == nil {
		return false
	}
	// A timer that stops leaves its signal pending, so look at the timer first.
	return s.signals.isTiming() || s.signals.handlesOutsiders() || s.signalPending()
}

func posixSigwait(s *System, x *exchange) error {
	if s.signals == nil || !s.Process && !s.Clock {
		return syscall.EPERM
	}
	var wanted SignalSet
	for i := range x.request.Numbers {
		wanted |= Only(SystemSignal(x.int(i)))
	}
	return s.waitFor(forever, untilCancelled, func(pause time.Duration) (bool, error) {
		time.Sleep(pause)
		number := s.signals.withdraw(wanted)
		if number != 0 {
			x.give(int64(OCamlSignal(number)))
		}
		return number != 0, nil
	})
}
