package prim

import (
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var exceptionPrimitives = []entry{
	{"exception_set_printer", 1, exceptionSetPrinter},
	{"backtrace_record", 1, backtraceRecord},
	{"backtrace_recording", 1, backtraceRecording},
	{"backtrace_last", 1, backtraceLast},
	{"backtrace_restore", 1, backtraceRestore},
	{"backtrace_callstack", 1, backtraceCallstack},
	{"backtrace_locate", 1, backtraceLocate},
	{"backtrace_locate_span", 1, backtraceLocateSpan},
}

// An entry of a backtrace is an instance's number above this many bits of position in its code.
const positionBits = 31

func exceptionSetPrinter(m *machine.Machine, a machine.Args) heap.Value {
	m.SetExceptionPrinter(a.At(0))
	return heap.Unit
}

func backtraceRecord(m *machine.Machine, a machine.Args) heap.Value {
	m.RecordBacktraces = a.At(0) == heap.True
	return heap.Unit
}

func backtraceRecording(m *machine.Machine, _ machine.Args) heap.Value {
	return heap.Bool(m.RecordBacktraces)
}

func backtraceLast(m *machine.Machine, _ machine.Args) heap.Value {
	return newBacktrace(m, m.Backtrace())
}

func backtraceRestore(m *machine.Machine, a machine.Args) heap.Value {
	entries := m.Fields(a.At(0))
	frames := make([]machine.Frame, min(len(entries), machine.MaxBacktrace))
	m.Charge(len(frames))
	for i := range frames {
		frames[i] = frameOfEntry(m, entries[i].Int())
	}
	m.RestoreBacktrace(frames)
	return heap.Unit
}

// backtraceCallstack leaves out the frame of the library function that calls it.
func backtraceCallstack(m *machine.Machine, a machine.Args) heap.Value {
	frames := m.Callstack(1 + min(max(intAt(a, 0), 0), machine.MaxBacktrace))
	return newBacktrace(m, frames[min(1, len(frames)):])
}

func newBacktrace(m *machine.Machine, frames []machine.Frame) heap.Value {
	m.Charge(len(frames))
	var entries []heap.Value
	for _, frame := range frames {
		if !frame.Instance.Function.Debug.Hidden {
			entries = append(entries, heap.Int(int64(frame.Instance.Number)<<positionBits|int64(frame.PC)))
		}
	}
	return m.NewBlockOf(0, entries...)
}

// backtraceLocate returns a Printexc.backtrace_slot of 4.13.
func backtraceLocate(m *machine.Machine, a machine.Args) heap.Value {
	frame := frameOfEntry(m, a.At(0).Int())
	return newSlot(m, frame, m.LocateFrame(frame))
}

// backtraceLocateSpan returns a Printexc.backtrace_slot of 5.3, whose location also has the
// line and the column of its end. Without the file's text, the span counts as one line.
func backtraceLocateSpan(m *machine.Machine, a machine.Args) heap.Value {
	frame := frameOfEntry(m, a.At(0).Int())
	at := m.LocateFrame(frame)
	text := textOfFrame(m, frame)
	chargeBytes(m, len(text))
	endLine := at.Line + strings.Count(text, "\n")
	endColumn := at.End
	if endLine > at.Line {
		endColumn = len(text) - (strings.LastIndexByte(text, '\n') + 1)
	}
	return newSlot(m, frame, at, integer(endLine), integer(endColumn))
}

func frameOfEntry(m *machine.Machine, entry int64) machine.Frame {
	frame := machine.Frame{Instance: m.Tables.Instance(entry >> positionBits), PC: int32(entry & (1<<positionBits - 1))}
	if int(frame.PC) >= len(frame.Instance.Function.Code) {
		m.Fault("an entry of a backtrace names no instruction")
	}
	return frame
}

// textOfFrame returns the source of the expression that a frame is at, if the program holds it.
func textOfFrame(m *machine.Machine, frame machine.Frame) string {
	debug := &frame.Instance.Function.Debug
	place, found := debug.PlaceAt(frame.PC)
	if !found || debug.File == code.None || int(debug.File) >= len(m.Program.Files) {
		return ""
	}
	text := m.Program.Files[debug.File].Text
	if place.Start < 0 || place.Start > place.End || int(place.End) > len(text) {
		return ""
	}
	return text[place.Start:place.End]
}

// newSlot makes a Printexc.backtrace_slot. The integers in more end its location.
func newSlot(m *machine.Machine, frame machine.Frame, at machine.Location, more ...heap.Value) heap.Value {
	raises := frame.Instance.Function.Code[frame.PC].Op == code.Raise
	fields := []heap.Value{m.NewString(at.File), integer(at.Line), integer(at.Start), integer(at.End)}
	place := m.Hold(m.NewBlockOf(0, append(fields, more...)...))
	defer m.Release(place)
	name := m.NewString(at.Function)
	return m.NewBlockOf(0, name, m.Held(place), heap.Bool(raises))
}
