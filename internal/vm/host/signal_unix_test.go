//go:build unix

package host

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"testing"
	"time"
)

const (
	usr1 = int(syscall.SIGUSR1)
	usr2 = int(syscall.SIGUSR2)
)

// patience bounds the wait for something that must happen.
const patience = 20 * time.Second

func withHandlers(t *testing.T, s *System, numbers ...int) *System {
	done := make(chan struct{})
	giveUp := time.AfterFunc(patience, func() { close(done) })
	s.Done = done
	t.Cleanup(func() {
		giveUp.Stop()
		s.CloseAll()
	})
	for _, number := range numbers {
		s.Do(Request{Op: SetSignal, File: number, Number: int64(SignalHandle)})
	}
	return s
}

func expectTaken(t *testing.T, s *System, running SignalSet, want int) {
	t.Helper()
	if got := s.Do(Request{Op: TakeSignal, Number: int64(running)}).Number; got != int64(want) {
		t.Fatalf("took signal %d, want %d", got, want)
	}
}

func expectAwaited(t *testing.T, s *System, want int) {
	t.Helper()
	if complaint := s.Do(Request{Op: AwaitSignal}).Err; complaint != "" {
		t.Fatal(complaint)
	}
	expectTaken(t, s, 0, want)
	s.Do(Request{Op: EndSignal})
}

// signalProcess sends a signal to the test's own process, and returns once its own listener has it.
func signalProcess(t *testing.T, number syscall.Signal) {
	own := make(chan os.Signal, 1)
	signal.Notify(own, number)
	defer signal.Stop(own)
	if err := syscall.Kill(os.Getpid(), number); err != nil {
		t.Fatal(err)
	}
	select {
	case <-own:
	case <-time.After(patience):
		t.Fatalf("the process did not get %v", number)
	}
}

func TestOnlyAProcessGetsSignalsFromOutside(t *testing.T) {
	confined := withHandlers(t, &System{Clock: true}, usr1)
	process := withHandlers(t, &System{Process: true}, usr1)
	toplevel := withHandlers(t, &System{Process: true, KeepsInterrupt: true}, int(syscall.SIGINT), int(syscall.SIGURG))
	signalProcess(t, syscall.SIGUSR1)
	expectAwaited(t, process, usr1)
	expectTaken(t, confined, 0, 0)
	if n := len(confined.signals.listeners) + len(toplevel.signals.listeners); n != 0 {
		t.Errorf("%d signals are listened for that must not be", n)
	}
}

func TestClosingStopsListenersAndTimers(t *testing.T) {
	s := withHandlers(t, &System{Process: true, Clock: true}, usr2)
	s.Do(Request{Op: StartTimer, File: realTimer, Number: int64(time.Hour)})
	g, listener := s.signals, s.signals.listeners[usr2]
	s.CloseAll()
	signalProcess(t, syscall.SIGUSR2) // Go panics if it sends on the closed listener
	select {
	case _, isOpen := <-listener:
		if isOpen || g.isTiming() {
			t.Error("the listener or the timer is still there")
		}
	default:
		t.Error("the listener is still open")
	}
}

func TestOwnSignals(t *testing.T) {
	s := withHandlers(t, &System{}, usr1)
	raise := func(number syscall.Signal) bool { return s.Do(Request{Op: RaiseSignal, File: int(number)}).Number != 0 }

	s.Do(Request{Op: BlockSignals, Number: int64(Only(usr1) | Only(int(syscall.SIGKILL)))})
	raise(syscall.SIGUSR1)
	expectTaken(t, s, 0, 0)
	blocked, pending := s.Do(Request{Op: BlockedSignals}).Number, s.Do(Request{Op: PendingSignals}).Number
	if SignalSet(blocked) != Only(usr1) || SignalSet(pending) != Only(usr1) {
		t.Errorf("%#x is blocked and %#x pending", blocked, pending)
	}
	s.Do(Request{Op: BlockSignals})
	expectTaken(t, s, 0, usr1)

	// It waits for its own handler to end, and meanwhile wakes nothing.
	raise(syscall.SIGUSR1)
	if s.signalPending() {
		t.Error("a signal would interrupt its own handler")
	}
	expectTaken(t, s, Only(usr1), 0)
	expectTaken(t, s, 0, usr1)

	raise(syscall.SIGUSR2)
	expectTaken(t, s, 0, -usr2)
	s.Do(Request{Op: SetSignal, File: usr2, Number: int64(SignalIgnore)})
	raise(syscall.SIGUSR2)
	raise(syscall.SIGCHLD)
	expectTaken(t, s, 0, 0)

	for _, number := range []syscall.Signal{0, -3, MaxSignal + 1, syscall.SIGKILL, syscall.SIGSTOP} {
		if raise(number) || s.Do(Request{Op: SetSignal, File: int(number)}).Err == "" {
			t.Errorf("signal %d was accepted", number)
		}
	}
	if raise(syscall.SIGTSTP) {
		t.Error("a machine cannot suspend itself")
	}
}

