package session

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

var errImmediate = errors.New("the value is not in the heap, so it has no one origin: equal integers, characters and " +
	"constant constructors cannot be told apart; `history` lists the assignments to a field that holds one")

// Origin goes back to just before the value of an expression was made. For an object that
// is its `new`, and for what the library made it is the call of the library. If it fails,
// the program stays where it is.
func (s *Session) Origin(f *Frame, e *Expression) (*Stop, error) {
	v, err := s.locate(f, e)
	if err != nil {
		return nil, err
	}
	var maker string
	err = s.goBack("Looking for the origin", func() error {
		err := s.backToBirth(v)
		if err == nil {
			maker = s.backToOwnCode()
		}
		return err
	})
	if errors.Is(err, errBeforeHistory) {
		return nil, fmt.Errorf("the value was made too long ago: %w", err)
	}
	if err != nil {
		return nil, err
	}
	return s.complete(&Stop{Reason: Arrived, Detail: "The value is about to be made" + maker + "."}), nil
}

// locate returns where the value of an expression is in the heap, if it was made by the run.
func (s *Session) locate(f *Frame, e *Expression) (heap.Value, error) {
	defer s.interruptibly()()
	m := s.timeline.Machine
	if e.isCell {
		return 0, fmt.Errorf("%s never leaves its function, so it is kept in the frame and is not made in the heap", e.text)
	}
	// An expression that fails, or that would run for too long, is explained as it is for print.
	_, err := s.Evaluate(f, "-", e)
	if err != nil {
		return 0, err
	}
	var isFloat bool
	v, err := s.timeline.Locate(func() (heap.Value, error) {
		v, err := e.compute(f)
		isFloat = v.Flat || m.Is(v.Word, code.TagFloat)
		if v.Flat {
			return 0, timeline.ErrFresh
		}
		return v.Word, err
	})
	switch {
	case errors.Is(err, timeline.ErrFresh) && isFloat:
		return 0, fmt.Errorf("%w: even reading a float from an array, or from a record of floats, makes a new one", err)
	case err != nil:
		return 0, err
	case v.IsInt():
		return 0, errImmediate
	case !m.IsStatic(v):
		return v, nil
	case m.Is(v, code.TagClosure):
		function := s.inspectClosure(s.printer(e.env), show.Value{Word: v})[0]
		return 0, fmt.Errorf("%w: it is the %s, which captures nothing", errConstant, function)
	default:
		return 0, errConstant
	}
}

// backToOwnCode goes from an allocation to the call in the user's code that it is for, unless
// it is itself in that code. It returns the words that say what is then about to run.
func (s *Session) backToOwnCode() (maker string) {
	at := s.innermost()
	f := at.Instance.Function
	isNew := f.Code[at.PC].Op == code.NewObject && isConstructor(f)
	if s.hasSource(f) && !isNew || len(s.Sources()) == 0 {
		return ""
	}
	allocation := s.timeline.Now()
	err := s.backToCallThat(at.Level, func(c call) bool {
		caller := c.caller.instance.Function
		isRenaming := c.isTail && isConstructor(caller) // as in class c = d 1
		return s.hasSource(caller) && !isRenaming
	})
	if err != nil { // the library made it for itself, or the call is no longer known
		s.jump(allocation)
		return ""
	}
	if isNew {
		return ""
	}
	return ", within this call"
}
