package session

import (
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// A CallSite is a call or a send that the present line may yet make.
type CallSite struct {
	Label string
	Span  source.Span
	at    place
}

// CallsAhead lists the calls that the innermost frame can reach before another line
// starts, in the order of its code.
func (s *Session) CallsAhead() (calls []CallSite) {
	if s.checkPaused() != nil || s.timeline.Now().Raising {
		return nil
	}
	at := s.innermost()
	f := at.Instance.Function
	if !s.hasSource(f) {
		return nil
	}
	isReached := map[int32]bool{at.PC: true}
	for pc := at.PC; int(pc) < len(f.Code); pc++ {
		if !isReached[pc] || pc > at.PC && s.startsLine(f, pc) {
			continue
		}
		for _, next := range successors(f, f.Code[pc], pc) {
			isReached[next] = true
		}
		p, found := f.Debug.PlaceAt(pc)
		if found && p.Start < p.End && callsCode(f.Code[pc]) {
			span := s.files[f.Debug.File].Span(int(p.Start), int(p.End))
			calls = append(calls, CallSite{Label: excerpt(span.Text()), Span: span, at: place{at.Instance.Index, pc}})
		}
	}
	return calls
}

// callsCode reports whether an instruction enters a function or a method.
func callsCode(in code.Instr) bool {
	switch in.Op {
	case code.Call, code.CallKnown, code.Send, code.SelfSend, code.SuperSend:
		return true
	default:
		return in.Op.IsTailCall()
	}
}

// excerpt puts the start of some source text on one short line.
func excerpt(text string) string {
	const most = 60
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return string(runes)
}

// StepInto is Step, but passes over the calls that come before one of CallsAhead. If the
// line ends without making that call, it stops at the next line.
func (s *Session) StepInto(call CallSite) *Stop {
	defer s.interruptibly()()
	callee := s.timeline.Now().Plus(1)
	isAtCall := func() bool {
		at := s.innermost()
		return call.at == place{at.Instance.Index, at.PC}
	}
	toCall := plan{
		lines: !callee.Fiber.IsRoot(), // for when the fiber has ended
		pace: func(now timeline.Position) *interp.Until {
			if !isOutside(now, callee) {
				return untilReturn(callee)
			}
			return nil
		},
		arrived: func(now timeline.Position) bool {
			isInFrame := isOutside(now, callee) && !now.Raising
			return isInFrame && (isAtCall() || s.atLineStart(now)) || s.timeline.Task.DepthOf(callee.Fiber) == 0 && s.atLineStart(now)
		},
	}
	if !isAtCall() {
		stop := s.forward(toCall)
		if stop.Reason != Arrived || !isAtCall() {
			return s.complete(stop)
		}
	}
	return s.complete(s.forward(s.toStep()))
}
