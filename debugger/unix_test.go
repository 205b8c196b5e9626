//go:build linux

package debugger_test

import (
	"os"
	"strings"
	"testing"
)

const unixProgram = `let note text = ignore (Unix.system ("echo " ^ text ^ " >>log"))
let main () =
  note "child";
  let log = Unix.openfile "log" [O_WRONLY; O_APPEND] 0 in
  ignore (Unix.write_substring log "own\n" 0 4);
  Unix.mkdir "folder" 0o700;
  let a, b = Unix.socketpair PF_UNIX SOCK_STREAM 0 in
  ignore (Unix.send_substring a "onetwo" 0 6 []);
  let got = Bytes.make 6 '.' in
  ignore (Unix.read b got 0 3);
  ignore (Unix.recv b got 3 3 []);
  let line = input_line (Unix.open_process_in "echo piped") in
  let size = (Unix.fstat log).st_size in
  let seen = Printf.sprintf "%s %s %d at %f" (Bytes.to_string got) line size (Unix.gettimeofday ()) in
  ignore (Unix.system "echo relayed");
  ignore (Unix.write_substring log "last\n" 0 5);
  print_endline seen;
  Unix.close log
let () = main ()
`

func TestUnixIsReplayedWithoutItsEffects(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "effects.ml", unixProgram)
	answer := debug(t, build(t, "effects.ml"), "",
		"break 18", "run", "print seen", "break 3", "reverse-continue", "continue", "print seen", "continue")
	_, printed, _ := strings.Cut(answer, "relayed\n")
	printed, _, _ = strings.Cut(printed, "\n")
	expect(t, printed, "onetwo piped 10 at ")
	expect(t, answer, `"`+printed+`"`, `note "child"`, `"`+printed+`"`, "! Unix_error")
	if log := read(t, "log"); log != "child\nown\nlast\n" || strings.Count(answer, "\nrelayed\n") != 1 {
		t.Errorf("the log is %q, after:\n%s", log, answer)
	}
}

func TestUnixExpressionsHaveNoEffect(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "effects.ml", unixProgram)
	commands := []string{"break 8", "run"}
	refused := []string{
		`Unix.unlink "log"`, `Unix.mkdir "other" 0o700`, `note "expression"`, `Unix.close log`, `Unix.ftruncate log 0`,
		`Unix.send_substring a "x" 0 1 []`, `Unix.read b (Bytes.create 1) 0 1`, `Unix.sleep 1000`, `Unix.putenv "A" "b"`,
	}
	for _, expression := range refused {
		commands = append(commands, "print "+expression)
	}
	commands = append(commands, `print Unix.write_substring log "x" 0 1`, `print (Unix.stat "log").st_size`, "continue")
	answer := debug(t, build(t, "effects.ml"), "", commands...)
	expect(t, answer, "int = 1\n", "int = 10\n", "onetwo piped 10 at ")
	_, err := os.Stat("other")
	if strings.Count(answer, "EPERM") != len(refused) || read(t, "log") != "child\nown\nlast\n" || err == nil {
		t.Errorf("the log is %q, after:\n%s", read(t, "log"), answer)
	}
}
