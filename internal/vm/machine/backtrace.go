package machine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// MaxBacktrace is the number of frames that a backtrace keeps.
const MaxBacktrace = 1024

// A Frame is an activation of an instance.
type Frame struct {
	Instance *dispatch.Instance
	PC       int32 // of the instruction in progress
}

// A Location is a frame in the terms of the source.
type Location struct {
	Function string
	File     string // "" if the program was stripped, or its file has changed since it was opened
	Line     int
	// Start and End are columns, counted from the start of Line.
	Start, End int
}

// A restoration is the backtrace that the library last asked to raise an exception with. The
// engines know nothing of it. The function that asks then raises afresh, and does nothing else,
// so a backtrace that starts in that function is the sequel of this one.
type restoration struct {
	raiser *dispatch.Instance
	frames []Frame // never changed, so snapshots share them
}

// RestoreBacktrace has some frames stand for the running function, in the backtrace of the
// exception that it is about to raise.
func (m *Machine) RestoreBacktrace(frames []Frame) {
	for _, running := range m.Callstack(1) {
		m.restored = restoration{running.Instance, frames}
	}
}

// Backtrace returns up to MaxBacktrace frames that the last exception raised has passed
// through, innermost first.
func (m *Machine) Backtrace() []Frame {
	frames := m.Engine.Backtrace()
	if len(frames) == 0 || frames[0].Instance != m.restored.raiser {
		return frames
	}
	frames = slices.Concat(m.restored.frames, frames[1:])
	return frames[:min(len(frames), MaxBacktrace)]
}

// Callstack returns up to n of the active frames, innermost first.
func (m *Machine) Callstack(n int) []Frame {
	var frames []Frame
	if n > 0 {
		m.Engine.Walk(func(f Frame) bool {
			frames = append(frames, f)
			return len(frames) < n
		})
	}
	return frames
}

// Locate finds frames in the source, and leaves out those of hidden functions.
func (m *Machine) Locate(frames []Frame) []Location {
	var locations []Location
	for _, frame := range frames {
		if !frame.Instance.Function.Debug.Hidden {
			locations = append(locations, m.LocateFrame(frame))
		}
	}
	return locations
}

// LocateFrame finds one frame in the source, following any line directives.
func (m *Machine) LocateFrame(frame Frame) Location {
	l := m.LocateInText(frame)
	if l.File != "" {
		l.File, l.Line = m.Program.Files[frame.Instance.Function.Debug.File].Origin(l.Line)
	}
	return l
}

// LocateInText finds one frame in the text that was compiled, which is what a debugger shows.
func (m *Machine) LocateInText(frame Frame) Location {
	f := frame.Instance.Function
	if !f.LoadDebug() {
		return Location{Function: f.Name}
	}
	l := Location{Function: f.Name, Line: int(f.Debug.Line)}
	if place, found := f.Debug.PlaceAt(frame.PC); found {
		l.Line, l.Start, l.End = int(place.Line), int(place.Column), int(place.Column+place.End-place.Start)
	}
	if f.Debug.File != code.None && int(f.Debug.File) < len(m.Program.Files) {
		l.File = m.Program.Files[f.Debug.File].Name
	}
	return l
}

// String words a location as OCaml's backtraces do.
func (l Location) String() string {
	if l.File == "" {
		return l.Function + " (no debug information)"
	}
	return fmt.Sprintf("%s in file \"%s\", line %d, characters %d-%d", l.Function, l.File, l.Line, l.Start, l.End)
}

// FormatBacktrace returns a line for each location, in OCaml's form. A long run of
// equal lines, as a deep recursion leaves, is given as a count.
func FormatBacktrace(locations []Location) string {
	const longRun = 4
	var text strings.Builder
	for i := 0; i < len(locations); i++ {
		if i == 0 {
			fmt.Fprintf(&text, "Raised at %s\n", locations[0])
			continue
		}
		fmt.Fprintf(&text, "Called from %s\n", locations[i])
		repeats := 0
		for i+repeats+1 < len(locations) && locations[i+repeats+1] == locations[i] {
			repeats++
		}
		if repeats >= longRun {
			fmt.Fprintf(&text, "(and %d more times from there)\n", repeats)
			i += repeats
		}
	}
	return text.String()
}
