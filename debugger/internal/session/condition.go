package session

import (
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// This file computes the expressions that a motion needs at each hit: by a glance if that is
// sure, and otherwise as any other expression.

// A quickQuery is what a glance at an expression needs.
type quickQuery struct {
	query      *driver.Query
	identities []int64
	withSelf   bool
	inline     *interp.Condition // once it is needed

	// The rest belongs to one run, and to the program as `set` has extended it.
	timeline *timeline.Timeline
	base     *code.Program
	question *timeline.Question // nil if the query cannot be linked
	args     machine.Args
	inCells  []int
	objects  []foundObject // by identity
}

// A foundObject is where an object lies during one epoch, which takes a search of the heap.
type foundObject struct {
	value heap.Value // unit if it is dead
	epoch int64
}

// test reports whether a condition holds in a frame of the paused program.
func (s *Session) test(condition *Expression, f *Frame) (holds bool, err error) {
	if holds, isSure := s.glanceAtCondition(condition, f); isSure {
		return holds, nil
	}
	condition, isSure, err := s.inFrame(f, condition)
	if err != nil && isSure {
		return false, nil // it is about frames of other types
	}
	if err != nil {
		return false, err
	}
	err = s.try(f, condition, func(v show.Value) error {
		holds = v.Word != heap.False
		return nil
	})
	return holds, err
}

func (s *Session) glanceAtCondition(condition *Expression, f *Frame) (holds, isSure bool) {
	v, isSure := s.glance(condition.quick, f)
	holds = v != heap.False
	// It may hold only because it has taken a value at the wrong type.
	return holds, isSure && (!holds || !condition.isPerFrame)
}

// glance computes a query with the arguments that runQuery would give it.
func (s *Session) glance(q *quickQuery, f *Frame) (result heap.Value, isSure bool) {
	if q == nil {
		return 0, false
	}
	s.prepare(q)
	if q.question == nil {
		return 0, false
	}
	// Arguments are in the order of the stack, where the first is last.
	next := len(q.args) - 1
	q.args[next] = heap.Unit
	if f != nil && f.activation.Instance.Binding != nil {
		q.args[next] = heap.Int(int64(f.activation.Instance.Binding.Number))
	}
	for i := range q.query.Locals {
		next--
		q.args[next] = s.read(f, q.query.Locals[i])
	}
	for i := range q.identities {
		next--
		q.args[next] = q.object(i)
		if q.args[next] == heap.Unit {
			return 0, false
		}
	}
	if q.withSelf {
		self, _ := f.selfLocal()
		q.args[0] = s.read(f, self)
	}
	return s.timeline.Glance(q.question, q.args, q.inCells)
}

// conditionAt returns the condition of a site as the interpreter may test it by itself, or nil.
func (s *Session) conditionAt(compiled *site, at machine.Frame) *interp.Condition {
	if compiled == nil || compiled.condition == nil || compiled.condition.quick == nil {
		return nil
	}
	q := compiled.condition.quick
	if q.inline != nil || q.identities != nil {
		return q.inline
	}
	query := q.query
	// The interpreter finds an instance variable through the first argument, which a closure in a method lacks.
	if query.ReadingAhead != nil && s.methodName(at.Instance.Function) != "" {
		query = query.ReadingAhead
	}
	linked, err := s.inspector.Link(query, s.program)
	if err != nil {
		return nil
	}
	q.inline = &interp.Condition{Function: linked.Program.Functions[linked.Function], Base: s.program, Variables: query.Locals}
	if q.withSelf {
		self, _ := (&Frame{activation: interp.Frame{Frame: at}}).selfLocal()
		q.inline.Variables = append(slices.Clone(query.Locals), self)
	}
	return q.inline
}

// prepare links a query for the machine as it is, unless that has been done.
func (s *Session) prepare(q *quickQuery) {
	if q.timeline == s.timeline && q.base == s.timeline.Machine.Program {
		return
	}
	q.timeline = s.timeline
	q.base = s.timeline.Machine.Program
	q.question = nil
	linked, err := s.inspector.Link(q.query, q.base)
	if err != nil {
		return
	}
	q.question = s.timeline.NewQuestion(linked.Program, linked.Function)
	q.args = make(machine.Args, linked.Program.Functions[linked.Function].Arity)
	q.objects = slices.Repeat([]foundObject{{epoch: code.None}}, len(q.identities))
	q.inCells = nil
	for i, local := range q.query.Locals {
		if local.Cell {
			q.inCells = append(q.inCells, len(q.args)-2-i)
		}
	}
}

// object returns the object with the query's identity i, or unit if there is none at present.
func (q *quickQuery) object(i int) heap.Value {
	m, found := q.timeline.Machine, &q.objects[i]
	if q.identities[i] >= m.NextIdentity.Int() {
		return heap.Unit
	}
	if found.epoch != m.Epoch() {
		*found = foundObject{heap.Unit, m.Epoch()}
		if object, isAlive := q.timeline.FindObject(q.identities[i]); isAlive {
			found.value = object
		}
	}
	return found.value
}
