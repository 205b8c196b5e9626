package host

import (
	"errors"
	"io"
	"slices"
	"syscall"
	"time"
)

// No call waits in the kernel for long, where nothing could interrupt it. It tries what it
// wants in a way that cannot block, waits a little, and tries again. Between tries it looks
// for a cancellation or a signal, and passes on the output of child processes.

const (
	shortestPause = 50 * time.Microsecond
	longestPause  = 10 * time.Millisecond
)

// forever is the timeout of a wait that has none.
const forever time.Duration = -1

// A persistence says what ends a wait early.
type persistence uint8

const (
	// asAsked waits as a system call does: not at all on a nonblocking file, and only until
	// its timeout or a signal.
	asAsked persistence = iota
	// untilCancelled is for a caller that could not go on from where it stopped.
	untilCancelled
)

// waitFor calls attempt until it succeeds, and fails with EAGAIN once the timeout has passed.
// An attempt that does not succeed must take about as long as its pause.
func (s *System) waitFor(timeout time.Duration, how persistence, attempt func(pause time.Duration) (bool, error)) error {
	start := time.Now()
	pause := time.Duration(0)
	for {
		done, err := attempt(pause)
		s.relayOutput()
		left := timeout - time.Since(start)
		switch {
		case done || err != nil:
			return err
		case timeout == 0, timeout != forever && left <= 0 && !s.caller.Impatient: // any true wait lets others run
			return syscall.EAGAIN
		case s.isCancelled(), how == asAsked && s.signalPending():
			return syscall.EINTR
		case s.caller.Impatient:
			return &mustWait{timeout: timeout}
		}
		pause = min(max(2*pause, shortestPause), longestPause)
		if timeout != forever {
			pause = min(pause, left)
		}
	}
}

func (s *System) isCancelled() bool {
	select {
	case <-s.Done:
		return true
	default:
		return s.Cancelled != nil && s.Cancelled()
	}
}

// An event is a state of a file that can be waited for, in the order of select's sets.
type event uint8

const (
	canRead event = iota
	canWrite
	hasUrgentData
)

// A watch asks whether an event has happened to a file.
type watch struct {
	file  *openFile
	event event
	ready bool
}

func anyReady(watches []watch) bool {
	return slices.ContainsFunc(watches, func(w watch) bool { return w.ready })
}

// waitForAny marks the watches that are ready, once one is.
func (s *System) waitForAny(watches []watch, timeout time.Duration, how persistence) error {
	return s.waitFor(timeout, how, func(pause time.Duration) (bool, error) {
		var inKernel []*watch
		for i := range watches {
			w := &watches[i]
			isReadAhead := w.event == canRead && w.file.pending != nil
			if isInKernel(w.file) && !isReadAhead {
				inKernel = append(inKernel, w)
			} else {
				w.ready = isStreamReady(w.file, w.event)
			}
		}
		if anyReady(watches) {
			pause = 0
		}
		err := pollKernel(inKernel, pause)
		return anyReady(watches), err
	})
}

// isStreamReady answers for a stream that the kernel cannot be asked about. The only way to
// learn whether the host's input has data is to start reading it.
func isStreamReady(file *openFile, e event) bool {
	reader, isReader := file.stream.(io.Reader)
	_, isNull := file.stream.(nullStream)
	isInput := file.standard && file.readable
	mayBlock := isInput && isReader && !isNull
	if e == canRead && mayBlock && file.pending == nil {
		file.pending = startRead(reader, maxTransfer)
	}
	if e == canRead && file.pending != nil {
		return file.pending.isDone()
	}
	return e != hasUrgentData
}

// awaitReady waits for one event.
func (s *System) awaitReady(file *openFile, e event, how persistence) error {
	timeout := forever
	switch {
	case how == untilCancelled:
	case file.nonblocking:
		timeout = 0
	case file.endpoint != nil:
		timeout = file.endpoint.timeout(e)
	}
	err := s.waitForAny([]watch{{file: file, event: e}}, timeout, how)
	return watching(err, s.subject, int64(e))
}

// An endpoint is a pipe, socket or device. Its methods fail with EAGAIN rather than block.
type endpoint interface {
	tryRead(data []byte) (int, error)
	tryWrite(data []byte) (int, error)
	// timeout is how long to wait for an event.
	timeout(e event) time.Duration
}

// transfer repeats an operation for as long as it would block.
func (s *System) transfer(file *openFile, e event, how persistence, try func() (int, error)) (int, error) {
	for {
		n, err := try()
		if err == nil {
			return n, nil
		}
		// The kernel's EINTR comes from the signals of Go's own scheduler.
		if errors.Is(err, syscall.EAGAIN) || errors.Is(err, syscall.EINTR) {
			err = s.awaitReady(file, e, how)
		}
		if err != nil {
			return 0, err
		}
	}
}
