package session

import (
	"errors"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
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
	// lines arms the start of every line, and performs the end of every perform.
	lines, performs bool
	// pace says how far to run; nil means one instruction.
	pace    func(now timeline.Position) *interp.Until
	arrived func(now timeline.Position) bool
	// isReplay has only the breakpoints of visited armed, and each of their hits seen.
	isReplay bool
	visited  []*Breakpoint
}

func freely(timeline.Position) *interp.Until { return &interp.Until{Tick: interp.Never} }

// untilReturn runs until the frame at a level is gone.
func untilReturn(level timeline.Level) *interp.Until {
	return &interp.Until{Tick: interp.Never, Level: level}
}

// isOutside reports whether the fiber of a level is running, further out than that level.
func isOutside(now timeline.Position, level timeline.Level) bool {
	return now.Fiber == level.Fiber && now.Depth < level.Depth
}

// isOutermost reports whether a level is that of the top-level code.
func isOutermost(level timeline.Level) bool { return level.Fiber.IsRoot() && level.Depth == 1 }

// isGone reports whether there is no frame at a level.
func (s *Session) isGone(level timeline.Level) bool {
	return s.timeline.Task.DepthOf(level.Fiber) < level.Depth
}

func (s *Session) toBreakpoint() plan {
	return plan{pace: freely, arrived: func(timeline.Position) bool { return false }}
}

func (s *Session) toLine() plan { return plan{lines: true, pace: freely, arrived: s.atLineStart} }

// toStep is toLine, but also arrives where a perform has been resumed in the middle of a line.
func (s *Session) toStep() plan {
	return plan{lines: true, performs: true, pace: freely, arrived: func(now timeline.Position) bool {
		return s.atLineStart(now) || !now.Raising && s.endsPerform(s.innermost().Instance.Function, now.PC)
	}}
}

// inThread returns a plan that arrives only in one thread. It must arrive only in the program's own code.
func (s *Session) inThread(thread int, p plan) plan {
	arrived := p.arrived
	p.arrived = func(now timeline.Position) bool { return arrived(now) && s.isInThread(thread) }
	return p
}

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
	stop.isByInstruction = motion == Instruction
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
		p := map[Motion]plan{Continue: s.toBreakpoint(), Step: s.toStep(), Instruction: byInstruction()}[motion]
		if motion == Step && s.hasSelectedAnother() {
			p = s.inThread(s.SelectedThread(), p)
		}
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
			return s.beforeDeadlock(stop, start)
		case s.isInterrupted(p):
			return &Stop{Reason: Interrupted}
		}
	}
}

// beforeDeadlock takes a motion that a deadlock has ended back to where the threads can still be
// seen, unless it has started there.
func (s *Session) beforeDeadlock(stop *Stop, start timeline.Position) *Stop {
	ending := s.timeline.Ended()
	if ending == nil || !errors.Is(ending.Cause, machine.ErrDeadlock) || ending.At == start {
		return stop
	}
	s.jump(ending.At)
	return &Stop{Reason: Deadlocked, Detail: "Deadlock: every thread waits for another. `threads` lists them."}
}

// stepping returns the frame that next and its reverse go through: the innermost that the
// selected thread shows. It has no Instance if there is none.
func (s *Session) stepping() interp.Frame {
	for at := range s.activationsOf(s.selectedThread().fibers) {
		if !s.isPlumbing(at.Instance.Function) {
			return at
		}
	}
	return interp.Frame{}
}

// next steps through the present frame, and lets what it calls run. Once it is in
// library code, the next line may be anywhere in its thread, such as in a callback.
func (s *Session) next() *Stop {
	at, toLine := s.stepping(), s.inThread(s.SelectedThread(), s.toLine())
	if at.Instance == nil || !s.hasSource(at.Instance.Function) {
		return s.forward(toLine)
	}
	// The parts of a match with effect cases are functions only to the compiler, so they are entered.
	leavesFrame := func() bool {
		at := s.innermost()
		return !s.hasSource(at.Instance.Function) || s.callsByName(at.Instance.Function.Code[at.PC], handleName)
	}
	if at.Level == s.timeline.Now().Level && !s.timeline.Now().Raising && leavesFrame() {
		return s.forward(toLine)
	}
	// Frames from this level on are passed over.
	callee, hasLeft := at.Plus(1), false
	stop := s.awaiting(at.Fiber, plan{
		pace: func(now timeline.Position) *interp.Until {
			if isOutside(now, callee) && s.isAtTailCall(now.Level) && !isOutermost(now.Level) {
				callee = now.Level
			}
			if !isOutside(now, callee) {
				return untilReturn(callee)
			}
			return nil
		},
		arrived: func(now timeline.Position) bool {
			switch {
			case s.timeline.Task.DepthOf(callee.Fiber) == 0:
				hasLeft = true
				return true
			case !isOutside(now, callee):
				return false
			case s.atLineStart(now):
				return true
			}
			callee, hasLeft = now.Plus(1), leavesFrame()
			return hasLeft
		},
	})
	if stop.Reason == Arrived && hasLeft && !stop.isDiverted {
		return s.forward(toLine)
	}
	return stop
}
