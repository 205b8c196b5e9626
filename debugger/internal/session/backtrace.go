package session

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file lists the frames with their arguments, and among them the effect handlers and the
// frames that tail calls replaced.

// backtraceBudget bounds each search of a backtrace: for tail calls, for the types of their
// arguments, and for the types of the frames' arguments.
const backtraceBudget = 1 << 25

// A Backtrace is the innermost frames, innermost first.
type Backtrace struct {
	Lines []BacktraceLine
	More  int // the number of frames further out
	// LacksTailCalls says that looking for them would have taken too long.
	LacksTailCalls bool
}

// A BacktraceLine is a frame of the stack, one that a tail call replaced, or an effect handler.
type BacktraceLine struct {
	// Frame has only its name and place if it IsReplaced or IsHandler, and must not be given to the session.
	Frame      *Frame
	IsReplaced bool
	// IsHandler says that the lines before this one run under a handler, whose cases are at Frame.
	IsHandler bool
	Arguments string // each after a space
	Receiver  string // such as "@3", or ""
	// Omitted is the number of replaced frames that are left out between this one and the line before.
	Omitted int
	// LacksEarlier says that more were replaced before this one, back to beyond the recent past.
	LacksEarlier bool
}

func (line BacktraceLine) String() string {
	called := *line.Frame
	called.Name += line.Arguments
	text := called.String()
	if line.Receiver != "" {
		text += ", on " + line.Receiver
	}
	return text + when(line.IsReplaced, " (tail call)")
}

// Backtrace lists up to count frames of the selected thread, with the effect handlers among them
// and the recent frames that tail calls replaced.
func (s *Session) Backtrace(count int) (*Backtrace, error) {
	if err := s.checkPaused(); err != nil {
		return nil, err
	}
	return s.backtraceOf(s.selectedThread().fibers, s.Frames(), count)
}

// backtraceOf is Backtrace for the frames of any chain of fibers.
func (s *Session) backtraceOf(chain []interp.FiberID, all iter.Seq[*Frame], count int) (b *Backtrace, err error) {
	b = &Backtrace{More: s.countFrames(chain)}
	chain = chain[:min(len(chain), count+1)] // no more handlers than frames are listed
	order := orderOf(chain)
	var frames []*Frame
	var end timeline.Level // of the first frame that is left out
	for f := range all {
		fiber, isListed := order[f.activation.Fiber]
		if !isListed {
			break
		}
		if f.Number == count {
			end = f.activation.Level
			chain = chain[:fiber+1]
			break
		}
		frames = append(frames, f)
	}
	b.More = max(b.More-len(frames), 0)
	b.Lines, err = s.replacedFrames(chain, end)
	b.LacksTailCalls = errors.Is(err, errTooFar)
	if err != nil && !b.LacksTailCalls {
		return nil, err
	}
	present, err := s.WithArguments(frames)
	b.Lines = slices.Concat(b.Lines, present, s.handlerLines(chain))
	slices.SortStableFunc(b.Lines, func(x, y BacktraceLine) int {
		return cmp.Or(order[x.Frame.activation.Fiber]-order[y.Frame.activation.Fiber], y.rank()-x.rank())
	})
	return b, err
}

// A Row is a frame or, if IsHandler, an effect handler. That has only a name, a place, and the
// number of the nearest frame.
type Row struct {
	Frame     *Frame
	IsHandler bool
}

// Rows lists up to count of the selected thread's frames and handlers, innermost first, from the
// one numbered first. Unlike Backtrace, it does not look into the past.
func (s *Session) Rows(first, count int) (rows []Row, total int) {
	chain := s.selectedThread().fibers
	handlers := s.handlerLines(chain)
	total = s.CountFrames() + len(handlers)
	passed := 0
	add := func(row Row) {
		if passed >= first && len(rows) < count {
			rows = append(rows, row)
		}
		passed++
	}
	order, number := orderOf(chain), 0
	addHandlersUpTo := func(fiber int) {
		for len(handlers) > 0 && order[handlers[0].Frame.activation.Fiber] <= fiber {
			handlers[0].Frame.Number = number
			add(Row{handlers[0].Frame, true})
			handlers = handlers[1:]
		}
	}
	for f := range s.Frames() {
		number = f.Number
		addHandlersUpTo(order[f.activation.Fiber])
		add(Row{Frame: f})
		if len(rows) == count {
			break
		}
	}
	addHandlersUpTo(len(chain))
	return rows, total
}

// handlerLines has a line for each handler between the fibers of a chain.
func (s *Session) handlerLines(chain []interp.FiberID) (lines []BacktraceLine) {
	for i, fiber := range chain {
		if handler := s.handlerIn(fiber); i > 0 && handler != nil {
			handler.activation.Level = timeline.Level{Fiber: fiber, Depth: s.timeline.Task.DepthOf(fiber) + 1}
			lines = append(lines, BacktraceLine{Frame: handler, IsHandler: true})
		}
	}
	return lines
}

// orderOf gives the index of each fiber of a chain.
func orderOf(chain []interp.FiberID) map[interp.FiberID]int {
	order := map[interp.FiberID]int{}
	for i, fiber := range chain {
		order[fiber] = i
	}
	return order
}

// WithArguments describes frames with their arguments. If it is interrupted, it returns the first few.
func (s *Session) WithArguments(frames []*Frame) (lines []BacktraceLine, err error) {
	err = s.searching("Looking for types", unlimited, func() error {
		lastWork := s.timeline.Work() + backtraceBudget
		for _, f := range frames {
			lines = append(lines, s.backtraceLine(f, lastWork))
			s.checkInterrupt()
		}
		return nil
	})
	return lines, err
}

// rank puts a frame before those that it replaced, and those before its caller.
func (line BacktraceLine) rank() int {
	if line.IsReplaced {
		return 2 * line.Frame.activation.Depth
	}
	return 2*line.Frame.activation.Depth + 1
}

// backtraceLine describes a frame. Its types are looked for in the past only until the timeline's Work is lastWork.
func (s *Session) backtraceLine(f *Frame, lastWork int64) BacktraceLine {
	line := BacktraceLine{Frame: f, Receiver: s.receiverText(f)}
	if s.hasSource(f.function()) {
		defer s.limitSearch(lastWork)()
		line.Arguments = s.argumentsText(f)
	}
	return line
}
