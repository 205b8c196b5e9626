package session

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file lists the calls so far of some functions.
//
// The past is replayed with an observer on their entries. Most calls are only counted there.
// One that is on the page is paused at, to word its arguments, and is then open until its
// frame is gone. A tail call keeps the frame, so the result of a call is that of the last
// function to take its place.

// Calls lists the calls so far of f, c#m, #m, c#, EXPR#m or EXPR#, in the order in which they
// began. An EXPR is evaluated in the frame f, which may be nil. The condition may be "".
func (s *Session) Calls(f *Frame, what, condition string) (*Page, error) {
	if s.timeline == nil {
		return nil, ErrNotRunning
	}
	choice, err := s.chooseCalls(f, what)
	if err == nil && choice.functions.places != nil {
		err = s.compileTrigger(choice.functions, Trigger{Condition: condition})
	}
	if err != nil {
		return nil, err
	}
	l := &list{what: "Looking for calls"}
	l.scan = func(p *pager) error {
		scan := &callScan{Session: s, callChoice: choice, pager: p, until: l.until}
		if choice.closure != nil {
			trail, err := s.follow(s.again(choice.frame), choice.closure)
			if err != nil {
				return err
			}
			defer s.timeline.Abandon(trail)
			s.timeline.TraceBack()
			scan.trail = trail
		}
		scan.run()
		return nil
	}
	l.arrive = func(entry *Entry) *Stop {
		if !s.runToBody(l.until) {
			s.jump(entry.position)
		}
		return &Stop{Reason: Arrived}
	}
	return s.startList(l)
}

// A callScan is one replay in search of calls.
type callScan struct {
	*Session
	callChoice
	pager *pager
	until timeline.Position

	entered *interp.SafePoint // the entry that the observer has paused at, if any
	open    []openCall        // in the order in which they began
}

// An openCall is one on the page whose frame is still there.
type openCall struct {
	entry         *Entry
	level         timeline.Level
	isOverApplied bool
	env           *types.Env
	result        *types.Type
	note          dialect.Note
	remark        string // to follow the result
}

func (c *callScan) run() {
	t := c.timeline
	c.jump(t.Earliest())
	bodies := map[int32]place{}
	for _, body := range c.functions.places {
		bodies[body.function] = body
	}
	isChosen := func(i *dispatch.Instance) bool {
		_, found := bodies[i.Index]
		return found
	}
	c.observing(interp.Observer{Entries: isChosen, See: c.newFilter(bodies)}, func() {
		for t.IsBefore(c.until) && (c.pager.needsMore() || len(c.open) > 0) {
			c.advance()
			if c.entered != nil {
				c.enter(*c.entered, bodies[c.entered.Instance.Index])
				c.entered = nil
			}
		}
	})
	c.close(func(openCall) bool { return true }, c.unfinishedText)
}

func (c *callScan) unfinishedText(call openCall) string {
	switch {
	case c.timeline.Ended() != nil, c.isGone(call.level):
		return " never returned"
	case !slices.Contains(c.timeline.Task.Running(), call.level.Fiber):
		return " is suspended"
	default:
		return " is still running"
	}
}

// newFilter returns the See of the observer. It pauses only at calls that need a closer look.
func (c *callScan) newFilter(bodies map[int32]place) func(interp.SafePoint) bool {
	frame := &Frame{}
	var body place
	var condition *Expression
	var last *dispatch.Instance
	return func(p interp.SafePoint) bool {
		if c.entered != nil { // by the default of an optional argument, on the way to a body
			return false
		}
		if p.Instance != last {
			last = p.Instance
			body = bodies[p.Instance.Index]
			condition = c.functions.sites[body].condition
		}
		frame.activation.Instance = p.Instance
		frame.activation.Slots = p.Slots
		if !c.admits(c.callChoice, frame.activation) {
			return false
		}
		holds, isSure := true, condition == nil
		if condition != nil && body.pc == 0 {
			holds, isSure = c.glanceAtCondition(condition, frame)
		}
		if isSure && (!holds || c.pager.skip()) {
			return false
		}
		entered := p
		c.entered = &entered
		return true
	}
}

