package session

import (
	"errors"
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file lists the frames with their arguments, and among them those that tail calls replaced.
//
// Nothing is noted of tail calls while the program runs. The recent past is replayed twice
// instead: once to find the ticks of the tail calls that led to the present frames, and
// once to describe each of those frames as it was about to be replaced.

const (
	// recentTicks is how far back tail calls are looked for.
	recentTicks = 1 << 20
	// backtraceBudget bounds each search of a backtrace: for tail calls, for the types of their
	// arguments, and for the types of the frames' arguments.
	backtraceBudget = 1 << 25
	// Of a long chain of tail calls, this many are shown at each end.
	firstReplaced, lastReplaced = 2, 8
)

// A Backtrace is the innermost frames, innermost first.
type Backtrace struct {
	Lines []BacktraceLine
	More  int // the number of frames further out
	// LacksTailCalls says that looking for them would have taken too long.
	LacksTailCalls bool
}

// A BacktraceLine is a frame of the stack, or one that a tail call replaced.
type BacktraceLine struct {
	// Frame has only its name and place if it IsReplaced, and must not be given to the session.
	Frame      *Frame
	IsReplaced bool
	Arguments  string // each after a space
	Receiver   string // such as "@3", or ""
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

// Backtrace lists up to count frames, with the recent ones that tail calls replaced.
func (s *Session) Backtrace(count int) (*Backtrace, error) {
	err := s.checkPaused()
	if err != nil {
		return nil, err
	}
	var frames []*Frame
	outermost := 1 // the least depth whose replaced frames belong in the list
	for f := range s.Frames() {
		if f.Number == count {
			outermost = f.activation.Depth + 1
			break
		}
		frames = append(frames, f)
	}
	b := &Backtrace{More: s.CountFrames() - len(frames)}
	b.Lines, err = s.replacedFrames(outermost)
	b.LacksTailCalls = errors.Is(err, errTooFar)
	if err != nil && !b.LacksTailCalls {
		return nil, err
	}
	present, err := s.WithArguments(frames)
	b.Lines = append(b.Lines, present...)
	slices.SortStableFunc(b.Lines, func(x, y BacktraceLine) int { return y.rank() - x.rank() })
	return b, err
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

// A chain is the tail calls that the user's functions have made at one depth, for one waiting call.
type chain struct {
	isWhole bool // its start has been seen
	count   int
	first   [firstReplaced]int64
	last    [lastReplaced]int64 // a ring
}

func (c *chain) add(tick int64) {
	if c.count < firstReplaced {
		c.first[c.count] = tick
	}
	c.last[c.count%lastReplaced] = tick
	c.count++
}

// A tailCall is one that a backtrace shows.
type tailCall struct {
	tick           int64
	depth, omitted int
	lacksEarlier   bool
}

// shown returns both ends of a chain, in order of time.
func (c *chain) shown(depth int) (calls []tailCall) {
	lastFrom := max(c.count-lastReplaced, 0)
	if c.isWhole && lastFrom > 0 {
		for _, tick := range c.first[:min(firstReplaced, lastFrom)] {
			calls = append(calls, tailCall{tick: tick, depth: depth})
		}
		calls[len(calls)-1].omitted = lastFrom - len(calls)
	}
	for i := lastFrom; i < c.count; i++ {
		calls = append(calls, tailCall{tick: c.last[i%lastReplaced], depth: depth})
	}
	if !c.isWhole && lastFrom > 0 {
		calls[0].lacksEarlier = true
	}
	return calls
}

// replacedFrames describes the recent frames that tail calls replaced at a depth or deeper, the latest first.
func (s *Session) replacedFrames(outermost int) (lines []BacktraceLine, err error) {
	t := s.timeline
	present := t.Now()
	const what = "Looking for tail calls"
	if !s.canAffordToLeave(backtraceBudget) {
		return nil, errTooFar
	}
	err = s.ask(what, unlimited, func() error {
		var calls []tailCall
		err := s.searching(what, backtraceBudget, func() error {
			s.seek(timeline.StartOf(present.Tick-recentTicks), t.Earliest())
			calls = s.findTailCalls(outermost, present)
			return nil
		})
		lastWork := t.Work() + backtraceBudget
		for i := 0; i < len(calls) && err == nil; i++ {
			s.seek(timeline.StartOf(calls[i].tick-1), t.Earliest())
			t.ReplayWhile(present, 0, func() bool { return !s.isAtTailCall(calls[i].depth) })
			line := s.backtraceLine(s.describe(0, s.innermost()), lastWork)
			line.IsReplaced = true
			line.Omitted = calls[i].omitted
			line.LacksEarlier = calls[i].lacksEarlier
			lines = append(lines, line)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	slices.Reverse(lines)
	return lines, nil
}

func (s *Session) isAtTailCall(depth int) bool {
	at := s.innermost()
	return at.Depth == depth && at.Instance.Function.Code[at.PC].Op.IsTailCall()
}

// findTailCalls replays up to the present, and returns the tail calls to show, in order of time.
func (s *Session) findTailCalls(outermost int, present timeline.Position) (calls []tailCall) {
	chains := make([]chain, max(0, present.Depth+1-outermost))
	sh := s.newShadow(present.Depth, func(c call) int64 {
		switch {
		case c.depth < outermost:
		case !c.isTail:
			chains[c.depth-outermost].isWhole = true
			chains[c.depth-outermost].count = 0
		case c.caller.instance != nil && s.isShownWhenReplaced(c.caller.instance.Function):
			chains[c.depth-outermost].add(c.tick)
		}
		return 0
	})
	s.observing(interp.Observer{See: sh.see}, func() { s.timeline.ReplayTo(present) })
	for i := range chains {
		calls = append(calls, chains[i].shown(outermost+i)...)
	}
	return calls
}

// isShownWhenReplaced leaves out the library, whose loops would crowd a backtrace.
func (s *Session) isShownWhenReplaced(f *code.Function) bool {
	return s.hasSource(f) || len(s.files) == 0 && !f.Debug.Hidden
}
