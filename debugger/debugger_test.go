package debugger_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/debugger"
	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/debugger/internal/terminal"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var update = flag.Bool("update", false, "rewrite the transcripts and the command reference")

const prompt = "(omlvm) "

// build compiles a file, and takes it through the .omlb format.
func build(t testing.TB, path string) *bytecode.Program {
	t.Helper()
	p, err := compiler.CompileFiles([]string{path}, compiler.Options{})
	if err == nil {
		p, err = bytecode.Decode(path, p.Encode())
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func debug(t testing.TB, p *bytecode.Program, input string, commands ...string) string {
	t.Helper()
	var out strings.Builder
	script := strings.NewReader(strings.Join(commands, "\n") + "\n")
	if err := debugger.Run(p, debugger.Options{Script: script, Stdin: strings.NewReader(input), Stdout: &out}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func commandsOf(transcript string) (commands []string) {
	for line := range strings.Lines(transcript) {
		if command, ok := strings.CutPrefix(line, prompt); ok {
			commands = append(commands, strings.TrimSuffix(command, "\n"))
		}
	}
	return commands
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func glob(t *testing.T, pattern string) []string {
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s (%v)", pattern, err)
	}
	return paths
}

// expect checks that texts occur in order, and that those after "! " do not occur.
func expect(t *testing.T, answer string, texts ...string) {
	t.Helper()
	rest := answer
	for _, text := range texts {
		var holds bool
		if absent, ok := strings.CutPrefix(text, "! "); ok {
			holds = !strings.Contains(answer, absent)
		} else {
			_, rest, holds = strings.Cut(rest, text)
		}
		if !holds {
			t.Fatalf("want %q in:\n%s", text, answer)
		}
	}
}

// holdsCurrent checks that a file holds want, or with -update makes it so.
func holdsCurrent(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		write(t, path, want)
	} else if diff := cmp.Diff(read(t, path), want); diff != "" {
		t.Errorf("%s is out of date; go test ./debugger -update rewrites it:\n%s", path, diff)
	}
}

// sourceOf returns the program of a case, in whichever language it is.
func sourceOf(t *testing.T, name string) string {
	for _, extension := range []string{".ml", ".oml", ".vier", ".sigma", ".views", ".prot"} {
		if _, err := os.Stat(name + extension); err == nil {
			return name + extension
		}
	}
	t.Fatalf("the case %s has no program", name)
	return ""
}

func TestCases(t *testing.T) {
	t.Chdir("../testdata/cases")
	for _, path := range glob(t, "*/*.dbg") {
		t.Run(path, func(t *testing.T) {
			t.Chdir(filepath.Dir(path))
			path := filepath.Base(path)
			name, want := strings.TrimSuffix(path, ".dbg"), read(t, path)
			input, _ := os.ReadFile(name + ".in")
			answers := strings.Split(debug(t, build(t, sourceOf(t, name)), string(input), commandsOf(want)...), prompt)
			for i, step := range strings.Split(want, prompt)[1:] {
				_, answer, _ := strings.Cut(answers[i+1], "\n")
				expect(t, answer, strings.Split(step, "\n")[1:]...)
			}
		})
	}
}

// TestTranscripts replays each FILE.txt on FILE, and compares every character.
func TestTranscripts(t *testing.T) {
	t.Chdir("testdata")
	for _, path := range append(glob(t, "*.txt"), "project/main.ml.txt", "grammar/main.ml.txt") {
		t.Run(path, func(t *testing.T) {
			holdsCurrent(t, path, debug(t, build(t, strings.TrimSuffix(path, ".txt")), "", commandsOf(read(t, path))...))
		})
	}
}

// TestManual replays each section that has commands as one session, on the example that it names.
func TestManual(t *testing.T) {
	const path, heading, fence = "docs/debugger.md", "\n## ", "```"
	t.Chdir("..")
	sections := strings.Split(read(t, path), heading)
	for n, section := range sections {
		if commandsOf(section) == nil {
			continue
		}
		program := build(t, submatches(`\[(examples/\w+\.ml)\]`, section)[0])
		answers := strings.Split(debug(t, program, "", commandsOf(section)...), prompt)[1:]
		parts := strings.Split(section, fence)
		for i, part := range parts {
			if n := len(commandsOf(part)); n > 0 {
				parts[i], answers = "text\n"+prompt+strings.Join(answers[:n], prompt), answers[n:]
			}
		}
		sections[n] = strings.Join(parts, fence)
	}
	holdsCurrent(t, path, strings.Join(sections, heading))
}

func TestCommandReference(t *testing.T) {
	const opening = "# The debugger's commands\n\nThe [manual](debugger.md) has a tutorial. This page is made from the table that gives `help`.\n"
	holdsCurrent(t, "../docs/debugger-commands.md", opening+terminal.Reference())
}

func buildText(t *testing.T, text string) *bytecode.Program {
	t.Chdir(t.TempDir())
	write(t, "main.ml", text)
	return build(t, "main.ml")
}

const squares = "let square n =\n  n * n\nlet () =\n  print_int (square 7)\n"

func TestStripped(t *testing.T) {
	out := debug(t, buildText(t, squares).Strip(), "",
		"break 2", "break square", "run", "step", "print n", "list", "stepi", "stepi", "disassemble", "reverse-stepi", "backtrace", "continue")
	expect(t, out, "Note: the program has no debug information", "break 2\nError: the program has no debug information",
		"square at instruction 0", "step\nError: the program has no", "print n\nError: the program has no", "list\nError: the program has no",
		"square at instruction 2", ">    2  mul", "square at instruction 1", "#1 Main at instruction", "49\nexited with status 0")
}

func TestSourceChangedOrMissing(t *testing.T) {
	p := buildText(t, squares)
	expect(t, debug(t, p, "", "break square", "run"), "2 |   n * n", "! Note")
	write(t, "main.ml", "(* new *)\n"+squares)
	expect(t, debug(t, p, "", "break square", "run", "print n + 1"), "main.ml has changed since", "2 |   n * n", "int = 8")
	if err := os.Remove("main.ml"); err != nil {
		t.Fatal(err)
	}
	expect(t, debug(t, p, "", "break square", "run", "stepi", "disassemble"), "main.ml is missing", "2 |   n * n", "mul")
}

func TestReplayLeavesFilesAlone(t *testing.T) {
	p := buildText(t, `let append text =
  let file = open_out_gen [ Open_append; Open_creat ] 0o644 "log" in
  output_string file text;
  close_out file
let () =
  append "one ";
  append "two ";
  let size = in_channel_length (open_in "log") and noise = Random.self_init (); Random.bits () in
  Sys.rename "log" "kept";
  ignore (size, noise)
`)
	out := debug(t, p, "", "break 10", "run", "print size, noise", "reverse-continue", "continue", "print size, noise", "continue")
	answers := strings.Split(out, prompt)
	expect(t, answers[3], "int * int = (8, ")
	if answers[3] != answers[6] {
		t.Errorf("the replay differs:\n%s", out)
	}
	expect(t, out, "the start of the program", "exited with status 0")
	if _, err := os.Stat("log"); err == nil || read(t, "kept") != "one two " {
		t.Error("the replay has written to the files")
	}
}

func TestStackOverflow(t *testing.T) {
	p := buildText(t, "let rec deep n =\n  1 + deep (n + 1)\nlet () = print_int (deep 0)\n")
	var out strings.Builder
	err := terminal.Run((*code.Sealed)(p).Open(), terminal.Config{
		Config: session.Config{Stdout: &out, Limits: machine.Limits{Stack: 1 << 20}},
		Script: strings.NewReader("run\nbacktrace 2\nprint n > 10_000\nreverse-step\nup\nprint n > 10_000\ncontinue\ncontinue"),
	})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, out.String(), "Uncaught exception Stack_overflow", "#1 deep 6", " at main.ml:2", "more;", "bool = true", "deep at main.ml:2",
		"bool = true", "Uncaught exception Stack_overflow", "Fatal error: exception Stack_overflow\nexited with status 2")
}

func TestContinuingFromADeadlockEndsTheProgram(t *testing.T) {
	out := debug(t, build(t, "testdata/threads.ml"), "", "run", "continue")
	expect(t, out, "Deadlock: every thread", "continue\nStopped: deadlock", "Thread 1 waits for a mutex", "exited with status 2")
}

func TestEndlessAndHugeExpressions(t *testing.T) {
	p := buildText(t, "let r = ref 1\nlet () =\n  print_int !r\n")
	out := debug(t, p, "", "break 3", "run", "print let rec l = 1 :: l and m = 1 :: m in incr r; l = m",
		"print let rec f l = f (Array.make 1000 r :: l) in incr r; f []", "print Array.make 1_000_000 0", "continue")
	expect(t, out, "ran for too long", "used too much memory", "0; 0; ...|]", "\n1\nexited with status 0")
	if len(out) > 3000 {
		t.Errorf("the answers take %d bytes", len(out))
	}
}

func TestCommandsAndInputShareAPipe(t *testing.T) {
	p := buildText(t, "let () =\n  let name = read_line () in\n  print_endline name\n")
	var out strings.Builder
	in := strings.NewReader("break 3\nrun\nAda\nprint name\nquit\nprint 1\n")
	if err := debugger.Run(p, debugger.Options{Stdin: in, Stdout: &out}); err != nil {
		t.Fatal(err)
	}
	expect(t, out.String(), `- : string = "Ada"`, "! print 1")
}

func TestGraph(t *testing.T) {
	p := buildText(t, `type node = { name : string; mutable next : node list }
let a = { name = "a"; next = [] }
let holder = object val first = a method first = first end
let () = a.next <- [ { name = "b"; next = [ a ] } ]
`)
	out := debug(t, p, "", "run", `graph holder "my graph.dot"`, "graph List.init 1000 succ long.svg", "graph a a.png", "graph a no/a.svg")
	expect(t, out, "Blocks: 5\n", "Blocks: 200, and more", "ends in .svg or .dot", "Error:", "no/a.svg")
	expect(t, read(t, "my graph.dot"), "object @0", "n0:f0:e -> n1:title", "name = &#34;a&#34;", "name = &#34;b&#34;", "n4:f0:e -> n1:title")
	expect(t, read(t, "long.svg"), "<svg", "head = 200", "! head = 201")
}
