package session

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/omlvm/omlvm/debugger/internal/reconstruct"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file reads the variables of enclosing functions that a closure has not captured.
//
// If the frame that holds one is still on the stack, it is read there. Otherwise it is read in
// the past. A block of the past may since have been assigned to, moved or collected. So it is
// held as a root while the run is replayed up to the present, and the expression is computed in
// that copy of the present.

// An outerVariable is one that an expression takes from another frame.
type outerVariable struct {
	reconstruct.Home
	isGone  bool      // the frame is not on the stack any more
	carried heap.Root // its value, while one that is gone is being used
	binding heap.Value
}

func (v *outerVariable) whyOnlyPrinted() error {
	return fmt.Errorf("%s is in a frame that is gone, so it can only be printed", v.Local.Name)
}

// findOuter finds the variables that a query needs and its frame, which may be nil, lacks.
func (s *Session) findOuter(f *Frame, q *driver.Query) ([]*outerVariable, error) {
	var found []*outerVariable
	for _, missing := range q.Missing {
		var home reconstruct.Home
		isFound := false
		if f != nil {
			frame := s.solving(f)
			frame.Past = pastFinder{s, unlimited}
			home, isFound = s.types.HomeOf(frame, missing.Ident)
		}
		if !isFound {
			return nil, missing.Error
		}
		isGone := home.At != s.timeline.Now()
		if isGone && home.Local.Cell {
			const format = "%s is a reference that only its own frame holds, and that is not a caller of this one"
			return nil, fmt.Errorf(format, home.Local.Name)
		}
		found = append(found, &outerVariable{Home: home, isGone: isGone})
	}
	return found, nil
}

// frameAt returns the frame of the present at a level.
func (s *Session) frameAt(level interp.Level) *Frame {
	activation := s.activationAt(level)
	return &Frame{activation: activation}
}

// bindingOf returns the number of the binding that a frame, which may be nil, runs in, or unit.
func bindingOf(f *Frame) heap.Value {
	if f == nil || f.activation.Instance.Binding == nil {
		return heap.Unit
	}
	return heap.Int(int64(f.activation.Instance.Binding.Number))
}

// outerValue returns the value of an outer variable, and the binding of its frame.
func (s *Session) outerValue(v *outerVariable) (value, binding heap.Value, err error) {
	switch {
	case !v.isGone:
		f := s.frameAt(v.Level)
		return s.valueOf(f, v.Local), bindingOf(f), nil
	case !s.isCarrying:
		return 0, 0, v.whyOnlyPrinted()
	default:
		return s.timeline.Machine.Held(v.carried), v.binding, nil
	}
}

// carrying calls use on a frame, at a copy of the present that holds the variables which are gone.
func (s *Session) carrying(f *Frame, outer []*outerVariable, use func(*Frame) error) error {
	gone := slices.DeleteFunc(slices.Clone(outer), func(v *outerVariable) bool { return !v.isGone })
	if len(gone) == 0 {
		return use(f)
	}
	slices.SortFunc(gone, func(a, b *outerVariable) int { return a.At.Compare(b.At) })
	t := s.timeline
	present := t.Now()
	return s.inPast(unlimited, func() error {
		if !t.Seek(gone[0].At) {
			return errBeforeHistory
		}
		defer t.Diverge()()
		for _, v := range gone {
			t.ReplayTo(v.At)
			holder := s.frameAt(v.Level)
			value := s.read(holder, v.Local)
			if !value.IsInt() && !t.Machine.IsStatic(value) && s.seesCollections() {
				return errSeesCollections
			}
			v.carried = t.Machine.Hold(value)
			v.binding = bindingOf(holder)
		}
		t.ReplayTo(present)
		if t.Now() != present {
			return errSeesCollections
		}
		s.isCarrying = true
		defer func() { s.isCarrying = false }()
		return use(s.frameAt(f.activation.Level))
	})
}

var errSeesCollections = errors.New(
	"the variable is in a frame that is gone, and keeping its value alive would change this program's run")

// seesCollections reports whether the program can tell what the collector keeps.
func (s *Session) seesCollections() bool {
	sensitive := regexp.MustCompile("gc_|weak_|ephe|final")
	return slices.ContainsFunc(s.program.Primitives, func(p code.PrimitiveRef) bool { return sensitive.MatchString(p.Name) })
}
