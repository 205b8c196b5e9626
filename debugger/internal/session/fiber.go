package session

// This file knows how the library builds effect handlers from fibers.
//
// A handler runs its computation on a fiber, and waits for that in a frame of Omlvm_effect. To
// pass an effect on, it suspends its own fiber in turn. So a continuation or a thread that
// waits is a chain of fibers, each held by a frame of the one further out. The functions that
// do all this are the plumbing, whose frames are not shown.

import (
	"fmt"
	"iter"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// Names in Omlvm_effect: of functions, and of variables in their frames.
const (
	performName      = "Omlvm_effect.perform"
	handleName       = "Omlvm_effect.handle"
	receiveName      = "Omlvm_effect.receive"
	passName         = "Omlvm_effect.pass"
	fiberName        = "fiber"
	handlerName      = "handler"
	continuationName = "k"
)

// The fields of its records.
const (
	continuationFiber, continuationFields = 0, 3
	handlerOnEffect, handlerFields        = 2, 3
)

// isPlumbing reports whether a function is one with which the library runs handlers or threads.
func (s *Session) isPlumbing(f *code.Function) bool {
	files := s.timeline.Machine.Program.Files
	if f.Debug.File == code.None || int(f.Debug.File) >= len(files) || !files[f.Debug.File].Library {
		return false
	}
	switch files[f.Debug.File].Name {
	case "effect.ml", "omlvm_effect.ml", "omlvm_fiber.ml",
		"omlvm_scheduler.ml", "omlvm_threads.ml", "omlvm_poller.ml", "omlvm_deadlock.ml", "omlvm_lock.ml",
		"omlvm_finaliser.ml",
		"thread.ml", "domain.ml":
		return true
	default:
		return false
	}
}

// callsByName reports whether an instruction calls the function with a name.
func (s *Session) callsByName(in code.Instr, name string) bool {
	return (in.Op == code.CallKnown || in.Op == code.TailCallKnown) && s.timeline.Machine.Program.Functions[in.A].Name == name
}

// heldByPlumbing returns a variable of the plumbing in which a fiber waits, or else unit.
func (s *Session) heldByPlumbing(fiber interp.FiberID, name string) heap.Value {
	for at := range s.timeline.Task.FramesOf(fiber) {
		if !s.isPlumbing(at.Instance.Function) {
			break
		}
		f := &Frame{activation: at}
		for _, local := range slices.Backward(f.liveLocals()) {
			if local.Name == name {
				return s.read(f, local)
			}
		}
	}
	return heap.Unit
}

// chainWithin returns a suspended fiber and those that wait within it, innermost first.
func (s *Session) chainWithin(outermost interp.FiberID) []interp.FiberID {
	chain := []interp.FiberID{outermost}
	seen := map[interp.FiberID]bool{outermost: true} // forged fibers may hold each other
	for {
		inner, isSuspended := s.timeline.Task.Suspended(s.heldByPlumbing(chain[len(chain)-1], fiberName))
		if !isSuspended || seen[inner] {
			slices.Reverse(chain)
			return chain
		}
		seen[inner] = true
		chain = append(chain, inner)
	}
}

// activationsOf yields the frames of a chain of fibers, innermost first.
func (s *Session) activationsOf(chain []interp.FiberID) iter.Seq[interp.Frame] {
	return func(yield func(interp.Frame) bool) {
		for _, fiber := range chain {
			for at := range s.timeline.Task.FramesOf(fiber) {
				if !yield(at) {
					return
				}
			}
		}
	}
}

// waitsInPerform reports whether a suspended fiber is part of a continuation, and not only of a
// thread that waits for its turn.
func (s *Session) waitsInPerform(fiber interp.FiberID) bool {
	for at := range s.activationsOf(s.chainWithin(fiber)) {
		return at.Instance.Function.Name == performName
	}
	return false
}

// performer returns the fiber whose effect the running plumbing is delivering, or nil.
func (s *Session) performer() *interp.FiberID {
	running := s.timeline.Now().Fiber
	chain, _ := s.continuationChain(s.heldByPlumbing(running, continuationName))
	if outermost, isSuspended := s.timeline.Task.Suspended(s.heldByPlumbing(running, fiberName)); isSuspended {
		chain = s.chainWithin(outermost)
	}
	if chain == nil {
		return nil
	}
	return &chain[0]
}

// handlerIn returns the handler that a fiber has installed around the one that it waits for, as a
// frame with only a name and a place. It returns nil if there is none.
func (s *Session) handlerIn(fiber interp.FiberID) *Frame {
	m := s.timeline.Machine
	handler := s.heldByPlumbing(fiber, handlerName)
	if !m.Is(handler, 0) || m.Length(handler) != handlerFields || !m.Is(m.Field(handler, handlerOnEffect), code.TagClosure) {
		return nil
	}
	cases := m.Field(handler, handlerOnEffect)
	// Effect wraps the user's effc in a closure of its own.
	isWrapped := s.isPlumbing(m.InstanceOf(cases).Function) && m.Length(cases) == code.FirstCapture+1
	if isWrapped && m.Is(m.Field(cases, code.FirstCapture), code.TagClosure) {
		cases = m.Field(cases, code.FirstCapture)
	}
	for m.InstanceOf(cases).IsPartial() && m.Field(cases, code.FirstCapture) != cases {
		cases = m.Field(cases, code.FirstCapture)
	}
	f := m.InstanceOf(cases).Function
	place := &Frame{Name: "effect handler", isLibrary: !s.hasSource(f), File: "library"}
	if s.hasSource(f) {
		file := s.files[f.Debug.File]
		place.File = file.Name
		place.Line = int(f.Debug.Line)
		place.Span = file.LineSpan(place.Line)
	}
	return place
}

// continuationChain returns the fibers of a continuation, innermost first. There are none once it
// has been resumed.
func (s *Session) continuationChain(k heap.Value) (chain []interp.FiberID, isContinuation bool) {
	m := s.timeline.Machine
	if !m.Is(k, 0) || m.Length(k) != continuationFields {
		return nil, false
	}
	fiber := m.Field(k, continuationFiber)
	outermost, isSuspended := s.timeline.Task.Suspended(fiber)
	if !isSuspended {
		return nil, fiber == heap.Int(0)
	}
	return s.chainWithin(outermost), true
}

// continuationPlaces words the innermost frames of a continuation, up to a limit. If it has none,
// state says why.
func (s *Session) continuationPlaces(k heap.Value, limit int) (places []string, state string) {
	chain, isContinuation := s.continuationChain(k)
	switch {
	case !isContinuation:
		return nil, "damaged"
	case chain == nil:
		return nil, "resumed"
	}
	for f := range s.framesOf(chain) {
		if len(places) == limit {
			break
		}
		places = append(places, f.String())
	}
	switch {
	case places != nil:
		return places, ""
	case s.waitsInPerform(chain[0]): // which was a tail call
		return nil, "with no frames"
	default:
		return nil, "not started"
	}
}

// inspectContinuation lists the frames of a continuation of the present, as a backtrace does.
func (s *Session) inspectContinuation(k heap.Value) ([]string, error) {
	const most = 50
	chain, _ := s.continuationChain(k)
	if chain == nil {
		return []string{"continuation, already resumed"}, nil
	}
	b, err := s.backtraceOf(chain, s.framesOf(chain), most)
	if err != nil {
		return nil, err
	}
	if b.Lines == nil {
		_, state := s.continuationPlaces(k, 1)
		return []string{"continuation, " + state}, nil
	}
	lines := []string{"continuation, waiting in"}
	for _, line := range b.Lines {
		lines = append(lines, "  "+line.String())
	}
	if b.More > 0 {
		lines = append(lines, fmt.Sprintf("  ... and %d more", b.More))
	}
	return lines, nil
}
