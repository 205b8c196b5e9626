package session

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A localCell is one reference that never leaves its function, and so is a slot of a frame.
//
// Other references have the same slot at other times: those of other calls, and of other turns
// of a loop. Each starts when a frame at that level reaches the variable's definition. So the
// watched one is known by the two such moments on either side of when it was chosen.
type localCell struct {
	variable code.LocalName
	binding  place // the start of the variable's definition
	level    timeline.Level
	chosen   timeline.Position
	// born and reborn are those two moments. Each is nil until it has been found.
	born, reborn *timeline.Position
}

// findLocalCell returns the reference that an expression names in a frame, if it is such a one.
// It may be a variable of an enclosing function.
func (s *Session) findLocalCell(f *Frame, e *Expression) *localCell {
	name := strings.TrimSpace(e.text)
	for _, outer := range e.outer {
		if outer.Local.Cell && outer.Local.Name == name && !outer.isGone {
			return s.newLocalCell(s.frameAt(outer.Level), outer.Local)
		}
	}
	if !e.isCell {
		return nil
	}
	for _, variable := range slices.Backward(f.liveLocals()) {
		if variable.Name == name {
			return s.newLocalCell(f, variable)
		}
	}
	return nil
}

func (s *Session) newLocalCell(f *Frame, variable code.LocalName) *localCell {
	cell := &localCell{variable: variable, level: f.activation.Level, chosen: s.timeline.Now()}
	cell.binding.function = f.activation.Instance.Index
	for _, p := range f.function().Debug.Places {
		if p.Stop && p.PC < variable.From && covers(p, variable.Binder, variable.Binder+1) {
			cell.binding.pc = p.PC
		}
	}
	return cell
}

func (c *localCell) isAssignedBy(at machine.Frame) bool {
	in := at.Instance.Function.Code[at.PC]
	return c.isInScope(at) && in.Op == code.SetLocal && in.A == c.variable.Index
}

func (c *localCell) isInScope(at machine.Frame) bool {
	return at.Instance.Index == c.binding.function && c.variable.From <= at.PC && at.PC < c.variable.To
}

func (c *localCell) mayBeAlive(now timeline.Position) bool {
	isUnborn := c.born != nil && now.Compare(*c.born) < 0
	isDead := c.reborn != nil && now.Compare(*c.reborn) >= 0
	return !isUnborn && !isDead
}

// reach is told of the definitions and assignments of the variable, in any frame, and reports
// whether one is an assignment to this reference.
func (c *localCell) reach(at interp.Frame, now timeline.Position) bool {
	if at.Level != c.level || !c.mayBeAlive(now) {
		return false
	}
	if placeOf(at.Frame) != c.binding {
		return true
	}
	if now.Compare(c.chosen) > 0 {
		c.reborn = &now
	}
	return false
}

// forgetAfter is told that the recorded future has been dropped.
func (c *localCell) forgetAfter(now timeline.Position) {
	if c.chosen.Compare(now) > 0 && c.mayBeAlive(now) {
		c.chosen = now
	}
	if c.reborn != nil && c.reborn.Compare(now) > 0 {
		c.reborn = nil
	}
}

// findBirths lets the watches of local references recognise them at any earlier moment.
func (s *Session) findBirths(breakpoints []*Breakpoint) {
	for _, b := range breakpoints {
		if b.watch != nil && b.watch.local != nil && b.watch.local.born == nil {
			s.findBirth(b.watch.local)
		}
	}
}

// findBirth replays ever longer stretches before a reference was chosen.
func (s *Session) findBirth(c *localCell) {
	t := s.timeline
	now, earliest := t.Now(), t.Earliest()
	definition := []*Breakpoint{{Kind: AtBreakpoint, places: []place{c.binding}}}
	for width := int64(firstWidth); c.born == nil; width *= widthGrowth {
		from := timeline.StartOf(c.chosen.Tick - width)
		var last *timeline.Position
		if from.Compare(earliest) <= 0 {
			last = &earliest
		}
		isWhole := s.replay(from, c.chosen, definition, func(*Breakpoint, *assignment) {
			if at := t.Now(); at.Level == c.level {
				last = &at
			}
		})
		if !isWhole {
			break
		}
		c.born = last
	}
	s.jump(now)
}
