package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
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
	c := &watchCondition{expression: e}
	if f == nil {
		return c, nil
	}
	c.setIn = interp.Frame{Frame: f.activation.Frame, Depth: f.activation.Depth}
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

// testWatch tests a condition after an assignment to a block, which is unit for a local reference.
func (s *Session) testWatch(c *watchCondition, block heap.Value) (bool, error) {
	if c.setIn.Instance == nil {
		return s.test(c.expression, nil)
	}
	source, err := s.frameOfOthers(c)
	if err != nil {
		return false, err
	}
	m := s.timeline.Machine
	held := m.Hold(block)
	defer m.Release(held)
	return s.test(c.expression, &Frame{activation: c.setIn, standIn: func(variable code.LocalName) heap.Value {
		if slices.Contains(c.owners, variable) {
			return m.Held(held)
		}
		return s.read(source, variable)
	}})
}

// frameOfOthers finds the frame that holds a condition's other variables, if it has any.
func (s *Session) frameOfOthers(c *watchCondition) (found *Frame, err error) {
	if c.others == nil {
		return nil, nil
	}
	for at := range s.timeline.Thread.Frames {
		isOutOfScope := func(variable code.LocalName) bool { return at.PC < variable.From || at.PC >= variable.To }
		isFit := at.Instance == c.setIn.Instance && !slices.ContainsFunc(c.others, isOutOfScope)
		if isFit && (found == nil || at.Depth == c.setIn.Depth) {
			found = &Frame{activation: at}
		}
		if found != nil && at.Depth <= c.setIn.Depth {
			break
		}
	}
	if found == nil {
		return nil, fmt.Errorf("no frame has the variable %s any more", c.others[0].Name)
	}
	return found, nil
}
