package native

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native/amd64"
)

// A trace is the last backtrace that was recorded.
//
// A raise only notes where it happened. The frames that it leaves stay intact under the
// stack pointer until the handler makes a call, so they are read afterwards, and only if
// the exception reaches Go, a handler that may raise it again after a call, or any
// handler while the program asks for backtraces.
type trace struct {
	frames    []machine.Frame
	exception heap.Value
}

// Backtrace implements machine.Engine.
func (e *engine) Backtrace() []machine.Frame { return slices.Clone(e.trace.frames) }

// startTrace notes that the exit being served raises an exception.
func (e *engine) startTrace(site *amd64.Site, exception heap.Value) {
	s := e.state
	s.TraceSP, s.TraceSite = e.addressAt(e.top+1), int64(site.At)
	if site.Kind == amd64.Reraise && exception == e.trace.exception {
		s.TraceSite = -s.TraceSite
	}
}

// capture records the frames from the last raise to the one that holds a handler's record.
func (e *engine) capture(exception heap.Value, record int) {
	s, t := e.state, &e.trace
	if s.TraceSite > 0 {
		t.frames = t.frames[:0]
	}
	site, index := e.sites.find(int32(max(s.TraceSite, -s.TraceSite))), e.indexAt(s.TraceSP)-1
	s.TraceSite, t.exception = 0, exception
	// A rare exit in a handler may have overwritten a frame, which ends the trace early.
	for site != nil && site.Kind != amd64.Boundary && index < record && len(t.frames) < machine.MaxBacktrace {
		for origin := site.Origin; origin != nil && len(t.frames) < machine.MaxBacktrace; origin = origin.Caller {
			t.frames = append(t.frames, origin.Frame)
		}
		if index += 1 + int(site.Depth); index < record {
			site, _ = e.frameAt(index)
		}
	}
}
