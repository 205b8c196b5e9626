package session

import (
	"context"
	"time"

	"github.com/omlvm/omlvm/internal/vm/host"
)

// This file lets another goroutine end what the session is doing.

// A motion stops at its next pause. If that has not come after this long, a primitive is blocked or endless.
const patience = 50 * time.Millisecond

// A cancellation ends what the program waits for: all of it, or all but a shell command.
type cancellation struct {
	all, allButCommand context.CancelFunc
	commandDone        <-chan struct{}
}

// Interrupt ends the motion or the evaluation in progress.
func (s *Session) Interrupt() {
	s.interrupt(func(c *cancellation) { time.AfterFunc(patience, c.all) })
}

// InterruptRead is Interrupt for a Stdin that is about to give up a read.
func (s *Session) InterruptRead() {
	s.interrupt(func(c *cancellation) { c.all() })
}

// Nudge is Interrupt for a motion that Config.GoOn will let go on. A shell command could not be
// resumed, so one that the program waits for is left to finish.
func (s *Session) Nudge() {
	s.interrupt(func(c *cancellation) { time.AfterFunc(patience, c.allButCommand) })
}

func (s *Session) interrupt(cancel func(*cancellation)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.cancel != nil {
		s.interrupted.Store(true)
		cancel(s.cancel)
	}
}

// interruptibly lets Interrupt take effect until done is called.
func (s *Session) interruptibly() (done func()) {
	if s.cancel != nil { // it can already
		return func() {}
	}
	s.awaitInterrupt()
	return func() {
		s.setCancel(nil)
		s.timeline.SetContext(context.Background())
	}
}

// awaitInterrupt forgets any earlier Interrupt, and lets the next one take effect.
func (s *Session) awaitInterrupt() {
	commands, cancelAll := context.WithCancel(context.Background())
	ctx, cancel := context.WithCancel(commands)
	s.setCancel(&cancellation{all: cancelAll, allButCommand: cancel, commandDone: commands.Done()})
	s.host.Cancelled = func() bool { return ctx.Err() != nil }
	s.timeline.SetContext(ctx)
	if !s.config.StdinAborts {
		s.host.Done = ctx.Done()
	}
}

// isInterrupted reports whether the motion that follows a plan is to end because of Interrupt.
func (s *Session) isInterrupted(p plan) bool {
	if !s.interrupted.Load() {
		return false
	}
	if s.config.GoOn == nil || !s.config.GoOn() {
		return true
	}
	s.awaitInterrupt()
	s.arm(p)
	return false
}

func (s *Session) setCancel(cancel *cancellation) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.cancel != nil {
		s.cancel.all()
	}
	s.cancel = cancel
	s.interrupted.Store(false)
}

// A commandHost is a session's host, but for what ends a shell command.
type commandHost struct{ session *Session }

// Do answers a request of the program.
func (h commandHost) Do(r host.Request) host.Reply {
	s := h.session
	if r.Op != host.Command || s.cancel == nil {
		return s.host.Do(r)
	}
	usual := s.host.Done
	if usual != nil {
		s.host.Done = s.cancel.commandDone
	}
	reply := s.host.Do(r)
	s.host.Done = usual
	if s.interrupted.Load() { // Ctrl-C ends the command too, sooner than patience would
		s.cancel.allButCommand()
	}
	return reply
}
