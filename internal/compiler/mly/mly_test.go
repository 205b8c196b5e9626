package mly

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/mly/conflict"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The grammars that run are in testdata/cases/lexyacc.

const declarations = "%token <int> N %token A B C %start s %type <int> s "

func translate(text string) (warnings []*source.Diagnostic, failure *source.Diagnostic) {
	return translateFor(plan.Ocamlyacc, text)
}

func translateFor(tool plan.Tool, text string, flags ...string) (warnings []*source.Diagnostic, failure *source.Diagnostic) {
	file := Source{Files: []*source.File{source.NewFile("test.mly", text)}, Tool: tool, Flags: flags}
	_, err := Interface(file)
	if err == nil {
		_, err = Implementation(file, func(d *source.Diagnostic) { warnings = append(warnings, d) })
	}
	failure, _ = errors.AsType[*source.Diagnostic](err)
	return warnings, failure
}

// exponential has a state for each subset of n tokens: x_i is any tokens but T_i, and then T_i.
func exponential(n int) string {
	var tokens, rules strings.Builder
	for i := range n {
		fmt.Fprintf(&tokens, " T%d", i)
		fmt.Fprintf(&rules, "s: x%d { 0 }; x%[1]d: T%[1]d { 0 }", i)
		for j := range n {
			if j != i {
				fmt.Fprintf(&rules, " | T%d x%d { 0 }", j, i)
			}
		}
		rules.WriteString(";\n")
	}
	return declarations + "%token" + tokens.String() + " %% " + rules.String()
}

// wide has few states, but each has a column for each of n tokens.
func wide(n int) string {
	var tokens, rules strings.Builder
	for i := range n {
		fmt.Fprintf(&tokens, " T%d", i)
		fmt.Fprintf(&rules, "s: T%d { 0 };", i)
	}
	return declarations + "%token" + tokens.String() + " %% " + rules.String()
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, at, message string }{
		{"", "", `expected a declaration or "%%"`},
		{"%{ let s = \"%}\"", "%{", "never closed"},
		{"/* a", "/*", "never closed"},
		{"%token <int -> int A", "<", "never closed"},
		{"%inline", "%inline", "no declaration %inline"},
		{"%token a", "a", "capital letter"},
		{"%type s", "s", "expected a type"},
		{"%start s %type <int> s %% s: { 1 }", "%%", "no %token"},
		{"%token A %% s: A { 1 }", "%%", "no %start"},
		{"%token A %start s %% s: A { 1 }", "s", "needs a %type"},
		{"%token A %start A %%", "A", "is a terminal"},
		{declarations + "%% s: A { 1 }; A: B { 1 }", "A", "cannot have rules"},
		{declarations + "%% s: A other { 1 }", "other", "other is not a token, and has no rule"},
		{declarations + "%% s: A;", ";", "expected an action"},
		{declarations + "%% s: N { $2 }", "$2", "has no symbol $2"},
		{declarations + "%% s: N { $0 }", "$0", "has no symbol $0"},
		{declarations + "%% s: A { $1 }", "$1", "has no value"},
		{declarations + "%% s: error { $1 }", "$1", "has no value"},
		{declarations + "%% s: N { $1 + }", "", "expected an expression"},
		{declarations + "%% s: N { $1 } %% let in", "in", "Syntax error"},
		{declarations + "%left B %left A %% s: a B {1}; a: C {2} | b {3}; b: a %prec A {4}", "a %prec A {4}", "for ever, since b derives itself"},

		{wide(7000), "%%", "too large"},
		{exponential(20), "%%", "too large"},
		{declarations + "%% s: " + strings.Repeat("A ", 31_000) + "{ 1 }", "%%", "too large"},
		{declarations + "%% s: A { 1 }" + strings.Repeat(" | A { 1 }", 33_000), "%%", "too large"},
	} {
		_, d := translate(c.text)
		if d == nil || d.Span.Text() != c.at || !strings.Contains(d.Message, c.message) {
			t.Errorf("%.90s: got %v, want %q at %q", c.text, d, c.message, c.at)
		}
	}
}

func TestConflicts(t *testing.T) {
	for _, c := range []struct {
		text string
		want []string // for each warning, its production and then a part of its message
	}{
		{"%% s: N {1} | s A s {2}", []string{"s A s {2}", "After N A N, with A next, the parser could reduce it, but shifts"}},
		{"%left A %% s: N {1} | s A s {2}", nil},
		{"%left A %% s: N {1} | s A B s {2}", []string{"s A B s {2}", "shift/reduce"}},
		{"%left A %% s: N {1} | s A B s %prec A {2}", nil},
		{"%% s: x {1} | y {2}; x: {3}; y: {4}", []string{"{4}", "At the start, with the end of the input next"}},
		// LALR(1), though not SLR(1).
		{"%% s: l A r {1} | r {2}; l: B r {3} | N {4}; r: l {5}", nil},
		// LR(1), though not LALR(1).
		{"%% s: A x A {1} | A y B {2} | B x B {3} | B y A {4}; x: C {5}; y: C {6}", []string{"C {6}", "reduce/reduce"}},
	} {
		warnings, err := translate(declarations + c.text)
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

func TestManyConflictsAreCounted(t *testing.T) {
	warnings, _ := translate(declarations + "%% s: A {1}" + strings.Repeat(" | A {1}", 25))
	if len(warnings) != conflict.MaxShown+1 || !strings.Contains(warnings[conflict.MaxShown].Message, "15 more") {
		t.Errorf("got %v", warnings)
	}
}

func FuzzImplementation(f *testing.F) {
	f.Add("%{ open List %} /* c */ " + declarations + "%left A, B %nonassoc P %% s: | N { $1 } | s A s { $1 + $3 } " +
		"| B x.y %prec P { '}' } | error 'c' { 0 }; x.y: { () } %% let x = 1")
	f.Fuzz(func(t *testing.T, text string) {
		warnings, failure := translateFor("", text)
		for _, d := range slices.Concat(warnings, []*source.Diagnostic{failure}) {
			if d != nil && (d.Span.File.Text != text || d.Span.Start > d.Span.End || int(d.Span.End) > len(text)) {
				t.Errorf("this is not in the file: %s", d.Message)
			}
		}
	})
}
