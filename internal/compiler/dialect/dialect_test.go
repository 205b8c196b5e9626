package dialect_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

var languages = []string{"vier", "sigma", "views", "prot"}

// A rule is a line of testdata/LANGUAGE.txt: a program, and then its output after ==>,
// or parts of its error between bars, after =/> if it is refused and =!> if it fails.
type rule struct{ program, outcome, expected string }

func rules(t testing.TB, language string) []rule {
	data, err := os.ReadFile("testdata/" + language + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	var all []rule
	for line := range strings.Lines(string(data)) {
		for _, outcome := range []string{" ==>", " =/>", " =!>"} {
			if program, expected, found := strings.Cut(line, outcome); found {
				all = append(all, rule{program, outcome, strings.TrimSpace(expected)})
			}
		}
	}
	return all
}

func run(t *testing.T, language, text string, config vm.Config, after func(*vm.Machine)) (string, error) {
	program, err := compiler.CompileString("test."+language, text, compiler.Options{})
	if err != nil {
		return "", err
	}
	var output bytes.Buffer
	config.Stdout = &output
	m, err := vm.New(program, config)
	if err != nil {
		t.Fatal(err)
	}
	if err = m.Run(t.Context()); after != nil {
		after(m)
	}
	return output.String(), errors.Join(err, m.Close())
}

func (r rule) holds(output string, err error) bool {
	var message string
	if d, ok := errors.AsType[*compiler.Diagnostic](err); ok && r.outcome == " =/>" && d.Line == 1 {
		message = d.Message
	} else if e, ok := errors.AsType[*vm.Exception](err); ok && r.outcome == " =!>" && strings.Contains(e.Trace(), "line 1") {
		message = e.Text
	} else {
		return r.outcome == " ==>" && err == nil && strings.Join(strings.Fields(output), " ") == r.expected
	}
	return !slices.ContainsFunc(strings.Split(r.expected, " | "), func(part string) bool { return !strings.Contains(message, part) })
}

func TestRules(t *testing.T) {
	for _, language := range languages {
		for _, r := range rules(t, language) {
			for _, engine := range []vm.Engine{vm.Auto, vm.Interp} {
				output, err := run(t, language, r.program, vm.Config{Engine: engine}, nil)
				if !r.holds(output, err) {
					t.Errorf("%s\n got %q, error %v\nwant%s %s", r.program, output, err, r.outcome, r.expected)
				}
				if r.outcome == " =/>" {
					break
				}
			}
		}
	}
}

func TestLimits(t *testing.T) {
	const million = 1_000_000
	doubling := func(format string) (text string) {
		for i := range 40 {
			text += fmt.Sprintf(format, i+1, i)
		}
		return text
	}
	numbered := func(format string, count int) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, format, i)
		}
		return text.String()
	}
	for _, test := range []struct{ language, text, want string }{
		{"vier", strings.Repeat("(", million), "nested too deeply"},
		{"vier", strings.Repeat("-", million), "too long"},
		{"vier", strings.Repeat("1+", million), "too long"},
		{"sigma", strings.Repeat("[l=", million), "nested too deeply"},
		{"sigma", strings.Repeat("λx.", million), "too long"},
		{"sigma", "x" + strings.Repeat(".l", million), "too long"},
		{"sigma", "type t0 = Int;" + doubling("type t%d = t%[2]d -> t%[2]d;"), "too large"},
		{"prot", "let x = " + strings.Repeat("(", million), "nested too deeply"},
		{"prot", "let x = " + strings.Repeat("[m = ς(s) ", million), "nested too deeply"},
		{"prot", "let x = " + strings.Repeat("object (s) inherit ", million), "nested too deeply"},
		{"prot", "let x = " + strings.Repeat("fun x -> ", million), "too long"},
		{"prot", "let x = " + strings.Repeat("new ", million), "too long"},
		{"prot", "let f " + strings.Repeat("x ", million), "too long"},
		{"prot", "let x = []" + strings.Repeat(" + {}", million), "too long"},
		{"prot", "let x = (1 : " + strings.Repeat("< m : ", million), "too long"},
		{"prot", "let x = []" + numbered(" + {m%d}", 3000), "prototypes and classes of this program are too large"},
		{"prot", "let f0 x k = k x x " + doubling("let f%d x = f%[2]d (f%[2]d x) "), "too large to compile"},
		{"views", "let x = " + strings.Repeat("(", million), "nested too deeply"},
		{"views", "let x : " + strings.Repeat("int -> ", million), "too long"},
		{"views", "class c0 = object end " + doubling("class c%d = object abstract m : c%[2]d -> c%[2]d end "), "too large"},
		{"views", "let x : " + strings.Repeat("exists k. ", million), "nested too deeply"},
		{"views", "let x = []" + strings.Repeat(" with k", million), "too long"},
		{"views", "let x = []" + numbered(" + {m%d : int}", 3000), "prototype is too large"},
	} {
		_, err := compiler.CompileString("test."+test.language, test.text, compiler.Options{})
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.30s...: got %v, want %q", test.text, err, test.want)
		}
	}
}

