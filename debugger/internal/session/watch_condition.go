package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A watchCondition is tested just after each assignment, which may be anywhere, but its names
// are those of the frame in which the watch was set. A variable that held the watched value
// still means that value. The others are read from that frame or, once it is gone, from the
// innermost frame of the same function.
type watchCondition struct {
	expression     *Expression
	setIn          interp.Frame // with no slots
	owners, others []code.LocalName
}

func (s *Session) compileWatchCondition(w *watch, f *Frame, text string) (*watchCondition, error) {
	if s.scope(f) == nil {
		return nil, errors.New("a condition cannot be checked here: no types are known for this code")
	}
	e, err := s.Compile(f, text)
	if err != nil {
		return nil, err
	}
	if types.BuiltinOf(e.env.Expand(e.typ)) != types.Bool {
		return nil, fmt.Errorf("a condition must have type bool, but this one has type %s", typeText(e.env, e.typ))
	}
	if e.quick == nil {
		return nil, fmt.Errorf("this frame does not hold %s: select the one that does, and set the watch there", e.outer[0].Local.Name)
	}
	c := &watchCondition{expression: e}
	if f == nil {
		return c, nil
	}
	c.setIn = interp.Frame{Frame: f.activation.Frame, Level: f.activation.Level}
	variables := slices.Clone(e.quick.query.Locals)
	if self, hasSelf := f.selfLocal(); hasSelf && e.quick.withSelf {
		variables = append(variables, self)
	}
	for _, variable := range variables {
		if !variable.Cell && w.local == nil && s.isOwner(w, s.read(f, variable)) {
			c.owners = append(c.owners, variable)
		} else {
			c.others = append(c.others, variable)
		}
	}
	return c, nil
}

// testWatch tests a condition after an assignment.
func (s *Session) testWatch(c *watchCondition, a *assignment) (bool, error) {
	m := s.timeline.Machine
	held := m.Hold(a.block)
	defer m.Release(held)
	f, err := s.frameFor(c, a.by, func() heap.Value { return m.Held(held) })
	if err != nil {
		return false, err
	}
	return s.test(c.expression, f)
}

// failsCondition reports whether a watch's condition is sure to be false after the assignment
// that a filter is about to pass. It makes the assignment for the length of a glance.
func (s *Session) failsCondition(w *watch, at *interp.Frame, block heap.Value) bool {
	if w.condition == nil {
		return false
	}
	f, err := s.frameFor(w.condition, at.Frame, func() heap.Value { return block })
	cell, value := s.pendingWrite(w, at, block)
	if err != nil || cell == nil {
		return false
	}
	old := *cell
	*cell = value
	holds, isSure := s.glanceAtCondition(w.condition.expression, f)
	*cell = old
	return isSure && !holds
}

// frameFor returns the frame in which to test a condition, given the instruction that assigns
// and the block that it writes.
func (s *Session) frameFor(c *watchCondition, by machine.Frame, block func() heap.Value) (*Frame, error) {
	if c.owners == nil && c.others == nil {
		return nil, nil
	}
	source := &Frame{}
	if c.others != nil {
		source.activation = s.holderOfOthers(c, by)
		if source.activation.Instance == nil {
			return nil, fmt.Errorf("no frame has the variable %s any more", c.others[0].Name)
		}
	}
	return &Frame{activation: c.setIn, standIn: func(variable code.LocalName) heap.Value {
		if slices.Contains(c.owners, variable) {
			return block()
		}
		return s.read(source, variable)
	}}, nil
}

// holderOfOthers finds the frame that holds a condition's other variables, or else a zero one.
func (s *Session) holderOfOthers(c *watchCondition, by machine.Frame) interp.Frame {
	holds := func(at *interp.Frame) bool {
		if at.Level == s.timeline.Now().Level {
			at.PC = by.PC // what follows the assignment may be outside its scope
		}
		isOutOfScope := func(variable code.LocalName) bool { return at.PC < variable.From || at.PC >= variable.To }
		return at.Instance == c.setIn.Instance && !slices.ContainsFunc(c.others, isOutOfScope)
	}
	if at := s.activationAt(c.setIn.Level); holds(&at) {
		return at
	}
	for at := range s.timeline.Task.Frames {
		if holds(&at) {
			return at
		}
	}
	return interp.Frame{}
}
