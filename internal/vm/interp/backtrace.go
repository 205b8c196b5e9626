package interp

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// passOn is the mode of a raise with which a handler passes on what it has not matched.
const passOn = code.RaiseNoTrace + 1

// A backtrace follows the rules in package code's backtrace.go. Frames are indices in
// Engine.states.
type backtrace struct {
	kept      []int32
	exception value // the one that kept belongs to

	unwound   []int32 // by the last exception, and not yet kept
	continues bool    // whether unwound carries on from kept
	skipsNext bool    // whether the next frame is that of a raise that passes on
}

// start notes that an exception is raised.
func (t *backtrace) start(exception value, mode int32) {
	t.skipsNext = mode == passOn
	if mode != passOn {
		t.unwound = t.unwound[:0]
		t.continues = mode == code.RaiseAgain && exception == t.exception
	}
}

// add notes that the exception has reached a frame.
func (t *backtrace) add(frame int32) {
	if !t.skipsNext && len(t.unwound) < machine.MaxBacktrace {
		t.unwound = append(t.unwound, frame)
	}
	t.skipsNext = false
}

// keep makes the backtrace of the last exception the one that is kept.
func (t *backtrace) keep(exception value) {
	if !t.continues {
		t.kept = t.kept[:0]
	}
	room := machine.MaxBacktrace - len(t.kept)
	t.kept = append(t.kept, t.unwound[:min(len(t.unwound), room)]...)
	t.exception = exception
	t.unwound = t.unwound[:0]
	t.continues = true
}

func (t *backtrace) clone() backtrace {
	copied := *t
	copied.kept, copied.unwound = slices.Clone(t.kept), slices.Clone(t.unwound)
	return copied
}

// Backtrace returns the frames of the backtrace that was last kept.
func (e *Engine) Backtrace() []machine.Frame {
	frames := make([]machine.Frame, len(e.trace.kept))
	for i, index := range e.trace.kept {
		frames[i] = e.states.at(index).Frame
	}
	return frames
}
