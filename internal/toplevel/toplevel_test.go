package toplevel

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// eachEngine runs f on a new session for each engine. What the session prints goes to out.
func eachEngine(t *testing.T, f func(t *testing.T, s *Session, out *strings.Builder)) {
	eachEngineIn(t, ML, f)
}

func eachEngineIn(t *testing.T, dialect Dialect, f func(t *testing.T, s *Session, out *strings.Builder)) {
	for name, engine := range map[string]func(*machine.Machine) (machine.Engine, error){"interp": interp.New, "native": native.New} {
		t.Run(name, func(t *testing.T) {
			out := &strings.Builder{}
			s, err := New(Config{Out: out, Dialect: dialect, Machine: machine.Config{
				NewEngine: engine, Primitives: prim.Lookup, Host: &host.System{Stdout: out}, Limits: machine.Limits{Stack: 1 << 20},
			}})
			if errors.Is(err, native.ErrUnsupported) {
				t.Skip(err)
			} else if err != nil {
				t.Fatal(err)
			}
			defer s.Close()
			f(t, s, out)
		})
	}
}

func linesOf(text string) Input {
	lines := strings.Split(text, "\n")
	return func(bool) (line string, err error) {
		if len(lines) == 0 {
			return "", io.EOF
		}
		line, lines = lines[0], lines[1:]
		return line, nil
	}
}

// replay checks a transcript. A phrase starts with "# " and ends at the first line
// that ends with the terminator and is not followed by an indented one.
func replay(t *testing.T, dialect Dialect, transcript string) {
	eachEngineIn(t, dialect, func(t *testing.T, s *Session, out *strings.Builder) {
		phraseEnd := regexp.MustCompile(s.Terminator() + `\n([^ ]|\z)`)
		for _, exchange := range regexp.MustCompile(`(?m)^# `).Split(transcript, -1)[1:] {
			cut := phraseEnd.FindStringIndex(exchange)[0] + len(s.Terminator()+"\n")
			phrase, want := exchange[:cut], exchange[cut:]
			out.Reset()
			if rest := s.consume(phrase, true); rest != "" || out.String() != want {
				t.Errorf("%sgot\n%swant\n%s", phrase, out, want)
			}
		}
	})
}

