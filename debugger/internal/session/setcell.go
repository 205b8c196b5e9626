package session

// This file assigns a cell that the user has chosen among a value's parts. No expression
// may be able to name it, as with an instance variable or a field of an abstract record.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// AssignVariable is Assign for a variable of a frame, which must be a reference or an instance variable.
func (s *Session) AssignVariable(f *Frame, name, text string) (Variable, error) {
	owner, field, err := s.WatchTarget(f, name)
	if err != nil {
		return Variable{}, err
	}
	assigned, err := s.Assign(f, owner, field, text)
	if err != nil || field != "contents" {
		return assigned, err
	}
	return s.Evaluate(f, name, owner)
}

// Assign gives a field of a value, or the element whose index it spells, the value of an
// expression. It keeps the effects as Set does, and returns the field.
func (s *Session) Assign(f *Frame, owner *Expression, field, text string) (Variable, error) {
	cell, err := s.FindWatchable(f, owner, field)
	if err != nil {
		return Variable{}, fmt.Errorf("%s cannot be set: only a reference, a mutable field or an element of an array can",
			strings.TrimSuffix(owner.text+"."+field, ".contents"))
	}
	value, err := s.Compile(f, text)
	if err == nil {
		err = checkAssignment(cell.watch, value)
	}
	if err != nil {
		return Variable{}, err
	}
	assignment := s.store(owner, cell.watch.field, value)
	if owner.isCell {
		assignment, err = s.Compile(f, fmt.Sprintf("%s.Stdlib.contents <- (%s)", owner.text, text))
	}
	if err == nil {
		_, err = s.Set(f, assignment)
	}
	if err != nil {
		return Variable{}, err
	}
	return s.Evaluate(f, field, s.partNamed(owner, field))
}

// checkAssignment refuses a value that the program would then read at a wrong type.
func checkAssignment(cell watch, value *Expression) error {
	if cell.typ == nil || value.typ == nil {
		return fmt.Errorf("the type of %s is not known, so it cannot be set", cell.name)
	}
	ctx := value.env.Ctx()
	defer ctx.Rollback(ctx.Snapshot())
	if !value.env.Matches(ctx.Instance(cell.typ), ctx.Instance(value.typ)) {
		return fmt.Errorf("%s has type %s, but this value has type %s",
			cell.name, typeText(cell.env, cell.typ), typeText(value.env, value.typ))
	}
	return nil
}

// store returns the expression that assigns a field of one expression the value of another.
func (s *Session) store(owner *Expression, field int, value *Expression) *Expression {
	unit := value.env.Ctx().Builtin(types.Unit)
	return &Expression{text: value.text, env: value.env, typ: unit, compute: func(f *Frame) (show.Value, error) {
		m := s.timeline.Machine
		block, err := owner.compute(f)
		if err != nil {
			return block, err
		}
		held := m.Hold(block.Word)
		defer m.Release(held)
		v, err := value.compute(f)
		if err != nil {
			return v, err
		}
		s.timeline.WillWrite()
		if m.Is(m.Held(held), code.TagFloats) {
			m.SetFloatField(m.Held(held), field, floatOf(&m.State, v))
		} else {
			m.SetField(m.Held(held), field, v.Word)
		}
		return show.Value{Word: heap.Unit, Type: unit}, nil
	}}
}

func floatOf(h *heap.State, v show.Value) float64 {
	if v.Flat {
		return math.Float64frombits(uint64(v.Word))
	}
	return h.Float(v.Word)
}

// partNamed returns the expression for a field of another, or for the element whose index it spells.
func (s *Session) partNamed(whole *Expression, name string) *Expression {
	text := whole.text + "." + name
	if index, isIndex := parseIndex(name); isIndex && index >= 0 && index < show.MaxCount {
		return s.part(whole, text, index+1, func([]show.Part) int { return index })
	}
	return s.part(whole, text, maxListed, func(parts []show.Part) int {
		return slices.IndexFunc(parts, func(p show.Part) bool { return p.Label == name })
	})
}
