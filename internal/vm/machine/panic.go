package machine

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// ErrInternal is wrapped by a Panic that is omlvm's own fault.
var ErrInternal = errors.New("internal error in omlvm")

var errGrantPanicked = errors.New("a stream, file system or environment of the host panicked")

// A Panic is a failure of Go code that no check of a value has laid to the program.
type Panic struct {
	cause   error
	goPlace []runtime.Frame // where the panic began, innermost first
	mlPlace []Location      // what the program was running, innermost first
}

// placeDepth is the number of frames of each language that a Panic shows.
const placeDepth = 6

func (p *Panic) Error() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%v: %v", p.culprit(), p.cause)
	for _, frame := range p.goPlace[:min(len(p.goPlace), placeDepth)] {
		fmt.Fprintf(&text, "\nat %s (%s:%d)", path.Base(frame.Function), path.Base(frame.File), frame.Line)
	}
	for _, location := range p.mlPlace[:min(len(p.mlPlace), placeDepth)] {
		fmt.Fprintf(&text, "\nwhile running %v", location)
	}
	return text.String()
}

func (p *Panic) Unwrap() []error { return []error{p.culprit(), p.cause} }

// culprit tells our own failures from those of what the host has granted. Only package
// host calls the latter, so their panics begin in foreign code just under that package.
func (p *Panic) culprit() error {
	const ours = "github.com/omlvm/omlvm/internal/"
	for i, frame := range p.goPlace {
		if name, isOurs := strings.CutPrefix(frame.Function, ours); isOurs {
			if i > 0 && strings.HasPrefix(name, "vm/host.") {
				return errGrantPanicked
			}
			break
		}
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
	case errors.Is(err, heap.ErrCorrupt):
		return &Stop{Kind: Faulted, Cause: err}
	}
	return &Stop{Kind: Panicked, Cause: &Panic{cause: err, goPlace: panicFrames()}}
}

// LocatePanic, when deferred directly, turns a panic into one with a *Stop, which
// records what the program was running.
func (m *Machine) LocatePanic() {
	if cause := recover(); cause != nil {
		panic(m.stopFor(cause))
	}
}

// stopFor is AsStop, with the program's place added to a new Panic.
func (m *Machine) stopFor(cause any) *Stop {
	if stop, classified := cause.(*Stop); classified {
		return stop
	}
	stop := AsStop(cause)
	if stop.Kind == OutOfMemory && m.Limits.Heap != 0 && errors.Is(stop, heap.ErrCeiling) {
		stop.Kind = HeapLimit // a limit above the ceiling stands for the ceiling
	}
	if failure, ok := stop.Cause.(*Panic); ok {
		failure.mlPlace = m.runningPlace()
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
// Deferred functions run on top of the frames that panicked, so those follow the frame
// of runtime.gopanic. A deferred function that panicked anew lies between two of these.
func panicFrames() (place []runtime.Frame) {
	var callers [64]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])])
	panics := 0
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		switch {
		case frame.Function == "runtime.gopanic" && (panics == 0 || len(place) == 1):
			place = nil
			panics++
		case !strings.HasPrefix(frame.Function, "runtime."):
			place = append(place, frame)
		}
	}
	return place
}
