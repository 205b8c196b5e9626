package adapter

import (
	"cmp"
	"errors"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

func (a *adapter) stackTrace(arguments dap.StackTraceArguments) (any, error) {
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: 1}
	if a.hasEnded() {
		if arguments.StartFrame == 0 {
			body.StackFrames = append(body.StackFrames, a.endFrame())
		}
		return body, nil
	}
	if err := a.selectThread(arguments.ThreadId); err != nil {
		return nil, err
	}
	if err := a.selectThread(arguments.ThreadId); err != nil {
		return nil, err
	}
	// A client that asks for all of a stack that has overflowed would not survive it.
	const most = 10_000
	var rows []session.Row
	rows, body.TotalFrames = a.session.Rows(arguments.StartFrame, min(cmp.Or(arguments.Levels, most), most))
	thread := a.session.SelectedThread()
	for _, row := range rows {
		body.StackFrames = append(body.StackFrames, a.stackFrame(thread, row))
	}
	if a.launch.ShowArguments {
		a.addArguments(body.StackFrames, rows[:min(len(rows), mostWithArguments)])
	}
	return body, nil
}

// addArguments puts the arguments of some rows after the names of their frames.
func (a *adapter) addArguments(named []dap.StackFrame, rows []session.Row) {
	var frames []*session.Frame
	var names []*string
	for i, row := range rows {
		if !row.IsHandler {
			frames = append(frames, row.Frame)
			names = append(names, &named[i].Name)
		}
	}
	// If the search for their types is abandoned, the names alone are still an answer.
	lines, _ := a.session.WithArguments(frames)
	for i, line := range lines {
		*names[i] += line.Arguments
	}
}

// mostWithArguments bounds the frames of one answer whose arguments are shown.
const mostWithArguments = 50

func (a *adapter) stackFrame(thread int, row session.Row) dap.StackFrame {
	frame := a.placeFrame(row.Frame)
	if row.IsHandler { // choosing it shows the variables of the nearest frame
		frame.Id = a.newFrameID(frameName{thread, row.Frame.Number})
		frame.PresentationHint = "label"
	} else {
		frame.Id = a.frameID(thread, row.Frame.Number)
	}
	return frame
}

// placeFrame returns a frame's name and place, with no id.
func (a *adapter) placeFrame(f *session.Frame) dap.StackFrame {
	frame := dap.StackFrame{Name: f.Name}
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
