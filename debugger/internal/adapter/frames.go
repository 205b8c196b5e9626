package adapter

import (
	"cmp"
	"errors"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// A frame's id is its number plus one, since an absent id reads as zero.

// frameOrCurrent returns the frame with an id. It is nil once the program has ended.
func (a *adapter) frameOrCurrent(id int) (*session.Frame, error) {
	switch {
	case a.hasEnded():
		return nil, nil
	case id == 0 && a.stop.Frame != nil:
		return a.stop.Frame, nil
	default:
		return a.session.Frame(max(id-1, 0))
	}
}

func (a *adapter) stackTrace(arguments dap.StackTraceArguments) (any, error) {
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: 1}
	if a.hasEnded() {
		if arguments.StartFrame == 0 {
			body.StackFrames = append(body.StackFrames, a.endFrame())
		}
		return body, nil
	}
	// A client that asks for all of a stack that has overflowed would not survive it.
	const most = 10_000
	body.TotalFrames = a.session.CountFrames()
	var frames []*session.Frame
	for f := range a.session.Frames() {
		if len(frames) >= min(cmp.Or(arguments.Levels, most), most) {
			break
		}
		if f.Number >= arguments.StartFrame {
			frames = append(frames, f)
			body.StackFrames = append(body.StackFrames, a.stackFrame(f))
		}
	}
	if a.launch.ShowArguments {
		// If the search for their types is abandoned, the names alone are still an answer.
		lines, _ := a.session.WithArguments(frames[:min(len(frames), mostWithArguments)])
		for i, line := range lines {
			body.StackFrames[i].Name += line.Arguments
		}
	}
	return body, nil
}

// mostWithArguments bounds the frames of one answer whose arguments are shown.
const mostWithArguments = 50

func (a *adapter) stackFrame(f *session.Frame) dap.StackFrame {
	frame := dap.StackFrame{Id: f.Number + 1, Name: f.Name}
	if f.Span.IsZero() {
		frame.PresentationHint = "subtle"
		return frame
	}
	frame.Source = a.describeSource(f.Span.File)
	frame.Line, frame.Column = a.editor.position(f.Span.File, f.Span.From())
	frame.EndLine, frame.EndColumn = a.editor.position(f.Span.File, f.Span.Until())
	return frame
}

// endFrame stands for a program that has ended, since a stop must have a frame.
func (a *adapter) endFrame() dap.StackFrame {
	frame := dap.StackFrame{Id: 1, Name: "(end of the program)"}
	file, err := a.session.MainSource()
	if err == nil {
		frame.Source = a.describeSource(file)
		frame.Line = a.editor.lineTo(max(1, file.LineCount()))
		frame.Column = a.editor.firstColumn
	}
	return frame
}

func (a *adapter) exceptionInfo(noArguments) (any, error) {
	mode := map[session.Reason]dap.ExceptionBreakMode{session.AtCatch: "always", session.Uncaught: "unhandled"}[a.stop.Reason]
	if mode == "" {
		return nil, errors.New("the program has not stopped at an exception")
	}
	text := strings.TrimPrefix(a.stop.Detail, "exception ")
	name, _, _ := strings.Cut(text, " ")
	return dap.ExceptionInfoResponseBody{ExceptionId: name, Description: text, BreakMode: mode}, nil
}