func TestLongPrograms(t *testing.T) {
	const count = 50_000
	for language, text := range map[string]string{
		"vier":  "printInt({" + strings.Repeat("1;", count) + "return " + strings.Repeat("1+", count) + "0})",
		"sigma": strings.Repeat("1+", count/10) + "45000;",
		"prot":  "let () = " + strings.Repeat("let x = 1 in ();", count) + "let id x = x in print_int (" + strings.Repeat("id ", count) + "50000)",
		"views": "let () = " + strings.Repeat("let x = 1 in ();", count) + "print_int 50000",
	} {
		if output, err := run(t, language, text, vm.Config{}, nil); err != nil || strings.TrimSpace(output) != "50000" {
			t.Errorf("%s: got %q, error %v", language, output, err)
		}
	}
}

func TestProfileNamesMethods(t *testing.T) {
	for language, text := range map[string]string{
		"vier":  "class c { method inner() : Int = 1; method outer() : Int = this.inner() + 1; } new c.outer()",
		"sigma": "c ≜ [inner = 1, outer = ς(s) s.inner + 1]; c.outer;",
		"prot":  "let c = object (s) method inner = 1 method outer = s.inner + 1 public outer end let n = (new c)#outer",
		"views": "class c [v] = object (s : 'a) method inner : int = 1 method outer : int = s.[v]inner + 1 end let n = (new c).outer",
	} {
		var data bytes.Buffer
		_, err := run(t, language, text, vm.Config{Profiles: vm.SendProfile}, func(m *vm.Machine) {
			if err := m.WriteProfile(&data, vm.SendProfile); err != nil {
				t.Fatal(err)
			}
		})
		p, parseErr := profile.Parse(&data)
		if err != nil || parseErr != nil {
			t.Fatal(err, parseErr)
		}
		if !slices.ContainsFunc(p.Function, func(f *profile.Function) bool { return f.Name == "c#outer" }) {
			t.Errorf("%s: no c#outer in\n%v", language, p)
		}
	}
}

// fuzz checks that no text makes the compiler fail.
func fuzz(f *testing.F, language string) {
	for _, r := range rules(f, language) {
		f.Add(r.program)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := compiler.CompileString("test."+language, text, compiler.Options{})
		if d, ok := errors.AsType[*compiler.Diagnostic](err); err != nil && (!ok || strings.Contains(strings.ToLower(d.Message), "internal error")) {
			t.Error(err)
		}
	})
}

func FuzzVier(f *testing.F)  { fuzz(f, "vier") }
func FuzzSigma(f *testing.F) { fuzz(f, "sigma") }
func FuzzProt(f *testing.F)  { fuzz(f, "prot") }
func FuzzViews(f *testing.F) { fuzz(f, "views") }