func TestTimers(t *testing.T) {
	const alarm, virtual = int(syscall.SIGALRM), int(syscall.SIGVTALRM)
	s := withHandlers(t, &System{Clock: true}, alarm, virtual)
	left := func() time.Duration { return time.Duration(s.Do(Request{Op: TimerLeft}).Number) }
	s.Do(Request{Op: StartTimer, Number: int64(time.Hour)})
	if got := left(); got > time.Hour || got < time.Hour-patience {
		t.Errorf("%v of an hour is left", got)
	}
	s.Do(Request{Op: StartTimer, Number: int64(time.Millisecond)})
	expectAwaited(t, s, alarm)
	if got := left(); got != 0 {
		t.Errorf("%v is left after the end", got)
	}

	s.Do(Request{Op: SetInterval, Number: int64(time.Millisecond)})
	s.Do(Request{Op: StartTimer, Number: 1})
	for range 3 {
		expectAwaited(t, s, alarm)
	}
	s.Do(Request{Op: StartTimer})
	s.Do(Request{Op: TakeSignal})

	start := ProcessTime()
	s.Do(Request{Op: StartTimer, File: virtualTimer, Number: int64(20 * time.Millisecond)})
	time.Sleep(40 * time.Millisecond)
	for !s.signalPending() && ProcessTime()-start < patience {
	}
	if used := ProcessTime() - start; used < 20*time.Millisecond {
		t.Errorf("the timer expired after %v of processor time", used)
	}
	expectTaken(t, s, 0, virtual)

	for _, r := range []Request{{Op: StartTimer, File: timerCount}, {Op: TimerLeft, File: -1}, {Op: SetInterval, Number: -1}} {
		if s.Do(r).Err != "Invalid argument" {
			t.Errorf("%+v was accepted", r)
		}
	}
}

func TestAConfinedProgramNeitherTimesNorWaits(t *testing.T) {
	s := withHandlers(t, &System{}, usr1)
	for _, op := range []Op{StartTimer, AwaitSignal} {
		if got := s.Do(Request{Op: op, Number: 1}).Err; got != "Operation not permitted" {
			t.Errorf("request %d gave %q", op, got)
		}
	}
}

func TestASignalCutsAReadShortAndLosesNoInput(t *testing.T) {
	reader, writer := io.Pipe()
	s := withHandlers(t, &System{Stdin: reader, Clock: true}, int(syscall.SIGALRM))
	s.Done = nil
	s.Do(Request{Op: StartTimer, Number: int64(time.Millisecond)})
	data := make([]byte, 8)
	if got := s.Do(Request{Op: Read, Data: data}).Err; got != Interrupted {
		t.Fatalf("the read gave %q", got)
	}
	expectTaken(t, s, 0, int(syscall.SIGALRM))
	if _, err := io.WriteString(writer, "late"); err != nil {
		t.Fatal(err)
	}
	if n := s.Do(Request{Op: Read, Data: data}).Number; string(data[:n]) != "late" {
		t.Errorf("the next read gave %q", data[:n])
	}
}

func TestABrokenPipeRaisesItsSignal(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	s := withHandlers(t, &System{Stdout: writer}, int(syscall.SIGPIPE))
	err = reader.Close()
	s.Do(Request{Op: Write, File: 1, Data: []byte("x")})
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	expectTaken(t, s, 0, int(syscall.SIGPIPE))
}

// A toplevel or a debugger cancels through Cancelled. Done only ends the test if that fails.
func TestWaitingForASignalCanBeCancelled(t *testing.T) {
	wasAsked := false
	s := withHandlers(t, &System{Process: true, Cancelled: func() bool {
		wasAsked = true
		return true
	}})
	if got := s.Do(Request{Op: AwaitSignal}).Err; got != Interrupted || !wasAsked {
		t.Errorf("the wait gave %q, and whether it asked Cancelled is %v", got, wasAsked)
	}
}
