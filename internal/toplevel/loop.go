package toplevel

import (
	"errors"
	"io"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// ErrAbandoned is the error with which an Input drops the phrase being typed.
var ErrAbandoned = errors.New("the phrase is abandoned")

// An Input returns the next line or lines, without the last newline, or io.EOF. It is told
// whether the text goes on with a phrase.
type Input func(continued bool) (string, error)

// Loop answers phrases until the input ends, a phrase exits or #quit is given.
// It returns the exit status.
func (s *Session) Loop(next Input) (status int, err error) {
	s.forgetInterrupts()
	s.prepare(helper{text: "Sys.interactive := true"})
	for _, path := range s.files {
		file, err := source.ReadFile(path)
		if err != nil {
			s.report(err)
		}
		if err != nil || !s.useFile(file) {
			break
		}
	}
	var pending strings.Builder
	for s.end == nil {
		line, err := next(pending.Len() > 0)
		s.forgetInterrupts()
		switch {
		case errors.Is(err, ErrAbandoned):
			pending.Reset()
		case errors.Is(err, io.EOF):
			s.consume(pending.String(), false)
			s.quit()
		case err != nil:
			s.end = err
		case pending.Len()+len(line) > source.MaxFileSize:
			s.end = errTooLong()
		case pending.Len() > 0 || strings.TrimSpace(line) != "":
			// Only a line with ";;" can end a phrase, so the others cost no parsing.
			if pending.WriteString(line + "\n"); strings.Contains(line, ";;") {
				rest := s.consume(pending.String(), true)
				pending.Reset()
				pending.WriteString(rest)
			}
		}
	}
	return s.outcome()
}

// scriptFailed is the exit status of a script that a phrase has stopped, as in OCaml.
const scriptFailed = 2

// RunScript runs the phrases of a file up to the first that fails, and returns the exit status.
func (s *Session) RunScript(file *source.File) (status int, err error) {
	hasFailed := !s.useFile(file) && s.end == nil
	s.quit()
	status, err = s.outcome()
	if hasFailed {
		status = scriptFailed
	}
	return status, err
}

// outcome returns the exit status of a session that is over.
func (s *Session) outcome() (status int, err error) {
	if stop, ok := errors.AsType[*machine.Stop](s.end); ok && stop.Kind == machine.Exited {
		return stop.Status, nil
	}
	return 0, s.end
}

// IsWhole reports whether a text leaves no phrase unfinished, so that it can be answered.
func (s *Session) IsWhole(text string) bool {
	if !strings.Contains(text, ";;") {
		return strings.TrimSpace(text) == ""
	}
	file := source.NewFile(source.ToplevelName, text+"\n").In(s.compiler.Edition())
	for offset := 0; ; {
		phrase, next, err := syntax.ParsePhrase(file, offset, true)
		if d, refused := errors.AsType[*source.Diagnostic](err); refused && d.Incomplete {
			return false
		}
		if phrase == nil && err == nil {
			return true
		}
		offset = next
	}
}

func errTooLong() error {
	return source.Errorf(source.Span{}, "The phrase is too long: the limit is %d MB.", source.MaxFileSize>>20)
}

// consume executes the whole phrases of text and returns the rest. Each is a
// file of its own, so that its lines count from 1.
func (s *Session) consume(text string, moreMayFollow bool) (rest string) {
	for s.end == nil {
		file := source.NewFile(source.ToplevelName, text).In(s.compiler.Edition())
		phrase, next, err := syntax.ParsePhrase(file, 0, moreMayFollow)
		d, refused := errors.AsType[*source.Diagnostic](err)
		switch {
		case refused && d.Incomplete && moreMayFollow:
			return text
		case refused:
			s.report(d)
		case phrase == nil:
			return ""
		default:
			s.execute(phrase)
		}
		text = strings.TrimPrefix(strings.TrimLeft(text[next:], " \t"), "\n")
	}
	return ""
}

// quit ends the session as a program ends, with its at_exit functions.
func (s *Session) quit() {
	if s.end != nil {
		return
	}
	if err := s.machine.Finish(); err != nil {
		s.explain(err)
	}
	if s.end == nil {
		s.end = &machine.Stop{Kind: machine.Exited}
	}
}
