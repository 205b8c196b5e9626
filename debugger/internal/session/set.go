package session

import (
	"maps"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// Set is Evaluate, but keeps the effects. The past stays as it was, and the recorded
// future is dropped. If the expression fails, nothing changes. Frames stay valid.
//
// Each replay of this moment computes e again, in the frame that is then at f's depth.
func (s *Session) Set(f *Frame, e *Expression) (Variable, error) {
	err := s.checkPaused()
	if err != nil {
		return Variable{}, err
	}
	for _, v := range e.outer {
		if v.isGone {
			return Variable{}, v.whyOnlyPrinted()
		}
	}
	result, err := s.Evaluate(f, "-", e)
	if err != nil {
		return Variable{}, err
	}
	err = s.settleHits()
	if err != nil {
		return Variable{}, err
	}
	err = s.timeline.Edit(s.change(f, e))
	s.forgetFuture()
	return result, err
}

func (s *Session) change(f *Frame, e *Expression) func() error {
	return func() error {
		s.isSetting = true
		defer func() { s.isSetting = false }()
		_, err := e.compute(s.again(f))
		return err
	}
}

// forgetFuture drops what the session has learnt of moments later than the present.
func (s *Session) forgetFuture() {
	s.members = memberTypes{}
	if s.types != nil {
		s.types.Forget()
	}
	now := s.timeline.Now()
	if s.list != nil && s.list.until.Compare(now) > 0 {
		s.list = nil
	}
	maps.DeleteFunc(s.escapes, func(raise timeline.Position, _ bool) bool { return raise.Compare(now) > 0 })
	for _, b := range s.breakpoints {
		if b.watch != nil && b.watch.local != nil {
			b.watch.local.forgetAfter(now)
		}
	}
}

// keepCells stores in a frame what a Set has assigned to the references that have no block
// of their own. The values are those that were given to the expression for the locals.
func (s *Session) keepCells(f *Frame, locals []code.LocalName, values []heap.Value) {
	if !s.isSetting {
		return
	}
	for i, local := range locals {
		if local.Cell {
			f.activation.Slots[local.Index] = s.timeline.Machine.Field(values[i], 0)
		}
	}
}
