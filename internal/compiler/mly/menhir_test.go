package mly

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The grammars that run are in testdata/cases/menhir.

const menhirs = `%token <int> N %token A "a" B C %start <int> s `

// chain has n rules, each of which is inlined in the one before.
func chain(n int) string {
	var rules strings.Builder
	for i := range n {
		fmt.Fprintf(&rules, " %%inline x%d: x%d { 1 }", i, i+1)
	}
	return fmt.Sprintf("%s %%inline x%d: A { 1 }", &rules, n)
}

func TestMenhirsErrors(t *testing.T) {
	for _, c := range []struct{ text, at, message string }{
		{"%tokens A", "%tokens", "no declaration %tokens"},
		{"%token a", "a", "capital letter"},
		{`%token A "a" B "a"`, `"a"`, "already the alias of A"},
		{"%token A [@x [", "[@", "never closed"},
		{"%token A %% s: A { 1 }", "%%", "no %start"},
		{"%token A %start s %% s: A { 1 }", "s", "needs a %type"},
		{"%token A %start <int> s %%", "s", "not a token, and has no rule"},
		{"%token A %start s %%", "s", "has no rule"},
		{"%token A %start A %%", "A", "is a terminal"},
		{menhirs + "%% %inline s: A { 1 }", "s", "nor be %inline"},
		{menhirs + "%% s: A { 1 } A: B { 1 }", "A", "cannot have rules"},
		{menhirs + "%% s: A { 1 } unused: lst(A) { 1 }", "lst(A)", "lst is not a token, and has no rule"},
		{menhirs + `%% s: "b" { 1 }`, `"b"`, "No token has the alias"},
		{menhirs + "%left P %% s: P { 1 }", "P", "P is not a token"},
		{menhirs + "%% s: A %prec P { 1 }", "P", "has no precedence"},
		{menhirs + "%% s: list { 1 }", "list", "takes 1 arguments, and is given 0"},
		{menhirs + "%% s: A(B) { 1 }", "A(B)", "takes 0 arguments"},
		{menhirs + "%% s: f(pair) { 1 } f(X): X(A) { 1 }", "X(A)", "pair takes 2 arguments"},
		{menhirs + "%% s: option(list) { 1 }", "option(list)", "list takes 1 arguments"},
		{menhirs + "%% s: f(A) { 1 } f(X): X { 1 } f: A { 1 }", "f", "differ in their parameters"},
		{menhirs + "%% s: X = A { 1 }", "X", "cannot start with a capital"},
		{menhirs + "%% s: x = N | y = N { 1 }", "y = N { 1 }", "must name the same values"},
		{menhirs + "%% s: N { $2 }", "$2", "has no symbol $2"},
		{menhirs + "%% s: N { $startpos($0) }", "$startpos($0)", "has no symbol $0"},
		{menhirs + "%% s: x = N { $loc(y) }", "$loc(y)", "no value named y"},
		{menhirs + "%% s: x = N { f ($loc(x) }", "", `expected ")"`},
		{menhirs + "%% s: N", "", "expected an action"},
		{menhirs + "%% let s := x = N", "", `expected ";"`},
		{menhirs + "%% s: x { 1 } %inline x: A x? y { 1 } %inline y: x { 1 }", "x", "inlined in itself"},

		{menhirs + "%% s: f(f(f(A))) { 1 } f(X): X { " + strings.Repeat(" ", 4_000_000) + "1 }", "*", "once its rules are applied"},
		{menhirs + "%% s: f(A) { 1 } f(X): f(pair(X, X)) { 1 }", "*", "once its rules are applied"},
		{menhirs + "%% s: " + strings.Repeat("ioption(A) ", 40) + "{ 1 }", "*", "once its %inline rules are inlined"},
		{menhirs + "%% s: " + strings.Repeat("i ", 1500) + "{ 1 } %inline i: A { 1 }", "*", "once its %inline rules are inlined"},
		{menhirs + "%% s: x0 { 1 }" + chain(150), "*", "%inline rules are nested too deeply"},
		// The depth is refused on the way down, before the circle at the bottom is seen.
		{menhirs + "%% s: x0 { 1 }" + chain(150) + " | x0 { 1 }", "*", "%inline rules are nested too deeply"},
		{menhirs + "%% s: x120 x60 x0 { 1 }" + chain(150), "*", "%inline rules are nested too deeply"},
		{menhirs + "%% s: " + strings.Repeat("list(", 300), "*", "nested too deeply"},
		{menhirs + "%% s: A" + strings.Repeat("?", 300), "*", "nested too deeply"},
		{exponential(20), "%%", "too large"},
	} {
		_, d := translateFor(plan.Menhir, c.text)
		if d == nil || c.at != "*" && d.Span.Text() != c.at || !strings.Contains(d.Message, c.message) {
			t.Errorf("%.120s: got %v, want %q at %q", c.text, d, c.message, c.at)
		}
	}
}

