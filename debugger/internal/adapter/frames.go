package adapter

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A frame's id is its number plus one, since an absent id reads as zero.

func (a *adapter) frameOrCurrent(id int) (*session.Frame, error) {
	if id == 0 && a.stop.Frame != nil {
		return a.stop.Frame, nil
	}
	return a.session.Frame(max(id-1, 0))
}

func (a *adapter) stackTrace(arguments dap.StackTraceArguments) (any, error) {
	// A client that asks for all of a stack that has overflowed would not survive it.
	const most = 10_000
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: a.session.CountFrames()}
	for f := range a.session.Frames() {
		if len(body.StackFrames) >= min(cmp.Or(arguments.Levels, most), most) {
			break
		}
		if f.Number >= arguments.StartFrame {
			body.StackFrames = append(body.StackFrames, a.stackFrame(f))
		}
	}
	return body, nil
}

func (a *adapter) stackFrame(f *session.Frame) dap.StackFrame {
	frame := dap.StackFrame{Id: f.Number + 1, Name: f.Name}
	if f.Span.IsZero() {
		frame.PresentationHint = "subtle"
		return frame
	}
	frame.Source = a.describeSource(f.Span.File)
	frame.Line, frame.Column = a.position(f.Span.File, f.Span.From())
	frame.EndLine, frame.EndColumn = a.position(f.Span.File, f.Span.Until())
	return frame
}

// position converts to the client's numbering, in which columns count UTF-16 units.
func (a *adapter) position(file *source.File, p source.Position) (line, column int) {
	text := file.Line(p.Line)
	return p.Line - 1 + a.firstLine, len(utf16.Encode([]rune(text[:min(p.Column, len(text))]))) + a.firstColumn
}

// describeSource names a file by its path or, if that no longer holds what was
// compiled, offers the compiled text.
func (a *adapter) describeSource(file *source.File) *dap.Source {
	if a.paths[file] == nil {
		described := &dap.Source{Name: filepath.Base(file.Name)}
		if path, problem := a.session.Locate(file); problem == "" {
			described.Path = path
		} else {
			described.SourceReference = slices.Index(a.session.Sources(), file) + 1
			described.Origin = "as compiled; the file " + problem
			a.print("console", fmt.Sprintf("Note: %s %s, so the text that the program holds is shown.\n", file.Name, problem))
		}
		a.remember(file, described)
	}
	return a.paths[file]
}

func (a *adapter) remember(file *source.File, described *dap.Source) {
	if a.paths == nil {
		a.paths = map[*source.File]*dap.Source{}
	}
	a.paths[file] = described
}

func (a *adapter) findSource(in dap.Source) (*source.File, error) {
	if files := a.session.Sources(); in.SourceReference > 0 && in.SourceReference <= len(files) {
		return files[in.SourceReference-1], nil
	}
	if in.Path == "" {
		return nil, errors.New("the program has no such source")
	}
	file, err := a.session.Source(in.Path)
	if err != nil {
		return nil, err
	}
	if present, err := source.ReadFile(in.Path); err == nil && present.Text == file.Text {
		a.remember(file, &dap.Source{Name: filepath.Base(in.Path), Path: in.Path})
	}
	return file, nil
}

func (a *adapter) source(arguments dap.SourceArguments) (any, error) {
	in := cmp.Or(arguments.Source, &dap.Source{SourceReference: arguments.SourceReference})
	file, err := a.findSource(*in)
	if err != nil {
		return nil, err
	}
	return dap.SourceResponseBody{Content: file.Text}, nil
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
