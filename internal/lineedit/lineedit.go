// Package lineedit reads lines from the process's terminal, with editing,
// completion and a history that is kept between runs.
//
// The terminal is in its ordinary mode whenever no line is being read, so a
// running program gets echo and Ctrl-C, and a crash leaves the shell usable.
package lineedit

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/go-delve/liner"
	"golang.org/x/term"
)

// ErrAborted is the error of a line that was abandoned with Ctrl-C.
var ErrAborted = errors.New("interrupted")

// A Completer is given the text before the cursor. It returns the words that
// may replace that text from the byte offset start on.
type Completer func(before string) (start int, words []string)

// An Editor is an open terminal. As an io.ReadWriter, it is the standard input
// and output of a program that shares the terminal.
type Editor struct {
	// OnAbort, if set, is called when Ctrl-C abandons a Read.
	OnAbort func()

	state             *liner.State
	ordinary, editing liner.ModeApplier
	history           string // the file, or ""
	lastLine          []byte // what was written since the last newline
	unread            []byte // the rest of the line that Read is giving out
}

// Available reports whether in and out are the process's own streams and a terminal.
func Available(in io.Reader, out io.Writer) bool {
	return in == os.Stdin && out == os.Stdout && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// Open starts editing on the terminal, with the history kept under a name.
func Open(name string) (*Editor, error) {
	ordinary, err := liner.TerminalMode()
	if err != nil {
		return nil, err
	}
	e := &Editor{state: liner.NewLiner(), ordinary: ordinary}
	if e.editing, err = liner.TerminalMode(); err == nil {
		err = ordinary.ApplyMode()
	}
	if err != nil {
		return nil, errors.Join(err, e.Close())
	}
	e.state.SetCtrlCAborts(true)
	e.state.SetCtrlZStop(true)
	e.state.SetMultiLineMode(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.loadHistory(name)
	return e, nil
}

// Close gives the terminal back.
func (e *Editor) Close() error { return e.state.Close() }

// ReadLine reads a line without its newline. The error is io.EOF after Ctrl-D
// and ErrAborted after Ctrl-C. Complete may be nil.
func (e *Editor) ReadLine(prompt string, complete Completer) (string, error) {
	if len(e.lastLine) > 0 { // the prompt would overwrite it
		if _, err := e.Write([]byte("\n")); err != nil {
			return "", err
		}
	}
	return e.prompt(prompt, complete)
}

func (e *Editor) prompt(prompt string, complete Completer) (string, error) {
	e.state.SetWordCompleter(nil)
	if complete != nil {
		e.state.SetWordCompleter(func(line string, cursor int) (head string, words []string, tail string) {
			before := string([]rune(line)[:cursor])
			start, words := complete(before)
			return before[:start], words, line[len(before):]
		})
	}
	if err := e.editing.ApplyMode(); err != nil {
		return "", err
	}
	line, err := e.state.Prompt(prompt)
	if errors.Is(err, liner.ErrPromptAborted) {
		err = ErrAborted
	}
	e.lastLine = e.lastLine[:0]
	if restoreErr := e.ordinary.ApplyMode(); err == nil {
		err = restoreErr
	}
	return line, err
}

// maxPrompt bounds the unfinished line that is kept to be drawn again.
const maxPrompt = 200

// Write writes to the terminal.
func (e *Editor) Write(data []byte) (int, error) {
	rest := data
	if end := bytes.LastIndexAny(data, "\r\n"); end >= 0 {
		e.lastLine, rest = e.lastLine[:0], data[end+1:]
	}
	e.lastLine = append(e.lastLine, rest[:min(len(rest), maxPrompt-len(e.lastLine))]...)
	return os.Stdout.Write(data)
}

// Read gives a program edited lines. What it wrote last, if that ended no line,
// serves as the prompt.
func (e *Editor) Read(data []byte) (int, error) {
	if len(e.unread) == 0 {
		question := strings.Map(func(r rune) rune {
			if unicode.Is(unicode.C, r) {
				return ' '
			}
			return r
		}, string(e.lastLine))
		if _, err := os.Stdout.WriteString("\r"); err != nil {
			return 0, err
		}
		line, err := e.prompt(question, nil)
		if errors.Is(err, ErrAborted) && e.OnAbort != nil {
			e.OnAbort()
		}
		if err != nil {
			return 0, err
		}
		e.unread = []byte(line + "\n")
	}
	n := copy(data, e.unread)
	e.unread = e.unread[n:]
	return n, nil
}