func readFile(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// The answers in testdata are those of OCaml 4.13.1, but for the diagnostics in errors.txt.
func TestTranscripts(t *testing.T) {
	for _, name := range []string{"values", "phrases", "types", "classes", "trace", "printers", "errors"} {
		t.Run(name, func(t *testing.T) { replay(t, ML, readFile(t, filepath.Join("testdata", name+".txt"))) })
	}
}

func TestManual(t *testing.T) {
	for _, page := range []string{"toplevel.md", "language.md"} {
		examples := regexp.MustCompile("(?s)```ocaml\n(.*?)```").FindAllStringSubmatch(readFile(t, "../../docs/"+page), -1)
		if len(examples) == 0 {
			t.Fatalf("%s has no example", page)
		}
		for _, example := range examples {
			replay(t, ML, example[1])
		}
	}
	for _, dialect := range []Dialect{Objective, Sigma} {
		example := regexp.MustCompile("(?s)```" + string(dialect) + "\n(.*?)```").FindStringSubmatch(readFile(t, "../../docs/toplevel.md"))
		replay(t, dialect, example[1])
	}
}

func TestLoop(t *testing.T) {
	for _, test := range []struct {
		input, want string
		status      int
	}{
		{"1;; 2;; (* a\n;; *) 3\n;;", "- : int = 1\n- : int = 2\n- : int = 3\n", 0},
		{"let last = 1", "val last : int = 1\n", 0},
		{"at_exit (fun () -> print_string \"bye\");;\n#quit;;\n1;;", "- : unit = ()\nbye", 0},
		{"print_string \"bye\"; exit 7;; 1;;", "bye", 7},
		{"let = ;;\n\n1;;", "Line 1, characters 4-5:\n1 | let = ;;\n        ^\nError: Syntax error: expected a pattern, found \"=\".\n- : int = 1\n", 0},
	} {
		eachEngine(t, func(t *testing.T, s *Session, out *strings.Builder) {
			if status, err := s.Loop(linesOf(test.input)); err != nil || status != test.status || out.String() != test.want {
				t.Errorf("%s\ngot %d, %v\n%s\nwant %d\n%s", test.input, status, err, out, test.status, test.want)
			}
		})
	}
}

func TestUse(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"a.ml":    "let a = 1\nlet b = a + 1;;\n#use \"b.oml\";;\nlet c = failwith \"c\"\nlet d = 4",
		"b.oml":   "let o = 3 let s = [: Outer [: Inner (-1) :] :]",
		"bad.ml":  "let () = print_string \"ran\"\nlet = 2",
		"loop.ml": `#use "loop.ml"`,
		"near.ml": "let twice n = 2 * n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	replay(t, ML, `# #use "a.ml";;
val a : int = 1
val b : int = 2
value o : int = 3
value s : [: Outer : Pre [: Inner : Pre int; 'a :]; 'b :] =
  [: Outer [: Inner (-1) :] :]
Exception: Failure "c".
# #use "bad.ml";;
File "bad.ml", line 2, characters 4-5:
2 | let = 2
        ^
Error: Syntax error: expected a pattern, found "=".
# #use "loop.ml";;
File "loop.ml", line 1, characters 1-4:
1 | #use "loop.ml"
     ^^^
Error: loop.ml uses itself, so it would never end.
# #use "none.ml";;
Line 1, characters 1-4:
1 | #use "none.ml";;
     ^^^
Error: Cannot find the file none.ml.
# Near.twice b;;
- : int = 4
`)
}

func TestFilesAreReadAgain(t *testing.T) {
	eachEngine(t, func(t *testing.T, s *Session, out *strings.Builder) {
		t.Chdir(t.TempDir())
		for _, step := range []struct{ file, text, phrase, want string }{
			{"m.ml", "let x = y", `#load "m.cmo";;`, "Unbound value y"},
			{"m.ml", `let x = print_string "started"; 1`, `#load "m.cmo";;`, "started"},
			{"u.ml", "let u = M.x", `#use "u.ml";;`, "val u : int = 1"},
			{"u.ml", "let u = M.x + 1", `#mod_use "u.ml";; U.u;;`, "- : int = 2"},
		} {
			if err := os.WriteFile(step.file, []byte(step.text), 0o600); err != nil {
				t.Fatal(err)
			}
			out.Reset()
			s.consume(step.phrase, false)
			if !strings.Contains(out.String(), step.want) {
				t.Errorf("%s printed %q, want %q", step.phrase, out, step.want)
			}
		}
	})
}

// The session's primitives can be named by any phrase.
func TestForgedCallbacks(t *testing.T) {
	for phrase, want := range map[string]string{
		`external f : int -> int -> string = "toplevel_show";; f 0 0;;`:        "Exception:\nInvalid_argument",
		`external f : int -> int -> int -> int = "toplevel_trace";; f 0 0 0;;`: "The phrase was stopped: the program",
	} {
		eachEngine(t, func(t *testing.T, s *Session, out *strings.Builder) {
			s.consume(phrase, false)
			if !strings.Contains(out.String(), want) {
				t.Errorf("%s printed %q, want %q", phrase, out, want)
			}
		})
	}
}

func TestComplete(t *testing.T) {
	eachEngine(t, func(t *testing.T, s *Session, out *strings.Builder) {
		s.consume(`class shape = object method area = 1 method around = object method inner = 2 end method private aside = 3 end
			let shape1 = new shape and unknown = ref None and make () = new shape
			type r = { radius : int } module M = struct module N = struct let deep = 1 end end;;`, false)
		for before, want := range map[string]string{
			"let x = shap": "shape shape1", "List.rev_": "rev_append rev_map rev_map2", "M.N.": "deep", "r.rad": "radius",
			"f shape1#a": "area around", "shape1#around#": "inner", "1 + (make ())#are": "area",
			"#show_c": "show_class show_class_type show_constructor", "#show shape1": "shape1",
			"nothing#": "", "Nothing.": "", "1#": "", "f ": "", "(unknown := Some 1; 1)#": "",
		} {
			start, words := s.Complete(before)
			if !slices.Equal(words, strings.Fields(want)) || len(words) > 0 && !strings.HasPrefix(words[0], before[start:]) {
				t.Errorf("%q completes from %d to %q, want %s", before, start, words, want)
			}
		}
		out.Reset()
		if s.consume("unknown;;", false); !strings.Contains(out.String(), "'_weak1 option ref") {
			t.Errorf("completion has changed a type: %s", out)
		}
	})
}
