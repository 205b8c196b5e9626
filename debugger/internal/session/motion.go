package session

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// A Motion is a way of moving through the run.
type Motion uint8

// The motions.
const (
	Continue    Motion = iota // to a breakpoint
	Step                      // to the start of a line, wherever it is
	Next                      // likewise, but passing over calls
	Finish                    // out of a frame
	Instruction               // by one instruction
)

// A Direction is one of the two ways that time may go.
type Direction bool

// The directions.
const (
	Forward  Direction = false
	Backward Direction = true
)

// A plan is how a motion gets from one pause to the next, and when it is over.
type plan struct {
	// lines arms the start of every line.
	lines bool
	// pace says how far to run; nil means one instruction.
	pace    func(now timeline.Position) *interp.Until
	arrived func(now timeline.Position) bool
	// isReplay has only the breakpoints of visited armed, and each of their hits seen.
	isReplay bool
	visited  []*Breakpoint
}

func freely(timeline.Position) *interp.Until { return &interp.Until{Tick: interp.Never} }

// untilReturn runs until the frame at a depth is gone.
func untilReturn(depth int) *interp.Until {
	return &interp.Until{Tick: interp.Never, Level: interp.Level{Depth: depth}}
}

func (s *Session) toBreakpoint() plan {
	return plan{pace: freely, arrived: func(timeline.Position) bool { return false }}
}

func (s *Session) toLine() plan { return plan{lines: true, pace: freely, arrived: s.atLineStart} }

func byInstruction() plan {
	return plan{
		pace:    func(timeline.Position) *interp.Until { return nil },
		arrived: func(now timeline.Position) bool { return !now.Raising },
	}
}

func (s *Session) atLineStart(now timeline.Position) bool {
	return !now.Raising && s.startsLine(s.innermost().Instance.Function, now.PC)
}

// Begin moves a program that has just been restarted: to a breakpoint, or with Step
// to its first line. Unlike Move, it may stay where it is.
func (s *Session) Begin(motion Motion) *Stop {
	defer s.interruptibly()()
	p := s.toBreakpoint()
	if motion == Step {
		p = s.toLine()
		if len(s.Sources()) == 0 {
			p = byInstruction()
		}
	}
	s.arm(p)
	s.startCounting()
	hits := s.hitsHere()
	s.stopCounting(hits)
	if stop := s.meet(s.stopsHere(p, hits)); stop != nil {
		return s.complete(stop)
	}
	return s.complete(s.forward(p))
}

// Move makes a motion. Finish leaves the frame with the given number.
func (s *Session) Move(motion Motion, direction Direction, frame int) (*Stop, error) {
	if err := s.checkMotion(motion, direction); err != nil {
		return nil, err
	}
	defer s.interruptibly()()
	move := func() (*Stop, error) { return s.move(motion, direction, frame) }
	var stop *Stop
	var err error
	if direction == Forward {
		stop, err = move()
	} else {
		stop, err = s.moveBack(move)
	}
	if err != nil {
		return nil, err
	}
	return s.complete(stop), nil
}

func (s *Session) move(motion Motion, direction Direction, frame int) (*Stop, error) {
	var stop *Stop
	switch {
	case motion == Finish:
		f, err := s.Frame(frame)
		if err != nil {
			return nil, err
		}
		stop, err = s.finish(f, direction)
		if err != nil {
			return nil, err
		}
	case motion == Next && direction == Forward:
		stop = s.next()
	case motion == Next:
		stop = s.reverseNext()
	default:
		p := map[Motion]plan{Continue: s.toBreakpoint(), Step: s.toLine(), Instruction: byInstruction()}[motion]
		if direction == Forward {
			stop = s.forward(p)
		} else {
			stop = s.backward(p)
		}
	}
	return stop, nil
}

// Until is a Continue that also ends at a location.
func (s *Session) Until(at Location, direction Direction) (*Stop, error) {
	goal, err := s.findLocation(at)
	if err != nil {
		return nil, err
	}
	s.breakpoints = append(s.breakpoints, goal)
	defer s.remove(goal)
	stop, err := s.Move(Continue, direction, 0)
	if err == nil && stop.Breakpoint == goal {
		stop.Reason = Arrived
		stop.Breakpoint = nil
	}
	return stop, err
}

func (s *Session) checkMotion(motion Motion, direction Direction) error {
	switch {
	case s.timeline == nil:
		return ErrNotRunning
	case (motion == Step || motion == Next) && len(s.Sources()) == 0:
		return ErrStripped
	case direction == Forward:
		return s.checkPaused()
	default:
		return nil
	}
}

// forward follows a plan until something stops it.
func (s *Session) forward(p plan) *Stop {
	t := s.timeline
	if !s.recountForRules(p) {
		return &Stop{Reason: Interrupted}
	}
	s.arm(p)
	// That the handlers of an exception all pass it on is known only once the stack is gone,
	// so the run then goes back to the raise.
	start := t.Now()
	var escape *timeline.Position
	t.OnEscape = func(origin timeline.Position) {
		if order := origin.Compare(start); order > 0 || order < 0 && !s.escapes[origin] {
			escape = &origin
		}
		s.escapes[origin] = true
	}
	defer func() { t.OnEscape = nil }()
	for {
		stop := s.meet(s.stopsHere(p, s.advance(p, nil)))
		switch {
		case escape != nil && t.Seek(*escape):
			return &Stop{Reason: Uncaught}
		case stop != nil:
			return stop
		case s.isInterrupted(p):
			return &Stop{Reason: Interrupted}
		}
	}
}

// next steps through the present frame, and lets what it calls run. Once it is in
// library code, the next line may be anywhere, such as in a callback.
func (s *Session) next() *Stop {
	if !s.hasSource(s.innermost().Instance.Function) {
		return s.forward(s.toLine())
	}
	// Frames from this depth on are passed over.
	callee, inLibrary := s.timeline.Now().Depth+1, false
	stop := s.forward(plan{
		pace: func(now timeline.Position) *interp.Until {
			at := s.innermost()
			if now.Depth < callee && !now.Raising && at.Instance.Function.Code[at.PC].Op.IsTailCall() {
				callee = max(now.Depth, 2)
			}
			if now.Depth >= callee {
				return untilReturn(callee)
			}
			return nil
		},
		arrived: func(now timeline.Position) bool {
			if now.Depth >= callee {
				return false
			}
			callee, inLibrary = now.Depth+1, !s.hasSource(s.innermost().Instance.Function)
			return inLibrary || s.atLineStart(now)
		},
	})
	if stop.Reason == Arrived && inLibrary {
		return s.forward(s.toLine())
	}
	return stop
}
