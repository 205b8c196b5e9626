package sexp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

func show(values []Value) string {
	var shown []string
	for _, v := range values {
		text := v.Text
		switch v.Kind {
		case List:
			text = "(" + show(v.Items) + ")"
		case String:
			text = fmt.Sprintf("%q", v.Text)
		}
		for _, variable := range v.Variables {
			text += fmt.Sprintf("<%s|%s>", variable.Name, variable.Argument)
		}
		shown = append(shown, text)
	}
	return strings.Join(shown, " ")
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "",
		"(a (b c)\t() ; d)\n e);f":      "(a (b c) () e)",
		`(:standard \ a\b)`:             `(:standard \ a\b)`,
		`a"b c"d`:                       `a "b c" d`,
		`"\n\t\\\"\065\x42;("`:          `"\n\t\\\"AB;("`,
		"\"a\\\n   b\"":                 `"ab"`,
		`%{deps}.ml "x %{env:A=b c}"`:   `%{deps}.ml<deps|> "x %{env:A=b c}"<env|A=b c>`,
		`"\%{not} 100%"`:                `"%{not} 100%"`,
		"(\"\\| a\\t\n \"\\> \\t%{x\n)": `("a\t\n\\t%{x\n")`,
	} {
		values, err := Parse(source.NewFile("dune", text))
		if got := show(values); err != nil || got != want {
			t.Errorf("%q gives %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"(a)\n (b":                      "line 2, characters 1-2.*never closed",
		"a)":                            "characters 1-2.*closes nothing",
		`"a\`:                           "characters 0-1.*never closed",
		`"\q12"`:                        "characters 1-2.*escape",
		`"\256"`:                        "characters 1-2.*escape",
		`"\x4`:                          "characters 1-2.*escape",
		"a%{b\n}":                       "characters 1-2.*closing brace",
		strings.Repeat("(", MaxDepth+1): "characters 200-201.*limit of 200",
	} {
		_, err := Parse(source.NewFile("dune", text))
		place, cause, _ := strings.Cut(want, ".*")
		if err == nil || !strings.Contains(err.Error(), place) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q gives %v; want %s", text, err, want)
		}
	}
}

func TestFields(t *testing.T) {
	values, err := Parse(source.NewFile("dune", `(library (name a) (flags -w (x) "+a"))`))
	if err != nil {
		t.Fatal(err)
	}
	flags, _ := values[0].Field("flags")
	if got := fmt.Sprint(values[0].Head(), flags.Words(), flags.Span.Text()); got != `library[-w +a](flags -w (x) "+a")` {
		t.Errorf("got %s", got)
	}
}

// FuzzParse checks that each value's span holds a text that reads as the same value.
func FuzzParse(f *testing.F) {
	f.Add("(rule (deps %{x:y} \"a\\n\\x41\") ; c\n \"\\| d\n)")
	f.Fuzz(func(t *testing.T, text string) {
		values, _ := Parse(source.NewFile("dune", text))
		for _, v := range values {
			again, err := Parse(source.NewFile("dune", v.Span.Text()))
			if err != nil || show(again) != show([]Value{v}) {
				t.Errorf("%q reads as %s, %v", v.Span.Text(), show(again), err)
			}
		}
	})
}
