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
	depth := f.activation.Depth
	if depth == 1 {
		return nil, errOutermost
	}
	if direction == Backward {
		return s.reverseFinish(depth), nil
	}
	result := s.awaitResult(f)
	raised := false
	stop := s.forward(plan{
		pace: func(now timeline.Position) *interp.Until {
			raised = now.Raising
			return &interp.Until{Tick: interp.Never, Level: f.activation.Level, Raise: true}
		},
		arrived: func(now timeline.Position) bool { return now.Depth < depth },
	})
	switch {
	case stop.Reason != Arrived:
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
	caller := s.activationAt(f.activation.Depth - 1)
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
