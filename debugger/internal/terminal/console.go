package terminal

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Console carries out commands for an editor, which has a session of its own and shows
// the stops itself.
type Console struct{ terminal *terminal }

// NewConsole returns a console for a session.
func NewConsole(s *session.Session) *Console {
	return &Console{&terminal{session: s, noted: map[*source.File]bool{}}}
}

// An Outcome is what a command has done.
type Outcome struct {
	Text string
	Stop *session.Stop // nil unless the program has moved
	// HasChangedValues tells that values which were shown before may now look different.
	HasChangedValues bool
}

// consoleCommands leaves out what an editor does in its own way, and would lose track of.
func consoleCommands() []command {
	left := []string{
		"run", "start", "continue", "step", "next", "stepi", "reverse-continue", "reverse-next", "reverse-stepi",
		"break", "up", "down", "frame", "thread", "list", "display", "undisplay", "quit",
	}
	return slices.DeleteFunc(commands(), func(c command) bool { return slices.Contains(left, c.name) })
}

// IsCommand reports whether a line starts with the full name of one of the console's commands.
func (c *Console) IsCommand(line string) bool {
	name, _ := splitWord(strings.TrimSpace(line))
	return slices.ContainsFunc(consoleCommands(), func(c command) bool { return c.name == name })
}

// Execute carries out a line for which IsCommand holds, in a frame that may be nil.
func (c *Console) Execute(f *session.Frame, line string) (outcome Outcome, err error) {
	line = strings.TrimSpace(line)
	if line == "help" {
		return Outcome{Text: consoleHelp()}, nil
	}
	var text strings.Builder
	t := c.inFrame(f)
	t.out = &output{writer: &text}
	t.onStop = func(stop *session.Stop) {
		outcome.Stop = stop
		if stop.Frame != nil {
			t.say("%s", stop.Frame)
		}
	}
	hasFailed := false
	t.onFailure = func() { hasFailed = true }
	t.execute(line)

	outcome.Text = strings.TrimSuffix(text.String(), "\n")
	if hasFailed {
		return outcome, errors.New(strings.TrimPrefix(outcome.Text, "Error: "))
	}
	name, _ := splitWord(line)
	outcome.HasChangedValues = name == "set" || name == "printer"
	return outcome, nil
}

func (c *Console) inFrame(f *session.Frame) *terminal {
	c.terminal.frame = 0
	if f != nil {
		c.terminal.frame = f.Number
	}
	return c.terminal
}

func consoleHelp() string {
	lines := []string{"Type an expression, or one of these commands. `help COMMAND` says more."}
	for _, c := range consoleCommands() {
		lines = append(lines, fmt.Sprintf("  %-16s %s", c.name, c.summary))
	}
	return strings.Join(lines, "\n")
}

// Complete returns the words that may replace before[start:], in a command or an expression.
func (c *Console) Complete(f *session.Frame, before string) (start int, words []string) {
	t := c.inFrame(f)
	if c.IsCommand(before) && strings.Contains(strings.TrimLeft(before, " "), " ") {
		return t.complete(before)
	}
	start, words = t.completeExpression(before)
	for _, command := range consoleCommands() {
		if start == 0 && strings.HasPrefix(command.name, before) && !slices.Contains(words, command.name) {
			words = append(words, command.name)
		}
	}
	return start, words
}
