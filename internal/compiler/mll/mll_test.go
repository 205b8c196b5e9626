package mll

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// The lexers that run are in testdata/cases/lexyacc.

func translate(text string) *source.Diagnostic {
	_, err := Implementation(source.NewFile("test.mll", text))
	d, _ := errors.AsType[*source.Diagnostic](err)
	return d
}

// doubling defines r0 to rN, each twice as long as the one before.
func doubling(n int) string {
	var text strings.Builder
	text.WriteString("let r0 = 'a'\n")
	for i := range n {
		fmt.Fprintf(&text, "let r%d = r%d r%[2]d\n", i+1, i)
	}
	return text.String()
}

func TestErrors(t *testing.T) {
	longString := `"` + strings.Repeat("a", maxSize+1) + `"`
	for _, c := range []struct{ text, at, message string }{
		{"", "", `expected "let" or "rule", found the end of the file`},
		{"rule a = 'a' { 1 }", "'", `expected "parse" or "shortest"`},
		{"rule a = parse 'a' | 'b'", "", "expected an action in braces"},
		{"rule a = parse 'a' { 1 } 'b' { 2 }", "'", `expected "|", "and" or the end`},
		{"rule a = parse 'a' { \"}\" ", "{", "never closed"},
		{"rule a = parse 'a' { \"} ", `"`, "never closed"},
		{"rule a = parse ('a' { 1 }", "{", `expected ")"`},
		{"rule a = parse 'ab' { 1 }", "'", "does not start a character"},
		{"rule a = parse [] { 1 }", "]", "expected a character"},
		{"let digit = '0' rule a = parse digt { 1 }", "digt", "digt is not defined"},
		{`rule a = parse "ab" # 'a' { 1 }`, `"ab"`, "must be sets"},
		{"rule a = parse _ # eof { 1 }", "eof", "must be sets"},
		{"rule a = parse 'a' { let in }", "in", "Syntax error"},
		{"rule a = parse 'a' { f (1 } | 'b' { 2 }", "", `expected ")", found the end`},
		{"{ let x = } rule a = parse 'a' { 1 }", "", "expected an expression, found the end"},
		{"rule type = parse 'a' { 1 }", "type", "keyword"},

		{"rule a = parse " + strings.Repeat("(", maxNesting+1), "(", "nested too deeply"},
		{"rule a = parse " + longString + " { 1 }", longString, "This string is too large"},
		{doubling(70) + "rule a = parse r70 { 1 }", "r14 r14", "This regular expression is too large"},
		{doubling(14) + "rule a = parse r14 { 1 } | r14 { 2 }", "a", "This rule is too large"},
		{"rule a = parse _* 'a'" + strings.Repeat(" _", 15) + " { 1 }", "a", "automaton of this lexer is too large"},
		{"rule a = parse " + strings.Repeat("'a'? ", 15_000) + " { 1 }", "a", "automaton of this lexer is too large"},
	} {
		d := translate(c.text)
		if d == nil || d.Span.Text() != c.at || !strings.Contains(d.Message, c.message) {
			t.Errorf("%.60s: got %v, want %q at %q", c.text, d, c.message, c.at)
		}
	}
}

func FuzzImplementation(f *testing.F) {
	f.Add("{ let x = '}' } let d = ['0'-'9'] refill { fun k b -> k b }\n# 3 \"a\"\n" +
		`rule a n = parse (d+ as x) ('.' (_ # d)* as y)? { x } | "\n" | eof { {|}|} } and b = shortest [^ 'a']+ { () } { (* } *) }`)
	f.Fuzz(func(t *testing.T, text string) {
		d := translate(text)
		if d != nil && (d.Span.File.Text != text || d.Span.Start > d.Span.End || int(d.Span.End) > len(text)) {
			t.Errorf("the error is not in the file: %s", d.Message)
		}
	})
}
