package machine

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
)

// ErrInternal is wrapped by a Panic that is omlvm's own fault.
var ErrInternal = errors.New("internal error in omlvm")

var errGrantPanicked = errors.New("a stream, file system or environment of the host panicked")

// A Panic is a failure of Go code that no check of a value has laid to the program.
type Panic struct {
	cause   error
	goPlace []runtime.Frame // where the panic began, innermost first
}

// placeDepth is the number of frames of each language that an error shows.
const placeDepth = 6

func (p *Panic) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%v: %v", p.culprit(), p.cause)
	for _, frame := range p.goPlace[:min(len(p.goPlace), placeDepth)] {
		fmt.Fprintf(&text, "\nat %s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
	}
	return text.String()
}

func (p *Panic) Unwrap() []error { return []error{p.culprit(), p.cause} }

// culprit tells our own failures from those of what the host has granted. Only package
// host calls a grant, so a grant's panic begins in foreign code that package host called.
func (p *Panic) culprit() error {
	const ours = "github.com/omlvm/omlvm/internal/"
	firstOfOurs := slices.IndexFunc(p.goPlace, func(f runtime.Frame) bool { return strings.HasPrefix(f.Function, ours) })
	beganInGrant := firstOfOurs > 0 && strings.HasPrefix(p.goPlace[firstOfOurs].Function, ours+"vm/host.")
	if beganInGrant || errors.Is(p.cause, host.ErrReaderPanicked) {
		return errGrantPanicked
	}
	return ErrInternal
}

// AsStop classifies the value of a panic that came from within a machine. It must be
// called by the deferred function that recovered it, while Go's stack shows its place.
func AsStop(cause any) *Stop {
	if stop, ok := cause.(*Stop); ok {
		return stop
	}
	err, ok := cause.(error)
	switch {
	case !ok:
		err = fmt.Errorf("%v", cause)
	case errors.Is(err, heap.ErrLimit):
		return &Stop{Kind: HeapLimit}
	case errors.Is(err, dispatch.ErrTooLarge):
		return &Stop{Kind: HeapLimit, Cause: err}
	case errors.Is(err, heap.ErrNoMemory), errors.Is(err, heap.ErrCeiling):
		return &Stop{Kind: OutOfMemory, Cause: err}
	case errors.Is(err, code.ErrInvalid):
		return &Stop{Kind: Invalid, Cause: err}
	case errors.Is(err, heap.ErrCorrupt):
		return &Stop{Kind: Faulted, Cause: err}
	}
	return &Stop{Kind: Panicked, Cause: &Panic{cause: err, goPlace: panicFrames()}}
}

// CatchRefusal, when deferred directly, ends a panic for memory that the system has refused, and
// sets *isRefused. The engine then raises RaiseRefusal where the program was. It turns any other
// panic into one with a *Stop, while the program's frames can still be read.
func (m *Machine) CatchRefusal(isRefused *bool) {
	*isRefused = m.IsRefusal(recover())
}

// IsRefusal is CatchRefusal for a cause that has been recovered, which may be nil.
func (m *Machine) IsRefusal(cause any) bool {
	if cause != nil && cause != any(heap.ErrNoMemory) {
		panic(m.stopFor(cause))
	}
	return cause != nil
}

// RaiseRefusal raises Out_of_memory, and drops the roots that the interrupted work has left.
func (m *Machine) RaiseRefusal(roots heap.Root) {
	m.Release(min(roots, m.NextRoot()))
	m.RaiseConstant(code.OutOfMemory)
}

// stopFor is AsStop, with the program's place added to a fault or a Go panic.
func (m *Machine) stopFor(cause any) *Stop {
	stop := AsStop(cause)
	switch stop.Kind {
	case OutOfMemory:
		if m.Limits.Heap != 0 && errors.Is(stop, heap.ErrCeiling) {
			stop.Kind = HeapLimit // a limit above the ceiling stands for the ceiling
		}
	case Faulted, Panicked:
		// The panic passes each call into the engine. The innermost has the most frames.
		if stop.place == nil {
			stop.place = m.runningPlace()
		}
	}
	return stop
}

// runningPlace returns the innermost active frames, or as many as can be read: the
// failure may have left the engine's stack in any state.
func (m *Machine) runningPlace() (place []Location) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { _ = recover() }() // the first panic is the one to report
	m.Engine.Walk(func(frame Frame) bool {
		if !frame.Instance.Function.Debug.Hidden {
			place = append(place, m.LocateFrame(frame))
		}
		return len(place) < placeDepth
	})
	return place
}

// panicFrames returns Go's frames from the one that began the panic in progress.
//
// A deferred function runs on top of the frames that panicked, so these follow the frame
// of runtime.gopanic. If a deferred function has recovered and panicked anew, its frame
// stands alone between two of runtime.gopanic, and the first panic is the one wanted.
func panicFrames() (place []runtime.Frame) {
	var callers [64]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	inHandler := true
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		panickedAnew := len(place) == 1
		switch {
		case frame.Function == "runtime.gopanic" && (inHandler || panickedAnew):
			place = nil
			inHandler = false
		case !strings.HasPrefix(frame.Function, "runtime."):
			place = append(place, frame)
		}
	}
	return place
}
