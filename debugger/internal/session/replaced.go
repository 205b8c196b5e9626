package session

// This file finds the frames that tail calls replaced.
//
// Nothing is noted of tail calls while the program runs. The recent past is replayed twice
// instead: once to find the ticks of the tail calls that led to the present frames, and
// once to describe each of those frames as it was about to be replaced.

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

const (
	// recentTicks is how far back tail calls are looked for.
	recentTicks = 1 << 20
	// Of a long chain of tail calls, this many are shown at each end.
	firstReplaced, lastReplaced = 2, 8
)

// A chain is the tail calls that the user's functions have made at one level, for one waiting call.
type chain struct {
	isWhole bool // its start has been seen
	tailCalls
	// beforeCases are those that were made before a handler first received anything, or nil.
	beforeCases *tailCalls
}

// tailCalls has both ends of a list of ticks.
type tailCalls struct {
	count int
	first [firstReplaced]int64
	last  [lastReplaced]int64 // a ring
}

func (c *tailCalls) add(tick int64) {
	if c.count < firstReplaced {
		c.first[c.count] = tick
	}
	c.last[c.count%lastReplaced] = tick
	c.count++
}

// A tailCall is one that a backtrace shows.
type tailCall struct {
	tick         int64
	level        timeline.Level
	omitted      int
	lacksEarlier bool
}

// shown returns both ends of a chain, in order of time.
func (c *chain) shown(level timeline.Level) (calls []tailCall) {
	lastFrom := max(c.count-lastReplaced, 0)
	if c.isWhole && lastFrom > 0 {
		for _, tick := range c.first[:min(firstReplaced, lastFrom)] {
			calls = append(calls, tailCall{tick: tick, level: level})
		}
		calls[len(calls)-1].omitted = lastFrom - len(calls)
	}
	for i := lastFrom; i < c.count; i++ {
		calls = append(calls, tailCall{tick: c.last[i%lastReplaced], level: level})
	}
	if !c.isWhole && lastFrom > 0 {
		calls[0].lacksEarlier = true
	}
	return calls
}

// A stretch is the levels of one fiber that a backtrace shows, from the outermost on.
type stretch struct {
	outermost timeline.Level
	chains    []chain
	shadow    *shadow
}

// replacedFrames describes the recent frames that tail calls replaced in some fibers, the latest
// first. In the fiber of end, it takes only those that are further in.
func (s *Session) replacedFrames(fibers []interp.FiberID, end timeline.Level) (lines []BacktraceLine, err error) {
	t := s.timeline
	present := t.Now()
	stretches := map[interp.FiberID]*stretch{}
	for _, fiber := range fibers {
		outermost := timeline.Level{Fiber: fiber, Depth: 1}
		if fiber == end.Fiber {
			outermost = end.Plus(1)
		}
		stretches[fiber] = &stretch{outermost: outermost, chains: make([]chain, max(0, t.Task.DepthOf(fiber)+1-outermost.Depth))}
	}
	const what = "Looking for tail calls"
	if !s.canAffordToLeave(backtraceBudget) {
		return nil, errTooFar
	}
	err = s.ask(what, unlimited, func() error {
		var calls []tailCall
		err := s.searching(what, backtraceBudget, func() error {
			s.seek(timeline.StartOf(present.Tick-recentTicks), t.Earliest())
			calls = s.findTailCalls(stretches, present)
			return nil
		})
		lastWork := t.Work() + backtraceBudget
		for i := 0; i < len(calls) && err == nil; i++ {
			s.seek(timeline.StartOf(calls[i].tick-1), t.Earliest())
			t.ReplayWhile(present, 0, func() bool { return !s.isAtTailCall(calls[i].level) })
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

func (s *Session) isAtTailCall(level timeline.Level) bool {
	at := s.innermost()
	return !s.timeline.Now().Raising && at.Level == level && at.Instance.Function.Code[at.PC].Op.IsTailCall()
}

// findTailCalls replays up to the present, and returns the tail calls to show, in order of time.
func (s *Session) findTailCalls(stretches map[interp.FiberID]*stretch, present timeline.Position) (calls []tailCall) {
	for _, st := range stretches {
		st.shadow = s.newShadow(st.outermost.Plus(len(st.chains)-1), func(c call) int64 {
			if i := c.depth - st.outermost.Depth; i >= 0 {
				s.noteCall(&st.chains[i], c)
			}
			return 0
		})
	}
	var last *stretch // most safe points are in the fiber of the one before
	see := func(p interp.SafePoint) (pause bool) {
		if last == nil || last.outermost.Fiber != p.Fiber {
			last = stretches[p.Fiber]
		}
		return last != nil && last.shadow.see(p)
	}
	s.observing(interp.Observer{See: see}, func() { s.timeline.ReplayTo(present) })
	for _, st := range stretches {
		for i := range st.chains {
			calls = append(calls, st.chains[i].shown(st.outermost.Plus(i))...)
		}
	}
	slices.SortFunc(calls, func(a, b tailCall) int { return cmp.Compare(a.tick, b.tick) })
	return calls
}

// noteCall adds a call to the chain of its level. The cases of a handler take each other's place,
// one for each effect, and only the latest is of interest.
func (s *Session) noteCall(ch *chain, c call) {
	switch {
	case !c.isTail:
		*ch = chain{isWhole: true}
	case c.caller.instance == nil, c.callee != nil && c.callee.Function.Name == passName:
	case s.isShownWhenReplaced(c.caller.instance.Function):
		ch.add(c.tick)
	case c.caller.instance.Function.Name != receiveName:
	case ch.beforeCases == nil:
		ch.beforeCases = new(ch.tailCalls)
	default:
		ch.tailCalls = *ch.beforeCases
	}
}

// isShownWhenReplaced leaves out the library, whose loops would crowd a backtrace.
func (s *Session) isShownWhenReplaced(f *code.Function) bool {
	return s.hasSource(f) || len(s.files) == 0 && !f.Debug.Hidden
}
