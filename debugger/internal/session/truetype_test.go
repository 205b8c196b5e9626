package session

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// stopIn runs a program to the first time that it reaches the line with a mark.
func stopIn(t testing.TB, text string, config Config) (*Session, *Frame) {
	t.Helper()
	result, err := driver.Compile([]*source.File{source.NewFile("main.ml", text)}, driver.Options{KeepWeak: true})
	if err != nil {
		t.Fatal(err)
	}
	config.Args = []string{"main"}
	config.Stdin, config.Stdout, config.Stderr = strings.NewReader(""), &strings.Builder{}, &strings.Builder{}
	s := New(result.Program, config)
	t.Cleanup(s.Close)
	before, _, _ := strings.Cut(text, "(* here *)")
	if _, err = s.BreakAt(Location{File: s.Sources()[0], Line: 1 + strings.Count(before, "\n"), Column: AnyColumn}, Trigger{}); err == nil {
		_, err = s.Restart()
	}
	if err != nil {
		t.Fatal(err)
	}
	stop, err := s.Move(Continue, Forward, 0)
	if err != nil || stop.Frame == nil {
		t.Fatal(stop, err)
	}
	return s, stop.Frame
}

func printed(s *Session, f *Frame, text string) string {
	e, err := s.Compile(f, text)
	return valueOrError(s, f, e, err)
}

func valueOrError(s *Session, f *Frame, e *Expression, err error) string {
	var v Variable
	if err == nil {
		v, err = s.Evaluate(f, "-", e)
	}
	if err != nil {
		return err.Error()
	}
	return v.Text
}

// deepPrograms stop with v bound to true, after 100,000 recursive calls.
func deepPrograms() map[string]string {
	const start = "\nlet () = ignore (f 100_000 true)"
	return map[string]string{
		"recursion": "let rec f n v = if n > 0 then 1 + f (n - 1) v else\n0 (* here *)" + start,
		"loop":      "let rec f n v = if n > 0 then f (n - 1) v else\n0 (* here *)" + start,
		"mutual":    "let rec f n v = if n > 0 then 1 + g (n - 1) v else\n0 (* here *)\nand g n v = 1 + f (n - 1) v" + start,
		"two loops": "let rec f n v = if n > 0 then g (n - 1) v else\n0 (* here *)\nand g n v = f (n - 1) v" + start,
		"helper":    "let f n v = let rec go n = if n > 0 then go (n - 1) else\n(ignore v; 0) (* here *)\nin go n" + start,
	}
}

func TestDeepRecursionIsTypedWithoutThePast(t *testing.T) {
	for name, text := range deepPrograms() {
		s, f := stopIn(t, text, Config{})
		work := s.timeline.Work()
		if got := printed(s, f, "v"); got != "true" || s.timeline.Work() != work {
			t.Errorf("%s: v is %s, after replaying %d ticks", name, got, s.timeline.Work()-work)
		}
	}
}

func TestLongChainsOfCallsAreReplayedOnlyAFewTimes(t *testing.T) {
	for name, text := range map[string]string{
		"library": `let f i v = if i = 299_999 then
ignore v (* here *)
let () = List.iteri f (List.init 300_000 (fun _ -> true))`,
		"two loops": `let rec f n v = if n > 0 then g (n - 1) v else
ignore v (* here *)
and g n v = f (n - 1) v
let () = List.iter (g 300_001) [ true ]`,
		"continuations": `let rec f n v k = if n = 0 then k 0 else f (n - 1) v (fun count -> if count = 100_000 then
ignore v (* here *)
else k (count + 1))
let () = f 300_000 true ignore`,
	} {
		s, f := stopIn(t, text, Config{})
		work := s.timeline.Work()
		if got := printed(s, f, "v"); got != "true" || s.timeline.Work()-work > 50*s.timeline.Now().Tick {
			t.Errorf("%s: v is %s, after replaying %d ticks of %d", name, got, s.timeline.Work()-work, s.timeline.Now().Tick)
		}
	}
}