// If neither tool accepts a grammar, the error is that of the one that it was probably meant for.
func TestTheTextTellsTheTool(t *testing.T) {
	for text, want := range map[string]string{
		declarations + "%% s: A { $1 }":                "",
		declarations + "%% s: 'a' { 1 }":               "",
		declarations + "%% s: N { $startofs }":         "",
		declarations + "%% s: N { $startofs($2) }":     "has no symbol $2",
		declarations + "%% s: 'a' N { $startofs }":     "Only Menhir has $startofs",
		declarations + "%% s: x = N y { 1 }":           "y is not a token",
		declarations + "%% s: 'a' { 1 } | B ( { 1 }":   "expected an action",
		declarations + "%% s: A, B { 1 } | other { 1}": "other is not a token",
	} {
		_, d := translateFor("", text)
		if (d == nil) != (want == "") || d != nil && !strings.Contains(d.Message, want) {
			t.Errorf("%s: got %v, want %q", text, d, want)
		}
	}
}

func TestMenhirsWarnings(t *testing.T) {
	const notLALR = "%% s: A x A {1} | A y B {2} | B x B {3} | B y A {4} x: C {5} y: C {6}"
	for _, c := range []struct {
		text, flag string
		want       []string // for each warning, its place and then a part of its message
	}{
		{notLALR, "", nil},
		{notLALR, "--lalr", []string{"C {6}", "reduce/reduce"}},
		{"%% s: e C {1} e: N {1} | e A e {2}", "", []string{"e A e {2}", "After N A N, with A next"}},
		{`%left "a" %% s: e C {1} e: N {1} | e op e {2} %inline op: A {0}`, "", nil},
		{"%left P %left A %% s: e C {1} e: N {1} | e A N {1} | B last {2} %inline last: e %prec P {0}", "", nil},
		{"%left C %left A %% s: e(C) C {1} e(X): N {1} | e(X) A N {1} | B e(X) %prec X {2}", "", nil},
		{"%% s: A* A B {1}", "", []string{"A*", "shift/reduce"}},
		{"%% s: N {1} | s A N {2}", "", []string{"s", "After N, the input could end"}},
		// Precedences that would both reduce leave the choice between the productions open.
		{"%left A %left B %% s: x A {1} | y A {2} | B A C {3} x: B {1} y: B {2}", "", []string{"B {1}", "but shifts", "B {2}", "but shifts"}},
		{"%left B %left A %% s: x A {1} | y A {2} | B A C {3} x: B {1} y: B {2}", "", nil},
		{"%% s: A {1} | error B {2}", "", []string{"error B {2}", "is ignored"}},
		{"%% s: A {1} | error B {2}", "--table", nil},
	} {
		warnings, err := translateFor(plan.Menhir, menhirs+c.text, c.flag)
		if err != nil || 2*len(warnings) != len(c.want) {
			t.Errorf("%s: got %v and the warnings %v", c.text, err, warnings)
			continue
		}
		for i, w := range warnings {
			if w.Span.Text() != c.want[2*i] || !strings.Contains(w.Message, c.want[2*i+1]) {
				t.Errorf("%s: got %v at %q", c.text, w, w.Span.Text())
			}
		}
	}
}

func FuzzMenhir(f *testing.F) {
	f.Add(`%{ open List %} %parameter <M : S> ` + menhirs + `%left "a" B %type <int> l(A) %on_error_reduce l(A) %[@a] %%
		s: x = l(n = N "a" { n } | B { $startofs }); C? | x = N error { x + $endofs(x) } %prec B;
		%public l [@b] (X): xs = separated_list(B, X)+ i { $loc } %inline i: {} | A { $1 } %% let x = 1`)
	f.Add(menhirs + `%% let s := | ~ = t(list); (a, _, ~) = N*; <M.f> | A; endrule(B | ~ = C; <>) let t(f) == f(N); { $sloc } %prec A`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, flag := range []string{"", "--table"} {
			warnings, failure := translateFor(plan.Menhir, text, flag)
			for _, d := range slices.Concat(warnings, []*source.Diagnostic{failure}) {
				if d != nil && (d.Span.File.Text != text || d.Span.Start > d.Span.End || int(d.Span.End) > len(text)) {
					t.Errorf("this is not in the file: %s", d.Message)
				}
			}
		}
	})
}
