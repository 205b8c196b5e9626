package native

// This file records backtraces.
//
// A raise only notes where it happened, in State.TraceSP and State.TraceSite. The frames that
// it leaves stay intact below the stack pointer until the handler makes a call. So they are
// read afterwards, and only if the exception reaches one of these:
//   - Go;
//   - a handler that may raise it again after a call;
//   - any handler, while the program asks for backtraces.
//
// Even then a compiled handler only copies the frames to Arrays.TraceLog, where they wait until
// the backtrace is asked for.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A trace is the last backtrace that was recorded. Its exception is State.TraceException.
type trace struct {
	frames []machine.Frame
}

// Backtrace implements machine.Engine.
func (e *engine) Backtrace() []machine.Frame {
	e.readTraceLog()
	return slices.Clone(e.trace.frames)
}

// noteRaise notes that the frame on top raises an exception, at the site with a position. The
// backtrace either continues the one that is recorded, or starts afresh.
func (e *engine) noteRaise(position int32, continues bool) {
	s := e.state
	s.TraceSP = e.running.Address(e.top + 1)
	s.TraceSite = int64(position)
	if continues {
		s.TraceSite = -s.TraceSite
	}
}

// capture records the frames from the last raise up to a handler, whose record is at an
// index of the stack.
func (e *engine) capture(exception heap.Value, handler int) {
	s := e.state
	if s.TraceSite > 0 {
		s.TraceLogSize = 0
	}
	e.readTraceLog()
	if s.TraceSite != 0 {
		e.readFrames(s.TraceSite, e.stack[e.running.Index(s.TraceSP):handler])
	}
	s.TraceSite = 0
	s.TraceException = exception
}

// readTraceLog moves the frames of the log to the trace.
func (e *engine) readTraceLog() {
	if e.state.TraceLogSize == 0 {
		return
	}
	log := e.arrays.TraceLog[:e.state.TraceLogSize/heap.WordSize]
	for len(log) > 0 {
		raise, end := int64(log[0]), amd64.TraceEntryWords+log[1]/heap.WordSize
		e.readFrames(raise, log[amd64.TraceEntryWords:end])
		log = log[end:]
	}
	e.state.TraceLogSize = 0
}

// readFrames records the frames of a raise, which is given as in State.TraceSite. words is the
// stack from the raise's stack pointer to its handler.
func (e *engine) readFrames(raise int64, words []heap.Value) {
	t := &e.trace
	if raise > 0 {
		t.frames = t.frames[:0]
	}
	site := e.sites.find(int32(max(raise, -raise)))
	if site != nil && site.Kind == amd64.Evaluated {
		site = e.describeEvaluated(words)
	}
	// A rare exit in a handler may have overwritten a frame. Its site is then not found,
	// and the trace ends early.
	for isMLFrame(site) && !t.isFull() {
		t.add(site)
		if int(site.Depth) >= len(words) {
			return
		}
		caller := words[site.Depth:]
		site, _ = e.frameOf(caller)
		words = caller[1:]
	}
}

func isMLFrame(site *amd64.Site) bool { return site != nil && site.Kind != amd64.Boundary }

func (t *trace) isFull() bool { return len(t.frames) >= machine.MaxBacktrace }

// add appends the frame at a site, as one frame for each call that was inlined there.
func (t *trace) add(site *amd64.Site) {
	for origin := site.Origin; origin != nil && !t.isFull(); origin = origin.Caller {
		t.frames = append(t.frames, origin.Frame)
	}
}
