package toplevel

import (
	"errors"
	"io"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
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
		if err != nil || !s.language.useFile(file) {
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
			pending.WriteString(line + "\n")
			// Only a line with a terminator can end a phrase, so the others cost no parsing.
			if strings.Contains(line, s.Terminator()) {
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
	hasFailed := !s.language.useFile(file) && s.end == nil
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

// Terminator returns what ends a phrase.
func (s *Session) Terminator() string { return s.language.terminator() }

// IsWhole reports whether a text leaves no phrase unfinished, so that it can be answered.
func (s *Session) IsWhole(text string) bool {
	if !strings.Contains(text, s.Terminator()) {
		return strings.TrimSpace(text) == ""
	}
	return s.language.isWhole(text)
}

func errTooLong() error {
	return source.Errorf(source.Span{}, "The phrase is too long: the limit is %d MB.", source.MaxFileSize>>20)
}

// consume executes the whole phrases of text and returns the rest. Each is a
// file of its own, so that its lines count from 1.
func (s *Session) consume(text string, moreMayFollow bool) (rest string) {
	for s.end == nil && text != "" {
		next, isDone := s.language.first(text, moreMayFollow)
		if !isDone {
			return text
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
