package session

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// A Frame is an activation, as a backtrace shows it. It is valid until the next motion.
type Frame struct {
	Number int    // from 0, at the innermost
	Name   string // of the function, or class#method
	File   string // "" if the program was stripped
	Line   int
	// Span is the expression in progress. It is zero in library or stripped code.
	Span source.Span

	isLibrary  bool
	activation interp.Frame
	pc         int32 // of the instruction in progress, or the next; activation.PC gives the scope
	// standIn, unless nil, gives the variables in place of the slots.
	standIn func(code.LocalName) heap.Value
}

// String gives the frame's function and place.
func (f *Frame) String() string {
	if f.File == "" {
		return fmt.Sprintf("%s at instruction %d", f.Name, f.pc)
	}
	if f.isLibrary {
		return f.Name + " in the library"
	}
	return fmt.Sprintf("%s at %s:%d", f.Name, f.File, f.Line)
}

// Code returns the frame's function, and the index of the instruction in progress.
func (f *Frame) Code() (*code.Function, int32) { return f.function(), f.pc }

func (f *Frame) function() *code.Function { return f.activation.Instance.Function }

// Program returns the program that is debugged.
func (s *Session) Program() *code.Program { return s.program }

// Frames yields the frames of the selected thread, innermost first.
func (s *Session) Frames() iter.Seq[*Frame] {
	return func(yield func(*Frame) bool) {
		if s.timeline == nil {
			return
		}
		thread := s.selectedThread()
		hasAny := false
		for f := range s.framesOf(thread.fibers) {
			hasAny = true
			if !yield(f) {
				return
			}
		}
		if !hasAny && slices.Contains(thread.fibers, s.timeline.Now().Fiber) && s.timeline.Ended() == nil {
			yield(s.describe(0, s.innermost())) // a stop must have a frame
		}
	}
}

// framesOf yields the frames of a chain of fibers that are shown, innermost first.
func (s *Session) framesOf(chain []interp.FiberID) iter.Seq[*Frame] {
	return func(yield func(*Frame) bool) {
		number := 0
		for activation := range s.activationsOf(chain) {
			if !s.isShown(activation) {
				continue
			}
			if !yield(s.describe(number, activation)) {
				return
			}
			number++
		}
	}
}

// isShown leaves out the compiler's glue, unless it is running, and the plumbing.
func (s *Session) isShown(at interp.Frame) bool {
	f := at.Instance.Function
	if s.isPlumbing(f) {
		return s.showsPlumbing && at.Level == s.timeline.Now().Level
	}
	return !f.Debug.Hidden || at.Level == s.timeline.Now().Level
}

// CountFrames returns the number of frames that Frames yields.
func (s *Session) CountFrames() int { return max(s.countFrames(s.selectedThread().fibers), 1) }

func (s *Session) countFrames(chain []interp.FiberID) (count int) {
	for activation := range s.activationsOf(chain) {
		if s.isShown(activation) {
			count++
		}
	}
	return count
}

func (s *Session) describe(number int, activation interp.Frame) *Frame {
	shown := activation.Frame
	isRunning := number == 0 && activation.Level == s.timeline.Now().Level
	if isRunning && s.justDone == s.timeline.Now() && !s.startsLine(shown.Instance.Function, shown.PC) {
		shown.PC--
	}
	at := s.timeline.Machine.LocateInText(shown)
	f := &Frame{Number: number, Name: at.Function, File: at.File, Line: at.Line, activation: activation, pc: activation.PC}
	// An assignment that is shown keeps its scope, though what follows it may be outside.
	if isAssignment := f.function().Code[shown.PC].Op.Info().Pushes == 0; isAssignment {
		f.activation.PC = shown.PC
	}
	debug := &f.function().Debug
	f.isLibrary = debug.File != code.None && s.timeline.Machine.Program.Files[debug.File].Library
	if p, found := debug.PlaceAt(shown.PC); found && s.hasSource(f.function()) {
		f.Span = s.files[debug.File].Span(int(p.Start), int(p.End))
		f.show(s.stageOf(f.function(), p))
	}
	if isRunning && s.shownAt == s.timeline.Now() {
		f.show(s.shownSpan)
	}
	return f
}

// hasSource reports whether a function is the user's own, and not stripped.
func (s *Session) hasSource(f *code.Function) bool {
	file := int(f.Debug.File)
	return file != code.None && file < len(s.files) && !s.program.Files[file].Library && !f.Debug.Hidden
}

var errEnded = errors.New("the program has ended: go back with `reverse-step`, or start again with `run`")

// Frame returns the frame with a number.
func (s *Session) Frame(number int) (*Frame, error) {
	if err := s.checkPaused(); err != nil {
		return nil, err
	}
	for f := range s.Frames() {
		if f.Number == number {
			return f, nil
		}
	}
	return nil, fmt.Errorf("there is no frame %d", number)
}

func (s *Session) checkPaused() error {
	switch {
	case s.timeline == nil:
		return ErrNotRunning
	case s.timeline.Ended() != nil:
		return errEnded
	default:
		return nil
	}
}

// innermost returns the running activation. The program must be paused.
func (s *Session) innermost() (activation interp.Frame) {
	for activation = range s.timeline.Task.Frames {
		break
	}
	return activation
}

// userFrame returns the innermost frame that has source, or else the innermost.
func (s *Session) userFrame() *Frame { return ownFrame(s.Frames()) }

// ownFrame returns the first of some frames that has source, or else the first. It returns nil if there are none.
func ownFrame(frames iter.Seq[*Frame]) (first *Frame) {
	const farthest = 10_000
	for f := range frames {
		if !f.Span.IsZero() {
			return f
		}
		first = cmp.Or(first, f)
		if f.Number == farthest {
			break
		}
	}
	return first
}

// liveLocals lists the variables of a frame, outermost first.
func (f *Frame) liveLocals() (locals []code.LocalName) {
	for _, local := range f.function().Debug.Locals {
		if local.From <= f.activation.PC && f.activation.PC < local.To {
			locals = append(locals, local)
		}
	}
	return locals
}

// read returns the value of a variable of a frame. That of a Cell is its contents.
func (s *Session) read(f *Frame, local code.LocalName) heap.Value {
	if f.standIn != nil {
		return f.standIn(local)
	}
	m, arity := s.timeline.Machine, f.function().Arity
	slot := func(i int32) heap.Value {
		if int(i) >= len(f.activation.Slots) {
			return heap.Unit
		}
		return f.activation.Slots[i]
	}
	switch local.Home {
	case code.InClosure:
		return m.Field(slot(arity), code.FirstCapture+int(local.Index))
	case code.InVariable:
		return m.Field(slot(arity-1), int(f.activation.Instance.Binding.Slots[local.Index]))
	default:
		return slot(local.Index)
	}
}
