//go:build unix

package main

import (
	"strings"
	"testing"
	"time"
)

const interactiveProgram = `class rectangle width = object
  method perimeter =
    4 * width
end
let () =
  let figure = new rectangle 3 in
  print_string "name? ";
  let name = read_line () in
  print_endline ("hello " ^ name);
  let turns = ref figure#perimeter in
  while true do
    incr turns
  done
`

func TestDebugOnTerminal(t *testing.T) {
	const prompt = "(omlvm) "
	home := t.TempDir()
	program := saveProgram(t, interactiveProgram)
	term := openTerminal(t, home, "debug", program)
	term.expect("`help`", prompt)

	// Completion of commands, classes, methods and variables.
	term.press("break rect\t", "rectangle#")
	term.press("per\t", "perimeter")
	term.press("\r", "Breakpoint 1 on rectangle#perimeter", prompt)
	term.press("reverse-s\t\t", "reverse-step", "reverse-stepi")
	term.press(ctrlU+"star\t", "start")
	term.press("\r", "main.ml:6", prompt)
	term.press("next\r", "main.ml:7", prompt)
	term.press("prin\t", "print")
	term.press(" fig\t", "figure")
	term.press("#pe\t", "perimeter")
	term.press(" + 30\r", "- : int = 42", prompt)

	// An empty line repeats a step, and the program reads the terminal.
	term.press("next\r", "main.ml:8", prompt)
	term.press("\r", "name? ", awaitsInput)
	term.press("Ad", "d")
	term.press(ctrlC, "Interrupted", "main.ml:8", prompt)
	term.press("continue\r", "\n")
	term.press("Ada\r", "hello Ada", "Breakpoint 1", "4 * width", "^^^^^^^^^", prompt)

	// Ctrl-C, while typing, running and evaluating.
	term.press("quit", "t")
	term.press(ctrlC, "^C", prompt)
	term.press("continue\r", "\n")
	term.pressUntil(ctrlC, "Interrupted")
	term.press("print !turns > 12, name\r", `(true, "Ada")`, prompt)
	term.press("print while true do ignore (Sys.getcwd ()) done\r", "\n")
	term.pressUntil(ctrlC, "the expression was interrupted")
	term.press("print 6 * 7\r", "- : int = 42", prompt)
	term.press("x"+ctrlU+ctrlD, "")
	if status := term.status(); status != 0 {
		t.Errorf("Ctrl-D gives status %d", status)
	}

	term = openTerminal(t, home, "debug", program)
	term.expect(prompt)
	term.press(upArrow, "print 6 * 7")
	term.press(ctrlU+"quit\r", "")
	if status := term.status(); status != 0 {
		t.Errorf("quit gives status %d", status)
	}
}

// pressUntil repeats a key that has no effect if it comes too early.
func (term *terminal) pressUntil(key, answer string) {
	term.t.Helper()
	for deadline := time.Now().Add(terminalPatience); !strings.Contains(term.unread, answer); {
		select {
		case more := <-term.output:
			term.unread += more
		case <-time.After(200 * time.Millisecond):
			term.press(key)
		}
		if time.Now().After(deadline) {
			term.t.Fatalf("want %q, got %q", answer, term.unread)
		}
	}
	term.expect(answer, "(omlvm) ")
}
