package interp

// This file reads the frames of a task, and those of any fiber.

import (
	"iter"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A Level is a place for a frame. A frame keeps its level for as long as it lives, whoever
// resumes its fiber.
type Level struct {
	Fiber FiberID
	Depth int // from 1, at the fiber's outermost frame
}

// Plus returns the level of the same fiber that is n frames further in.
func (l Level) Plus(n int) Level { return Level{l.Fiber, l.Depth + n} }

// A Frame is an activation, with its slots in place. They are valid until the
// task runs again.
type Frame struct {
	machine.Frame
	Level
	Slots []heap.Value
}

// walk yields the frames of one fiber, innermost first, and reports whether all were taken.
func (e *Engine) walk(f *fiber, yield func(Frame) bool) bool {
	ip, fp, top := f.ip, f.fp, f.top
	for depth := f.depth; depth > 0; depth-- {
		if ip.state != glueState && !yield(Frame{e.states.at(ip.state).Frame, Level{f.id, depth}, f.words[fp:max(fp, top)]}) {
			return false
		}
		ip = f.caller(depth)
		fp, top = fp-int(ip.a/wordSize), fp
	}
	return true
}

// Frames yields the frames of the running fiber, innermost first, then those of its resumer, and so on.
func (t *Task) Frames(yield func(Frame) bool) {
	f := t.fiber
	for f != nil && t.e.walk(f, yield) {
		f = f.resumer
	}
}

// HasHandler reports whether any of those frames has a handler installed.
func (t *Task) HasHandler() bool {
	for f := t.fiber; f != nil; f = f.resumer {
		ip := f.ip
		for depth := f.depth; depth > 0; depth-- {
			if t.e.states.at(ip.state).handler != nil {
				return true
			}
			ip = f.caller(depth)
		}
	}
	return false
}

// find returns a fiber by its name, or nil if it has ended or is yet to be made.
func (t *Task) find(id FiberID) *fiber {
	if id.IsRoot() {
		return &t.root
	}
	fibers := t.e.fibers.byNumber
	if int(id.number) < len(fibers) && fibers[id.number].id == id && fibers[id.number].state != fiberFree {
		return fibers[id.number]
	}
	return nil
}

// Running returns the fiber that is running, its resumer, and so on to the task's root.
func (t *Task) Running() (chain []FiberID) {
	for f := t.fiber; f != nil; f = f.resumer {
		chain = append(chain, f.id)
	}
	return chain
}

// Suspended returns the fiber that a value owns, or else the root, and whether that has yielded.
func (t *Task) Suspended(owner heap.Value) (id FiberID, isSuspended bool) {
	number, isOwner := t.m.OwnedBy(code.TagFiber, owner)
	if !isOwner {
		return FiberID{}, false
	}
	f := t.e.fibers.byNumber[number]
	return f.id, f.state == fiberSuspended
}

// FramesOf yields the frames of one fiber, innermost first.
func (t *Task) FramesOf(id FiberID) iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		if f := t.find(id); f != nil {
			t.e.walk(f, yield)
		}
	}
}

// DepthOf returns the depth of a fiber's innermost frame, or 0 if it has none.
func (t *Task) DepthOf(id FiberID) int {
	if f := t.find(id); f != nil {
		return f.depth
	}
	return 0
}

// Surplus returns the number of arguments that wait at a level for the result of a function
// that was given too many. It is 0 if a function runs at that level.
func (t *Task) Surplus(l Level) int {
	f := t.find(l.Fiber)
	if f == nil || l.Depth < 1 || l.Depth >= f.depth {
		return 0
	}
	if glue := f.caller(l.Depth + 1); glue.state == glueState {
		return int(glue.a / wordSize)
	}
	return 0
}
