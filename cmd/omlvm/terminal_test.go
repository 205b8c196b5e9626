//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

const (
	ctrlC, ctrlD, ctrlU, upArrow = "\x03", "\x04", "\x15", "\x1b[A"
	awaitsInput                  = "\x1b[?2004h" // the editor asks for bracketed paste as it starts to read
	terminalPatience             = time.Minute
)

// A terminal is a pty with omlvm running on it.
type terminal struct {
	t       *testing.T
	command *exec.Cmd
	tty     *os.File
	output  chan string
	unread  string
}

// openTerminal starts omlvm with its history under home.
func openTerminal(t *testing.T, home string, args ...string) *terminal {
	command := exec.Command("omlvm", args...)
	command.Env = append(os.Environ(), "HOME="+home, "XDG_CONFIG_HOME="+home, "TERM=xterm", "NO_COLOR=1")
	tty, err := pty.StartWithSize(command, &pty.Winsize{Rows: 40, Cols: 120})
	if err != nil {
		t.Fatal(err)
	}
	term := &terminal{t: t, command: command, tty: tty, output: make(chan string, 4096)}
	t.Cleanup(func() {
		_ = command.Process.Kill()
		_ = tty.Close()
	})
	go func() {
		defer close(term.output)
		for buffer := make([]byte, 4096); ; {
			n, err := tty.Read(buffer)
			if term.output <- string(buffer[:n]); err != nil {
				return
			}
		}
	}()
	return term
}

// expect waits for each text in turn.
func (term *terminal) expect(texts ...string) {
	term.t.Helper()
	deadline := time.After(terminalPatience)
	for _, text := range texts {
		for !strings.Contains(term.unread, text) {
			select {
			case more, open := <-term.output:
				if term.unread += more; open {
					continue
				}
			case <-deadline:
			}
			term.t.Fatalf("want %q, got %q", text, term.unread)
		}
		_, term.unread, _ = strings.Cut(term.unread, text)
	}
}

// press types keys, and waits for the texts that answer them.
func (term *terminal) press(keys string, answers ...string) {
	term.t.Helper()
	if _, err := term.tty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
	term.expect(answers...)
}

// status waits for the end.
func (term *terminal) status() int {
	defer time.AfterFunc(terminalPatience, func() { _ = term.command.Process.Kill() }).Stop()
	_ = term.command.Wait()
	return term.command.ProcessState.ExitCode()
}
