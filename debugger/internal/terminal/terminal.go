// Package terminal is the debugger's command line. One table of commands gives
// parsing, completion, help and the reference page.
//
// All that it prints of the program, its values and its sources is made safe for a
// terminal first. The program's own output passes unchanged.
package terminal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/lineedit"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const prompt = "(omlvm) "

// Config says where commands come from, and how the program is run.
type Config struct {
	session.Config
	// Script, unless nil, holds the commands. Otherwise they are read from Stdin.
	Script io.Reader
	// Interrupts pauses the program at each signal.
	Interrupts <-chan os.Signal
}

// A terminal is the state of the command line.
type terminal struct {
	session *session.Session
	out     *output
	// readLine prompts for a command.
	readLine func() (string, error)
	editor   *lineedit.Editor // nil unless a person is typing

	frame  int    // the selected one
	thread int    // the one in which the program was last shown
	repeat string // what an empty line does
	listed listing
	noted  map[*source.File]bool // the files that have been checked against the disk
	done   bool

	// A Console sets these, to be told of a stop that it shows itself, and of an error.
	onStop      func(*session.Stop)
	onFailure   func()
	displays    []display
	lastDisplay int // the last number given
}

// Run reads and carries out commands until they end.
func Run(p *code.Program, config Config) (err error) {
	t := &terminal{out: &output{writer: config.Stdout}, noted: map[*source.File]bool{}}
	switch {
	case config.Script != nil:
		t.readLine = t.echoing(linesOf(bufio.NewReader(config.Script)))
	case lineedit.Available(config.Stdin, config.Stdout):
		t.editor = lineedit.Open("debug")
		defer func() { err = errors.Join(err, t.editor.Close()) }()
		config.OnProgress = t.showProgress
		t.editor.OnAbort = func() { t.session.InterruptRead() }
		t.readLine, t.out.writer, config.Stdin = t.edit, t.editor, t.editor
	default:
		shared := bufio.NewReader(config.Stdin)
		t.readLine = t.echoing(func() (string, error) { return t.session.NextLine(linesOf(shared), func() {}) })
		config.Stdin = lineReader{shared}
	}
	config.Stdout, config.StdinAborts = t.out, config.Script == nil
	config.OnLog = t.showLog
	t.session = session.New(p, config.Config)
	defer t.session.Close()
	defer t.forward(config.Interrupts)()
	t.greet()
	return t.loop()
}

func (t *terminal) forward(interrupts <-chan os.Signal) (stop func()) {
	done := make(chan struct{})
	go func() {
		for {
			select {
			case <-interrupts:
				t.session.Interrupt()
			case <-done:
				return
			}
		}
	}()
	return func() { close(done) }
}

func (t *terminal) greet() {
	if t.editor != nil {
		t.say("Type `help` for the commands. `run` starts the program, and `start` stops at its first line.")
	}
	if len(t.session.Sources()) == 0 {
		t.say("Note: %v.", session.ErrStripped)
	}
}

func (t *terminal) loop() error {
	for !t.done && t.out.err == nil {
		line, err := t.readLine()
		switch {
		case errors.Is(err, lineedit.ErrAborted):
		case errors.Is(err, io.EOF):
			return t.out.err
		case err != nil:
			return err
		default:
			t.execute(strings.TrimSpace(line))
		}
	}
	return t.out.err
}

func (t *terminal) edit() (string, error) {
	read := func() (string, error) { return t.editor.ReadLine(prompt, t.complete) }
	line, err := t.session.NextLine(read, func() { _, _ = os.Stdout.WriteString(prompt) }) // the editor is in use
	t.out.isMidLine = false
	if errors.Is(err, io.EOF) {
		t.say("")
	}
	t.editor.Remember(line)
	return line, err
}

// echoing reads commands that nobody types, and shows them as if they were typed.
func (t *terminal) echoing(read func() (string, error)) func() (string, error) {
	return func() (string, error) {
		line, err := read()
		if err == nil {
			t.say("%s%s", prompt, line)
		}
		return line, err
	}
}

// linesOf returns a function that reads the next line, without its end.
func linesOf(commands *bufio.Reader) func() (string, error) {
	return func() (string, error) {
		line, err := commands.ReadString('\n')
		if line == "" {
			return "", err
		}
		return strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n"), nil
	}
}

func (t *terminal) execute(line string) {
	if line == "" {
		line = t.repeat
	}
	if line == "" || strings.HasPrefix(line, "#") {
		return
	}
	name, argument := splitWord(line)
	t.repeat = ""
	c, err := findCommand(name)
	switch {
	case err != nil:
	case argument != "" && c.usage == "":
		err = fmt.Errorf("%s takes no argument", c.name)
	case argument == "" && c.usage != "" && c.usage[0] != '[':
		err = c.misused()
	default:
		if err = session.Guard(func() error { return c.run(t, argument) }); c.repeats && err == nil {
			t.repeat = c.name
		}
	}
	if err != nil {
		t.complain(err)
	}
}

func splitWord(text string) (word, rest string) {
	if end := strings.IndexAny(text, " \t"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

func (t *terminal) complain(err error) {
	if t.onFailure != nil {
		t.onFailure()
	}
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		t.sayLines(strings.Split(session.Explain(d), "\n"))
	} else if _, stopped := errors.AsType[*machine.Stop](err); stopped {
		t.sayLines(strings.Split("Error: "+err.Error(), "\n"))
	} else {
		t.say("Error: %v", err)
	}
}

// say prints a line of its own.
func (t *terminal) say(format string, args ...any) {
	line := source.Printable(fmt.Sprintf(format, args...)) + "\n"
	if t.out.isMidLine {
		line = "\n" + line
	}
	_, _ = io.WriteString(t.out, line) // output keeps the error
}

func (t *terminal) sayLines(lines []string) {
	for _, line := range lines {
		t.say("%s", line)
	}
}

// output is the stream that the debugger shares with the program.
type output struct {
	writer    io.Writer
	isMidLine bool
	err       error // the first
}

func (o *output) Write(data []byte) (int, error) {
	if len(data) > 0 {
		o.isMidLine = data[len(data)-1] != '\n'
	}
	n, err := o.writer.Write(data)
	if o.err == nil {
		o.err = err
	}
	return n, err
}

// lineReader gives a program no more than a line at a time, so that it does not take
// the commands that follow its input.
type lineReader struct{ shared *bufio.Reader }

func (r lineReader) Read(data []byte) (n int, err error) {
	for n < len(data) && (n == 0 || data[n-1] != '\n') {
		data[n], err = r.shared.ReadByte()
		if err != nil {
			return n, err
		}
		n++
	}
	return n, nil
}
