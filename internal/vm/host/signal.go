package host

// This file gives a machine its signals.
//
// Each System has its own actions, mask and pending signals, since machines share their
// process. A signal comes from the program itself, from one of its timers or, only under the
// Process grant, from outside. It stays pending until the machine asks for it, so a delivery
// is a reply like any other, and a debugger replays it at the same step.
//
// The process is never made to ignore or block a signal. The System only listens for it,
// which leaves any other listener in place, and stops listening when it is closed.

import (
	"math/bits"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// The requests about signals. They use the system's numbers, and sets are SignalSets.
const (
	SetSignal Op = 224 + iota // File (a signal), Number (a SignalAction)
	// TakeSignal answers 0 if no signal awaits, and minus its number if it ends the program.
	TakeSignal     // Number (the set whose handlers are running) -> Number
	EndSignal      // Number (the set whose handlers are still running)
	RaiseSignal    // File (a signal) -> Number (1, or 0 if only the system can act on it)
	BlockSignals   // Number (the set to block, in place of the last)
	BlockedSignals // -> Number (a set)
	PendingSignals // -> Number (a set)
	AwaitSignal    // returns once TakeSignal would find one
	SetInterval    // File (a timer), Number (nanoseconds between expiries; 0 for only one)
	StartTimer     // File (a timer), Number (nanoseconds; 0 stops it)
	TimerLeft      // File (a timer) -> Number (nanoseconds)
)

// Interrupted is the Err of a request that a signal, or Done, has cut short.
const Interrupted = "Interrupted system call"

// A SignalAction is what a program wants done about a signal. Its values are the
// positions of the constructors of Sys.signal_behavior.
type SignalAction int64

// The actions.
const (
	SignalDefault SignalAction = iota
	SignalIgnore
	SignalHandle
)

// MaxSignal is the greatest number of a signal. The least is 1.
const MaxSignal = 64

// A SignalSet has bit n-1 for signal n.
type SignalSet uint64

// Only returns the set of one signal, or the empty set if there is no such signal.
func Only(number int) SignalSet {
	if number < 1 || number > MaxSignal {
		return 0
	}
	return 1 << (number - 1)
}

// signals is the state that the machine shares with its timers and listeners.
type signals struct {
	sync.Mutex
	ignored, handled SignalSet
	blocked, running SignalSet // a signal is held back while its handler runs
	pending          SignalSet
	// ready is closed exactly while some signal is deliverable.
	ready   chan struct{}
	isReady bool

	listeners map[int]chan os.Signal
	timers    [timerCount]timer
}

func (g *signals) deliverable() SignalSet { return g.pending &^ g.blocked &^ g.running }

// settle drops the signals that have no effect, and brings ready up to date.
func (g *signals) settle() {
	harmless := g.ignored | ignoredByDefault()&^g.handled
	g.pending &^= harmless &^ g.blocked
	isReady := g.deliverable() != 0
	switch {
	case isReady == g.isReady:
	case isReady:
		close(g.ready)
	default:
		g.ready = make(chan struct{})
	}
	g.isReady = isReady
}

// raise makes a signal pending. Any goroutine may call it.
func (g *signals) raise(number int) {
	g.Lock()
	defer g.Unlock()
	g.pending |= Only(number)
	g.settle()
}

// signalled returns a channel that is closed while a signal awaits the machine. It is nil
// until the program has to do with signals.
func (s *System) signalled() <-chan struct{} {
	g := s.signals
	if g == nil {
		return nil
	}
	g.Lock()
	defer g.Unlock()
	return g.ready
}

// signalPending reports whether a signal awaits the machine.
func (s *System) signalPending() bool {
	select {
	case <-s.signalled():
		return true
	default:
		return false
	}
}

// onSignals carries out a request about signals or timers.
func (s *System) onSignals(r Request) (int64, error) {
	if s.signals == nil {
		s.signals = &signals{ready: make(chan struct{}), listeners: map[int]chan os.Signal{}}
	}
	if r.Op == AwaitSignal {
		return 0, s.awaitSignal()
	}
	g := s.signals
	g.Lock()
	defer g.Unlock()
	defer g.settle()
	switch r.Op {
	case SetSignal:
		return 0, s.setSignal(r.File, SignalAction(r.Number))
	case TakeSignal:
		g.running = SignalSet(r.Number)
		return g.take(), nil
	case EndSignal:
		g.running = SignalSet(r.Number)
	case RaiseSignal:
		return g.raiseOwn(r.File), nil
	case BlockSignals:
		g.blocked = SignalSet(r.Number) &^ uncatchable()
		s.updateListeners()
	case BlockedSignals:
		return int64(g.blocked), nil
	case PendingSignals:
		return int64(g.pending), nil
	default:
		return s.onTimer(r)
	}
	return 0, nil
}

func (s *System) setSignal(number int, action SignalAction) error {
	g, one := s.signals, Only(number)
	if one&^uncatchable() == 0 {
		return syscall.EINVAL
	}
	g.ignored &^= one
	g.handled &^= one
	switch action {
	case SignalIgnore:
		g.ignored |= one
	case SignalHandle:
		g.handled |= one
	}
	if number == SystemSignal(sigpipe) {
		s.sigpipe = action
	}
	s.updateListeners()
	return nil
}

func (g *signals) take() int64 {
	deliverable := g.deliverable()
	if deliverable == 0 {
		return 0
	}
	number := bits.TrailingZeros64(uint64(deliverable)) + 1
	g.pending &^= Only(number)
	if g.handled&Only(number) == 0 {
		return -int64(number)
	}
	g.running |= Only(number)
	return int64(number)
}

// withdraw takes a pending signal of a set, without any action, and returns its number or 0.
func (g *signals) withdraw(wanted SignalSet) int {
	g.Lock()
	defer g.Unlock()
	if g.pending&wanted == 0 {
		return 0
	}
	number := bits.TrailingZeros64(uint64(g.pending&wanted)) + 1
	g.pending &^= Only(number)
	g.settle()
	return number
}

// handlesOutsiders reports whether a signal from outside would run a handler. SIGPIPE does not
// count, since it answers the program's own write.
func (g *signals) handlesOutsiders() bool {
	g.Lock()
	defer g.Unlock()
	handled := g.handled &^ g.blocked &^ g.running &^ Only(SystemSignal(sigpipe))
	for number := range g.listeners {
		if handled&Only(number) != 0 {
			return true
		}
	}
	return false
}

// raiseOwn raises a signal that the program sends to itself, and returns 1. It returns 0 if
// the signal is to kill or suspend the whole process, or is no signal.
func (g *signals) raiseOwn(number int) int64 {
	suspending := suspendByDefault() &^ g.handled &^ g.ignored
	one := Only(number) &^ uncatchable() &^ suspending
	if one == 0 {
		return 0
	}
	g.pending |= one
	return 1
}

// awaitSignal fails at once if no signal can ever come, so that a confined program cannot hang.
func (s *System) awaitSignal() error {
	mayCome := s.Process || s.signals.isTiming() || s.signalPending()
	if !mayCome {
		return syscall.EPERM
	}
	return s.waitFor(forever, untilCancelled, func(pause time.Duration) (bool, error) {
		select {
		case <-s.signalled():
			return true, nil
		case <-time.After(pause):
			return false, nil
		}
	})
}

// updateListeners listens for the signals from outside whose default action is not wanted.
func (s *System) updateListeners() {
	if !s.Process {
		return
	}
	g := s.signals
	wanted := (g.ignored | g.handled | g.blocked) &^ neverFromOutside()
	if s.KeepsInterrupt {
		wanted &^= Only(SystemSignal(sigint))
	}
	g.listenFor(wanted)
}

func (g *signals) listenFor(wanted SignalSet) {
	for number := 1; number <= MaxSignal; number++ {
		listener, isListening := g.listeners[number]
		isWanted := wanted&Only(number) != 0
		switch {
		case isWanted && !isListening:
			g.listen(number)
		case isListening && !isWanted:
			signal.Stop(listener)
			close(listener)
			delete(g.listeners, number)
		}
	}
}

func (g *signals) listen(number int) {
	listener := make(chan os.Signal, 1)
	g.listeners[number] = listener
	signal.Notify(listener, syscall.Signal(number))
	go func() {
		for range listener {
			g.raise(number)
		}
	}()
}

// brokePipe notes that a write has found no reader. It raises SIGPIPE for a handler.
func (s *System) brokePipe() {
	if s.sigpipe == SignalHandle {
		s.signals.raise(SystemSignal(sigpipe))
	}
}

// closeSignals stops the timers, and gives the process back its own handling of signals.
func (s *System) closeSignals() {
	g := s.signals
	if g == nil {
		return
	}
	g.Lock()
	defer g.Unlock()
	g.listenFor(0)
	for i := range g.timers {
		g.timers[i].stop()
	}
	s.signals = nil
	s.sigpipe = SignalDefault
}