func TestARecursiveValueIsNotShownBeforeItIsDefined(t *testing.T) {
	s, f := stopIn(t, "let f n = let rec ones =\nsucc n (* here *)\n:: ones in ones\nlet _ = f 0", Config{})
	if locals, err := s.Locals(f); err != nil || len(locals) != 1 || strings.HasPrefix(printed(s, f, "ones"), "[") {
		t.Errorf("the locals are %v (%v), and ones is %s", locals, err, printed(s, f, "ones"))
	}
}

func TestATypeBeyondTheBudgetIsAGuess(t *testing.T) {
	text := "let f v = for _ = 1 to 1_000_000 do () done;\nignore v (* here *)\nlet () = List.iter f [ true ]"
	for budget, want := range map[int64]string{typingBudget: "true", 500_000: "<poly 1>"} {
		s, f := stopIn(t, text, Config{})
		s.typingBudget = budget
		now := s.timeline.Now()
		if got := printed(s, f, "v"); got != want || s.timeline.Now() != now {
			t.Errorf("with a budget of %d, v is %s at %v, from %v", budget, got, s.timeline.Now(), now)
		}
		s.typingBudget = typingBudget
		if got := printed(s, f, "v"); got != "true" {
			t.Errorf("with a larger budget than %d, v is %s", budget, got)
		}
	}
}

func TestAnExpressionLeavesTypesAlone(t *testing.T) {
	s, f := stopIn(t, "let cell = ref []\nlet () =\nprint_newline () (* here *)", Config{})
	for text, want := range map[string]string{"cell := [ 1 ]; !cell": "[1]", "cell := [ true ]; !cell": "[true]"} {
		if got := printed(s, f, text); got != want {
			t.Errorf("%s gives %s", text, got)
		}
	}
}

// A variable of a frame that is gone is carried through collections, which the record must not see.
func TestCarryingAVariableLeavesTheRecordAlone(t *testing.T) {
	const text = `let make n = let dead = Array.make n 7 in let live = ref n in ignore dead; fun () ->
  incr live (* here *)
let f = make 3
let () = for i = 1 to 10_000_000 do ignore (Sys.opaque_identity (ref i)) done; f ()`
	asked, f := stopIn(t, text, Config{})
	if got := printed(asked, f, "dead"); got != "[|7; 7; 7|]" {
		t.Errorf("dead is %s", got)
	}
	untouched, _ := stopIn(t, text, Config{})
	for tick := int64(9_900_000); tick > 0; tick -= 2_000_000 {
		asked.jump(timeline.StartOf(tick))
		untouched.jump(timeline.StartOf(tick))
		if got, want := asked.timeline.Machine.Stats().Old, untouched.timeline.Machine.Stats().Old; got != want {
			t.Errorf("at tick %d the old space has %d bytes, and should have %d", tick, got, want)
		}
	}
}

func TestANameMeansWhatItDoesWhereItIsWritten(t *testing.T) {
	text := `let x = "top"
let other y = let x = y in x + 1
let f (x : 'a) =
  let x = [ x (* parameter *) ] in
  let x = Some x (* list *) in
  ignore x (* here *)
let () = f true; ignore (other 1, x (* global *))`
	s, f := stopIn(t, text, Config{})
	for place, want := range map[string]string{
		`x = "top"`: `"top"`, "x (* global": `"top"`, "x : 'a": "true", "x (* parameter": "true", "x = [": "[true]",
		"x (* list": "[true]", "x (* here": "Some [true]", "x + 1": "this x has no value in the selected frame",
	} {
		e, err := s.CompileAt(f, "main.ml", strings.Index(text, place), "x")
		if got := valueOrError(s, f, e, err); !strings.HasSuffix(got, want) {
			t.Errorf("at %q, x is %s", place, got)
		}
	}
}
