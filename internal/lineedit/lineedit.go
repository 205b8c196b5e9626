// Package lineedit reads text from the process's terminal, with editing, completion and a
// history that is kept between runs. A text may have several lines.
//
// Bytes become keys (key.go), keys change a buffer (edit.go, buffer.go), and the buffer is drawn
// again whenever no key is waiting (screen.go).
//
// Invariants:
//   - The terminal is in its ordinary mode whenever no text is being read, so a running
//     program gets echo and Ctrl-C, and a crash leaves the shell usable.
//   - Pasted text is taken as it is: a tab in it stays a tab.
//   - A control character in the text is shown as ^X, and never sent to the terminal.
package lineedit

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// ErrAborted is the error of a text that was abandoned with Ctrl-C.
var ErrAborted = errors.New("interrupted")

// A Completer is given the line up to the cursor. It returns the words that
// may replace that text from the byte offset start on.
type Completer func(before string) (start int, words []string)

// A Request says how a text is to be read.
type Request struct {
	// Prompt comes before the first line, and as many spaces before each other line.
	Prompt   string
	Complete Completer // may be nil
	// IsWhole, unless nil, tells whether Enter ends the text or starts another line of it.
	IsWhole func(text string) bool
}

// An Editor is an open terminal. As an io.ReadWriter, it is the standard input
// and output of a program that shares the terminal.
type Editor struct {
	// OnAbort, if set, is called when Ctrl-C abandons a Read.
	OnAbort func()

	keys          keyboard
	history       history
	killed        string // what Ctrl-Y puts back
	isPlain       bool   // the terminal cannot move its cursor
	restoreOutput func() error
	lastLine      []byte // what was written since the last newline
	unread        []byte // the rest of the line that Read is giving out
}

// Available reports whether in and out are the process's own streams and a terminal.
func Available(in io.Reader, out io.Writer) bool {
	return in == os.Stdin && out == os.Stdout && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd()))
}

// Open starts editing on the terminal, with the history kept under a name.
func Open(name string) *Editor {
	restore, hasEscapes := enableEscapes()
	return &Editor{
		keys:          keyboard{in: bufio.NewReader(os.Stdin), arrives: inputArrives},
		history:       loadHistory(name),
		isPlain:       !hasEscapes,
		restoreOutput: restore,
	}
}

// Close gives the terminal back.
func (e *Editor) Close() error { return e.restoreOutput() }

// Remember adds a text to the history.
func (e *Editor) Remember(text string) { e.history.add(text) }

// ReadLine is ReadText for a single line.
func (e *Editor) ReadLine(prompt string, complete Completer) (string, error) {
	return e.ReadText(Request{Prompt: prompt, Complete: complete})
}

// ReadText reads a text without its last newline. The error is io.EOF after Ctrl-D
// and ErrAborted after Ctrl-C.
func (e *Editor) ReadText(r Request) (string, error) {
	if visibleWidth(string(e.lastLine)) > 0 {
		_, err := e.Write([]byte("\n"))
		if err != nil {
			return "", err
		}
	}
	return e.read(r)
}

// read puts the prompt after what was written last, and reads a text.
func (e *Editor) read(r Request) (string, error) {
	column := visibleWidth(string(e.lastLine) + r.Prompt)
	e.lastLine = e.lastLine[:0]
	if e.isPlain {
		return e.readPlain(r.Prompt)
	}
	s := &session{Editor: e, Request: r, screen: screen{out: os.Stdout, size: terminalSize}, recalled: len(e.history.entries)}
	err := s.enterRawMode()
	if err != nil {
		return "", err
	}
	s.screen.write(r.Prompt) // only now, so that the keys that answer it are not echoed
	s.screen.startAt(column, visibleWidth(r.Prompt))
	text, err := s.edit()
	if restoreErr := s.leaveRawMode(); err == nil {
		err = restoreErr
	}
	return text, err
}

// readPlain leaves the editing of one line to the terminal.
func (e *Editor) readPlain(prompt string) (string, error) {
	_, err := os.Stdout.WriteString(prompt)
	if err != nil {
		return "", err
	}
	line, err := e.keys.in.ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimRight(line, "\r\n"), err
}

// maxLastLine bounds the unfinished line that is kept to find the cursor's column.
const maxLastLine = 1 << 16

// Write writes to the terminal.
func (e *Editor) Write(data []byte) (int, error) {
	end := bytes.LastIndexAny(data, "\r\n")
	if end >= 0 {
		e.lastLine = e.lastLine[:0]
	}
	rest := data[end+1:]
	e.lastLine = append(e.lastLine, rest[:min(len(rest), maxLastLine-len(e.lastLine))]...)
	return os.Stdout.Write(data)
}

// Read gives a program edited lines. What it wrote last serves as the prompt, and is left as it is.
func (e *Editor) Read(data []byte) (int, error) {
	if len(e.unread) == 0 {
		line, err := e.read(Request{})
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
