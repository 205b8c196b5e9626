//go:build unix

package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestReplOnTerminal(t *testing.T) {
	home := t.TempDir()
	term := openTerminal(t, home, "repl")
	term.expect("#help", "# ")
	term.press("let shape = object\r", "\n  ")
	term.press("method perimeter = 12 end;;\r", "val shape : < perimeter : int > = <obj>", "# ")
	term.press(upArrow, "let shape = object\r\n  method perimeter = 12 end;;")
	term.press(ctrlC, "^C", "# ")
	term.press("shap\t", "shape")
	term.press("#pe\t", "#perimeter")
	term.press(";;\r", "- : int = 12", "# ")
	term.press("List.rev_\t\t", "rev_append", "rev_map2")
	term.press(ctrlU+"#show_v\t", "#show_val")
	term.press(" shape;;\r", "val shape : < perimeter : int >\r\n", "# ")

	// Ctrl-C, while typing, running and reading.
	term.press("let lost = (\r", "\n  ")
	term.press("1", "1")
	term.press(ctrlC, "^C", "# ")
	term.press("let shape = print_endline (\"spin\" ^ \"ning\"); while true do () done;;\r", "spinning")
	term.press(ctrlC, "Interrupted.", "# ")
	term.press("print_endline (\"sleep\" ^ \"ing\"); Unix.sleep 1000;;\r", "sleeping")
	term.press(ctrlC, "Interrupted.", "# ")
	term.press("read_line (print_string (\"name\" ^ \"? \"));;\r", "name? ", awaitsInput)
	term.press("Ada", "a")
	term.press(ctrlC, "Interrupted.", "# ")
	term.press("read_line (print_string (\"name\" ^ \"? \"));;\r", "name? ", awaitsInput)
	term.press("Ada\r", `- : string = "Ada"`, "# ")
	term.press("shape#perimeter + 30;;\r", "- : int = 42", "# ")
	term.press("x"+ctrlU+ctrlD, "")
	if status := term.status(); status != 0 {
		t.Errorf("Ctrl-D gives status %d", status)
	}

	term = openTerminal(t, home, "repl")
	term.expect("#help", "# ")
	term.press(upArrow, "shape#perimeter + 30;;")
	term.press(ctrlU+"exit 5;;\r", "")
	if status := term.status(); status != 5 {
		t.Errorf("exit 5 gives status %d", status)
	}
}

func TestPastedTabsStay(t *testing.T) {
	term := openTerminal(t, t.TempDir(), "repl")
	term.expect("#help", awaitsInput)
	term.press("\x1b[200~String.escaped \"prin\t\x1b[201~", "prin")
	term.press("\";;\r", `"prin\\t"`, awaitsInput)
	term.press("\x1b[200~let a =\r\n\t1;;\r\na + 1;;\r\n\x1b[201~", "val a : int = 1", "- : int = 2", awaitsInput)
	term.press("let prin\t= \"\t\";;\r", `val prin : string = "\t"`) // a terminal that marks no paste
}

func TestColouredPromptIsLeftAlone(t *testing.T) {
	term := openTerminal(t, t.TempDir(), "repl")
	term.expect("#help", awaitsInput)
	term.press(`read_line (print_string "\027[1;32mname\027[0m> ");;`+"\r", "\x1b[1;32mname\x1b[0m> "+awaitsInput)
	term.press("Ad", "Ad")
	term.press("a", "\x1b[2D\x1b[JAda") // only what was typed is drawn again
	term.press("\r", `"Ada"`)
}

func TestReplOnPipe(t *testing.T) {
	command := exec.Command("omlvm", "repl", "-w", "-a", "-rectypes")
	command.Stdin = strings.NewReader("\ufefflet name = read_line ();;\r\nAda\nlet f (Some x) = x x")
	out, err := command.Output()
	if want := "val name : string = \"Ada\"\nval f : ('a -> 'b as 'a) option -> 'b = <fun>\n"; err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}
