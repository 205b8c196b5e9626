package native

// This file installs the handlers of evaluated frames, and raises their exceptions. Both
// follow amd64/exceptions.go, so a raise need not know which kind of frame will catch it.

import (
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/evaluate"
)

// The words of a handler's record, of which generated code reads the first two. The records
// of a frame lie under its return address, the outermost first.
const (
	previousWord = iota // the distance of the previous record
	codeWord            // the address of the Catch stub
	frameWord           // the distance in words to the index of the frame
	tryWord             // the pc of the Try
	recordWords
)

// handlerIndex returns the index of the innermost handler's record.
func (e *engine) handlerIndex() int { return e.running.IndexAtDistance(e.state.Handler) }

// topHasHandler reports whether the innermost handler belongs to the evaluated frame on top.
func (e *engine) topHasHandler() bool { return e.handlerIndex() < e.topCaller() }

func (e *engine) pushHandler(try int32) {
	index := min(e.handlerIndex(), e.topCaller()) - recordWords
	record := e.stack[index:]
	record[previousWord] = heap.Value(e.state.Handler)
	record[codeWord] = heap.Value(e.region.address(e.stubs.Catch))
	record[frameWord] = heap.Value(index - e.top)
	record[tryWord] = heap.Value(try)
	e.state.Handler = e.running.Distance(index)
}

func (e *engine) popHandler() { e.state.Handler = int64(e.stack[e.handlerIndex()+previousWord]) }

// catch starts the innermost handler, which is an evaluated frame's. It leaves the frame
// placed where the exception interrupted it.
func (e *engine) catch(exception heap.Value) int32 {
	index := e.handlerIndex()
	record := e.stack[index:]
	e.popHandler()
	e.top = index - int(record[frameWord])

	instance := e.topInstance()
	f := instance.Function
	try := int32(record[tryWord])
	handler := f.Code[try].A
	if e.m.RecordBacktraces || e.analyses().Handling(f).Keeps(handler) {
		e.capture(exception, index)
	}
	recorder := e.coldOf(instance).recorder
	if recorder != nil {
		recorder.Caught(try)
	}
	e.evaluatedAt(e.top).Slots()[f.Depths[try]] = exception
	return handler
}

// raise raises an exception in the frame on top, and starts a backtrace.
func (e *engine) raise(exception heap.Value) int32 {
	e.noteRaise(e.stubs.Evaluated, false)
	return e.unwind(exception)
}

// reraise raises an exception in the frame on top, so that its backtrace goes on. If a handler
// is passing on what it has just caught, interrupted is where the frame was at the first raise.
func (e *engine) reraise(instance *dispatch.Instance, exception heap.Value, interrupted int32) int32 {
	frame := e.evaluatedAt(e.top)
	passesOn := e.analyses().Handling(instance.Function).Matches(frame.PC())
	isUnread := e.state.TraceSite != 0
	if passesOn && isUnread {
		frame.Place(interrupted, 0) // the note of the first raise still holds
		return e.unwind(exception)
	}
	if passesOn {
		frame.Place(evaluate.NoPC, 0) // the backtrace already ends with this frame
	}
	e.noteRaise(e.stubs.Evaluated, exception == e.state.TraceException)
	return e.unwind(exception)
}

// unwind goes to the innermost handler, and stays in Go unless that is compiled.
func (e *engine) unwind(exception heap.Value) int32 {
	switch uint64(e.stack[e.handlerIndex()+codeWord]) {
	case e.region.address(e.stubs.Catch):
		return e.catch(exception)
	case e.region.address(e.stubs.Escaped):
		return e.finish(exception, true)
	case e.region.address(e.stubs.FiberEscaped):
		return e.fiberRaised(exception)
	default:
		e.state.Result = exception
		return e.resumeAt(e.stubs.Unwind, e.top)
	}
}
