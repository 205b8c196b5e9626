package session

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file leaves a frame, and words its result.

var errOutermost = errors.New("this is the outermost frame, so there is no call to leave")

func (s *Session) finish(f *Frame, direction Direction) (*Stop, error) {
	level := f.activation.Level
	if isOutermost(level) {
		return nil, errOutermost
	}
	if direction == Backward {
		return s.reverseFinish(level), nil
	}
	result := s.awaitResult(f)
	raised := false
	stop := s.awaiting(level.Fiber, plan{
		pace: func(now timeline.Position) *interp.Until {
			raised = now.Raising
			return &interp.Until{Tick: interp.Never, Level: level, Raise: true}
		},
		arrived: func(timeline.Position) bool { return s.isGone(level) },
	})
	switch {
	case stop.Reason != Arrived, stop.isDiverted:
	case raised:
		stop.Detail = "Left by the exception " + s.exceptionText()
	case s.timeline.Now().PC > 0:
		stop.Detail = s.resultText(f, result)
		stop.hasReturned = true
	}
	return stop, nil
}

// An awaitedResult is what is known of a frame's result while the frame is still there.
type awaitedResult struct {
	env *types.Env
	typ *types.Type
	// isOverApplied says that the result is a function, which is applied as soon as it is returned.
	isOverApplied bool
}

// awaitResult prefers the type that the user's own call has, since that uses the caller's names.
// The library may call a function at a type that is not its own, as Printf does.
func (s *Session) awaitResult(f *Frame) awaitedResult {
	caller := s.activationAt(f.activation.Plus(-1))
	if f.activation.Depth == 1 {
		return awaitedResult{env: s.typingEnv(f), typ: s.resultType(f)}
	}
	if caller.Instance == nil { // only the glue that holds the further arguments is no frame
		return awaitedResult{env: s.typingEnv(f), typ: s.resultType(f), isOverApplied: true}
	}
	scope := s.scopeAt(place{caller.Instance.Index, caller.PC})
	if scope != nil && s.solver() != nil && s.hasSource(caller.Instance.Function) {
		if static := s.types.ResultOfCall(caller.Instance.Index, caller.PC); static != nil {
			return awaitedResult{env: scope.Env, typ: s.trueType(&Frame{activation: caller}, static)}
		}
	}
	return awaitedResult{env: s.typingEnv(f), typ: s.resultType(f)}
}

// resultText shows the value that a frame has just returned.
func (s *Session) resultText(left *Frame, result awaitedResult) string {
	if result.isOverApplied {
		return fmt.Sprintf("%s returns %s", left.Name, Variable{Name: "-", Type: typeText(result.env, result.typ), Text: "<fun>"})
	}
	caller := s.innermost()
	value := show.Value{Word: caller.Slots[len(caller.Slots)-1], Type: result.typ, Note: s.resultNote(left.function())}
	return fmt.Sprintf("%s returns %s", left.Name, s.shown(s.printer(result.env), "-", value))
}
