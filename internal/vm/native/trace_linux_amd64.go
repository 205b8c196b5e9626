package native

// This file records backtraces.
//
// A raise only notes where it happened, in State.TraceSP and State.TraceSite. The frames that
// it leaves stay intact below the stack pointer until the handler makes a call. So they are
// read afterwards, and only if the exception reaches one of these:
//   - Go;
//   - a handler that may raise it again after a call;
//   - any handler, while the program asks for backtraces.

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
func (e *engine) Backtrace() []machine.Frame { return slices.Clone(e.trace.frames) }

// noteRaise notes that the frame on top raises an exception, at the site with a position. The
// backtrace either continues the one that is recorded, or starts afresh.
func (e *engine) noteRaise(position int32, continues bool) {
	s := e.state
	s.TraceSP = e.addressAt(e.top + 1)
	s.TraceSite = int64(position)
	if continues {
		s.TraceSite = -s.TraceSite
	}
}

// capture records the frames from the last raise up to a handler, whose record is at an
// index of the stack.
func (e *engine) capture(exception heap.Value, handler int) {
	s, t := e.state, &e.trace
	if s.TraceSite > 0 {
		t.frames = t.frames[:0]
	}
	index := e.indexAt(s.TraceSP) - 1 // where the raise would have pushed an address
	site := e.sites.find(int32(max(s.TraceSite, -s.TraceSite)))
	if site != nil && site.Kind == amd64.Evaluated {
		site = e.describeEvaluated(index)
	}
	s.TraceSite = 0
	s.TraceException = exception
	// A rare exit in a handler may have overwritten a frame. Its site is then not found,
	// and the trace ends early.
	for index < handler && isMLFrame(site) && !t.isFull() {
		t.add(site)
		index = callerOf(index, site)
		if index < handler {
			site, _ = e.frameAt(index)
		}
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
