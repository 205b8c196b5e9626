package session

import (
	"errors"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Reason is why a motion has ended.
type Reason uint8

// The reasons.
const (
	Arrived Reason = iota // it has gone as far as it was asked to
	AtBreakpoint
	AtWatch
	AtCatch
	Uncaught    // at a raise that nothing will handle
	Interrupted // by Interrupt
	AtStart     // of the program, or of its history
	Exited
	Deadlocked // just before a deadlock ends the program
)

// A Stop is the end of a motion.
type Stop struct {
	Reason     Reason
	Breakpoint *Breakpoint // if one is the reason
	// Detail is an assignment, an exception, a result, the value in a pipeline, or why the program has failed.
	Detail string
	// Frame is the one to show: the innermost that has source. It is nil once the program has exited.
	Frame  *Frame
	Status int // of Exited
	Thread int // the number of the one that has Frame

	hasReturned bool
	// isDiverted says that the motion has ended elsewhere than it was asked to, since that is never reached.
	isDiverted bool
	// isByInstruction says that the motion has been asked for one instruction.
	isByInstruction bool
}

// Cause words the reason for a stop, or returns "" if it is only what was asked for.
func (stop *Stop) Cause() string {
	switch {
	case stop.Breakpoint != nil && stop.Detail != "":
		return stop.Breakpoint.Title() + ", " + stop.Detail
	case stop.Breakpoint != nil:
		return stop.Breakpoint.Title()
	case stop.Reason == Uncaught:
		return "Uncaught " + stop.Detail
	case stop.Reason == Interrupted:
		return "Interrupted"
	default:
		return stop.Detail
	}
}

// complete describes the moment at which a motion has ended.
func (s *Session) complete(stop *Stop) *Stop {
	if ending := s.timeline.Ended(); ending != nil {
		if stop.Reason == AtStart {
			return &Stop{Reason: Exited, Status: ending.Status, Detail: "The history that is kept holds nothing earlier."}
		}
		stop = &Stop{Reason: Exited, Status: ending.Status}
		if uncaught, ok := errors.AsType[*machine.Uncaught](ending.Cause); ok {
			stop.Detail = "Fatal error: " + uncaught.Error()
		} else if ending.Cause != nil {
			stop.Detail = "Stopped: " + ending.Cause.Error()
		}
		return stop
	}
	s.selected = selection{}
	s.showsPlumbing = stop.isByInstruction
	s.justDone = timeline.Position{}
	now := s.timeline.Now()
	isResumed := !now.Raising && !stop.isByInstruction && s.endsPerform(s.innermost().Instance.Function, now.PC)
	if stop.Reason == AtWatch || stop.hasReturned || isResumed {
		s.justDone = now
	}
	if isResumed && stop.Detail == "" {
		stop.Detail = s.resumedText()
	}
	s.shownAt = timeline.Position{}
	if stop.Breakpoint != nil {
		s.shownAt = s.timeline.Now()
		s.shownSpan = stop.Breakpoint.shown
	}
	stop.Frame = s.userFrame()
	stop.Thread = s.SelectedThread()
	if stop.Detail == "" {
		stop.Detail = s.passingText()
	}
	if stop.Reason == AtCatch || stop.Reason == Uncaught {
		stop.Detail = "exception " + s.exceptionText()
	}
	return stop
}

func (s *Session) exceptionText() string { return s.exceptionIn(s.env(s.userFrame())) }

func (s *Session) exceptionIn(env *types.Env) string {
	return s.printer(env).Line(show.Value{Word: s.timeline.Machine.Exception, Type: env.Ctx().Builtin(types.Exn)})
}