// advance runs to the next pause, and closes the calls that have ended by then.
func (c *callScan) advance() {
	t := c.timeline
	if len(c.open) == 0 {
		t.AdvanceWithin(*freely(t.Now()), c.until)
		return
	}
	// Only the running fiber can end a call, so there is a pause whenever one with open calls takes over.
	fiber := t.Now().Fiber
	hasYielded := false
	hasEnded := func(call openCall) bool { return call.level.Fiber == fiber && !hasYielded && c.isGone(call.level) }
	if t.Now().Raising {
		t.Step()
		c.close(hasEnded, c.raisedText)
		return
	}
	until := untilReturn(c.innermostOpen(fiber))
	until.Switched = func(sw interp.Switch) bool {
		hasYielded = hasYielded || sw.From == fiber && sw.IsYield
		return c.innermostOpen(sw.To).Depth > 0
	}
	t.AdvanceWithin(*until, c.until)
	if t.Ended() == nil {
		c.close(hasEnded, c.returnedText)
	}
}

// innermostOpen returns the level of the last open call in a fiber. Its Depth is 0 if there is none.
func (c *callScan) innermostOpen(fiber interp.FiberID) timeline.Level {
	for _, call := range slices.Backward(c.open) {
		if call.level.Fiber == fiber {
			return call.level
		}
	}
	return timeline.Level{Fiber: fiber}
}

// close ends the open calls that are chosen.
func (c *callScan) close(isChosen func(openCall) bool, outcome func(openCall) string) {
	c.open = slices.DeleteFunc(c.open, func(call openCall) bool {
		if !isChosen(call) {
			return false
		}
		call.entry.Text += outcome(call) + call.remark
		return true
	})
}

func (c *callScan) raisedText(call openCall) string { return " raised " + c.exceptionIn(call.env) }

func (c *callScan) returnedText(call openCall) string {
	if call.isOverApplied { // the result has been applied at once, and is gone
		return " = <fun>"
	}
	return " = " + c.brief(call.env, func() show.Value {
		caller := c.innermost()
		return show.Value{Word: caller.Slots[len(caller.Slots)-1], Type: call.result, Note: call.note}
	})
}

// enter deals with a call that the observer has paused at.
func (c *callScan) enter(p interp.SafePoint, body place) {
	position := c.timeline.Now()
	var remark string
	if condition := c.functions.sites[body].condition; condition != nil {
		if !c.runToBody(c.until) {
			return
		}
		holds, failure := c.test(condition, &Frame{activation: c.innermost()})
		if failure != nil {
			remark = "  (its condition failed: " + failure.Error() + ")"
		} else if !holds {
			return
		}
	}
	entry := c.pager.next(position)
	if entry == nil {
		return
	}
	f := c.describe(0, c.innermost())
	entry.Text = f.Name
	if receiver := c.receiverText(f); receiver != "" {
		entry.Text = receiver + "#" + c.methodName(f.function())
		remark = when(c.isOverridden(f), "  (as "+f.Name+")") + remark
	}
	entry.Text += c.argumentsText(f)
	c.open = append(c.open, openCall{
		entry: entry, level: p.Level, isOverApplied: p.IsOverApplied, remark: remark,
		env: c.typingEnv(f), result: c.resultType(f), note: c.resultNote(f.function()),
	})
}

// isOverridden reports whether a frame runs a parent's method that its receiver has replaced.
func (s *Session) isOverridden(f *Frame) bool {
	class := s.timeline.Machine.ClassOf(f.argument(0))
	return !slices.ContainsFunc(class.Methods, func(m dispatch.Method) bool { return m.Instance.Function == f.function() })
}
